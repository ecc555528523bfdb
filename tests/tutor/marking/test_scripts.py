"""Scripts of working for numeric parts. Every figure is worked by hand from the counts.

RATES has 43 events in 1,000 years against 58 in 1,095: RR = 0.812, log RR = -0.208, variance 1/43 + 1/58 = 0.0405,
SE = 0.2012, log limits (-0.603, 0.186), and so the interval (0.55, 1.20). SCREEN has 67 positives among 90 cases.
"""

import pytest

import tutor
from tutor.marking.scheme import scheme_of
from tutor.marking.stages import stages_of

COUNTS = {"events_exposed": 43, "time_exposed": 1000, "events_unexposed": 58, "time_unexposed": 1095}
RATES = tutor.question("rate-ratio", data=COUNTS).select({"rate_ratio": 2, "rate_ratio_ci": 4})
SCREEN = tutor.question("screening:2")
LOG, SE = "ln RR = ln(0.812) = -0.208", "SE = sqrt(1/43 + 1/58) = 0.2012"


def interval(script, **options):
    return tutor.grade(RATES, {"rate_ratio_ci": script}, **options)["rate_ratio_ci"]


def mark(code, part, script):
    return tutor.grade(tutor.question(code), {part: script})[part]


def test_the_marks_are_divided_among_the_stages():
    stages = [([step.name for step in stage.steps], stage.marks) for stage in stages_of(RATES.parts[1])]
    assert stages == [
        (["var_log_rate_ratio"], 1),
        (["log_rate_ratio"], 0.5),
        (["log_rate_ratio_ci"], 1),
        (["rate_ratio_ci"], 1.5),
    ]


@pytest.mark.parametrize(
    "script",
    [
        f"{LOG}\n{SE}\nCI = exp(-0.208 ± 1.96*0.2012) = (0.55, 1.20)",
        f"{SE}; EF = exp(1.96 x 0.2012) = 1.483; 0.812/1.483 to 0.812 x 1.483; 0.55 to 1.20",
        f"{LOG}, {SE} → lower = exp(-0.603) = 0.55, upper = exp(0.186) = 1.20",
        "The SE of the log is 0.20, so the interval is 0.55 to 1.20. It includes 1, and p = 0.30.",
        f"(0.55, 1.20)\n{SE}",
        "SE = sqrt(1/43 + 1/58 = #\nCI = (0.55, 1.20)",
    ],
)
def test_a_right_answer_earns_everything_however_it_is_set_out(script):
    assert (interval(script).verdict, interval(script).score) == ("correct", 4)


@pytest.mark.parametrize(
    ("script", "score", "bad_line", "mistake"),
    [
        (f"{LOG}\nSE = sqrt(1/43 + 1/58) = 0.3019\nCI = exp(-0.208 ± 1.96*0.3019) = (0.45, 1.47)", 3, 2, None),
        (f"{LOG}\nSE = 0.3019\n(0.45, 1.47)", 3, 2, None),
        (
            f"{LOG}\nSE = sqrt(1/23 + 1/58) = 0.2464\nEF = exp(1.96*0.2464) = 1.621\n0.812/1.621 to 0.812*1.621",
            3,
            2,
            None,
        ),
        (f"ln RR = ln(0.812) = -0.280\n{SE}\nexp(-0.280 ± 1.96*0.2012) = (0.51, 1.12)", 3.5, 1, None),
        (f"{LOG}\nSE = 1/43 + 1/58 = 0.0405\nexp(-0.208 ± 1.96*0.0405) = (0.75, 0.88)", 3, 3, "variance_as_se"),
        ("(-0.60, 0.19)", 2.5, None, "log_scale"),
        ("(0.55, 1.45)", 2.5, None, None),
        (f"{LOG}\n{SE}\n(0.30, 1.90)", 1.5, 3, None),
    ],
)
def test_a_slip_costs_its_own_stage_and_its_line_is_named(script, score, bad_line, mistake):
    found = interval(script)
    assert (found.verdict, found.score, found.bad_line, found.mistake) == ("partial", score, bad_line, mistake)
    assert "You earn marks for" in found.feedback
    assert (f"Line {bad_line} is the first" in found.feedback) == bool(bad_line)
    assert interval(script, method_marks=False).score == 0


