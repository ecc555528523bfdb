"""What the questions on the size of a trial have in common: find it, revise it, and say what it means."""

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.trials.sample_size import dropout_prompt, power_prompt, redesign_prompt
from solutions.trials.sample_size import percent


def plan(q: ExamSheet, effect: str) -> None:
    """`effect` states the difference that the trial is designed to detect, as a clause."""
    w, treatment = q.w, q.story.the_treatment
    level, power = percent(w["alpha"]), percent(w["power"])
    q.comment(
        "meaning",
        "Explain what the significance level and the power mean for this trial.",
        Point(
            f"Level: if {treatment} has no effect, the chance of a significant result (a type I error) is {level}.",
            f"If {treatment} is really no different from the control, there is still a chance of {level} that the",
            "trial gives a significant result, which would be a type I error.",
        ),
        Point(
            f"Power: if {effect}, the chance of a significant result is {power}. The condition must be stated.",
            f"If {effect}, the chance that the trial gives a significant result is {power}. Missing that effect would",
            "be a type II error.",
        ),
    )
    q.task({"n_per_group": 5}, "Using the normal approximation, find how many must be analysed in each group.")
    if q.asked("n_with_dropout"):
        q.task({"n_with_dropout": 2}, dropout_prompt(w))
    prompts, points = [], []
    if q.asked("new_n_per_group"):
        q.task({"new_n_per_group": 3}, redesign_prompt(w))
        prompts.append("Explain the effect of the funder's request on the size.")
        points.append(_redesign(q))
    if q.asked("achieved_power"):
        q.task({"achieved_power": 4}, power_prompt(w))
        prompts.append("Comment on this power. What could you conclude if that trial's result were not significant?")
        points += _power(q)
    else:
        prompts.append("Roughly how would halving the difference to detect change the size, and why?")
        points.append(HALVED)
    prompts.append("Does recruiting extra people remove all the problems that dropout causes? Explain.")
    q.comment("discussion", " ".join(prompts), *points, DROPOUT)


HALVED = Point(
    "Halving the difference makes the size roughly four times as large, as it goes with one over the square.",
    "The size goes with one over the square of the difference, so halving that would need roughly four times as many.",
)
DROPOUT = Point(
    "No: extra recruits restore the power, but cannot remove bias if those who drop out differ from those who stay.",
    "Extra recruits make up the power that dropout loses. They cannot remove the bias that may arise if those who",
    "leave differ from those who stay.",
)


def _redesign(q: ExamSheet) -> Point:
    w, reasons = q.w, []
    for name, error, sign in (("alpha", "type I", -1), ("power", "type II", 1)):
        if w[f"new_{name}"] not in (None, w[name]):
            risk, size = ("smaller", "more") if sign * (w[f"new_{name}"] - w[name]) > 0 else ("larger", "fewer")
            reasons.append(f"a {risk} chance of a {error} error, which takes {size} people")
    reason = f"The request means {', and '.join(reasons) or 'no change'}"
    sizes = f"{q.number('new_n_per_group')} in each group, against {q.number('n_per_group')}"
    return Point(f"{reason}.", f"{reason}: {sizes}.")


def _power(q: ExamSheet) -> list[Point]:
    achieved, target = q.value("achieved_power"), percent(q.w["power"])
    verdict = f"falls short of the {target} wanted" if achieved < q.w["power"] else f"meets the {target} wanted"
    missed = f"the planned effect would be missed in about {q.figure(100 * (1 - achieved), 0)}% of such trials"
    return [
        Point(
            f"A power of {q.number('achieved_power')} {verdict}: {missed}.",
            f"A power of {q.number('achieved_power')} {verdict}, and {missed}.",
        ),
        Point(
            "A result that is not significant would not show that there is no effect.",
            f"A result that was not significant would not show that {q.story.the_treatment} has no effect. Its",
            "confidence interval would show which effects remained plausible.",
        ),
    ]
