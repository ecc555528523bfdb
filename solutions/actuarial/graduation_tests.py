"""Tests of whether deaths agree with graduated rates, or with a standard table."""

from bisect import bisect_left
from collections import Counter
from itertools import pairwise

from solutions.actuarial.graduation_plot import graduation_plot
from solutions.actuarial.sign_tests import grouping_test, signs_test
from solutions.errors import DataError
from solutions.figures import Plot
from solutions.shared.significance import chi_square_test, z_test
from solutions.working import COUNT, NUMBER, POSITIVE, PROBABILITY, Field, Method, Rows, Working
from solutions.working.display import counted, label

FIELDS = (
    Field("age", "number", "each age, in increasing order", "column", optional=True, synonyms=("x", "ages")),
    Field("exposed", "positive", "the initial exposed to risk", "column", synonyms=("exposure", "exposed to risk")),
    Field("deaths", "count", "the deaths observed", "column", synonyms=("observed", "actual", "actual deaths", "d")),
    Field(
        "q",
        "probability",
        "the graduated or standard probability of death",
        "column",
        synonyms=("qx", "rate", "graduated", "graduated rate", "standard", "standard rate"),
    ),
    Field("parameters", "count", "the number of parameters fitted to these deaths", default=0),
    Field("cuts", "number", "where to split the standardised deviations", "column", optional=True, table="cuts"),
)
USUAL_CUTS = [-1, 0, 1]
FEWEST_EXPECTED = 5


def solve(w: Working) -> None:
    _check(w)
    w.constant("ages", len(w["q"]), "m")
    rows = Rows("Age", w["age"], "age {}", "x") if w["age"] else Rows("Row", range(1, w["ages"] + 1), "row {}", "x")
    w.given(rows, exposed="E_x", deaths="d_x", q="q_x")
    w.given(parameters="k")
    w.summary = f"{counted(w['ages'], 'age')}, {counted(sum(w['deaths']), 'death')}"
    w.show(lambda: plot(w))

    w.step("expected", "exposed * q", POSITIVE, "e_x", "the expected deaths at each age")
    w.why("If the rates are right, the deaths at each age are binomial, with this mean.")
    w.step("deviation", "deaths - expected", NUMBER, "D_x", "the deviation at each age")
    w.why("A deviation is actual deaths minus expected deaths.")
    w.step("variance", "expected * (1 - q)", POSITIVE, "V_x", "the variance of the deaths at each age")
    w.why("A binomial count has a variance a little below its mean.")
    w.convention("poisson_variance", "expected", "That takes the variance to be the expected deaths, as $q$ is small.")
    w.step("z", "deviation / sqrt(variance)", NUMBER, "z_x", "the standardised deviation at each age")
    w.why("Divide each deviation by its standard deviation. If the rates are right, the result is standard normal.")
    w.mistake("root_lost", "deviation / variance", "Divide by the square root of the variance.")
    w.mistake("reversed", "-z", "A deviation is actual minus expected, not the other way round.")

    _chi_square(w)
    _standardised_deviations(w)
    signs_test(w)
    _cumulative_deviations(w)
    grouping_test(w)


def plot(w: Working) -> Plot:
    ages = w["age"] or range(1, w["ages"] + 1)
    crude = [deaths / exposed for deaths, exposed in zip(w["deaths"], w["exposed"], strict=True)]
    curves = {"Graduated" if w["parameters"] else "Standard": (ages, w["q"])}
    return graduation_plot((ages, crude), curves, "Age" if w["age"] else "Row", "Probability of death")


def _check(w: Working) -> None:
    for row, (exposed, deaths, q) in enumerate(zip(w["exposed"], w["deaths"], w["q"], strict=True)):
        if not 1e-15 < exposed * q < exposed:
            raise DataError("q", "must be above 0 and below 1, or the deaths could not vary", row)
        if deaths > exposed:
            raise DataError("deaths", f"{deaths} is more than the exposed to risk, {exposed:g}", row)
    for name in ("age", "cuts"):
        for row, (before, value) in enumerate(pairwise(w[name] or ()), 1):
            if value <= before:
                raise DataError(name, f"{value:g} follows {before:g}; give each once, in increasing order", row)
    if w["cuts"] and max(map(abs, w["cuts"])) > 6:
        raise DataError("cuts", "are standardised deviations, and must lie between -6 and 6")
    if w["parameters"] >= len(w["q"]):
        raise DataError("parameters", "must be fewer than the ages, or no degrees of freedom are left")


