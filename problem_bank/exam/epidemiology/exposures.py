"""What the schemes of cohort and case-control studies share, in a story's words."""

from problem_bank.exam.schemes import not_causal
from problem_bank.exam.sheet import ExamSheet, Point


def association(q: ExamSheet) -> str:
    return f"an association between {q.story.exposure} and {q.story.outcome}"


def cohort_groups(q: ExamSheet) -> tuple[str, str]:
    return f"among those who {q.story.were_exposed}", "among those who did not"


def odds_by_exposure(q: ExamSheet) -> tuple[str, str, str]:
    exposed, unexposed = q.story.groups
    return f"the odds of {q.story.outcome}", f"among those who {exposed}", f"among those who {unexposed}"


def may_be_confounded(q: ExamSheet) -> Point:
    return not_causal(q.story.exposure, f"the risk of {q.story.outcome}", q.story.confounder)


def share_of_cases(q: ExamSheet, step: str) -> str:
    """What a population attributable risk claims, as a clause."""
    s = q.story
    if q.value(step) < 0:
        return f"there would be {q.figure(-100 * q.value(step), 1)}% more cases of {s.outcome} without {s.exposure}"
    return f"{q.percent(step)} of all cases of {s.outcome}, exposed or not, are due to {s.exposure}"
