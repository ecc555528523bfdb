"""The size of a trial that compares two proportions."""

import math

from solutions.errors import DataError
from solutions.shared.software import in_full
from solutions.trials.sample_size import DESIGN, further_questions, size_per_group, state_design
from solutions.working import EXACT, POSITIVE, Field, Method, Working
from solutions.working.display import fixed

FIELDS = (
    Field("p_control", "probability", "the chance of the outcome on control", synonyms=("control", "p0")),
    Field("p_treatment", "probability", "the chance of the outcome on treatment", synonyms=("treatment", "treated")),
    *DESIGN,
)
POOLED = "(p_control + p_treatment) * (2 - p_control - p_treatment) / 2"
"""Twice the binomial variance at the mean of the two proportions."""


def solve(w: Working) -> None:
    if abs(w["p_control"] - w["p_treatment"]) < 1e-9:
        raise DataError("p_treatment", "equals p_control, and no trial can detect a difference of 0")
    if {w["p_control"], w["p_treatment"]} == {0, 1}:
        raise DataError("p_treatment", "and p_control are 0 and 1, so nothing varies and the formula does not apply")
    w.given(p_control=r"\theta_C", p_treatment=r"\theta_T")
    state_design(w, f"a change in the chance of the outcome from {fixed(w['p_control'])} to {fixed(w['p_treatment'])}")

    w.step("delta", "abs(p_treatment - p_control)", EXACT, r"\delta", "the size of the difference to detect")
    w.why(r"Write $\theta_T$ and $\theta_C$ for the chances of the outcome on treatment and on control.")
    rule = "p_treatment * (1 - p_treatment) + p_control * (1 - p_control)"
    w.step("variance", rule, POSITIVE.to_places(4), "V", "the sum of the two groups' variances for one patient")
    w.why(r"One patient's outcome has variance $\theta(1-\theta)$, and the variances of independent groups add.")
    w.mistake(
        "one_variance",
        "p_control * (1 - p_control)",
        "That uses one group's variance only. Both proportions are estimated, so both variances count.",
    )
    w.mistake("factor_two_added", "2 * variance", "Both groups' variances are already in the sum: do not double it.")
    w.convention("mean_proportion", POOLED, "That uses the mean of the two proportions for both groups' variances.")

    size_per_group(w)
    further_questions(w)
    _pool_under_the_null(w)
    _allow_other_formulas(w)


def _pool_under_the_null(w: Working) -> None:
    note = "That pools the proportions under the null hypothesis, as R's power.prop.test and Stata do."
    for prefix in ("", "new_"):
        if f"{prefix}n_unrounded" in w.steps:
            z_alpha, z_beta = (prefix + z if prefix + z in w.steps else z for z in ("z_alpha", "z_beta"))
            rule = f"({z_alpha} * sqrt({POOLED}) + {z_beta} * sqrt(variance))^2 / delta^2"
            w.convention("pooled", rule, note, step=f"{prefix}n_unrounded")
    accepted = "Pooling the two proportions, in one variance or in both, is also accepted, here and in what follows."
    w.show(accepted, step="n_per_group")
    if w["available"]:
        w.convention("pooled", f"standardised - z_alpha * sqrt({POOLED} / variance)", note, step="z_achieved")


def _allow_other_formulas(w: Working) -> None:
    note = "That compares the proportions on the arcsine scale, as the pwr package for R does."
    w.convention("arcsine", _arcsine_variance, note, step="variance")
    for prefix in ("", "new_"):
        if (size := f"{prefix}n_unrounded") in w.steps:
            rule = in_full(f"ceil({size} / 4 * (1 + sqrt(1 + 4 / ({size} * delta)))^2)")
            note = "That adds Fleiss's continuity correction."
            w.convention("continuity_correction", rule, note, step=f"{prefix}n_per_group")


def _arcsine_variance(p_control: float, p_treatment: float) -> float:
    """The variance with which the usual formula gives the size for a comparison of arcsines."""
    angle = math.asin(math.sqrt(p_treatment)) - math.asin(math.sqrt(p_control))
    return ((p_treatment - p_control) / angle) ** 2 / 2


METHOD = Method(FIELDS, solve)
