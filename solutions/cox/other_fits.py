"""What software gives for a Cox model's results: in full precision, with Efron's ties, and with profile limits."""

import math
from collections.abc import Callable
from functools import cache
from operator import mul

from solutions.cox.regression import PartialLikelihood
from solutions.shared.intervals import PROFILE
from solutions.shared.newton import Maximum, profile_limits
from solutions.shared.software import NO_LIMITS, UNROUNDED, once
from solutions.survival.sample import Sample
from solutions.working import Working

EFRON = "That uses Efron's method for ties, as R does."


def allow_other_fits(w: Working, best: Maximum, smaller: float) -> None:
    """At the end of the working. `smaller` is the log-likelihood of the model without the terms tested."""
    model: PartialLikelihood = w["model"]
    _allow(w, False, lambda: best, lambda: smaller)
    if not model.tied:
        return
    fit = cache(lambda: model.fit(efron=True, start=best.estimate))

    def null() -> float:
        return model.at([0.0] * len(model.terms), True)[0]

    def without() -> float:
        if not (kept := {name: w["covariates"][name] for name in w["terms"][: w["smaller_size"]]}):
            return null()
        refit = PartialLikelihood(Sample.of(w), kept).fit(efron=True, start=best.estimate[: len(kept)])
        return refit.log_likelihood

    _allow(w, True, fit, without)
    unknown = [math.nan] * len(model.terms)
    w.convention("efron", once(lambda: list(fit().estimate), unknown), EFRON, step="beta")
    w.convention("efron", once(lambda: fit().errors, unknown), EFRON, step="se")
    w.convention("efron", once(lambda: fit().log_likelihood), EFRON, step="log_likelihood")
    w.convention("efron", once(null), EFRON, step="log_likelihood_null")


def _allow(w: Working, efron: bool, fit: Callable[[], Maximum], smaller: Callable[[], float]) -> None:
    """Give each step that reads the printed output its value in this fit."""
    model, j = w["model"], w["terms"].index(w["term"])
    readings = {
        "coefficient": lambda: fit().estimate[j],
        "error": lambda: fit().errors[j],
        "log_increase_ratio": lambda: w["increase"] * fit().estimate[w["terms"].index(w["raised"])],
        "log_pair_ratio": lambda: sum(map(mul, fit().estimate, w["gap"])),
        "statistic": lambda: 2 * (fit().log_likelihood - smaller()),
    }
    name, note = ("efron", EFRON) if efron else ("unrounded", UNROUNDED)
    for step in readings.keys() & w.steps.keys():
        w.convention(name, once(readings[step]), note, step=step)
    predicted = once(lambda: model.survival(fit().estimate, w["first"], w["reading_time"], efron))
    w.convention(f"{name}_curve", predicted, note, step="predicted")
    limits = once(lambda: profile_limits(lambda beta: model.at(beta, efron), fit(), j), NO_LIMITS)
    w.convention("efron_" * efron + "profile", limits, f"{PROFILE} {EFRON * efron}".strip(), step="coefficient_ci")
