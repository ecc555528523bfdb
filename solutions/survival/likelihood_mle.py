"""Maximum likelihood for one parameter of a lifetime distribution, from a right-censored sample."""

from contextlib import suppress

from solutions.errors import DataError
from solutions.formula.algebra.bridge import NoClosedForm
from solutions.formula.build import neg
from solutions.formula.numerics.compare import equivalent
from solutions.formula.reading.reader import read_formula
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Sym, substitute
from solutions.shared.intervals import interval_conclusion, wald_interval
from solutions.survival.censored_likelihood import introduce_times
from solutions.survival.five_functions import derive, state
from solutions.survival.lifetime import FIELDS, Lifetime, lifetime
from solutions.survival.sample import EVENT, TIME
from solutions.survival.sample_likelihood import (
    general_likelihood,
    sample_algebra,
    summarised_likelihood,
    termwise,
    totals,
)
from solutions.working import LOG, VARIANCE, Field, Method, Working
from solutions.working.algebra import Algebra

PARAMETER = Field("parameter", "formula", "the parameter to estimate, if it is not plain", optional=True)
CLAIMED = Field("claimed", "number", "a value of the parameter to compare with the interval", optional=True)


def solve(w: Working) -> None:
    model = _one_parameter_model(w)
    a, p = sample_algebra(w, model), model.parameters[0]
    state(a, model)
    introduce_times(w, model)
    if not any(w["event"]):
        raise DataError("event", "has no events, so the likelihood has no maximum inside the parameter's range")
    derive(a, model, ["cumulative_hazard", "hazard"])
    hat = rf"\hat{{{a.latex(p)}}}"
    w.given(time="t_i", event=r"\delta_i")
    where = {"t_i": "time", "delta_i": "event"}
    if summarised_likelihood(a, p, model.trials()[0]):
        _estimator(a, p, hat)
        _information(a, p)
        where |= totals(a)
    else:
        general_likelihood(a, p)
        _information(a, p)
    _on_data(a, p, hat, where, is_log=model.domains[p][0] is None)


def _one_parameter_model(w: Working) -> Lifetime:
    model = lifetime(w["given"], w["formula"], w["upper"])
    if len(model.parameters) != 1:
        found = (
            f"it has {' and '.join(model.parameters)}. Put in values for the others"
            if model.parameters
            else "it has none"
        )
        raise DataError("formula", f"must have exactly one unknown parameter, but {found}")
    p = model.parameters[0]
    try:
        matches = w["parameter"] is None or read_formula(w["parameter"], None) == Sym(p)
    except Unreadable:
        matches = False
    if not matches:
        raise DataError("parameter", f"is not in the formula, whose parameter is {p}")
    return _widened(model, p)


def _widened(model: Lifetime, p: str) -> Lifetime:
    """A parameter may be negative if that gives new distributions, as it does in exp(beta) but not in lambda^2."""
    real = model.with_range(p, (None, None))
    mirrored = substitute(model.formula, {p: neg(Sym(p))})
    return model if real.fault() or equivalent(mirrored, model.formula, model.domains) else real


def _estimator(a: Algebra, p: str, hat: str) -> None:
    with suppress(NoClosedForm):
        a.step("estimator", f"root(score, {p})", hat, "the maximum likelihood estimator", derivation=True)
        a.w.why("At the maximum the score is zero. Solve that equation for the parameter.")
        a.mistake("inverted", "1 / estimator", "That is upside down. Check the last rearrangement.")


def _information(a: Algebra, p: str) -> None:
    rule, symbol = f"-diff(score, {p})", f"I({a.latex(p)})"
    result = None if "v" in a.notation.definitions else termwise(a, rule)
    a.step(
        "information",
        rule,
        symbol,
        "the observed information",
        result=result,
        expand=True,
        lines=[] if result else None,
    )
    a.w.why(
        "The information is minus the second derivative of the log-likelihood: a sharp peak means a precise estimate."
    )
    a.mistake(
        "sign_lost_in_information", "-information", "That is the second derivative. The information is its negative."
    )


def _on_data(a: Algebra, p: str, hat: str, where: dict[str, str], is_log: bool) -> None:
    w, closed = a.w, "estimator" in a.w.steps
    a.number(
        "mle",
        "estimator" if closed else f"root(score, {p})",
        LOG if is_log else VARIANCE,
        hat,
        "the estimate",
        where=where,
    )
    w.why(
        "Put the totals into the estimator."
        if closed
        else "The score equation has no closed-form solution, so search for its root."
    )
    a.number(
        "observed_information",
        "information",
        VARIANCE,
        f"I({hat})",
        "the information at the estimate",
        where={**where, p: "mle"},
    )
    w.why("Evaluate the information at the estimate. It is positive, which confirms a maximum.")
    low, high = a.notation.domains[p]
    inside = (not isinstance(low, int) or w["mle"] > low) and (not isinstance(high, int) or w["mle"] < high)
    if w["mle"] != w["mle"] and 0 in w["time"]:
        raise DataError("time", "the score cannot be worked out at a time of 0", w["time"].index(0))
    if not (inside and w["observed_information"] * (1 if is_log else w["mle"] ** 2) > 1e-6):
        raise DataError("time", f"these data give a likelihood with no finite maximum inside the range of {p}")
    w.step("mle_se", "1 / sqrt(observed_information)", VARIANCE, rf"\mathrm{{SE}}({hat})", "the standard error")
    w.why("In large samples the variance of the estimate is the reciprocal of the information.")
    w.mistake(
        "variance_as_se", "1 / observed_information", "That is the variance. The standard error is its square root."
    )
    w.mistake(
        "information_not_inverted",
        "sqrt(observed_information)",
        "More information means a smaller error: take the reciprocal.",
    )
    wald_interval(w, "mle_ci", "mle", se="mle_se")
    if isinstance(low, int) and w["mle_ci"].lower < low:
        w.show("The lower limit is not a possible value, which shows that the normal approximation is poor here.")
    if w["claimed"] is not None:
        name, claimed = f"${a.latex(p)}$", w["claimed"]
        interval_conclusion(w, "conclusion", "mle_ci", claimed, higher=f"{name} is higher", lower=f"{name} is lower")
        w.why(f"See whether the interval includes {claimed:g}.")


METHOD = Method((*FIELDS, PARAMETER, TIME, EVENT, CLAIMED), solve)
