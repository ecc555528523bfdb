"""Whole tasks, on past papers' data. The right values are those papers' own."""

import pytest

import tutor
from tests.students.corpus import ABSURD
from tests.students.past_papers import past_paper
from tutor.marking.grading import Marker

STRATA, CURVE, GROUPS = map(past_paper, ("mantel-haenszel", "kaplan-meier", "log-rank"))
TABLE = """2 1 0 1 6 6 12 0.5 0.5
4 0 1 1 4 6 10 0.4 0.6
5 0 1 1 4 5 9 0.44 0.56
6 0 1 1 3 4 7 0.43 0.57
7 2 0 2 3 3 6 1 1
11 1 0 1 1 1 2 0.5 0.5
"""
RIGHT = {
    (STRATA, "a"): [
        "1.87 (1.20, 2.91)",
        "1.87, 1.20, 2.91",
        "OR = 1.87 (95% CI 1.20 to 2.91)",
        "The odds ratio is 1.87 and the 95% confidence interval is 1.20 to 2.91",
        "OR = 1.87\nlower = 1.20\nupper = 2.91",
        "(1.20, 2.91)",
        "OR = 111*79/(69*68) = 1.87; Var = 0.05; log(1.87) ± 1.96*sqrt(0.05) = (0.19, 1.07); CI = (1.21, 2.92)",
    ],
    (STRATA, "c"): [
        "under 50: OR = 1.75, CI (0.76, 4.02)\n50 and over: OR = 1.34, CI (0.77, 2.35)",
        "age<50: 1.75, 95% CI 0.76 to 4.02\nage>=50: 1.34, 95% CI 0.77 to 2.35",
        "OR1 = 1.75; OR2 = 1.34; CI1 = (0.76, 4.02); CI2 = (0.77, 2.35)",
        "1.75 (0.76, 4.01); 1.34 (0.77, 2.32)",
    ],
    (CURVE, "a"): [
        "t r s S\n0 10 10 1\n3 9 7 0.7778\n6 6 4 0.5185\n9 4 3 0.3889\n12 2 1 0.1944\n13 1 0 0",
        "| 3 | 9 | 9 - 2 = 7 | 1 × 7/9 = 0.7778 |\n| 6 | 6 | 4 | 14/27 |\n|9|4|3|0.3889|\n|12|2|1|0.1944|\n|13|1|0|0|",
        "2+ 10 0 1\n3 9 2 0.778\n5+ 7 0 0.778\n6 6 2 0.519\n9 4 1 0.389\n10+ 3 0 0.389\n12 2 1 0.194\n13 1 1 0",
        "t 0 3 6 9 12 13\nr 10 9 6 4 2 1\nS 1 0.778 0.519 0.389 0.194 0",
        "S(0)=1; S(3) = 7/9; S(6) = 7/9*4/6 = 0.519; S(9)=0.389; S(12) = 0.194; S(13) = 0",
        "1 for 0 ≤ t < 3; 0.778 for 3 ≤ t < 6; 0.519 for 6 ≤ t < 9; 0.389 for 9 ≤ t < 12; 0.194 for 12 ≤ t < 13; "
        "0 for t ≥ 13",
        "1, 1, 0.778, 0.778, 0.519, 0.389, 0.389, 0.194, 0",
    ],
    (CURVE, "c"): ["S(7) = S(8) = 0.519; median = 9", "both 14/27, median 9 days", "0.519, 0.519, 9"],
    (GROUPS, "a"): [
        f"{TABLE}OA = 4, OB = 3, EA = 3.27, EB = 3.73\nX2 = (4-3.27)^2/3.27 + (3-3.73)^2/3.73 = 0.31 < 3.84",
        "chi2 = 0.30 < χ²_1(0.95) = 3.84 so do not reject H0",
        "X2 = 0.30, which is less than 3.84",
        "statistic 0.324 on 1 df, critical value 3.841, not significant",
    ],
}


