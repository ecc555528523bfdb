"""The partial likelihood of a small sample written out in β, with its log, its score and the equation to solve."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from solutions.formula.build import ONE, ZERO, add, apply, div, mul, power, sub
from solutions.formula.numerics.floating import approximate
from solutions.formula.tree import Expr, Op, Sym, number
from solutions.working import COUNT, Rows, Working
from solutions.working.algebra import Algebra
from solutions.working.display import fixed

MOST_TIMES, MOST_VALUES = 10, 12
"""Beyond so many event times, or different values of the covariate, the formulas are too long to be of use."""
BETA = Sym("beta")
Counts = Sequence[Sequence[float]]


def can_be_written(w: Working) -> bool:
    return len(w["event_time"]) <= MOST_TIMES and len(set(w["covariate"])) <= MOST_VALUES and sum(w["event"]) <= 30


def write_out(w: Working, failing: Counts) -> None:
    """Add `risk_sets`, `likelihood`, `log_likelihood` and `score`. `failing` holds the covariates of the events."""
    levels = sorted(set(w["covariate"]))
    _risk_sets(w, levels)
    reach = 3 / max(map(abs, levels))
    a = Algebra(w, "beta", {"beta": (-reach, reach)})
    _likelihood(a, levels, failing)

    linear = reduce(add, (number(z) for failed in failing for z in failed), ZERO)
    log_likelihood, score = mul(linear, BETA), linear
    for counts, failed in zip(w["risk_sets"], failing, strict=True):
        total, d = _total(counts, levels), number(len(failed))
        slope = _total([mul(number(n), number(z)) for n, z in zip(counts, levels, strict=True)], levels)
        log_likelihood = sub(log_likelihood, mul(d, apply("log", total)) if total != ONE else ZERO)
        present = [z for n, z in zip(counts, levels, strict=True) if n]
        score = sub(score, mul(d, number(present[0])) if len(present) == 1 else div(mul(d, slope), total))
    symbol, title = r"\ell(\beta)", "the log partial likelihood"
    a.step(
        "log_likelihood",
        "log(likelihood)",
        symbol,
        title,
        result=log_likelihood,
        lines=[],
        up_to="term",
        parameter="beta",
    )
    w.why("Take logs: the numerators give one term in $\\beta$, and each denominator is subtracted as a log.")
    a.step("score", "diff(log_likelihood, beta)", r"U(\beta)", "the score", result=score, lines=[])
    w.why("Differentiate term by term. By the chain rule, $\\log A$ has derivative $A'/A$.")
    a.mistake("sign_lost", "-score", "The signs are reversed. The score is the derivative itself, not its negative.")


def score_polynomial(w: Working) -> list[int] | None:
    """The score equation as a polynomial in exp(β), highest power first, if it is linear or quadratic."""
    levels = sorted(set(w["covariate"]))
    if "score" not in w.steps or any(z != int(z) or abs(z) > 4 for z in levels):
        return None
    import sympy

    theta, score = sympy.Symbol("theta"), sympy.Integer(sum(w["covariate_sum"]))
    for counts, d in zip(w["risk_sets"], w["deaths"], strict=True):
        total = sum(n * theta**z for n, z in zip(counts, levels, strict=True))
        score -= d * theta * sympy.diff(total, theta) / total
    top = sympy.Poly(sympy.fraction(sympy.cancel(score))[0], theta).terms_gcd()[1].primitive()[1]
    coefficients = [int(c * sympy.sign(top.LC())) for c in top.all_coeffs()]
    return coefficients if len(coefficients) in (2, 3) else None


def score_in_ratio(score: Expr) -> Expr:
    """With a power of θ for each exp(zβ)."""
    match score:
        case Op("exp", (exponent,)):
            return power(Sym("theta"), number(round(approximate(exponent, {"beta": 1}))))
        case Op(name, args):
            return Op(name, tuple(map(score_in_ratio, args)))
    return score


def _risk_sets(w: Working, levels: Sequence[float]) -> None:
    subjects = list(zip(w["time"], w["event"], w["covariate"], strict=True))

    def counting(at_risk: Callable[[float, int, float], bool]) -> Callable[[], list[list[int]]]:
        def count() -> list[list[int]]:
            counts = [[0] * len(levels) for _ in w["event_time"]]
            for row, now in zip(counts, w["event_time"], strict=True):
                for time, event, z in subjects:
                    row[bisect_left(levels, z)] += at_risk(time, event, now)
            return counts

        return count

    rows = Rows("Time $t_i$", w["event_time"], "$t = {}$", across=[f"$z = {fixed(z)}$" for z in levels])
    title = "the number at risk with each value of the covariate"
    w.step("risk_sets", counting(lambda time, event, now: time >= now), COUNT, "r_{ij}", title, rows=rows)
    w.why("The risk set at an event time holds everyone whose own time, censored or not, is then or later.")
    w.mistake(
        "censored_left_out",
        counting(lambda time, event, now: time >= now and bool(event)),
        "That leaves censored subjects out of the risk sets. They are at risk until they are censored.",
    )
    w.mistake(
        "censored_never_removed",
        counting(lambda time, event, now: time >= now or not event),
        "That keeps censored subjects in every risk set. They leave once their time has passed.",
    )
    w.mistake(
        "censored_before_tied_death",
        counting(lambda time, event, now: time > now or (time == now and bool(event))),
        "Someone censored at an event time is still at risk then: at a tie, events come first.",
    )
    w.mistake(
        "failing_left_out",
        counting(lambda time, event, now: time > now or (time == now and not event)),
        "Those who have the event at a time belong to its risk set, since they were at risk of it.",
    )


def _likelihood(a: Algebra, levels: Sequence[float], failing: Counts) -> None:
    w, tied = a.w, any(len(failed) > 1 for failed in failing)

    def product(risk_sets: Counts, denominator: Callable[[Expr, Sequence[float]], Expr]) -> Expr:
        factors = [
            Op("/", (_weight(sum(map(Fraction, map(str, failed)))), denominator(_total(counts, levels), failed)))
            for counts, failed in zip(risk_sets, failing, strict=True)
        ]
        return _multiplied(factors)

    def breslow(risk_sets: Counts) -> Expr:
        return product(risk_sets, lambda total, failed: power(total, number(len(failed))))

    def efron(total: Expr, failed: Sequence[float]) -> Expr:
        own = reduce(add, map(_weight, failed))
        return _multiplied([sub(total, mul(number(Fraction(k, len(failed))), own)) for k in range(len(failed))])

    def with_censored(risk_sets: Counts) -> Expr:
        subjects = list(zip(w["time"], w["event"], w["covariate"], strict=True))
        extra = [
            Op("/", (_weight(z), _total([sum(t >= now and x == k for t, _, x in subjects) for k in levels], levels)))
            for now, event, z in subjects
            if not event
        ]
        return _multiplied([breslow(risk_sets), *extra])

    whole = breslow(w["risk_sets"])
    formula = r"\prod_i \frac{e^{\beta s_i}}{\left(\sum_{j \in R_i} e^{\beta z_j}\right)^{d_i}}"
    title = "the partial likelihood"
    a.step(
        "likelihood",
        whole,
        r"L(\beta)",
        title,
        result=whole,
        formula=formula,
        lines=[],
        up_to="factor",
        parameter="beta",
    )
    w.rework(breslow)
    w.why(
        r"Each event contributes its subject's $e^{\beta z}$ over the total for the risk set, $R_i$. In Breslow's "
        "method, the $d_i$ events at one time, whose covariates add up to $s_i$, all use the same total."
    )
    if len(w["time"]) - sum(w["event"]) <= 30:
        w.mistake(
            "censored_given_factor", with_censored, "Only an event contributes a factor. A censored time does not."
        )
    if tied:
        w.mistake(
            "tie_counted_once",
            lambda risk_sets: product(risk_sets, lambda total, failed: total),
            "At a tied time, the denominator appears once for each event.",
        )
        note = "That is Efron's method for ties, which R uses."
        w.convention("efron", lambda risk_sets: product(risk_sets, efron), note)


def _weight(z: float | Fraction) -> Expr:
    return apply("exp", mul(number(z), BETA)) if z else ONE


def _total(counts: Sequence[float | Expr], levels: Sequence[float]) -> Expr:
    sizes = [number(n) if isinstance(n, int | float) else n for n in counts]
    return reduce(add, (mul(n, _weight(z)) for n, z in zip(sizes, levels, strict=True)), ZERO)


def _multiplied(factors: Sequence[Expr]) -> Expr:
    return reduce(lambda left, right: Op("*", (left, right)), factors)
