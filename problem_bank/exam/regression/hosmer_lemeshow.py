"""Test a logistic model's fit, plot its calibration, and criticise the test."""

from problem_bank.exam.schemes import hypotheses, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.regression.hosmer_lemeshow import calibration_plot, observed_risks
from solutions.working.display import label, listed

MOST_PLOTTED = 12


def write(q: ExamSheet) -> None:
    w, risks = q.w, f"the risks of {q.story.outcome}"
    q.add_steps(observed_risks)
    q.task(
        {"chi_square": 6, "df": 1, "critical_value": 1},
        "Use the Hosmer-Lemeshow test to assess the model's fit. Set out your working in a table, and give the "
        "statistic, its degrees of freedom and the critical value at the 5% level.",
        names={"df": "the degrees of freedom", "critical_value": "the critical value"},
    )
    q.comment(
        "conclusions",
        "State the hypotheses that you have tested, and your conclusion. Which group adds most to the statistic, and "
        "how does it differ from what the model predicts?",
        hypotheses(f"the model gives {risks} correctly", "it does not"),
        verdict_of_test(q, "chi_square", f"the model misjudges {risks}"),
        _worst(q),
    )
    if w["groups"] <= MOST_PLOTTED:
        points = [f"({q.number('risk', i)}, {q.number('observed_risk', i)})" for i in range(w["groups"])]
        q.sketch(
            "calibration",
            "Plot each group's observed risk against its mean predicted risk, with a line that shows a perfect fit.",
            calibration_plot(w),
            f"The points are near {listed(points)}.",
            "The line passes through the origin with slope 1, where observed and predicted risks are equal.",
        )
    q.comment(
        "criticism",
        "Give one weakness of this test. If a logistic model fits poorly, how might it be improved?",
        Point(
            "One weakness: it depends on the grouping, has little power in a small sample, rejects trivial misfit in a "
            "huge one, or does not say what is wrong.",
            "The grouping is arbitrary, and another number of groups can give another conclusion.",
        ),
        Point(
            "One remedy: a transformed or squared covariate, an interaction, or a covariate that was left out.",
            "A poor fit may be mended by letting a continuous covariate act through a curve, or by adding an",
            "interaction or a missing covariate.",
        ),
    )


def _worst(q: ExamSheet) -> Point:
    terms = q.value("contribution")
    worst = terms.index(max(terms))
    observed, expected = q.w["observed"][worst], q.w["expected"][worst]
    side = "above" if observed > expected else "below" if observed < expected else "equal to"
    finding = f"its observed count, {observed}, is {side} the {label(expected)} expected"
    close = [str(i + 1) for i, term in enumerate(terms) if i != worst and term > 0.97 * terms[worst]][:3]
    also = f" Group {listed(close, 'or')}, which adds almost as much, will also do." if close else ""
    return Point(
        f"Group {worst + 1} adds most: {finding}.{also}",
        f"Group {worst + 1} adds most, {q.number('contribution', worst)}: {finding}.",
    )
