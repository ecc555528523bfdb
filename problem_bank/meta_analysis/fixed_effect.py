"""A fixed-effect meta-analysis, from the trials' counts or from their reported estimates."""

import math

from problem_bank.draws import Draws
from problem_bank.meta_analysis import reviews
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.meta_analysis.fixed_effect import METHOD
from solutions.meta_analysis.pooling import reported
from solutions.meta_analysis.trials import form_of, measure_of
from solutions.shared.intervals import clear_of
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    """The trials differ widely in size, so that weighting matters."""
    effect = reviews.typical_effect(rng, story) * rng.choice([1, 1, 0.3])
    by_arm = story.measure == "odds-ratio" and rng.chance(0.7)
    sizes = [rng.integer(25, 45), rng.integer(130, 240)]
    sizes = rng.shuffled(sizes + [rng.integer(40, 130) for _ in range(rng.integer(1, 2) + (not by_arm))])
    if not by_arm:
        errors = [reviews.standard_error(story, size) for size in sizes]
        return reviews.as_reported(rng, story, [rng.normal(effect, se) for se in errors], errors)
    data: Data = reviews.named(story, len(sizes)) | {cell: [] for cell in "abcd"}
    for size in sizes:
        risk, controls = rng.uniform(*story.risk), size + rng.integer(-4, 4)
        odds = risk / (1 - risk) * math.exp(effect)
        a, c = rng.binomial(size, odds / (1 + odds)), rng.binomial(controls, risk)
        for cell, count in zip("abcd", (a, size - a, c, controls - c), strict=True):
            data[cell].append(count)
    return data


def accept(w: Working) -> bool:
    """One true effect is believable, and a plain mean is well away from the weighted one."""
    apart = abs(sum(w["effect"]) / w["trials"] - w["pooled_fixed"]) > 0.3 * math.sqrt(w["var_fixed"])
    clear = clear_of(w["pooled_fixed_ci"], 0) and abs(w["z_fixed"]) > 0.4
    return apart and clear and w["q"] < 1.5 * (w["trials"] - 1) and 0 not in w["effect"]


def write(q: Sheet) -> None:
    measure, by_arm = measure_of(q.w), form_of(q.w) in ("counts", "means")
    reviews.introduce(q)
    reviews.tabulate(q)
    if by_arm:
        q.ask("effect", 2, f"Calculate each trial's {measure.effect}, {reviews.direction(q)}")
        q.ask("variance", 2, f"Calculate the variance of each {measure.effect}.")
    else:
        _assumption(q)
    q.ask("weight", 1 if by_arm else 2, "Calculate the weight that each trial has in a fixed-effect analysis.")
    q.ask("pooled_fixed", 2, f"Calculate the fixed-effect estimate of the {measure.effect}.")
    itself = " itself" * measure.is_ratio
    q.ask(
        f"{reported(q.w, 'fixed')}_ci", 3, f"Calculate a 95% confidence interval for the pooled {measure.name}{itself}."
    )
    q.ask("z_fixed", 2, f"Calculate the $z$ statistic for testing whether the true {measure.effect} is 0.")
    reviews.interpret(q, 1, "What do the interval and the test show, at the 5% level?")


def _assumption(q: Sheet) -> None:
    right = worded(
        q,
        "They share one true effect.",
        "They all estimate the same true effect.",
        "They all estimate one true effect, and differ only by chance.",
    )
    q.choose(
        "assumption",
        1,
        "What does a fixed-effect analysis assume about the trials?",
        (right, "The model has a single true effect, which each trial estimates with its own sampling error."),
        equal_precision=("They all have the same variance.", "Their variances differ, which is why they are weighted."),
        random_effects=(
            "Their true effects follow a normal distribution.",
            "That is the assumption of a random-effects analysis.",
        ),
        equal_baselines=(
            "Their control groups all fare equally well.",
            "Each trial is compared within itself, so the control groups may differ.",
        ),
    )


TYPE = QuestionType(METHOD, "meta_analyses", draw, write, accept)
