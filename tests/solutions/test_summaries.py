"""Methods that start from summaries, and questions on every form of data that no question is drawn in."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

import tutor
from tutor.rendering.document import document

MEANS = {
    "size_treated": [155, 31, 75], "mean_treated": [55, 27, 64], "sd_treated": [47, 7, 17],
    "size_control": [156, 32, 71], "mean_control": [75, 29, 119], "sd_control": [64, 4, 29],
}  # fmt: skip
SUMMARIES = {"mean": [20.66, 16.96], "sd": [6.61, 8.27], "size": [30, 25]}
TOTALS = {"observed": [28, 44, 43, 39], "expected": [36.81, 62.90, 37.09, 17.20]}
TIMES = {
    "entry": [0, 0, 1, 2, 0, 3, 0, 1], "time": [2, 5, 4, 7, 3, 8, 6, 9], "event": [1, 0, 1, 1, 1, 0, 1, 0],
    "count": [1, 2, 1, 1, 3, 1, 1, 2], "group": list("AAAABBBB"), "covariates": {"z": [0, 0, 1, 0, 1, 1, 0, 1]},
}  # fmt: skip
SETS = {
    "pair": [1, 1, 1, 2, 2, 2, 3, 3],
    "outcome": [1, 0, 0] * 2 + [1, 0],
    "covariates": {"x": [1, 0, 1, 0, 1, 0, 1, 0]},
}


def test_mean_differences_are_pooled_as_statsmodels_pools_them():
    n1, m1, s1, n2, m2, s2 = map(np.array, MEANS.values())
    pooled = combine_effects(m1 - m2, s1**2 / n1 + s2**2 / n2, method_re="dl")
    values = tutor.solve("random-effects", MEANS).values
    assert (values["pooled_fixed"], values["pooled_random"]) == pytest.approx(
        (pooled.mean_effect_fe, pooled.mean_effect_re)
    )
    assert "ratio_random" not in values


def test_the_t_test_from_summaries_agrees_with_scipy():
    test = stats.ttest_ind_from_stats(20.66, 6.61, 30, 16.96, 8.27, 25)
    values = tutor.solve("two-sample", SUMMARIES).values
    assert (values["t"], values["p_value"]) == pytest.approx(tuple(test))


def test_the_log_rank_test_from_totals_agrees_with_scipy():
    test, values = stats.chisquare(*TOTALS.values()), tutor.solve("log-rank", TOTALS).values
    assert (values["chi_square"], values["p_value"]) == pytest.approx(tuple(test))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("log-rank", {"observed": [5, 9]}, "expected: is missing"),
        ("log-rank", {"observed": [5, 9], "expected": [15, 9]}, "the two totals agree"),
        ("log-rank", {"time": [5, 9], "event": [1, 1]}, "group: is missing"),
        ("two-sample", SUMMARIES | {"size": [1, 4]}, "2 or more"),
        ("fixed-effect", MEANS | {"measure": "risk-ratio"}, "means give no risk ratio"),
        ("fixed-effect", MEANS | {"sd_control": None}, "sd_control: is missing"),
    ],
)
def test_summaries_that_will_not_do_are_refused(name, data, message):
    with pytest.raises(tutor.DataError, match=message):
        tutor.solve(name, data)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        *((name, MEANS) for name in ("fixed-effect", "random-effects", "forest-funnel")),
        *((name, TIMES) for name in ("kaplan-meier", "greenwood", "nelson-aalen", "log-rank", "cox-fit")),
        ("log-rank", TOTALS),
        ("log-rank", {"observed": [12, 5], "expected": [7.4, 9.6], "group": ["Old", "New"]}),
        ("two-sample", SUMMARIES),
        ("logistic-fit", SETS),
        ("logistic-fit", SETS | {"pair": None, "count": [5, 9, 3, 2, 4, 8, 1, 6]}),
    ],
)
def test_it_can_be_printed_and_asked_in_both_styles(name, data):
    solution = tutor.solve(name, data)
    for suffix in ("html", "tex"):
        assert document(solution.title, solution.blocks, f"solution.{suffix}")
    for style in ("steps", "exam"):
        q = tutor.question(name, data=data, style=style)
        marks = tutor.grade(q, {part.id: part.answer for part in q.parts})
        assert marks and all(mark.full for mark in marks.values())
