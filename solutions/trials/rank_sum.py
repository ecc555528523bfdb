"""The Wilcoxon rank-sum test of the fields `first` and `second`, by its normal approximation."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence

from solutions.shared.significance import z_test
from solutions.working import EXACT, NUMBER, POSITIVE, Rows, Working
from solutions.working.display import label

HEAVY_TIES = 0.02
"""Ties that take more than this share off the variance are allowed for."""
PLAIN_VARIANCE = "n_1 * n_2 * (n_1 + n_2 + 1) / 12"
TIED_VARIANCE = "n_1 * n_2 / 12 * (n_1 + n_2 + 1 - ties / ((n_1 + n_2) * (n_1 + n_2 - 1)))"


def rank_sum_test(w: Working) -> None:
    """Needs the groups' sizes, `n_1` and `n_2`."""
    _ranks(w)
    w.step("rank_sum", "sum(ranks)", EXACT, "W", "the first group's rank sum")
    w.mistake(
        "other_group",
        "(n_1 + n_2) * (n_1 + n_2 + 1) / 2 - rank_sum",
        "That uses the ranks of the other group.",
    )
    w.mistake(
        "mann_whitney",
        "rank_sum - n_1 * (n_1 + 1) / 2",
        "That uses the Mann-Whitney statistic, which R prints as W. It is the rank sum less $n_1(n_1 + 1)/2$.",
    )
    w.step("rank_sum_mean", "n_1 * (n_1 + n_2 + 1) / 2", EXACT, r"\mathrm{E}(W)", "the expected rank sum")
    w.why("If the groups are alike, each member of the first has the middle rank on average.")
    w.mistake("other_size", "n_2 * (n_1 + n_2 + 1) / 2", "Use the size of the group whose ranks were added.")
    w.mistake("other_group", "n_2 * (n_1 + n_2 + 1) / 2", "That is for the other group.")
    _variance(w)

    w.step("rank_sum_sd", "sqrt(rank_sum_variance)", POSITIVE, r"\mathrm{SD}(W)", "the rank sum's standard deviation")
    w.step("rank_z", "(rank_sum - rank_sum_mean) / rank_sum_sd", NUMBER, "z", "the standardised rank sum")
    w.why("The rank sum is roughly normal, so measure its distance from its mean in standard deviations.")
    w.mistake(
        "variance_as_se",
        "(rank_sum - rank_sum_mean) / rank_sum_variance",
        "That divides by the variance. Divide by its square root.",
    )
    w.convention(
        "continuity",
        "(rank_sum - rank_sum_mean - clip(rank_sum - rank_sum_mean, -0.5, 0.5)) / rank_sum_sd",
        "That uses a continuity correction, as R does.",
    )
    if min(w["n_1"], w["n_2"]) < 5:
        w.show("With fewer than five in a group the normal approximation is rough. Exact tables are safer.")
    z_test(w, "rank_z", rejected="one group tends to have higher values than the other", prefix="rank_")


def _ranks(w: Working) -> None:
    first, ordered = w["first"], sorted(w["first"] + w["second"])
    ranks = _mid_ranks(first, ordered)
    rows = Rows("Value", first, "the value {}")
    w.step("ranks", lambda: ranks, EXACT, "r_i", "the first group's ranks", rows=rows)
    w.why("Rank both groups together, from the smallest value up. Tied values share the mean of their ranks.")
    if len(ordered) <= 40:
        w.show(f"In order, the values of both groups are {', '.join(map(label, ordered))}.")
    shared = "Tied values must share the mean of the ranks that they take up."
    w.mistake("ties_given_lowest_rank", lambda: [bisect_left(ordered, x) + 1 for x in first], shared)
    w.mistake("ties_given_highest_rank", lambda: [bisect_right(ordered, x) for x in first], shared)
    w.mistake("ties_ranked_in_turn", lambda: _in_turn(first, ordered), shared)
    w.mistake(
        "ranked_separately",
        lambda: _mid_ranks(first, sorted(first)),
        "That ranks one group on its own. Rank the two groups together.",
    )
    w.mistake("ranked_downwards", "n_1 + n_2 + 1 - ranks", "That ranks from the largest. Rank 1 is the smallest.")


def _variance(w: Working) -> None:
    total = w["n_1"] + w["n_2"]
    w.constant("ties", sum(count**3 - count for count in Counter(w["first"] + w["second"]).values()), "T")
    heavy = w["ties"] > HEAVY_TIES * (total**3 - total)
    rule, other = (TIED_VARIANCE, PLAIN_VARIANCE) if heavy else (PLAIN_VARIANCE, TIED_VARIANCE)
    w.step("rank_sum_variance", rule, POSITIVE, r"\mathrm{Var}(W)", "the variance of the rank sum")
    if heavy:
        w.why("Many ties shrink the variance. $T$ is the sum of $t^3 - t$ over each set of $t$ equal values.")
        w.convention("ties_ignored", other, "That ignores the ties, which makes the test a little cautious.")
    else:
        w.why("If the groups are alike, the variance depends only on their sizes. A few ties hardly change it.")
        w.convention("tie_correction", other, "That corrects the variance for ties, as R and Stata do.")


def _mid_ranks(values: Sequence[float], ordered: Sequence[float]) -> list[float]:
    return [(bisect_left(ordered, x) + 1 + bisect_right(ordered, x)) / 2 for x in values]


def _in_turn(values: Sequence[float], ordered: Sequence[float]) -> list[int]:
    seen: Counter[float] = Counter()
    ranks = []
    for value in values:
        seen[value] += 1
        ranks.append(bisect_left(ordered, value) + seen[value])
    return ranks
