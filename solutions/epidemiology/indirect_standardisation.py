"""The standardised mortality ratio."""

from dataclasses import replace

from solutions.epidemiology import age_groups
from solutions.errors import DataError
from solutions.formula.values import Interval, is_defined
from solutions.shared.counts import allow_poisson_limits, garwood, rescaled
from solutions.shared.intervals import side_of, wald_interval
from solutions.working import COUNT, POSITIVE, RATIO, VARIANCE, Field, Method, Outcome, Working, call
from solutions.working.display import shown

FIELDS = (
    *age_groups.FIELDS,
    Field(
        "reference_rate",
        "non-negative",
        "the death rate in the reference population",
        "column",
        synonyms=("standard rate", "national rate", "rate"),
    ),
    Field("per", "positive", "the reference rates are per this many people, such as 1000 or 100000"),
    Field("total_only", "indicator", "1 if only the total of the deaths is known; put it in any row", optional=True),
)
PERCENTAGE = "That gives the SMR as a percentage, on which 100 means as many deaths as expected."
CONCLUSIONS = {
    "higher": Outcome("the whole interval lies above 1", "there is evidence of higher mortality than in the reference"),
    "lower": Outcome("the whole interval lies below 1", "there is evidence of lower mortality than in the reference"),
    "unclear": Outcome("the interval includes 1", "the result is not significant at the 5% level"),
}


def solve(w: Working) -> None:
    age_groups.age_groups(w, "reference_rate", "r_i", total_only=bool(w["total_only"]))
    for row, rate in enumerate(w["reference_rate"]):
        if rate > w["per"]:
            raise DataError("reference_rate", f"{rate:,} per {w['per']:,} is more deaths than people; check per", row)
    _expected(w)
    if not w["expected"]:
        raise DataError("reference_rate", "gives no expected deaths in this population, so there is no ratio")

    if w["total_only"]:
        w.constant("observed", sum(w["deaths"]), "Y")
    else:
        w.step("observed", "sum(deaths)", COUNT, "Y", "the observed number of deaths")
        w.why("Only the total of the study population's own deaths is needed.")
    w.step(
        "smr", "observed / expected", replace(RATIO, indexed=True), r"\mathrm{SMR}", "the standardised mortality ratio"
    )
    w.why("Divide the deaths observed, $Y$, by the deaths expected.")
    w.mistake("inverted", "1 / smr", "That ratio is upside down: the expected deaths go underneath.")
    if not w["total_only"]:
        w.mistake("mean_of_ratios", "mean(deaths / group_expected)", "That averages the ratios. Divide the totals.")
    w.convention("percentage", "100 * observed / expected", PERCENTAGE)
    _interval(w)
    misleading = "smr_exact_ci" in w.steps and (
        not w["observed"] or side_of(w["smr_exact_ci"], 1) != side_of(w["smr_ci"], 1)
    )
    rule = call(lambda limits: side_of(limits, 1), "smr_exact_ci") if misleading else _conclusion
    w.decide("conclusion", rule, "what the interval shows", CONCLUSIONS)
    which = "exact interval" if misleading else "interval"
    w.why(f"See whether the {which} includes 1, the value that means as many deaths as expected.")


def _expected(w: Working) -> None:
    w.step("group_expected", "population * reference_rate / per", POSITIVE, "e_i", "the expected deaths in each group")
    w.why("Apply each reference rate, $r_i$ per $k$, to the study population of that age, $n_i$.")
    unit = f"The reference rates are per {w['per']:,.12g}"
    w.mistake("unit_ignored", "population * reference_rate", f"That treats the rates as per person. {unit}.")
    other = 100 if w["per"] == 1000 else 1000  # not 100,000, which would give the SMR as a correct percentage
    w.mistake("wrong_unit", f"population * reference_rate / {other}", f"That takes the rates as per {other:,}. {unit}.")
    w.step("expected", "sum(group_expected)", POSITIVE, "E", "the expected number of deaths")
    w.why("Add the groups' expected deaths, for the number that the study would have had at the reference rates.")
    w.mistake(
        "age_ignored",
        "sum(population) * mean(reference_rate) / per",
        "That applies one average rate to everybody. Each age group has its own.",
    )


def _interval(w: Working) -> None:
    w.step("smr_se", "sqrt(observed) / expected", VARIANCE, r"\mathrm{SE}(\mathrm{SMR})", "the SMR's standard error")
    w.why("The observed deaths are Poisson, so their variance is estimated by their number. The expected are fixed.")
    w.mistake("variance_as_se", "smr_se^2", "That uses the variance. The standard error is its square root.")
    w.mistake(
        "expected_not_squared",
        "sqrt(observed / expected)",
        "Dividing a count by the expected deaths divides its variance by their square.",
    )
    w.convention("percentage", "100 * sqrt(observed) / expected", PERCENTAGE)
    wald_interval(w, "smr_ci", "smr", se="smr_se")
    w.route("pm(observed, 1.96 * sqrt(observed)) / expected")
    allow_poisson_limits(w, "observed", "smr / observed" if w["observed"] else "1 / expected")
    if w["observed"]:
        w.show(
            r"Limits built on the log scale, which divide and multiply the SMR by the error factor "
            r"$e^{1.96/\sqrt{Y}}$, are also accepted, as are exact Poisson limits."
        )
    if w["observed"] < age_groups.FEW_DEATHS:
        _exact_limits(w)


def _exact_limits(w: Working) -> None:
    """With few deaths the normal interval can mislead, so these limits are given beside it."""
    w.hidden("smr_exact_ci", rescaled(garwood, "0", "1 / expected", "observed"), RATIO)
    limits = shown(w.steps["smr_exact_ci"], w["smr_exact_ci"])
    w.show(f"With so few deaths the normal approximation is poor. The exact Poisson limits are {limits}.")


def _conclusion(smr_ci: Interval, observed: float, expected: float) -> str | None:
    """Limits about a hundred times the ratio are percentages."""
    if not observed or not is_defined(smr_ci):
        return None
    return side_of(smr_ci, 100 if 30 < sum(smr_ci) / 2 / (observed / expected) < 300 else 1)


METHOD = Method(FIELDS, solve)
