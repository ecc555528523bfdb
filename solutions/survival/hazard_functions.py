"""Given one function of a lifetime distribution: the other four, the median, the mean and the hazard's shape."""

import math
from contextlib import suppress

from solutions.errors import DataError
from solutions.formula.algebra.bridge import NoClosedForm
from solutions.formula.algebra.closed_forms import factors, tidied
from solutions.formula.build import ONE, TWO, apply, div, mul, power
from solutions.formula.calculus import is_closed, resolved
from solutions.formula.numerics.floating import approximate
from solutions.formula.tree import Expr, Op, Sym, names
from solutions.survival.five_functions import derive, state
from solutions.survival.hazard_shape import curves, hazard_shape
from solutions.survival.lifetime import FIELDS, FUNCTIONS, NOT_SMOOTH, Lifetime, lifetime
from solutions.working import POSITIVE, Field, Method, Working
from solutions.working.algebra import Algebra
from solutions.working.display import fixed

FIND = Field("find", "option", "which averages to find", default="both", options=("both", "median", "mean"))
MEDIAN = "root(survival - 1/2, t)"


def solve(w: Working) -> None:
    model = lifetime(w["given"], w["formula"], w["upper"])
    a = Algebra(w, [*model.parameters, "t"], model.domains)
    state(a, model)
    derive(a, model, ["survival", "density", "hazard", "cumulative_hazard", "cdf"])
    if model.upper:
        w.show(f"Beyond time {model.upper:g} nobody is left, so $S(t)$ and $f(t)$ are 0 and $F(t)$ is 1.")
    if w["find"] != "mean":
        _median(a, model)
    if w["find"] != "median":
        _mean(a, model)
    hazard_shape(w, model)
    if not model.parameters:
        w.show(lambda: curves(w, model))
    w.summary = f"given {FUNCTIONS[model.given][1]}"


def _median(a: Algebra, model: Lifetime) -> None:
    why = "The median is the time at which the survival function falls to one half."
    exact = "median" if model.parameters else "exact_median"
    with suppress(NoClosedForm):
        a.step(exact, MEDIAN, "m", "the median" if model.parameters else "the median in exact form")
        a.w.why(why)
    if not model.parameters:
        a.number("median", exact if exact in a.w.steps else MEDIAN, POSITIVE, "m", "the median")
        a.w.why("Work this out as a number." if exact in a.w.steps else why)
        if math.isnan(a.w["median"]):
            raise DataError("formula", NOT_SMOOTH)
    if "median" not in a.w.steps:
        a.w.show("No closed form was found for the median. Put in values of the parameters to find it numerically.")
        return
    explanation = "At the median it is the survival function that equals one half, not the cumulative hazard."
    a.mistake("cumulative_hazard_at_half", "root(cumulative_hazard - 1/2, t)", explanation)


def _mean(a: Algebra, model: Lifetime) -> None:
    why = r"The mean of a lifetime is the area under its survival function, as integrating $t f(t)$ by parts shows."
    rule = f"integral(survival, t, 0, {model.upper or 'infinity'})"
    if model.given == "density" and not is_closed(a.w["survival"]):
        why, rule = "The mean weights each time by its density.", rule.replace("survival", "t * density")
    finite = [not math.isnan(approximate(resolved(a.formula(rule)), values)) for values in model.trials()]
    if not any(finite):
        _awkward_mean(a, model, rule, why)
        return
    exact = "mean" if model.parameters else "exact_mean"
    title = "the mean" if model.parameters else "the mean in exact form"
    if weibull := _weibull_mean(a.w["cumulative_hazard"]):
        line, result = weibull
        a.step(exact, rule, "E(T)", title, result=result, lines=[rule, line])
        a.w.why(why + (r" Substituting $x = H(t)$ turns it into a gamma function." if line != result else ""))
    elif is_closed(a.w["survival"]):
        with suppress(NoClosedForm):
            a.step(exact, rule, "E(T)", title)
            a.w.why(why)
    if not model.parameters:
        a.number("mean", exact if exact in a.w.steps else rule, POSITIVE, "E(T)", "the mean")
        a.w.why("Work this out as a number." if exact in a.w.steps else why)
    if "mean" not in a.w.steps:
        a.w.show("No closed form was found for the mean. Put in values of the parameters to find it numerically.")
        return
    a.mistake("median_for_mean", MEDIAN, "That is the median. The mean is the area under the survival function.")
    if not all(finite):
        a.w.show("This holds only for values of the parameters at which the integral converges.")


def _awkward_mean(a: Algebra, model: Lifetime, rule: str, why: str) -> None:
    """Quadrature to infinity fails on a tail that is very heavy, and also on one that ends abruptly."""
    survival = resolved(a.w["survival"])
    tails = [[t * approximate(survival, {**values, "t": t}) for t in (1e6, 1e12)] for values in model.trials()]
    if not model.upper and all(far >= near * (1 - 1e-6) > 1e-3 for near, far in tails):
        a.w.show("The survival function falls no faster than $1/t$, so the area under it, the mean, is infinite.")
        return
    times = [] if model.parameters or model.upper else model.times()
    if end := next((t for t in times if approximate(survival, {"t": t}) < 1e-14), None):
        rule = rule.replace("infinity", fixed(float(f"{1.05 * end:.2g}")).replace(",", ""))
        if not math.isnan(approximate(resolved(a.formula(rule)), {})):
            a.number("mean", rule, POSITIVE, "E(T)", "the mean")
            a.w.why(f"{why} The area beyond the upper limit used here is too small to matter.")
            return
    a.w.show("The mean is the area under the survival function, but that could not be worked out for this formula.")


def weibull_form(cumulative_hazard: Expr) -> tuple[Expr, Expr] | None:
    """$c$ and $k$, if $H(t) = c t^k$."""
    scale, rest = factors(cumulative_hazard, "t") if is_closed(cumulative_hazard) else (ONE, ONE)
    match rest:
        case Sym("t"):
            return scale, ONE
        case Op("sqrt", (Sym("t"),)):
            return scale, div(ONE, TWO)
        case Op("^", (Sym("t"), shape)) if "t" not in names(shape):
            return scale, shape
    return None


def _weibull_mean(cumulative_hazard: Expr) -> tuple[Expr, Expr] | None:
    """For a Weibull, the mean as the substitution leaves it and as it is tidied."""
    if not (form := weibull_form(cumulative_hazard)):
        return None
    scale, shape = form
    if shape == ONE:
        return (mean := tidied(div(ONE, scale))), mean
    inverse = tidied(div(ONE, shape))
    line = mul(apply("Gamma", Op("+", (ONE, inverse))), div(ONE, tidied(power(scale, inverse))))
    return line, line if names(inverse) else tidied(line)


METHOD = Method((*FIELDS, FIND), solve)