def mark(q, label, text):
    return next(iter(tutor.grade(q, {label: text}).values()))


@pytest.mark.parametrize(("q", "label", "text"), [(*place, text) for place, texts in RIGHT.items() for text in texts])
def test_a_right_script_earns_everything_however_it_is_set_out(q, label, text):
    assert mark(q, label, text).verdict == "correct"


@pytest.mark.parametrize(
    ("q", "label", "text", "score", "mistake"),
    [
        (STRATA, "a", "OR = 0.54; CI = (0.34, 0.83)", 4, "inverted"),
        (STRATA, "a", "OR = 1.87; SE = 0.2255; CI = (0.18, 1.07)", 4, "log_scale"),
        (STRATA, "a", "OR = 1.78; CI = exp(log(1.78) ± 1.96*0.2255) = (1.14, 2.77)", 3, None),
        (STRATA, "a", "3.3; (1, 9)", 0, None),
        (STRATA, "c", "OR1 = 1.57; OR2 = 1.34; CI1 = (0.68, 3.61); CI2 = (0.77, 2.35)", 4, None),
        (CURVE, "a", "3 9 2 0.778\n6 7 2 0.556\n9 4 1 0.417\n12 2 1 0.208\n13 1 1 0", 5, None),
        (CURVE, "a", "3 9 2 0.778\n6 6 2 0.519\n9 4 1 0.389", 3.5, None),
        (GROUPS, "a", f"{TABLE}EA = 3.27, EB = 3.73\nX2 = 0.16\ncritical value 3.84", 6, "one_group_only"),
    ],
)
def test_a_fault_costs_only_its_own_share(q, label, text, score, mistake):
    found = mark(q, label, text)
    assert (found.score, found.mistake) == (score, mistake)


def test_a_table_with_no_statistic_earns_its_stages_and_is_unfinished():
    table, totals = mark(GROUPS, "a", TABLE), mark(GROUPS, "a", f"{TABLE}Total 4 3 3.27 3.73")
    assert table.unfinished and 3 <= table.score < totals.score < 6


def test_a_missing_result_is_named_and_the_rest_are_settled():
    found = mark(STRATA, "a", "1.87")
    assert (found.score, found.unfinished, found.settled) == (2, True, ("crude odds ratio = 1.87",))
    assert "No answer was found for the 95% confidence interval." in found.feedback


@pytest.mark.parametrize("text", ["OR = 1.87 or 0.54; CI (1.20, 2.91)", "hello", "", "@ (("])
def test_a_hedge_or_no_answer_is_asked_for_again(text):
    assert mark(STRATA, "a", text).verdict == "unreadable"


@pytest.mark.parametrize("text", [script.text for script in ABSURD], ids=range(len(ABSURD)))
def test_an_absurd_script_earns_nothing(text):
    assert [mark(q, "a", text).score for q in (STRATA, CURVE, GROUPS)] == [0, 0, 0]


def test_later_tasks_follow_through_from_a_table_with_a_slip():
    table = "3 9 2 0.778\n6 7 2 0.556\n9 4 1 0.417\n12 2 1 0.208\n13 1 1 0"
    assert tutor.grade(CURVE, {"a": table, "c": "both 0.556; median 9"})["median"].verdict == "follow-through"


def test_a_scheme_is_given_for_the_students_own_figures_too():
    comment, marker = STRATA.part("b"), Marker(STRATA)
    assert marker.points(comment, {"a": "1.87 (1.20, 2.91)"}) == comment.points
    size, significance = marker.points(comment, {"a": "OR = 1.87; CI = (0.90, 3.88)"})
    assert size == comment.points[0]
    assert "(1.20, 2.91) excludes 1" in significance and "(0.90, 3.88) includes 1" in significance


def test_new_marks_for_a_task_are_shared_among_its_results():
    q = STRATA.select({"a": 10})
    assert [result.marks for result in q.parts[0].results] == [4, 6]
    assert mark(q, "a", "OR = 1.87").score == 4
