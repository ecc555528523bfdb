"""The binomial model of mortality: probabilities at fractional ages, and the maximum likelihood estimate of q."""

from collections.abc import Sequence
from fractions import Fraction

from solutions.actuarial.binomial_likelihood import Period, Q, Terms, contributions, periods, terms
from solutions.actuarial.fractional_ages import ASSUMPTIONS, force, others, part_of_year
from solutions.errors import DataError
from solutions.formula.build import TWO, add, mul, power
from solutions.formula.latex import latex
from solutions.formula.parse import parse
from solutions.formula.tree import number
from solutions.shared.intervals import interval_conclusion, wald_interval
from solutions.working import POSITIVE, PROBABILITY, VARIANCE, Field, Method, Working
from solutions.working.algebra import Algebra
from solutions.working.display import counted
from solutions.working.own_formula import root_of, unless_own
from solutions.working.rules import RuleSource

FIELDS = (
    Field("table_q", "probability", "a known chance of dying in the year, to split into parts", optional=True),
    Field("start", "probability", "the start of that part, as a fraction of the year", default=0),
    Field("end", "probability", "the end of that part, as a fraction of the year", default=0.5),
    Field("assumption", "option", "how mortality runs within the year", default="uniform", options=tuple(ASSUMPTIONS)),
    Field("entry", "probability", "when each row's lives entered, as a fraction of the year", "column", optional=True),
    Field("exit", "probability", "when they were due to leave, if still alive", "column", optional=True),
    Field("lives", "count", "the number of lives in each row", "column", optional=True, synonyms=("n", "number")),
    Field("deaths", "count", "how many of them died", "column", optional=True, synonyms=("d", "died", "death")),
)
WHOLE_YEAR = "That treats every life as observed for the whole year. Some had less time in which to die."
MOST_WRITTEN = 5
"""With more different periods than this, the likelihood is not written out."""


def solve(w: Working) -> None:
    if w["deaths"] is None and (w["table_q"] is None or any(w[name] for name in ("entry", "exit", "lives"))):
        raise DataError("deaths", "is missing; give lives and deaths to estimate q, or just table_q to split a year")
    a = Algebra(w, "q t", {"q": (0, 1), "t": (0, 1)})
    a.know({"q_x": "q"})
    w.summary = ASSUMPTIONS[w["assumption"]].name
    if w["table_q"] is not None:
        part_of_year(w)
    force(a, w["assumption"])
    if w["deaths"] is None:
        return
    observed = periods(w)
    model = terms(observed, w["assumption"])
    w.constant("all_deaths", sum(period.deaths for period in observed), "d")
    w.constant("all_lives", w["all_deaths"] + sum(period.survivors for period in observed), "n")
    w.summary = f"{counted(w['all_lives'], 'life', 'lives')}, {counted(w['all_deaths'], 'death')}"
    if len(observed) <= MOST_WRITTEN and w["all_lives"] <= 1e6:
        _likelihood(a, observed, model)
    estimate = model.maximum() if w["all_deaths"] else 0
    if estimate in (0, 1):
        w.step("mle", lambda: estimate, PROBABILITY, r"\hat q", "the estimate")
        w.why("The likelihood is greatest at an end of the range of $q$, so the usual standard error does not apply.")
        return
    _estimate(w, model, estimate)
    se = float(f"{model.information(estimate) ** -0.5:.3g}")
    w.step("se", lambda: se, VARIANCE, r"\mathrm{SE}(\hat q)", "its standard error", formula=r"1/\sqrt{-U'(\hat q)}")
    w.why("The standard error comes from the observed information, which is minus the slope of the score.")
    wald_interval(w, "mle_ci", "mle", se="se")
    if w["table_q"] is not None:
        interval_conclusion(w, "conclusion", "mle_ci", w["table_q"], higher="$q$ is higher", lower="$q$ is lower")
        w.why(f"See whether the interval includes {w['table_q']:g}.")


def _likelihood(a: Algebra, observed: Sequence[Period], model: Terms) -> None:
    w, key = a.w, a.w["assumption"]
    whole = contributions(observed, key)
    a.step(
        "likelihood",
        whole,
        "L(q)",
        "the likelihood",
        result=model.likelihood_formula(),
        lines=[whole],
        up_to="factor",
        parameter="q",
    )
    w.why(
        "Each life either dies in the period for which it was due to be observed, or survives it. From age $x + a$ to "
        f"$x + b$ the chance of dying is ${latex(parse(ASSUMPTIONS[key].dying))}$. Multiply, and drop constant factors."
    )
    for name, other, explanation in others(key):
        a.mistake(name, terms(observed, other).likelihood_formula(), explanation)
    in_full = [period._replace(entry=Fraction(0), exit=Fraction(1)) for period in observed]
    a.mistake("whole_year_for_all", terms(in_full, key).likelihood_formula(), WHOLE_YEAR)
    symbol, title = r"\ell(q)", "the log-likelihood"
    a.step(
        "log_likelihood",
        "log(likelihood)",
        symbol,
        title,
        result=model.log_formula(),
        lines=[],
        up_to="term",
        parameter="q",
    )
    w.why("Take logs, which turns the product into a sum.")
    a.step("score", "diff(log_likelihood, q)", "U(q)", "the score", result=model.score_formula(), lines=[])
    w.why("Differentiate term by term, with the chain rule.")


def _estimate(w: Working, model: Terms, estimate: float) -> None:
    def add_estimate(usual: RuleSource, why: str) -> None:
        rule = unless_own(w, usual, "score", lambda own: root_of(own, "q", 0, 1))
        w.step("mle", rule, PROBABILITY, r"\hat q", "the estimate")
        w.why(why)
        w.mistake("whole_year_for_all", "all_deaths / all_lives", WHOLE_YEAR)

    polynomial = _cleared(model) if "score" in w.steps and not model.powered else []
    if len(polynomial) not in (2, 3):
        add_estimate(lambda: estimate, "Search numerically for the maximum, at which the score is zero.")
        return
    a, b, c = [0, *polynomial][-3:]
    equation = add(add(mul(number(a), power(Q, TWO)), mul(number(b), Q)), number(c))
    cleared = f"Set the score to zero and clear the fractions, which leaves ${latex(equation)} = 0$."
    if not a:
        add_estimate(f"{-c} / {b}", cleared)
        return
    title = "the square root in the quadratic formula"
    w.step("root_term", f"sqrt({abs(b)}^2 {'-+'[c < 0]} 4*{a}*{abs(c)})", POSITIVE, r"\sqrt{\Delta}", title)
    w.why(f"{cleared} Find the square root of its discriminant.")
    sign = "+" if 2 * a * estimate + b > 0 else "-"
    add_estimate(f"({-b} {sign} root_term) / (2*{a})", "Take the root at which the likelihood peaks, between 0 and 1.")


def _cleared(model: Terms) -> list[float]:
    """The coefficients of the score's numerator, highest power first and that one positive."""
    import sympy

    q = sympy.Symbol("q")
    slopes = (sympy.Rational(k * n) / (1 - sympy.Rational(k) * q) for k, n in model.linear.items())
    top = sympy.Poly(sympy.fraction(sympy.cancel(model.deaths / q - sum(slopes)))[0], q)
    scale = sympy.sign(top.LC()) * model.deaths / abs(top.TC())
    return [float(scale * c) for c in top.all_coeffs()]


METHOD = Method(FIELDS, solve)
