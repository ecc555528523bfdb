"""The likelihood of a right-censored sample from a stated distribution."""

import math
from functools import reduce

from solutions.errors import DataError
from solutions.formula.build import ONE, mul
from solutions.formula.calculus import is_closed
from solutions.formula.tree import Expr, Op, Sym, number
from solutions.survival.five_functions import CDF_FOR_SURVIVAL, derive, resumed, state
from solutions.survival.lifetime import FIELDS, Lifetime, lifetime
from solutions.survival.sample import EVENT, TIME, Sample
from solutions.working import NUMBER, VARIANCE, Method, Rows, Working
from solutions.working.algebra import Algebra
from solutions.working.display import counted

MOST_IN_SYMBOLS = 20
WHY = "Subjects are independent, so multiply: the density at each event time, and $S(t)$ at each censored time."
GIVEN_DENSITY = "A censored subject did not have the event at that time. All that is known is that they lasted longer."
DROPPED = "Censored subjects still count: each contributes the chance of lasting beyond the time last seen."


def solve(w: Working) -> None:
    model = lifetime(w["given"], w["formula"], w["upper"])
    a = Algebra(w, [*model.parameters, "t"], model.domains)
    state(a, model)
    introduce_times(w, model)
    derive(a, model, ["survival", "density"])
    events, censored = ([t for t, event in zip(w["time"], w["event"], strict=True) if event == kind] for kind in (1, 0))
    if model.parameters:
        _in_symbols(a, model, events, censored)
    else:
        _in_numbers(a, events, censored)


def introduce_times(w: Working, model: Lifetime) -> None:
    for row, (time, event) in enumerate(zip(w["time"], w["event"], strict=True)):
        if model.upper and (time > model.upper or (time == model.upper and not event)):
            raise DataError("time", f"{time:g} is impossible, as nobody lasts beyond {model.upper:g}", row)
    w.show(f"The times in order, with + marking the censored, are {Sample.of(w).listed()}.")
    w.summary = f"{counted(len(w['time']), 'subject')}, {counted(sum(w['event']), 'event')}"


def _in_numbers(a: Algebra, events: list[float], censored: list[float]) -> None:
    w, columns = a.w, []
    if events:
        columns.append(_column(a, "densities", "density", "f(t_i)", "Event time", events))
        w.why("A subject who has the event contributes the density at that time.")
        a.mistake(
            "hazard_for_density",
            "density / survival",
            "That uses the hazard, which leaves out the chance of lasting until the event.",
        )
    if censored:
        columns.append(_column(a, "survivals", "survival", "S(t_i)", "Censored time", censored))
        w.why("A censored subject contributes the chance of lasting beyond that time.")
        a.mistake("censored_given_density", "density", GIVEN_DENSITY)
        a.mistake("censored_given_cdf", "1 - survival", CDF_FOR_SURVIVAL)
    product, logs = " * ".join(f"prod({name})" for name in columns), " + ".join(f"sum(log({name}))" for name in columns)
    if abs(math.fsum(math.log(cell) for name in columns for cell in w[name])) > 600:
        w.step("log_likelihood", logs, NUMBER, r"\ell", "the log-likelihood")
        w.why("The likelihood is too far from 1 to write out, so add the logs of the contributions.")
        return
    w.step("likelihood", product, VARIANCE, "L", "the likelihood")
    w.why(WHY)
    if events and censored:
        w.mistake("censored_dropped", "prod(densities)", DROPPED)
        w.mistake("added", "sum(densities) + sum(survivals)", "The contributions multiply. It is their logs that add.")
    w.step("log_likelihood", "log(likelihood)", NUMBER, r"\ell", "the log-likelihood")
    w.why("Take the natural log of the likelihood.")
    w.mistake("base_ten", "log10(likelihood)", "That uses the log to base 10. Use the natural log (the ln key).")


def _column(a: Algebra, name: str, function: str, symbol: str, heading: str, times: list[float]) -> str:
    times = sorted(times)
    a.w.constant(f"{name}_at", times, "t_i", Rows(heading, times, "$t = {}$"))
    title = f"the contribution of each {heading.lower()}"
    step = a.number(name, function, VARIANCE, symbol, title, where={"t": f"{name}_at"})
    for time, value in zip(times, step.value, strict=True):
        if not value > 0:
            cause = (
                f"at {time:g} the {function} is zero, infinite or too small to work with, so there is no log-likelihood"
            )
            raise DataError("time", cause, a.w["time"].index(time))
    return name


def _in_symbols(a: Algebra, model: Lifetime, events: list[float], censored: list[float]) -> None:
    if len(events + censored) > MOST_IN_SYMBOLS or not is_closed(a.w["survival"]):
        raise DataError(
            "formula", f"needs a value in place of {model.parameters[0]} here. To estimate it, use likelihood-mle"
        )

    def product(function: str, times: list[float]) -> Expr:
        return reduce(mul, (Op("at", (Sym(function), Sym("t"), number(time))) for time in sorted(times)), ONE)

    parameters, seen = " ".join(model.parameters), product("density", events)
    formula = r"\prod_{\text{events}} f(t_i) \prod_{\text{censored}} S(t_i)"
    rule = mul(seen, product("survival", censored))
    a.step("likelihood", rule, "L", "the likelihood", formula=formula, lines=[], up_to="factor", parameter=parameters)
    a.w.why(WHY)
    a.mistake("censored_given_density", product("density", events + censored), GIVEN_DENSITY)
    a.mistake("censored_dropped", seen, DROPPED)
    a.step(
        "log_likelihood",
        "log(likelihood)",
        r"\ell",
        "the log-likelihood",
        expand=True,
        up_to="term",
        parameter=parameters,
    )
    a.w.why("Take the natural log, which turns the product into a sum.")


def hazard_and_rival(w: Working, gap: int) -> None:
    """Add the hazard, and the ratio of two likelihoods whose logs differ by `gap`."""
    model = lifetime(w["given"], w["formula"], w["upper"])
    if model.upper and model.given != "survival":
        w.show(f"Beyond time {model.upper:g} nobody is left, so $S(t)$ is 0.", step="survival")
    derive(resumed(w), model, ["hazard"])
    w.hidden("likelihood_ratio", lambda: math.exp(abs(gap)))


METHOD = Method((*FIELDS, TIME, EVENT), solve)