@pytest.mark.parametrize(
    ("script", "score"),
    [(LOG, 0.5), (SE, 1), ("sqrt(1/43 + 1/58)", 1), (f"{LOG}; {SE}", 1.5), ("log CI = (-0.603, 0.186)", 2.5)],
)
def test_unfinished_working_earns_the_stages_reached(script, score):
    found = interval(script)
    assert (found.score, found.unfinished, found.bad_line, found.mistake) == (score, True, None, None)


@pytest.mark.parametrize(
    "script",
    [
        "0.10; 0.15; 0.20; 0.25; -0.21; 0.04; 0.39",
        "a = 0.10; b = 0.15; c = 0.201; d = 0.25; e = 0.31; f = 0.35",
        "43 + 58 = 101; 1000 + 1095 = 2095; 101/2095 = 0.0482",
        "RR = 0.812",
        "(0.30, 1.90)",
    ],
)
def test_guesses_and_idle_arithmetic_earn_nothing(script):
    assert interval(script).score == 0


@pytest.mark.parametrize(
    "script",
    [
        "0.744 or 0.573",
        "0.573\n0.744",
        "0.744; 0.829",
        "67/117 = 0.573; 67/90 = 0.744",
        "sensitivity = 0.744\nsensitivity = 0.61",
    ],
)
def test_several_final_answers_are_asked_for_again(script):
    found = tutor.grade(SCREEN, {"a": script})["sensitivity"]
    assert (found.verdict, "more than one" in found.feedback) == ("unreadable", True)


@pytest.mark.parametrize(
    ("code", "part", "answer"),
    [
        ("trial-binary:90412", "risk_difference", "-6.2 percentage points"),
        ("non-compliance:4406", "intention_to_treat", "4.4% lower"),
        ("non-compliance:4406", "intention_to_treat", "a reduction of 4.4 percentage points"),
        ("indirect-standardisation:7311", "smr", "SMR = 85"),
        ("forest-funnel:7311", "significant", "6 out of 11"),
        ("fixed-effect:18960", "z_fixed", "z = -2.78, p = 0.005"),
        ("fixed-effect:18960", "z_fixed", "-2.78 (critical value 1.96)"),
        ("trial-binary:4400", "two_ratios", "B because relapse is common"),
        ("sample-size-binary:4402", "n_per_group", "n = 323.18, so 324 in each group, 648 in all"),
    ],
)
def test_ordinary_ways_to_give_an_answer(code, part, answer):
    assert mark(code, part, answer).verdict == "correct"


def test_a_direction_in_words_must_be_the_right_one():
    assert not mark("non-compliance:4406", "intention_to_treat", "4.4% higher").full


@pytest.mark.parametrize("answer", ["(0.6, 0.8)", "0.6 to 0.8"])
def test_an_answer_of_the_wrong_shape_is_asked_for_again(answer):
    assert tutor.grade(SCREEN, {"a": answer})["sensitivity"].verdict == "unreadable"
    assert interval("0.71").verdict == "unreadable"


@pytest.mark.parametrize("answer", ["323.18", "n = 323.18, so 323"])
def test_a_sample_size_must_be_rounded_up(answer):
    assert mark("sample-size-binary:4402", "n_per_group", answer).verdict == "partial"


def test_a_value_that_rounding_reaches_is_right_unless_the_working_shows_the_mistake():
    """Counting one exit only gives 0.0405 for a standard error of 0.0406."""
    q = tutor.question("multi-state:19")
    assert tutor.grade(q, {"se": "0.0405"})["se"].verdict == "correct"
    assert "0.0405" not in q.part("se").mistakes.values()


