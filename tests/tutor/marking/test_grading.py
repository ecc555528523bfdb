"""The marking rules, on a textbook stratified table and a sample of ten times. Figures are worked by hand or by R."""

import pytest

import tutor
from tutor.marking.grading import Marker

STRATA = tutor.question("mantel-haenszel", data={"a": [68, 43], "b": [22, 47], "c": [23, 45], "d": [13, 66]})
TIMES = tutor.question(
    "kaplan-meier", data={"time": [2, 3, 3, 5, 6, 6, 9, 10, 12, 13], "event": [0, 1, 1, 0, 1, 1, 1, 0, 1, 1], "at": 7}
)


def last(question, **answers):
    return tutor.grade(question, answers)[list(answers)[-1]]


@pytest.mark.parametrize("interval", ["(0.91, 2.32)", "0.9117 to 2.3177", "(0.90, 2.34)", "(0.90, 2.35)"])
def test_rounding_on_the_way_is_allowed(interval):
    assert last(STRATA, or_mh_ci=interval).verdict == "correct"


def test_early_rounding_gets_a_note():
    assert "round only at the end" in last(STRATA, or_mh_ci="(0.90, 2.34)").feedback
    assert last(STRATA, or_mh_ci="(0.91, 2.32)").feedback == ""


@pytest.mark.parametrize(("answer", "verdict"), [("7.81", "correct"), ("7.82", "correct"), ("7.83", "incorrect")])
def test_a_quantile_may_be_rounded_from_its_printed_value(answer, verdict):
    """The 95% point of chi-square on 3 degrees of freedom is 7.8147, which tables print as 7.815."""
    q = tutor.question(
        "hosmer-lemeshow", data={"size": [50] * 5, "observed": [4, 9, 16, 19, 27], "expected": [5, 10, 15, 20, 25]}
    )
    assert tutor.grade(q, {"critical_value": answer})["critical_value"].verdict == verdict


def test_too_coarse_earns_half_and_one_figure_nothing():
    coarse, rough = last(STRATA, crude_or="1.9"), last(STRATA, crude_or="2")
    assert (coarse.verdict, coarse.score, coarse.too_coarse) == ("partial", 1, True)
    assert (rough.verdict, rough.score, rough.too_coarse) == ("incorrect", 0, True)


@pytest.mark.parametrize(
    ("interval", "mistake"),
    [
        ("(0.18, 1.07)", "log_scale"),
        ("(1.69, 2.06)", "variance_as_se"),
        ("(1.29, 2.71)", "wrong_quantile"),
        ("(1.43, 2.31)", "symmetric"),
        ("(0.34, 0.83)", "inverted"),
    ],
)
def test_known_mistakes_are_named(interval, mistake):
    mark = last(STRATA, crude_or_ci=interval)
    assert (mark.verdict, mark.mistake) == ("partial", mistake)
    assert tutor.grade(STRATA, {"crude_or_ci": interval}, method_marks=False)["crude_or_ci"].verdict == "incorrect"


@pytest.mark.parametrize(
    ("ratio", "interval", "verdict"),
    [
        ("0.54", "(0.34, 0.83)", "follow-through"),  # a carried 0.535
        ("0.54", "(0.35, 0.84)", "follow-through"),
        ("2.31", "(1.48, 3.59)", "follow-through"),
        ("2.31", "(1.20, 2.91)", "correct"),  # from the right value, once it has been shown
        ("2.31", "(1.59, 3.35)", "partial"),
        ("-2.31", "(1.48, 3.59)", "incorrect"),
    ],
)
def test_follow_through_between_parts(ratio, interval, verdict):
    assert last(STRATA, crude_or=ratio, crude_or_ci=interval).verdict == verdict


def test_a_new_mistake_on_top_of_an_old_slip_is_named():
    assert last(STRATA, crude_or="2.31", crude_or_ci="(0.40, 1.28)").mistake == "log_scale"


def test_a_trivial_earlier_value_is_not_followed():
    assert last(STRATA, crude_or="1", crude_var_log_or="0", crude_or_ci="(1, 1)").verdict == "incorrect"


