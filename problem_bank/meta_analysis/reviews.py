"""What the questions on reviews share: drawing trials, tabulating them, and interpreting a pooled interval."""

import math
from collections.abc import Sequence
from string import ascii_uppercase

from problem_bank.draws import Draws
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import worded
from solutions.blocks import Table
from solutions.fields import Data
from solutions.meta_analysis.trials import FORMS, MEASURES, form_of, has_zero_cell, measure_of, trial_names
from solutions.working.display import capital, counted, fixed, number_markup


def typical_effect(rng: Draws, story: Story) -> float:
    """On the scale of pooling."""
    effect = rng.uniform(*story.effect)
    return math.log(effect) if MEASURES[story.measure].is_ratio else effect


def standard_error(story: Story, size: float) -> float:
    """Roughly that of a trial with so many in each group."""
    if story.measure == "mean-difference":
        return float(story.sd) * math.sqrt(2 / size)
    risk = sum(story.risk) / 2
    return math.sqrt(2 / (size * risk * (1 - risk * (story.measure == "odds-ratio"))))


def named(story: Story, trials: int) -> Data:
    return {"measure": story.measure, "study": list(ascii_uppercase[:trials])}


def as_reported(rng: Draws, story: Story, effects: Sequence[float], errors: Sequence[float]) -> Data:
    """Estimates with either their standard errors or their variances."""
    is_ratio = MEASURES[story.measure].is_ratio
    data = named(story, len(effects)) | {"effect": [round(y, 2 if is_ratio else 1) + 0.0 for y in effects]}
    if rng.chance(0.5):
        return data | {"se": [round(se, 2) for se in errors]}
    return data | {"variance": [round(se**2, 3 if is_ratio else 2) for se in errors]}


def introduce(q: Sheet) -> None:
    s = q.story
    q.say(
        f"A systematic review found {counted(q.w['trials'], 'randomised trial')} comparing {s.comparison}.", s.defined
    )


def tabulate(q: Sheet) -> None:
    """The trials, in the form in which they were reported."""
    w, form, measure = q.w, form_of(q.w), measure_of(q.w)
    columns, spans = [_aligned(w[name]) for name in FORMS[form]], []
    if form == "counts":
        zero = "If a trial has a zero cell, add 0.5 to all four of its cells." * any(has_zero_cell(w))
        q.say(f"The table shows how many in each group did and did not have the outcome. {zero}".strip())
        header, spans = ["Yes", "No"] * 2, [("", 1), *((arm, 2) for arm in q.story.arms)]
    elif form == "means":
        q.say("The table shows the size, mean and standard deviation of each group.")
        header, spans = ["Size", "Mean", "SD"] * 2, [("", 1), *((arm, 3) for arm in q.story.arms)]
    else:
        q.say(f"The table shows each trial's {measure.name if form == 'intervals' else measure.effect},", direction(q))
        header = {
            "variances": [capital(measure.effect), "Variance"],
            "standard errors": [capital(measure.effect), "Standard error"],
            "intervals": [capital(measure.name), "Lower 95% limit", "Upper 95% limit"],
        }[form]
    q.show(Table(["Trial", *header], list(zip(trial_names(w), *columns, strict=True)), spans=spans))


def direction(q: Sheet) -> str:
    return f"for {q.story.the_treatment} {'relative to' if measure_of(q.w).is_ratio else 'minus'} the control."


def affected(q: Sheet) -> str:
    """What the treatment raises or lowers."""
    measure = measure_of(q.w)
    return f"the {measure.name.split()[0]} of {q.story.outcome}" if measure.is_ratio else str(q.story.outcome)


def interpret(q: Sheet, marks: float, prompt: str, *, on_average: bool = False) -> None:
    treatment, what = q.story.the_treatment, affected(q) + " on average" * on_average
    claim = worded(q, "We know", "The trials show", "The trials have established")
    q.conclude(
        "conclusion",
        marks,
        prompt,
        {
            "higher": f"There is evidence that {treatment} increases {what}.",
            "lower": f"There is evidence that {treatment} reduces {what}.",
            "unclear": f"It remains uncertain whether {treatment} changes {what}.",
        },
        no_difference=(
            f"{claim} that {treatment} does not alter {what}.",
            "An interval holds many values. Even when it includes no effect, it cannot show that there is none.",
        ),
    )


def _aligned(column: Sequence[float]) -> list[str]:
    """To as many places as the longest needs."""
    places = max(len(fixed(x).partition(".")[2]) for x in column)
    return [number_markup(fixed(x, places if places <= 6 and "e" not in fixed(x) else None)) for x in column]
