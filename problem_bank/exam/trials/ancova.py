"""Read an analysis of covariance: the effect and its interval, the fitted lines, and why one adjusts."""

from problem_bank.exam.schemes import difference_size, interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.trials.baseline import no_tests
from problem_bank.trials.ancova import prediction_prompt
from solutions.figures import Axis, Plot, Series
from solutions.working.display import capital

PRECISION = Point(
    "Precision: baseline explains some of the outcome's scatter, so adjusting reduces the standard error.",
    "Adjusting helps even when the groups start level. So far as baseline predicts the outcome, it removes some of",
    "the scatter, which makes the estimate more precise.",
)


def write(q: ExamSheet) -> None:
    s, covered = q.story, q.asked("why_adjust")
    prompt = "Find the unadjusted effect of treatment (treatment minus control)"
    if covered:
        marks = {"unadjusted_effect": 1, "adjusted_effect": 3}
        q.task(marks, f"{prompt}, and the adjusted effect, which is missing from the output.")
    else:
        q.task({"unadjusted_effect": 1}, f"{prompt}.")
    q.task(
        {"t": 2, "adjusted_effect_ci": 3},
        "For the adjusted effect, calculate the $t$ statistic and a 95% confidence interval.",
        names={"t": "the $t$ statistic"},
    )
    groups = f"with {s.the_treatment}", "for controls with the same baseline value"
    q.comment(
        "comment",
        f"Interpret the adjusted effect and its interval{'' if covered else ', and the coefficient of baseline'}.",
        difference_size(q, "adjusted_effect", f"the mean {s.measure} {s.when}", *groups, s.unit),
        interval_verdict(q, "adjusted_effect_ci", 0, f"an effect of {s.the_treatment}"),
        *([] if covered else [_slope(q)]),
    )
    q.task({"prediction": 2}, prediction_prompt(q))
    _sketch(q)
    objection = " A colleague would adjust only if the baseline means differed significantly. Do you agree?"
    q.comment(
        "adjustment",
        "Account for any gap between the adjusted and unadjusted effects. What else is gained by adjusting?"
        + objection * covered,
        _gap(q),
        PRECISION,
        *[no_tests("The colleague is wrong: plan to adjust, whatever a test would show.")] * covered,
    )


def _slope(q: ExamSheet) -> Point:
    slope = q.number("baseline_slope")
    meaning = f"within either group, mean outcome changes by {slope} for each extra unit at baseline"
    return Point(f"Slope: {meaning}.", f"{capital(meaning)}. That is not an effect of treatment.")


def _gap(q: ExamSheet) -> Point:
    start = q.value("imbalance")
    if not start:
        return Point("The groups' baseline means are equal, so there is no gap.", "The groups started level.")
    size = f"{q.number('imbalance').lstrip('−')} {q.story.unit}".strip()
    began = f"the treated group started {size} {'higher' if start > 0 else 'lower'} on average"
    return Point(
        f"Chance imbalance: {began}, and adjusting takes out the part of the difference that this explains.",
        f"By chance {began}. The unadjusted effect, {q.number('unadjusted_effect')}, includes what that carries over",
        f"to the outcome, and taking it out leaves {q.number('adjusted_effect')}.",
    )


def _sketch(q: ExamSheet) -> None:
    s, ends = q.story, [min(q.w["baseline"]), max(q.w["baseline"])]
    intercept, effect, slope = q.w["fit"].coefficients
    lines = [
        Series(ends, [intercept + effect * (1 - i) + slope * x for x in ends], label=arm, group=i)
        for i, arm in enumerate(s.arms)
    ]
    unit, side = f" ({s.unit})" * bool(s.unit), "above" if q.value("adjusted_effect") > 0 else "below"
    description = "Two parallel lines, one for each group. The vertical gap is the adjusted effect."
    q.sketch(
        "lines",
        "Sketch the fitted mean outcome against baseline for each group, and mark the effect of treatment.",
        Plot(lines, Axis(f"Baseline{unit}"), Axis(f"Outcome{unit}"), description),
        f"Two straight, parallel lines, each with slope {q.number('baseline_slope')}.",
        f"The treated group's line is {q.number('adjusted_effect').lstrip('−')} {side} the controls', and this "
        "vertical gap is marked as the effect.",
    )