def test_a_conclusion_follows_from_the_students_interval():
    (higher,) = (option.letter for option in STRATA.part("conclusion").options if option.outcome == "higher")
    assert last(STRATA, conclusion=higher).verdict == "incorrect"
    assert last(STRATA, or_mh_ci="(1.30, 1.62)", conclusion=higher).verdict == "follow-through"


def test_a_slip_in_a_running_product_costs_one_cell():
    mark = last(TIMES, survival="0.778, 0.560, 0.420, 0.210, 0")
    assert (mark.verdict, mark.score) == ("partial", 3)
    assert "$t = 6$" in mark.feedback


def test_a_slip_in_the_risk_sets_carries_down_and_across():
    marks = tutor.grade(TIMES, {"at_risk": "9, 7, 5, 3, 2", "survival": "7/9, 5/9, 4/9, 8/27, 4/27", "median": "9"})
    assert [(mark.verdict, mark.score) for mark in marks.values()] == [
        ("partial", 1.5),
        ("follow-through", 4),
        ("correct", 1),
    ]


def test_either_value_may_be_used_once_the_right_one_is_shown():
    earlier = {"at_risk": "10, 8, 6, 5, 4", "survival": "0.8, 0.6, 0.5, 0.4, 0.3"}
    assert Marker(TIMES).mark(TIMES.part("survival_at"), "0.6", earlier).verdict == "follow-through"
    assert Marker(TIMES).mark(TIMES.part("survival_at"), "0.519", earlier).verdict == "correct"


def test_another_convention_is_accepted_with_a_note():
    q = tutor.question("kaplan-meier", data={"time": [1, 2, 4, 7], "event": [1, 1, 1, 1]})
    mark = last(q, median="3")  # R's survfit gives 3
    assert mark.verdict == "correct" and "as in R" in mark.feedback


def test_a_median_that_is_never_reached():
    q = tutor.question("kaplan-meier", data={"time": [1, 2, 4, 7], "event": [1, 0, 0, 0]})
    assert (last(q, median="not reached").verdict, last(q, median="7").verdict) == ("correct", "incorrect")
    assert last(TIMES, median="not reached").verdict == "incorrect"


def test_a_column_of_intervals():
    assert last(STRATA, stratum_or_ci="(0.76, 4.01), (0.77, 2.32)").verdict == "correct"


def test_labels_numbers_and_unknown_parts():
    assert tutor.grade(STRATA, {"(a)": 1.87, "c": [1.75, 1.34]}).keys() == {"crude_or", "stratum_or"}
    with pytest.raises(ValueError, match="Did you mean or_mh"):
        tutor.grade(STRATA, {"ormh": "1"})


@pytest.mark.parametrize(
    ("answer", "word"), [("-0.519", "sign"), ("51.9", "100"), ("1.929", "way up"), ("0.481", "does not")]
)
def test_evident_slips_get_a_nudge(answer, word):
    mark = tutor.check_answer(answer, "0.5185185", kind="probability", places=3)
    assert mark.verdict == "incorrect" and word in mark.feedback


@pytest.mark.parametrize(
    ("answer", "expected", "options", "verdict"),
    [
        ("0.312", "0.3125", {"kind": "probability", "places": 3}, "correct"),
        ("0.313", "0.3125", {"kind": "probability", "places": 3}, "correct"),
        ("0.314", "0.3125", {"kind": "probability", "places": 3}, "incorrect"),
        ("17.2", "17", {"kind": "integer"}, "incorrect"),
        ("3.5 ± 0.83", "1.5288,8.0126", {"kind": "interval", "places": 2}, "incorrect"),
        ("1.53", "1.5288,8.0126", {"kind": "interval", "places": 2}, "unreadable"),
        ("1, 2, 4", "1,2,3", {"kind": "column"}, "partial"),
        ("c and a", "A, C", {"kind": "multi-choice"}, "correct"),
    ],
)
def test_check_answer(answer, expected, options, verdict):
    assert tutor.check_answer(answer, expected, **options).verdict == verdict
