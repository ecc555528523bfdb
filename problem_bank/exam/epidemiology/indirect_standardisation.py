"""Expected deaths, the standardised mortality ratio and its interval, and the method's limits."""

from problem_bank.exam.schemes import interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point

METHOD_POINTS = {
    "why indirect": (
        "When is indirect standardisation a better choice than direct, and why?",
        Point(
            "When the study's deaths by age are few or unknown, since the direct method needs its age-specific rates.",
            "It is better when the study's deaths in each age group are few, or unknown. The direct method needs the",
            "study's own age-specific rates, and the indirect method only its total deaths.",
        ),
    ),
    "meaning": (
        "What does your interval assume about the observed and the expected deaths?",
        Point(
            "The observed deaths are a Poisson count, and the expected deaths are known without error.",
            "It treats the observed deaths as a Poisson count, large enough to be roughly normal, and the expected",
            "deaths as fixed, since the reference rates come from a far larger population.",
        ),
    ),
    "two ratios": (
        "Why is it unsafe to compare this SMR with another population's, even on the same reference rates?",
        Point(
            "Each SMR is weighted by its own population's age structure.",
            "Each SMR is weighted by the ages of its own population, so two populations with the same rates at every",
            "age can have different SMRs.",
        ),
    ),
}


def write(q: ExamSheet) -> None:
    s = q.story
    q.task(
        {"expected": 4, "smr": 2},
        f"Calculate the total number of deaths expected among {s.members}, and the standardised mortality ratio (SMR).",
    )
    if q.w["observed"]:
        q.task({"smr_ci": 4}, "Calculate a 95% confidence interval for the SMR.")
    q.comment("smr_comment", "Comment on your results.", _size(q), _significance(q))
    prompt, point = METHOD_POINTS.get(str(q.data.get("method_point")), METHOD_POINTS["why indirect"])
    q.comment(
        "method_comment",
        f"{prompt} Suggest one difference from {s.reference} that the SMR does not allow for.",
        point,
        Point(
            f"Any likely difference, other than age, that affects {s.mortality}. For example, {s.other_difference}.",
            f"The SMR allows for nothing but age. For example, {s.other_difference}.",
        ),
    )


def _parity(q: ExamSheet, figure: float) -> int:
    """What means as many deaths as expected: 100 if a student has given this figure as a percentage."""
    return 100 if 30 * q.w["smr"] < figure < 300 * q.w["smr"] else 1


def _size(q: ExamSheet) -> Point:
    ratio = q.value("smr") / _parity(q, q.value("smr"))
    gap = f"{q.figure(100 * abs(ratio - 1), 0)}% {'more' if ratio > 1 else 'fewer'} deaths"
    finding = f"{q.story.members} had {gap} than expected at the age-specific rates in {q.story.reference}"
    return Point(f"Direction and size: {finding}.", f"The SMR of {q.number('smr')} means that {finding}.")


def _significance(q: ExamSheet) -> Point:
    if not q.asked("conclusion"):
        return Point(
            "With so few deaths the normal interval is unreliable, so it cannot settle significance.",
            "With so few deaths the normal interval is unreliable. Significance should be judged from the exact",
            f"Poisson limits, {q.number('smr_exact_ci')}.",
        )
    side = {"higher": "raised", "lower": "reduced"}.get(q.value("conclusion"), "a difference in")
    finding = f"{side} {q.story.mortality} once age is allowed for"
    return interval_verdict(q, "smr_ci", _parity(q, sum(q.value("smr_ci")) / 2), finding)
