import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.stats.contingency_tables import Table2x2

import tutor

DYES = {"cases": [107, 67, 65], "controls": [249, 92, 59]}


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 400), st.integers(1, 400)), min_size=2, max_size=5))
def test_matches_statsmodels(levels):
    cases, controls = zip(*levels, strict=True)
    values = tutor.solve("case-control", {"cases": cases, "controls": controls}).values
    assert values["level_odds_ratio"] == pytest.approx([Table2x2([level, levels[0]]).oddsratio for level in levels])
    merged = Table2x2([[sum(cases[1:]), sum(controls[1:])], levels[0]])
    assert values["odds_ratio"] == pytest.approx(merged.oddsratio)
    assert values["odds_ratio_ci"] == pytest.approx(merged.oddsratio_confint(), rel=1e-4)


def test_no_risk_is_taken_from_a_case_control_table():
    assert not [name for name in tutor.solve("case-control", DYES).values if "risk" in name]


@pytest.mark.parametrize(
    ("cases", "trend"), [([9, 18, 30], "rising"), ([30, 18, 9], "falling"), ([9, 30, 18], "uneven")]
)
def test_the_trend(cases, trend):
    assert tutor.solve("case-control", {"cases": cases, "controls": [20, 20, 20]}).values["trend"] == trend


@pytest.mark.parametrize(("answer", "mistake"), [("0.49", "inverted"), ("(132/283) / (107/356)", "risk_ratio")])
def test_the_usual_mistakes_are_named(answer, mistake):
    q = tutor.question("case-control", data=DYES)
    assert tutor.grade(q, {"odds_ratio": answer})["odds_ratio"].mistake == mistake


def test_two_levels_are_printed_with_the_exposed_on_top():
    q = tutor.question("case-control", data={"level": ["No", "Yes"], "cases": [104, 76], "controls": [152, 227]})
    assert [list(row) for row in q.stem[-1].rows] == [["Yes", "76", "227"], ["No", "104", "152"]]


def test_a_level_with_no_controls_leaves_the_merged_ratio_defined():
    solution = tutor.solve("case-control", {"cases": [4, 5, 3], "controls": [8, 4, 0]})
    values = solution.values
    assert math.isnan(values["level_odds_ratio"][2]) and values["trend"] is None and solution.blocks
    assert values["odds_ratio"] == 4


@pytest.mark.parametrize(("cases", "controls", "message"), [([4], [5], "two levels"), ([0, 0], [3, 4], "some cases")])
def test_bad_data_is_refused(cases, controls, message):
    with pytest.raises(ValueError, match=message):
        tutor.solve("case-control", {"cases": cases, "controls": controls})


def test_the_figures_that_treat_the_table_as_a_cohort():
    w = tutor.question("case-control", data=DYES, style="exam").working
    table = Table2x2([[132, 151], [107, 249]])
    excess = 283 / 639 * (table.riskratio - 1)
    assert w["supposed_ratio"] == pytest.approx(table.riskratio)
    assert w["supposed_difference"] == pytest.approx(132 / 283 - 107 / 356)
    assert w["supposed_par"] == pytest.approx(excess / (1 + excess))
    assert w["with_more_controls"] == pytest.approx(132 / 1642 - 107 / 2597)


def test_the_fraction_from_the_odds_ratio_recovers_a_rare_diseases():
    """A million people, 30% exposed, with risks of 3 and 1 in 1,000. All 1,600 cases are taken, and 1,000 controls."""
    w = tutor.question("case-control", data={"cases": [700, 900], "controls": [700, 300]}, style="exam").working
    assert w["fraction_from_odds"] == pytest.approx((1600 - 1000) / 1600)