def _chi_square(w: Working) -> None:
    w.step("contribution", "deviation^2 / expected", POSITIVE, "c_x", "each age's contribution to the statistic")
    w.why("Square each deviation, and scale it by the expected deaths.")
    w.mistake("observed_below", "deviation^2 / deaths", "Divide by the expected deaths, not the actual deaths.")
    w.convention("binomial_variance", "z^2", "That adds the squared standardised deviations, which is also sound.")
    if not w["parameters"]:  # the question then asks for z, and a slip there may be followed through to here
        w.follows_from("variance", "z")
    w.step("chi_square", "sum(contribution)", POSITIVE, "X^2", "the chi-square statistic")
    w.why("The total measures the overall distance between the deaths and the rates.")
    w.show("Either $E_x q_x$ or $E_x q_x (1 - q_x)$ is accepted as the variance: they are close when $q_x$ is small.")
    if few := sum(expected < FEWEST_EXPECTED for expected in w["expected"]):
        w.show(f"Fewer than five deaths are expected at {counted(few, 'age')}. Merge ages before trusting this test.")
    w.hidden("chi_square_binomial", "sum(z^2)", POSITIVE)
    w.step("df", "ages - parameters", COUNT, r"\mathrm{df}", "the number of degrees of freedom")
    w.why("Start from the number of ages, and lose one for each parameter fitted to these deaths.")
    w.mistake("parameters_not_subtracted", "ages", "Each parameter fitted to these deaths costs a degree of freedom.")
    w.mistake("one_subtracted", "ages - 1", "Subtract one for each fitted parameter, and nothing else.")
    chi_square_test(w, "chi_square", "df", rejected="the rates do not fit the deaths")


def _standardised_deviations(w: Working) -> None:
    cuts = w["cuts"] or USUAL_CUTS
    ends = [label(cut) for cut in cuts]
    bands = Rows("Interval", [f"up to {ends[0]}", *(f"{a} to {b}" for a, b in pairwise(ends)), f"over {ends[-1]}"])
    w.constant("cut", cuts, "u_i", Rows("Cut", range(1, len(cuts) + 1), "cut {}"))
    w.constant("intervals", len(cuts) + 1, "r")

    def tally() -> list[int]:
        """A question on this test prints the standardised deviations, so they count as given."""
        found = Counter(bisect_left(cuts, value - 1e-9) for value in w["z"])
        return [found[band] for band in range(len(cuts) + 1)]

    w.step("z_observed", tally, COUNT, "O_i", "the number of standardised deviations in each interval", rows=bands)
    w.why("Tally the standardised deviations, to compare their spread with that of the standard normal distribution.")
    w.step("below_cut", "pnorm(cut)", PROBABILITY, "F_i", "the normal probability below each cut")
    w.why("Look up the standard normal probability below each cut between intervals.")
    w.step(
        "z_share",
        lambda below_cut: [b - a for a, b in pairwise([0, *below_cut, 1])],
        PROBABILITY,
        "P_i",
        "the normal probability of each interval",
        rows=bands,
    )
    w.why(
        "An interval's probability is the difference between those at its ends, from 0 at the bottom to 1 at the top."
    )
    w.step("z_expected", "ages * z_share", POSITIVE, "N_i", "the number expected in each interval")
    w.why("Share out the ages in these proportions.")
    if min(w["z_expected"]) < FEWEST_EXPECTED:
        w.show("Fewer than five are expected in some interval, so this test is only a rough guide.")
    rule, title = "sum((z_observed - z_expected)^2 / z_expected)", "the statistic of the standardised deviations test"
    w.step("z_chi_square", rule, POSITIVE, "X^2", title)
    w.why("Compare the two sets of counts by Pearson's statistic.")
    wrong = "sum((z_observed - z_expected)^2 / z_observed)"
    w.mistake("observed_count_below", wrong, "Divide by the expected numbers, not the observed ones.")
    w.step("z_df", "intervals - 1", COUNT, r"\mathrm{df}", "its degrees of freedom")
    w.why("The counts must add up to the number of ages, so one of the intervals is not free.")
    w.mistake("total_not_fixed", "intervals", "The counts have a fixed total, which costs a degree of freedom.")
    chi_square_test(w, "z_chi_square", "z_df", rejected="the deviations are not standard normal", prefix="z_")


def _cumulative_deviations(w: Working) -> None:
    title = "the standardised cumulative deviation"
    w.step("cumulative_deviation", "sum(deviation) / sqrt(sum(variance))", NUMBER, "Z", title)
    w.why("Add the deviations with their signs. The ages are independent, so their variances add too.")
    w.mistake("total_root_lost", "sum(deviation) / sum(variance)", "Divide by the square root of the total variance.")
    w.mistake("roots_added", "sum(deviation) / sum(sqrt(variance))", "Add the variances, and then take the root.")
    w.mistake("signs_dropped", "sum(abs(deviation)) / sqrt(sum(variance))", "Keep the signs, so that they can cancel.")
    w.mistake("reversed", "-sum(deviation) / sqrt(sum(variance))", "A deviation is actual minus expected deaths.")
    if w["parameters"]:
        w.show("Fitting often forces the total deviation close to 0. If so, use this test on part of the ages instead.")
    z_test(w, "cumulative_deviation", rejected="the rates are too high or too low overall", prefix="cumulative_")


METHOD = Method(FIELDS, solve)
