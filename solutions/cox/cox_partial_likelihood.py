"""Cox's partial likelihood for one covariate: its value, its score and information, and its maximum."""

import math
from functools import cache

from solutions.cox.other_fits import EFRON
from solutions.cox.partial_formulas import can_be_written, score_in_ratio, score_polynomial, write_out
from solutions.cox.regression import PartialLikelihood
from solutions.cox.risk_moments import RiskSets
from solutions.errors import DataError
from solutions.formula.calculus import derivative
from solutions.formula.latex import latex
from solutions.formula.parse import parse
from solutions.formula.tree import Expr
from solutions.shared.software import once
from solutions.survival.risk_sets import count_events, event_times
from solutions.survival.sample import EVENT, TIME, Sample
from solutions.working import EXACT, LOG, NUMBER, POSITIVE, RATIO, Field, Method, Outcome, Rows, Working, call
from solutions.working.own_formula import root_of, unless_own, value_of

FIELDS = (
    TIME,
    EVENT,
    Field(
        "covariate", "number", "each subject's covariate", "column", synonyms=("z", "x", "group", "treatment", "dose")
    ),
    Field("trial", "number", "a value of the coefficient at which to evaluate the log partial likelihood", default=0),
)
FINE = POSITIVE.to_places(3)
OUTCOMES = {
    "higher": Outcome("the estimate is positive", "the estimated hazard is higher at larger values of $z$"),
    "lower": Outcome("the estimate is negative", "the estimated hazard is lower at larger values of $z$"),
    "level": Outcome("the estimate is 0", "the estimated hazard does not depend on the covariate"),
    "unbounded": Outcome(
        "every event befalls someone at the same extreme of their risk set",
        "the score never changes sign and the partial likelihood has no finite maximum",
    ),
}


def solve(w: Working) -> None:
    if not any(w["event"]):
        raise DataError("event", "every time is censored, so the partial likelihood has no factors")
    sets = RiskSets(w["time"], w["event"], w["covariate"])
    lowest, highest = sets.always_extreme()
    if lowest and highest:
        raise DataError("covariate", "does not vary within any risk set, so the partial likelihood is flat")
    if abs(w["trial"]) * max(map(abs, w["covariate"])) > 300:
        raise DataError("trial", "makes exp(βz) too extreme to work with; centre or rescale the covariate")
    rows = event_times(w, sample := Sample.of(w))
    w.given(trial=r"\beta")
    if can_be_written(w):
        write_out(w, sets.failing)
    else:
        w.show("There are too many different terms to write the partial likelihood out, so it is worked numerically.")
    count_events(w, rows, sample)
    title = "the sum of the covariates of those with the event"
    w.step("covariate_sum", lambda: [sum(failed) for failed in sets.failing], EXACT, "s_i", title, rows=rows)
    w.why("Add up the covariates of those who have the event at each time, to give $s_i$.")
    _value(w, sets, rows)
    _newton_step(w, sets, rows)
    if lowest or highest:
        w.step("mle", lambda: math.nan, LOG, r"\hat\beta", "the estimate", undefined="no finite maximum")
        w.why(rf"The partial likelihood keeps rising as $\beta$ goes to ${'-' * lowest}\infty$.")
        w.decide("conclusion", lambda: "unbounded", "what the partial likelihood shows", OUTCOMES)
    else:
        estimate = _maximum(w)
        w.decide("conclusion", call(_direction, estimate), "what the partial likelihood shows", OUTCOMES)
    if max(w["deaths"]) > 1 and not can_be_written(w):
        _allow_efron(w)
    w.why(
        "There is a finite maximum unless the events always befall the highest covariate at risk, or always the "
        "lowest. The log partial likelihood is concave, so a maximum has the same sign as the score at 0."
    )


def _value(w: Working, sets: RiskSets, rows: Rows) -> None:
    totals, title = [math.exp(m.log_total) for m in sets.moments(w["trial"])], "the total weight of each risk set"
    w.step("risk_total", lambda: totals, FINE, "A_i", title, rows=rows, formula=r"\sum_{j \in R_i} e^{\beta z_j}")
    w.why(rf"At $\beta = {w['trial']:g}$, add up $e^{{\beta z}}$ over each risk set.")
    w.step("log_factor", "trial*covariate_sum - deaths*log(risk_total)", LOG, r"\ell_i", "the log of each factor")
    w.why("The log of each time's factor is the log of its numerator minus the log of its denominator.")
    rule = unless_own(w, "sum(log_factor)", "likelihood", lambda own: _log(value_of(own, {"beta": w["trial"]})))
    w.step("log_value", rule, NUMBER, rf"\ell({w['trial']:g})", "the value of the log partial likelihood")
    w.why("Add the logs of the factors.")
    w.route("log(prod(exp(trial*covariate_sum) / risk_total^deaths))")
    w.mistake("base_ten", "log_value / log(10)", "That uses the log to base 10. Use the natural log (the ln key).")
    wrong = "sum(trial*covariate_sum - deaths*log10(risk_total))"
    w.mistake("denominators_base_ten", wrong, "That takes the denominators' logs to base 10. Use natural logs.")


