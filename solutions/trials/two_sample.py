"""Two independent samples: the t test, its interval and the rank-sum test."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.shared.significance import allow_other_order, degrees_of_freedom, t_test
from solutions.trials.measurements import on_the_scale_of, t_interval
from solutions.trials.rank_sum import rank_sum_test
from solutions.working import NUMBER, POSITIVE, PROBABILITY, VARIANCE, Field, Method, Outcome, Quantity, Rows, Working
from solutions.working.display import counted, label
from solutions.working.quantities import round_half_up

_VALUES = Field("", "number", "", "column", forms=["values"])
_SUMMARY = Field("", "number", "", "column", optional=True, table="summaries", forms=["summaries"])
FIELDS = (
    replace(_VALUES, name="first", about="the first group's values", synonyms=("treatment", "treated"), table="first"),
    replace(_VALUES, name="second", about="the second group's values", synonyms=("control", "placebo"), table="second"),
    replace(_SUMMARY, name="mean", about="instead of values, the mean of each group"),
    replace(_SUMMARY, name="sd", kind="non-negative", about="its standard deviation", synonyms=("standard deviation",)),
    replace(_SUMMARY, name="size", kind="count", about="its size", synonyms=("n",)),
)
GROUPS = Rows("Group", ["first", "second"], "the {} group")
SKEWED, LARGE = 1, 30
"""A skewness beyond the first tells against the t test, unless both groups reach the second in size."""
TESTS = {
    "t": Outcome(
        "there is no clear skewness in a small group",
        "the $t$ test is suitable, and makes fuller use of the values",
    ),
    "rank_sum": Outcome("a group is small and the values are clearly skewed", "the rank-sum test is the safer choice"),
}
WELCH = "That does not pool the variances: it is Welch's test, which R uses by default."
CAUTIOUS = "That does not pool the variances, and takes its degrees of freedom from the smaller group."
WELCH_SE = "sqrt(sum(sd^2 / size))"
WELCH_DF = "sum(sd^2 / size)^2 / sum((sd^2 / size)^2 / (size - 1))"


def solve(w: Working) -> None:
    first, second = w["first"], w["second"]
    if first is None or second is None:
        _from_summaries(w)
        return
    for name in ("mean", "sd"):
        w.restate(name, None)
    if len(first) + len(second) < 3:
        raise DataError("first", "and second have one value each, so there is no spread to judge a difference by")
    w.summary = f"{counted(len(first), 'value')} against {len(second):,}"
    w.show(lambda: Table(["First", "Second"], list(zip_longest(map(label, first), map(label, second), fillvalue=""))))
    w.constant("n_1", len(first), "n_1")
    w.constant("n_2", len(second), "n_2")
    w.constant("size", [len(first), len(second)], "n_i", GROUPS)
    w.constant("total", [math.fsum(first), math.fsum(second)], r"T_i", GROUPS)

    _difference_and_spread(w)
    _t_test(w)
    rank_sum_test(w)
    w.hidden("skewness", lambda: _skewness(_deviations(first) + _deviations(second)), NUMBER)
    w.decide("suitable_test", _suitable_test, "the test that suits these data", TESTS)
    w.why("The $t$ test needs roughly normal values or large groups. Look for a long tail on one side.")


def _from_summaries(w: Working) -> None:
    if len(w["mean"]) != 2:
        raise DataError("mean", f"needs a value for each of two groups, and has {len(w['mean']):,}")
    if min(w["size"]) < 2:
        raise DataError("size", "must be 2 or more for a group to have a standard deviation")
    w.summary = "the means and standard deviations of {:,} values and {:,}".format(*w["size"])
    w.show(lambda: summaries(w, ["First", "Second"]), "The rank-sum test needs the values themselves.")
    for name, symbol in (("mean", r"\bar x_i"), ("sd", "s_i"), ("size", "n_i")):
        w.constant(name, w[name], symbol, GROUPS)
    w.constant("n_1", w["size"][0], "n_1")
    w.constant("n_2", w["size"][1], "n_2")
    measure = on_the_scale_of([m + k * s for m, s in zip(w["mean"], w["sd"], strict=True) for k in (-2, 2)])
    _difference(w, measure)
    _pooled_sd(w, replace(measure, low=0))
    _t_test(w)


def summaries(w: Working, groups: Sequence[str]) -> Table:
    rows = zip(groups, w["size"], w["mean"], w["sd"], strict=True)
    return Table(["Group", "Size", "Mean", "Standard deviation"], [list(map(label, row)) for row in rows])


def _difference(w: Working, measure: Quantity) -> None:
    w.step("difference", "mean[0] - mean[1]", measure, "d", "the difference in means")
    w.mistake("reversed", "-difference", "That subtracts the wrong way round: take the second group's mean away.")


def _difference_and_spread(w: Working) -> None:
    samples = w["first"], w["second"]
    measure = on_the_scale_of(w["first"] + w["second"])
    spread = replace(measure, low=0)
    w.step("mean", "total / size", measure, r"\bar x_i", "each group's mean")
    w.why("Divide each group's total, $T_i$, by its size.")
    _difference(w, measure)

    squares = [math.fsum(x * x for x in _deviations(sample)) for sample in samples]
    w.step(
        "squares",
        lambda: squares,
        POSITIVE,
        "S_i",
        "each group's sum of squares",
        rows=GROUPS,
        formula=r"\sum (x - \bar x_i)^2",
    )
    w.why("In each group, add up the squared distances of the values from their mean.")
    w.convention(
        "shortcut",
        lambda: [
            _by_shortcut(sample, total, measure.places or 2) for sample, total in zip(samples, squares, strict=True)
        ],
        r"That puts a rounded mean into $\sum x^2 - n\bar x^2$, which magnifies the rounding. Carry more digits.",
    )
    w.step("sd", "sqrt(squares / (size - 1))", spread, "s_i", "each group's standard deviation")
    w.mistake("divided_by_n", "sqrt(squares / size)", "A sample's variance divides by one fewer than its size.")
    w.mistake("variance_for_sd", "sd^2", "That uses variances. A standard deviation is the square root.")
    _pooled_sd(w, spread)


def _pooled_sd(w: Working, spread: Quantity) -> None:
    pooled = "((n_1 - 1) * sd[0]^2 + (n_2 - 1) * sd[1]^2)" if min(w["size"]) > 1 else "sum(squares)"
    w.step("pooled_sd", f"sqrt({pooled} / (n_1 + n_2 - 2))", spread, "s_p", "the pooled standard deviation")
    w.why("Average the two variances, each weighted by its degrees of freedom, and take the square root.")
    w.mistake("sds_averaged", "mean(sd)", "That averages the standard deviations. Pool the variances instead.")
    w.mistake("root_left_out", "pooled_sd^2", "That uses the pooled variance. Take its square root.")


def _t_test(w: Working) -> None:
    w.step("reciprocals", "1/n_1 + 1/n_2", VARIANCE, "h", "the sum of the reciprocals of the sizes")
    w.why("The groups are independent, so the variances of their means add, to $h$ times that of one value.")
    w.step("size_factor", "sqrt(reciprocals)", VARIANCE, "k", "the square root of that sum")
    w.step("se", "pooled_sd * size_factor", VARIANCE, r"\mathrm{SE}(d)", "the standard error of the difference")
    w.why("The pooled standard deviation stands in for that of one value.")
    w.mistake(
        "one_sample_error",
        "pooled_sd / sqrt(n_1 + n_2)",
        "That uses the standard error of one overall mean. A difference has the error of both groups' means.",
    )
    w.convention("welch", WELCH_SE, WELCH)
    w.convention("welch_by_tables", WELCH_SE, WELCH)
    w.convention("welch_cautious", WELCH_SE, CAUTIOUS)
    w.convention("welch_error", WELCH_SE, "That does not pool the variances, as in Welch's test.")
    w.step("t", "difference / se", NUMBER, "t", "the $t$ statistic")
    w.why("Measure the difference in standard errors.")
    w.mistake("sd_for_se", "difference / pooled_sd", "That divides by the standard deviation, not the standard error.")
    allow_other_order(w)
    if w["se"] == 0:
        w.show("The values do not vary within either group, so the $t$ test cannot be used.")
    degrees_of_freedom(
        w, "n_1 + n_2 - 2", "One degree of freedom is lost for each of the two means.", wrong="n_1 + n_2 - 1"
    )
    w.convention("welch", WELCH_DF, WELCH)
    w.convention("welch_by_tables", f"floor({WELCH_DF})", WELCH)
    w.convention("welch_cautious", "min(n_1, n_2) - 1", CAUTIOUS)
    t_test(w, "t", "df", rejected="the two means differ")
    t_interval(w, "difference_ci", "difference")
    allow_other_order(w)

    w.hidden("t_welch", f"difference / {WELCH_SE}", NUMBER)
    w.hidden("df_welch", WELCH_DF, POSITIVE)
    w.hidden("p_value_welch", "2 * t_tail(abs(t_welch), df_welch)", PROBABILITY)


def _deviations(sample: Sequence[float]) -> list[float]:
    mean = math.fsum(sample) / len(sample) if min(sample) < max(sample) else sample[0]
    return [x - mean for x in sample]


def _by_shortcut(sample: Sequence[float], squares: float, places: int) -> float:
    """What the sum of the squared values less n times the squared mean comes to, if the mean has been rounded."""
    mean = math.fsum(sample) / len(sample)
    rounded = round_half_up(mean, places)
    return squares + len(sample) * (mean - rounded) * (mean + rounded)


def _skewness(deviations: Sequence[float]) -> float:
    sd = math.sqrt(math.fsum(x * x for x in deviations) / len(deviations))
    return math.fsum((x / sd) ** 3 for x in deviations) / len(deviations) if sd else math.nan


def _suitable_test(skewness: float, size: list[int]) -> str | None:
    if skewness != skewness:
        return None
    return "rank_sum" if abs(skewness) > SKEWED and min(size) < LARGE else "t"


METHOD = Method(FIELDS, solve)
