"""The age-standardised mortality rate."""

from solutions.distributions import chi_square_tail, normal_quantile
from solutions.epidemiology import age_groups
from solutions.errors import DataError
from solutions.formula.values import Interval
from solutions.shared.counts import allow_poisson_limits
from solutions.shared.intervals import interval_conclusion, wald_interval
from solutions.shared.roots import root
from solutions.shared.software import NO_LIMITS, once
from solutions.working import POSITIVE, PROBABILITY, VARIANCE, Field, Method, Outcome, Working

FIELDS = (
    *age_groups.FIELDS,
    Field(
        "reference_population",
        "non-negative",
        "the standard population, as numbers or as shares",
        "column",
        synonyms=("standard population", "standard", "reference", "weight"),
    ),
    Field("per", "positive", "rates are given per this many people", default=1000),
    Field("comparison_rate", "positive", "a rate, standardised in the same way, to compare with", optional=True),
)
STRUCTURES = {
    "older": Outcome(
        "the crude rate is above the standardised rate",
        "the study population leans more than the standard towards the ages with high rates",
    ),
    "younger": Outcome(
        "the crude rate is below the standardised rate",
        "the study population leans more than the standard towards the ages with low rates",
    ),
}


def solve(w: Working) -> None:
    age_groups.age_groups(w, "reference_population", "N_i")
    if 0 in w["population"]:
        cause = "is 0, so this group has no rate; merge it with its neighbour, or standardise indirectly"
        raise DataError("population", cause, w["population"].index(0))
    if not any(w["reference_population"]):
        raise DataError("reference_population", "is 0 in every group, so there are no weights")
    _rates(w)
    _standardised_rate(w)
    _interval(w)
    if w["comparison_rate"] is not None and any(w["deaths"]):
        higher, lower = (f"mortality is {side} than in the comparison population" for side in ("higher", "lower"))
        interval_conclusion(w, "conclusion", "asmr_ci", w["comparison_rate"], higher=higher, lower=lower)


def _rates(w: Working) -> None:
    unit = f"per {w['per']:,.12g}"
    w.step("crude_rate", "per * sum(deaths) / sum(population)", POSITIVE, r"\mathrm{CMR}", f"the crude rate {unit}")
    w.why("Divide all the deaths, $y_i$, by the whole study population, $n_i$, and multiply by $k$ for a rate per $k$.")
    w.mistake("inverted", "sum(population) / sum(deaths)", "That is people per death. The deaths go on top.")
    w.mistake("unit_ignored", "crude_rate / per", f"That is the rate per person. Give it {unit}.")
    w.mistake(
        "mean_of_rates", "mean(per * deaths / population)", "A plain mean of the rates ignores the groups' sizes."
    )
    w.step("group_rate", "per * deaths / population", POSITIVE, "r_i", f"each age-specific rate {unit}")
    w.why("An age-specific rate divides one age group's deaths by that group's own population.")
    w.mistake("unit_ignored", "group_rate / per", f"That uses rates per person. Give them {unit}.")
    w.mistake(
        "wrong_population",
        "per * deaths / reference_population",
        "That divides by the standard population. The deaths came from the study population.",
    )


def _standardised_rate(w: Working) -> None:
    title = "the deaths expected in each group of the standard population"
    w.step("expected_deaths", "group_rate * reference_population / per", POSITIVE, "e_i", title)
    w.why("Apply each rate to the same age group of the standard population, $N_i$, for the deaths that it would have.")
    rule, title = "per * sum(expected_deaths) / sum(reference_population)", "the age-standardised mortality rate"
    w.step("asmr", rule, POSITIVE, r"\mathrm{ASMR}", title)
    w.why("The standardised rate is the crude rate that the standard population would then have.")
    w.mistake("study_weights", "crude_rate", "That weights by the study population, which gives the crude rate again.")
    w.mistake("mean_of_rates", "mean(group_rate)", "That is a plain mean. Weight the rates by the standard population.")
    w.mistake(
        "study_total",
        "per * sum(expected_deaths) / sum(population)",
        "The expected deaths belong to the standard population, so divide by its total.",
    )
    w.decide("structure", _structure, "what the two rates show of the age structure", STRUCTURES)
    w.why("The crude and standardised rates average the same age-specific rates, and differ only in their weights.")


def _interval(w: Working) -> None:
    rule = "reference_population / sum(reference_population)"
    w.step("weight", rule, PROBABILITY, "w_i", "each group's share of the standard population")
    w.why("The standardised rate is a weighted sum of the age-specific rates, with these weights.")
    w.step("rate_variance", "per * group_rate / population", VARIANCE, "v_i", "the variance of each age-specific rate")
    w.why("If the deaths are Poisson, the variance of a rate is the rate over the population, times $k$ for its unit.")
    w.mistake(
        "variance_unit", "group_rate / population", "That mixes units: a rate per $k$ has $k^2$ times the variance."
    )
    w.mistake("unit_ignored", "group_rate / population", f"That uses rates per person. Give them per {w['per']:,.12g}.")
    w.convention(
        "binomial",
        "group_rate * (per - group_rate) / population",
        "That treats the deaths as binomial rather than Poisson, which gives a slightly smaller variance.",
    )
    symbol = r"\mathrm{Var}(\mathrm{ASMR})"
    w.step("asmr_variance", "sum(weight^2 * rate_variance)", VARIANCE, symbol, "the variance of the standardised rate")
    w.why("The age groups are independent, so their variances add, each times the square of its weight.")
    w.mistake("weights_not_squared", "sum(weight * rate_variance)", "In a variance, the weights must be squared.")
    w.step("asmr_se", "sqrt(asmr_variance)", VARIANCE, r"\mathrm{SE}(\mathrm{ASMR})", "its standard error")
    w.mistake("variance_as_se", "asmr_variance", "That uses the variance. The standard error is its square root.")
    note = "That is Keyfitz's approximation, which is good while the two populations are alike in age."
    w.convention("keyfitz", "asmr / sqrt(sum(deaths))", note)
    wald_interval(w, "asmr_ci", "asmr", se="asmr_se")
    scale = "asmr_se / sqrt(sum(deaths))"  # Dobson's method: the limits for all the deaths, moved and rescaled
    allow_poisson_limits(w, "sum(deaths)", scale, f"asmr - {scale} * sum(deaths)", only=("exact", "byar"))
    note = "That is Fay and Feuer's interval, from the gamma distribution."
    w.convention("gamma", once(lambda: _gamma_limits(w), NO_LIMITS), note)
    age_groups.caution_if_few(w)


def _gamma_limits(w: Working) -> Interval:
    """The upper limit allows for one more death, in the group where a death counts most."""

    def quantile(p: float, mean: float, variance: float) -> float:
        def excess(x: float) -> float:
            return 1 - p - chi_square_tail(2 * mean * x / variance, 2 * mean**2 / variance)

        return mean and root(excess, mean + normal_quantile(p) * variance**0.5, variance**0.5 / 4)

    most = max(w["per"] * weight / size for weight, size in zip(w["weight"], w["population"], strict=True))
    rate, variance = w["asmr"], w["asmr_variance"]
    return Interval(quantile(0.025, rate, variance), quantile(0.975, rate + most, variance + most**2))


def _structure(crude_rate: float, asmr: float) -> str | None:
    return "older" if crude_rate > asmr * 1.001 else "younger" if crude_rate < asmr * 0.999 else None


METHOD = Method(FIELDS, solve)