def _newton_step(w: Working, sets: RiskSets, rows: Rows) -> None:
    moments = sets.moments(0)
    title = "the mean covariate of each risk set"
    w.step("risk_mean", lambda: [m.mean for m in moments], NUMBER.to_places(3), r"\bar z_i", title, rows=rows)
    w.why(r"At $\beta = 0$ everyone at risk has the same weight, so $A'/A$ is the plain mean of their covariates.")
    rule = unless_own(w, "sum(covariate_sum - deaths*risk_mean)", "score", lambda own: value_of(own, {"beta": 0}))
    w.step("score_at_zero", rule, NUMBER, "U(0)", "the score at 0")
    w.why("The score compares the covariates of those who have the event with the mean of those at risk.")
    w.mistake("reversed", "-score_at_zero", "The sign is reversed. Take what is expected from what is observed.")

    title = "the variance of the covariate in each risk set"
    w.step("risk_variance", lambda: [m.variance for m in moments], FINE, "v_i", title, rows=rows)
    w.why("Differentiating that mean gives the variance of the covariate in the risk set, with its size as divisor.")
    rule = unless_own(w, "sum(deaths*risk_variance)", "score", _information)
    w.step("information", rule, POSITIVE, "I(0)", "the information at 0")
    w.why("The information is minus the slope of the score: one such variance for each event.")
    w.mistake("tie_counted_once", "sum(risk_variance)", "A tied time counts once for each of its events.")
    w.step("newton", "score_at_zero / information", NUMBER, r"\beta_1", "the estimate after one Newton step")
    w.why("Newton's method moves from 0 to where the tangent to the score is zero.")
    w.mistake("step_reversed", "-newton", "That steps downhill. The information is already minus the score's slope.")
    w.mistake("step_inverted", "1 / newton", "That is upside down. Divide the score by the information.")


def newton_ratio(w: Working) -> None:
    w.step("newton_ratio", "exp(newton)", RATIO, r"e^{\beta_1}", "the hazard ratio after one Newton step")
    w.why("The coefficient is a log hazard ratio, so exponentiate it.")
    w.mistake("inverted", "1 / newton_ratio", "That compares the lower value of $z$ with the higher. Keep the sign.")


def _maximum(w: Working) -> str:
    """Add `mle` and `hazard_ratio`, and name the step from which a student would tell the estimate's sign."""
    polynomial = score_polynomial(w)
    if polynomial is None:
        best = PartialLikelihood(Sample.of(w), {"covariate": w["covariate"]}).fit().estimate[0]
        w.step("mle", unless_own(w, lambda: best, "score", _root), LOG, r"\hat\beta", "the estimate")
        w.why("Repeat Newton's step, with the weights of each new estimate, until the score is zero.")
        w.step("hazard_ratio", "exp(mle)", RATIO, r"e^{\hat\beta}", "the hazard ratio for one unit of the covariate")
        w.why("Exponentiate the coefficient.")
        return "newton"
    *_, a, b, c = 0, *polynomial
    equation = " + ".join(f"{k}*{x}" for k, x in ((a, "theta^2"), (b, "theta"), (c, "1")) if k)
    equation = f" {equation}".replace("+ -", "- ").replace("*1", "").replace(" 1*", " ").strip()
    solution = f"({-b} + sqrt({b * b} + {-4 * a * c})) / {2 * a}".replace("+ -", "- ") if a else f"{-c} / {b}"
    rule = unless_own(w, solution.replace("(0 + ", "("), "score", lambda own: math.exp(_root(own)))
    w.step("hazard_ratio", rule, RATIO, r"\hat\theta", "the hazard ratio for one unit of the covariate")
    w.why(
        rf"Write $\theta = e^\beta$ and set the score to zero: ${latex(score_in_ratio(w['score']))} = 0$. "
        f"Clearing the fractions leaves ${latex(parse(equation))} = 0$. Take its positive root."
    )
    w.step("mle", "log(hazard_ratio)", NUMBER, r"\hat\beta", "the estimate")
    w.why("The coefficient is the log of the hazard ratio.")
    w.mistake("not_logged", "hazard_ratio", "That is the hazard ratio. The coefficient is its log.")
    w.mistake("base_ten", "log10(hazard_ratio)", "That uses the log to base 10. Use the natural log (the ln key).")
    return "mle"


def _allow_efron(w: Working) -> None:
    """A likelihood that is written out has this convention itself, and the numbers follow from it."""
    model = cache(lambda: PartialLikelihood(Sample.of(w), {"covariate": w["covariate"]}))
    for step, value in {
        "log_value": lambda: model().at([w["trial"]], True)[0],
        "score_at_zero": lambda: model().at([0], True)[1][0],
        "information": lambda: model().at([0], True)[2][0][0],
        "mle": lambda: model().fit(efron=True).estimate[0],
    }.items():
        w.convention("efron", once(value), EFRON, step=step)


def _direction(estimate: float) -> str | None:
    if estimate != estimate:
        return None
    return "level" if abs(estimate) < 1e-13 else "higher" if estimate > 0 else "lower"


def _log(value: float) -> float:
    return math.log(value) if value > 0 else math.nan


def _information(score: Expr) -> float:
    return -value_of(derivative(score, "beta"), {"beta": 0})


def _root(score: Expr) -> float:
    return root_of(score, "beta", -math.inf, math.inf)


METHOD = Method(FIELDS, solve)
