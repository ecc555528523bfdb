"""What a fitted Cox model says of a larger change in one covariate, and of two people."""

import math

from solutions.cox.covariates import named
from solutions.cox.regression import PartialLikelihood
from solutions.errors import DataError
from solutions.shared.frequencies import Ordered
from solutions.shared.intervals import exponentiated_interval, wald_interval
from solutions.working import EXACT, LOG, PROBABILITY, RATIO, VARIANCE, Working
from solutions.working.display import counted, fixed


def several_units(w: Working, j: int) -> None:
    name, units = w["terms"][j], counted(w["increase"], "unit")
    w.constant("raised", name)
    w.constant("slope", w["coef"][j], rf"\hat\beta_{{{j + 1}}}")
    w.given(increase="k")
    w.step("log_increase_ratio", "increase * slope", LOG, r"\log \mathrm{HR}_k", f"the log hazard ratio for {units}")
    w.why(f"The log hazard is linear in {named(name)}, so an increase of $k$ units adds $k$ times the coefficient.")
    w.step("increase_ratio", "exp(log_increase_ratio)", RATIO, r"\mathrm{HR}_k", f"the hazard ratio for {units}")
    w.why("Exponentiate. This is the hazard ratio for one unit raised to the power $k$.")
    w.route("exp(slope)^increase")
    w.mistake("not_exponentiated", "log_increase_ratio", "That is the log hazard ratio. Exponentiate it.")
    w.mistake(
        "ratio_times_units",
        "increase * exp(slope)",
        "That multiplies the hazard ratio by the number of units. Multiply the coefficient, then exponentiate.",
    )
    w.mistake("one_unit", "exp(slope)", "That is the hazard ratio for a single unit.")
    w.convention("ratio_powered", "exp(slope)^increase", "That raises the ratio for one unit to a power, as one may.")


def several_units_interval(w: Working) -> None:
    """Add `increase_ratio_ci`."""
    j = w["terms"].index(w["raised"])
    w.constant("slope_error", w["coef_se"][j], rf"\mathrm{{SE}}_{{{j + 1}}}")
    title = f"the standard error for {counted(w['increase'], 'unit')}"
    w.step("increase_error", "increase * slope_error", VARIANCE, r"\mathrm{SE}_k", title)
    w.why("Multiplying an estimate by $k$ multiplies its standard error by $k$.")
    w.mistake("error_not_scaled", "slope_error", "That uses the standard error for one unit. It must be scaled up too.")
    w.mistake(
        "error_times_root",
        "sqrt(increase) * slope_error",
        "That multiplies the variance by $k$. It is multiplied by $k^2$, as there is only one estimate.",
    )
    wald_interval(w, "log_increase_ci", "log_increase_ratio", se="increase_error")
    w.drop_mistake("variance_as_se", step="log_increase_ci")  # no variance is printed
    exponentiated_interval(w, "increase_ratio_ci", "log_increase_ci", "increase_ratio")


def two_people(w: Working, model: PartialLikelihood) -> None:
    """Compare A with B, and predict A's survival from B's. Unless they are given, they stand at the quartiles."""
    rows = w.steps["coef"].rows
    lower, upper = zip(*(_quartiles(Ordered(column, w["count"])) for column in w["covariates"].values()), strict=True)
    for name, field, default, letter in (("first", "person_a", upper, "A"), ("second", "person_b", lower, "B")):
        if len(person := w[field] or list(default)) != len(default):
            raise DataError(field, f"must have one value for each covariate, and the model has {len(default)}")
        w.constant(name, person, f"z_{{{letter}i}}", rows)

    w.step("gap", "first - second", EXACT, r"\Delta_i", "the differences between the covariates of A and B")
    w.why("In the ratio of two people's hazards the baseline cancels, so only the gaps between their covariates count.")
    w.step("log_pair_ratio", "sum(coef * gap)", LOG, r"\log \mathrm{HR}_{AB}", "the log hazard ratio of A to B")
    w.why("Effects add on the log scale: multiply each gap by its coefficient, and add.")
    w.step("pair_ratio", "exp(log_pair_ratio)", RATIO, r"\mathrm{HR}_{AB}", "the hazard ratio of A to B")
    w.why("Exponentiate to return to the scale of hazards.")
    w.mistake("not_exponentiated", "log_pair_ratio", "That is the log hazard ratio. Exponentiate it.")
    w.mistake("inverted", "1 / pair_ratio", "That compares B with A. Take B's covariates from A's.")
    w.mistake(
        "ratios_added",
        lambda coef, gap: sum(math.exp(b * z) for b, z in zip(coef, gap, strict=True) if z),
        "That adds the hazard ratios of the covariates. They multiply, because their logs add.",
    )

    at = model.event_times[(len(model.event_times) - 1) // 2] if w["at"] is None else w["at"]
    if at > max(w["time"]):
        raise DataError("at", f"is beyond the last time, {fixed(max(w['time']))}, where the model predicts nothing")
    w.constant("reading_time", at, "t")
    w.constant("reference", float(f"{model.survival(w['beta'], w['second'], at):.3g}"), rf"\hat S_B({fixed(at)})")
    w.step("predicted", "reference^pair_ratio", PROBABILITY, rf"\hat S_A({fixed(at)})", "A's predicted survival")
    w.why(
        r"A's cumulative hazard is B's times the hazard ratio. Since $S = e^{-H}$, A's survival is B's (which the "
        "fit gives, by Breslow's estimate) raised to the power of that ratio."
    )
    w.mistake(
        "survival_times_ratio",
        "reference * pair_ratio",
        "That multiplies survival by the hazard ratio. The ratio multiplies the hazard, so it is a power of survival.",
    )
    w.mistake(
        "risk_times_ratio",
        "1 - (1 - reference) * pair_ratio",
        "That treats the hazard ratio as a ratio of risks, which it is near to only while events are rare.",
    )
    w.mistake("power_of_log", "reference^log_pair_ratio", "The power is the hazard ratio itself, not its log.")
    w.mistake("complement", "1 - predicted", "That is the chance of having had the event by then.")


def ratio_of_risks(w: Working) -> None:
    """After `two_people`, add the figure that their hazard ratio is often mistaken for."""
    w.hidden("pair_risk_ratio", "(1 - predicted) / (1 - reference)", RATIO)


def _quartiles(ordered: Ordered) -> tuple[float, float]:
    """Or the extremes, where the quartiles are equal."""
    lower, upper = ordered[ordered.size // 4], ordered[-1 - ordered.size // 4]
    return (lower, upper) if lower < upper else (ordered[0], ordered[-1])
