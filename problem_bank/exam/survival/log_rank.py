"""Test whether groups differ in survival, from the times alone."""

from problem_bank.exam.schemes import hypotheses, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import state_tie_rule
from solutions.survival.log_rank import group_names


def write(q: ExamSheet) -> None:
    s, from_times = q.story, q.asked("expected")
    if from_times:
        state_tie_rule(q)
    q.task(
        {"chi_square": 8 if from_times else 3, "critical_value": 1},
        f"Use the log-rank test to see whether the groups differ in the time to {s.event}. Set out your working in a "
        "table, and give the statistic and the critical value at the 5% level.",
    )
    q.comment(
        "conclusions",
        "State the hypotheses that you have tested, and your conclusion. Comment on how the groups compare.",
        hypotheses("the groups have the same survival function at all times", "their survival functions differ"),
        verdict_of_test(q, "chi_square", f"the groups differ in the time to {s.event}"),
        _direction(q),
    )
    q.comment(
        "assumptions",
        "What does the test assume about censoring, and what kind of difference is it likely to miss?",
        Point(
            f"Censoring is independent of the risk of {s.event} (non-informative).",
            f"It assumes that, within each group, censored {s.subjects} have the same risk of {s.event} as those who",
            "are still being followed.",
        ),
        Point(
            "It has little power when the hazards cross (are far from proportional). Calling it invalid then loses the "
            "mark.",
            "If the hazards cross, early and late differences cancel, so the test has little power to find them.",
        ),
    )


def _direction(q: ExamSheet) -> Point:
    groups, observed, expected = group_names(q.w), q.w["observed"], q.value("expected")
    best = min(range(len(groups)), key=lambda g: observed[g] / expected[g] if expected[g] else 1)
    name, counts = groups[best], f"{observed[best]:g} observed against {q.number('expected', best)} expected"
    if q.value("conclusion") != "reject":
        caveat = "a difference of this size could well be chance"
    else:
        caveat = f"{q.story.event} seems to come later there"
        caveat += ", though the test does not compare pairs" * (len(groups) > 2)
    fared = "fared best" if groups[2:] else "fared better"
    return Point(
        f"Direction, from observed and expected: group {best + 1} ({name}) {fared}, with {counts}.",
        f"Group {best + 1} ({name}) {fared} in this sample, with {counts}: {caveat}.",
    )