def test_a_coarse_cell_never_scores_below_a_wrong_one():
    part = tutor.question("fixed-effect:18960").part("b")
    first, *rest = part.answer.split(", ")
    coarse, wrong = (mark("fixed-effect:18960", part.id, ", ".join([cell, *rest])) for cell in (first[:-1], "9.99"))
    assert part.marks > coarse.score >= wrong.score > 0


def test_two_mistakes_with_one_value_are_both_explained():
    q = tutor.question("cohort-risk", data={"a": 20, "b": 10, "c": 10, "d": 20})
    step = q.working.steps["odds_ratio"]
    step.mistakes["twin"] = type(step.mistakes["inverted"])(step.mistakes["inverted"].rule, "A twin.")
    found = tutor.grade(q, {"odds_ratio": "0.25"})["odds_ratio"]
    assert (found.mistake, "upside down" in found.feedback, "A twin." in found.feedback) == ("inverted", True, True)


@pytest.mark.parametrize(
    "script", ["x = 1\n" * 500, "1 + " * 4000, "(" * 500, "SE = 9^9^9^9\nCI = (9^9^9, 9^9^9^9)", "a, b " * 1999]
)
def test_a_long_or_absurd_script_is_refused(script):
    assert interval(script).verdict == "unreadable"


def test_a_key_prints_the_division_that_the_marker_uses():
    assert scheme_of(RATES.parts[1]).stages(True)[1] == ("the log of the rate ratio, −0.208", 0.5)
    assert scheme_of(RATES.parts[1]).stages(False) == []


def test_an_answer_inside_the_band_is_not_excused_when_its_slip_is_in_plain_sight():
    slipped = f"{LOG}; SE = sqrt(1/43 + 1/58) = 0.2042; exp(-0.208 ± 1.96*0.2042) = (0.54, 1.21)"
    assert (interval("(0.54, 1.21)").score, interval(slipped).score, interval(slipped).bad_line) == (4, 3, 2)


def test_a_missing_root_is_named():
    assert "square root" in interval(f"{LOG}; SE = 0.0405; log CI = (-0.287, -0.129)").feedback


@pytest.mark.parametrize("line", ["SE = 0.0405", "var = 0.0405; SE(log RR) = 0.0405"])
def test_a_variance_given_as_a_standard_error_is_not_confirmed(line):
    found = interval(line)
    assert (found.bad_line, "square root" in found.feedback) == (line.count(";") + 1, True)


@pytest.mark.parametrize("line", ["var = 0.2012", "log RR = 0.2012", "log RR = 0.7"])
def test_a_value_under_another_steps_name_is_not_confirmed(line):
    assert "right so far" not in interval(line).feedback


@pytest.mark.parametrize("line", ["var = 0.0405", "SE^2 = 0.0405", "log RR = -0,208", "1.96*SE = 0.394"])
def test_a_right_line_is_confirmed(line):
    assert "right so far" in interval(line).feedback


@pytest.mark.parametrize("coefficient", ["C(10, 3)", "(10 choose 3)", "10C3", "choose(10,3)"])
def test_a_binomial_coefficient_is_read(coefficient):
    assert tutor.check_answer(coefficient, "120").verdict == "correct"


@pytest.mark.parametrize("join", [" + ", " * 2 = 1\nx = "])
def test_guesses_dressed_as_arithmetic_earn_nothing(join):
    assert interval("x = " + join.join(f"0.0{k}" for k in range(381, 421))).score == 0


def test_a_column_with_an_unreadable_cell_is_asked_again():
    found = mark("kaplan-meier:1", "at_risk", "13; 1 # 2; 5; 3; 2")
    assert (found.verdict, found.position) == ("unreadable", 6)


@pytest.mark.parametrize("text", ["(0.55, 1.20)", "0.55 to 1.20"])
def test_an_interval_for_a_number_is_asked_again_and_the_cause_named(text):
    found = tutor.grade(RATES, {"rate_ratio": text})["rate_ratio"]
    assert (found.verdict, found.feedback) == ("unreadable", "One number is wanted here, not two.")
