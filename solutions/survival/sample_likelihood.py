"""The likelihood, log-likelihood and score of a censored sample, in symbols.

Where the hazard is a function of the parameter times a function of time, the sample enters through just two totals:
the number of events, d, and a sum over the times, v. Otherwise the sums over subjects stay as they are.
"""

from typing import Any

from solutions.errors import DataError
from solutions.formula.algebra.closed_forms import factors, real_symbols, tidied
from solutions.formula.build import ONE, apply, is_op, mul, neg, power, unsigned
from solutions.formula.calculus import is_closed, resolved
from solutions.formula.numerics.floating import approximate
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk
from solutions.survival.lifetime import Lifetime
from solutions.working import COUNT, EXACT, POSITIVE, Working
from solutions.working.algebra import LOGS_TAKEN, Algebra

LIKELIHOOD = "prod(at(hazard, t, t_i)^delta_i * exp(-at(cumulative_hazard, t, t_i)))"
FORMULA = r"\prod f(t_i)^{\delta_i} S(t_i)^{1 - \delta_i} = \prod h(t_i)^{\delta_i} e^{-H(t_i)}"
WHY = (
    r"A subject with the event ($\delta_i = 1$) contributes $f(t_i) = h(t_i) S(t_i)$, and a censored one "
    r"($\delta_i = 0$) contributes $S(t_i)$. Multiply these together."
)
N_FOR_DEATHS = "That uses the number of subjects. Only those who have the event contribute a factor of the hazard."


def sample_algebra(w: Working, model: Lifetime) -> Algebra:
    if model.parameters[0] in ("d", "v", "n"):
        raise DataError(
            "formula", "needs another letter for its parameter, as d, v and n stand for the sample's totals"
        )
    domains = {**model.domains, "t_i": (0, model.upper), "delta_i": (0, 1)}
    symbols = [*model.parameters, "d", "v", "n", "t", "t_i", "delta_i"]
    a = Algebra(w, symbols, domains, definitions={"d": "sum(delta_i)", "n": "sum(1)"})
    a.know({"S(t)": "exp(-cumulative_hazard)", "f(t)": "hazard*exp(-cumulative_hazard)"})
    return a


def summarised_likelihood(a: Algebra, p: str, trial: dict[str, float]) -> bool:
    """Add the steps in terms of d and v, and say whether that was possible. `trial` holds a possible value of p."""
    w, real = a.w, real_symbols(a.notation.domains)
    if not is_closed(w["cumulative_hazard"]):
        raise DataError("formula", "has a cumulative hazard with no closed form, so its score cannot be derived")
    growth, rate = factors(w["cumulative_hazard"], p, real)
    if "t" in names(rate):
        return False
    if approximate(rate, trial) < 0:  # as with the log of a parameter below 1
        growth, rate = tidied(neg(growth), real), neg(rate)
    constant, core = factors(growth, "t", real)
    constant, core = (ONE, growth) if unsigned(constant) else (constant, core)
    a.notation.definitions["v"] = Op("sum", (substitute(core, {"t": Sym("t_i")}),))
    survivors = apply("exp", neg(tidied(mul(mul(constant, rate), Sym("v")), real)))
    result = mul(_raised(rate, Sym("d")), survivors)
    options = {"formula": FORMULA, "lines": [resolved(a.formula(LIKELIHOOD))], "result": result}
    _likelihood(a, p, options)
    w.why(
        rf"{WHY} Factors that are free of ${a.latex(p)}$ may be dropped. "
        rf"Write $d = \sum \delta_i$ and $v = {total_latex(a)}$."
    )
    a.mistake("n_for_deaths", substitute(result, {"d": Sym("n")}), N_FOR_DEATHS)
    a.mistake(
        "survival_left_out",
        _raised(rate, Sym("d")),
        "Every subject, censored or not, also contributes the chance of lasting as long as they did.",
    )
    _log_likelihood_and_score(a, p, None)
    return True


def general_likelihood(a: Algebra, p: str) -> None:
    real = real_symbols(a.notation.domains)
    _likelihood(a, p, {"formula": FORMULA, "lines": [], "result": resolved(a.formula(LIKELIHOOD))})
    a.w.why(WHY)
    hazard, cumulative = (substitute(a.w[name], {"t": Sym("t_i")}) for name in ("hazard", "cumulative_hazard"))
    term = Op("-", (mul(Sym("delta_i"), tidied(apply("log", hazard), real)), cumulative))
    _log_likelihood_and_score(a, p, Op("sum", (term,)))


def termwise(a: Algebra, rule: str) -> Expr:
    """A rule that comes to one sum over subjects, tidied inside the sum."""
    whole = resolved(a.formula(rule))
    series = unsigned(whole) or whole
    assert isinstance(series, Op)
    term = series.args[0] if series is whole else neg(series.args[0])
    return Op("sum", (tidied(term, real_symbols(a.notation.domains)),))


def total_latex(a: Algebra) -> str:
    return a.latex(a.notation.definitions["v"])


def totals(a: Algebra) -> dict[str, str]:
    """Work out d and v from the data, and return the step that each symbol stands for."""
    w, total = a.w, a.notation.definitions["v"]
    assert isinstance(total, Op)
    w.constant("subjects", len(w["time"]), "n")
    w.step("deaths", "sum(event)", COUNT, "d", "the number of events")
    w.why("Count the times that are not censored.")
    w.mistake("n_for_deaths", "subjects", N_FOR_DEATHS)
    where = {"t_i": "time", "delta_i": "event"}
    is_plain = not any(is_op(node, "exp", "log", "sqrt", "/") for node in walk(total))
    a.number(
        "total", total, EXACT if is_plain else POSITIVE.to_places(3), "v", "the total over all the times", where=where
    )
    w.why("Every subject contributes to this total, censored or not.")
    explanation = "The censored times are left out. Those subjects were at risk until then, so their times count too."
    a.mistake("censored_left_out", Op("sum", (mul(Sym("delta_i"), total.args[0]),)), explanation)
    return {"d": "deaths", "v": "total", "n": "subjects"}


def _raised(rate: Expr, exponent: Expr) -> Expr:
    match rate:
        case Op("/", (top, bottom)) if top == ONE:
            return _raised(bottom, neg(exponent))
        case Op("^", (base, inner)):
            return power(base, mul(inner, exponent))
        case Op("exp", (inner,)):
            return apply("exp", mul(inner, exponent))
    return power(rate, exponent)


def _likelihood(a: Algebra, p: str, options: dict[str, Any]) -> None:
    a.step("likelihood", LIKELIHOOD, f"L({a.latex(p)})", "the likelihood", up_to="factor", parameter=p, **options)


def _log_likelihood_and_score(a: Algebra, p: str, as_a_sum: Expr | None) -> None:
    lines: list[Expr] | None = [] if as_a_sum else None
    options: dict[str, Any] = {"expand": True, "lines": lines, "up_to": "term", "parameter": p, "form": LOGS_TAKEN}
    a.step(
        "log_likelihood", "log(likelihood)", rf"\ell({a.latex(p)})", "the log-likelihood", result=as_a_sum, **options
    )
    a.w.why("Take the natural log, which turns the product into a sum and has its maximum at the same place.")
    rule = f"diff(log_likelihood, {p})"
    a.step(
        "score", rule, f"U({a.latex(p)})", "the score", expand=True, lines=lines, result=as_a_sum and termwise(a, rule)
    )
    a.w.why("The score is the slope of the log-likelihood.")
    a.mistake(
        "sign_lost_in_score", "-score", "The signs are reversed. The score is the derivative itself, not its negative."
    )
