"""The parts that the sample size questions for two proportions and for two means have in common."""

import math

from problem_bank.draws import Draws
from problem_bank.sheet import Sheet
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.trials.sample_size import percent
from solutions.working import Working
from solutions.working.replay import Route, alternatives, replay
from solutions.working.rounding import from_tables, to_figures, to_places

LEVERS = {
    "difference": (
        "Aiming to detect a larger difference",
        "Aiming to detect a smaller difference",
        "The size goes with one over the square of the difference: a large effect is easier to see.",
    ),
    "power": (
        "Accepting a higher chance of a type II error",
        "Demanding a lower chance of a type II error",
        "The power is 1 minus the chance of a type II error, and more power takes more patients.",
    ),
    "level": (
        "Accepting a higher chance of a type I error",
        "Demanding a lower chance of a type I error",
        "A stricter significance level has a larger quantile, and so takes more patients.",
    ),
    "dropout": (
        "Planning for fewer patients to withdraw",
        "Planning for more patients to withdraw",
        "Everyone who is expected to drop out has to be made up for at recruitment.",
    ),
}
"""A change that shrinks a trial, the opposite change, and the reason."""


def draw_design(rng: Draws, variance_ratio: float) -> Data:
    """`variance_ratio` is V over the squared difference, from which a size that is too small can be drawn."""
    alpha, power = rng.choice([0.05, 0.05, 0.05, 0.01]), rng.choice([0.8, 0.8, 0.85, 0.9, 0.9])
    data: Data = {"alpha": alpha, "power": power, "dropout": rng.choice([0.08, 0.1, 0.12, 0.15, 0.2, 0.25])}
    if rng.chance(0.45):
        return data | {"available": 5 * max(round(variance_ratio * rng.uniform(3.5, 8) / 5), 2)}
    if rng.chance(0.5):
        data["new_alpha"] = 0.01 if alpha == 0.05 else 0.05
    else:
        data["new_power"] = 0.9 if power == 0.8 else 0.8
    return data | {"lever": rng.choice(list(LEVERS)), "smaller": rng.chance(0.5)}


def accept(w: Working) -> bool:
    """Two-place quantiles never give too few, and it does not matter when the rounding up is done."""
    sizes = [name for name in ("n_per_group", "new_n_per_group") if name in w.steps]
    habits = (from_tables(2), to_places(2), to_figures(3))
    power = w.exact.get("achieved_power", 0.5)
    return (
        25 <= w["n_per_group"] <= 700
        and w["n_with_dropout"] == math.ceil(w["n_unrounded"] / (1 - w["dropout"]))
        and w["n_with_dropout"] > math.ceil(w["n_per_group"] * (1 + w["dropout"]))
        and all(replay(w, name, rounding=habit) >= w[name] for name in sizes for habit in habits)
        and 0.3 < power < w["power"] - 0.08
        and abs(100 * power % 1 - 0.5) > 0.15
        and not any(_could_pass_for_rounding_down(w, name) for name in (*sizes, "n_with_dropout"))
    )


def _could_pass_for_rounding_down(w: Working, name: str) -> bool:
    """Whether another sound method gives one fewer than the model answer."""
    ways = (
        rules for rules in alternatives(w, name, "conventions").values() if name != "n_with_dropout" or name in rules
    )
    return any(
        replay(w, name, Route(rules=rules), habit) == w[name] - 1 for rules in ways for habit in (None, from_tables(2))
    )


def ask_sample_size(q: Sheet, effect: str) -> None:
    """`effect` states the difference that the trial is designed to detect, as a clause."""
    w = q.w
    q.say(
        f"The two groups will be of equal size. The investigators want {percent(w['power'])} power, with a two-sided",
        f"test at the {percent(w['alpha'])} significance level.",
    )
    q.ask("z_alpha", 1, "Write down the positive standard normal quantile that the significance level calls for.")
    q.ask("z_beta", 1, "Write down the positive standard normal quantile that the power calls for.")
    q.ask("n_per_group", 3, "Using the normal approximation, find how many must be analysed in each group.")
    if w["dropout"]:
        q.ask("n_with_dropout", 2, dropout_prompt(w))
    if "new_n_per_group" in w.steps:
        q.ask("new_n_per_group", 2, redesign_prompt(w))
    if w["available"]:
        q.ask("achieved_power", 3, power_prompt(w))
        _ask_about_a_null_result(q)
    else:
        _ask_about_levers(q)
        _ask_about_power(q, effect)


def dropout_prompt(w: Working) -> str:
    lost = f"About {percent(w['dropout'])} of those recruited are expected to drop out."
    return f"{lost} How many should be recruited to each group?"


def redesign_prompt(w: Working) -> str:
    changes = [
        text.format(percent(w[name]))
        for name, text in (("new_power", "{} power"), ("new_alpha", "a test at the {} level"))
        if w[name]
    ]
    request = f"The funder asks for {' and '.join(changes)} instead, with nothing else changed."
    return f"{request} How many must now be analysed in each group?"


def power_prompt(w: Working) -> str:
    limit = f"Suppose that only {w['available']:,} can be analysed in each group."
    return f"{limit} Find the power at the {percent(w['alpha'])} level, as a probability."


def _ask_about_levers(q: Sheet) -> None:
    lever, smaller = q.data.get("lever"), bool(q.data.get("smaller", True))
    lever = lever if lever in list(LEVERS) else "difference"
    wrong = {f"{key}_reversed": (f"{texts[smaller]}.", texts[2]) for key, texts in LEVERS.items() if key != lever}
    texts = LEVERS[str(lever)]
    prompt = f"Which change, on its own, would {'reduce' if smaller else 'increase'} the number to be recruited?"
    q.choose("effect_of_change", 1, prompt, (f"{texts[not smaller]}.", texts[2]), **wrong)


def _ask_about_power(q: Sheet, effect: str) -> None:
    power, treatment = percent(q.w["power"]), q.story.the_treatment
    q.choose(
        "interpretation",
        1,
        f"What does the original design's power of {power} mean?",
        (
            worded(
                q,
                f"If {effect}, {power} of such trials are significant.",
                f"If {effect}, the chance of a significant result is {power}.",
                f"If {effect}, the chance that a trial of this size will give a significant result is {power}.",
            ),
            "Power is the probability of rejecting the null hypothesis when the assumed difference is the true one.",
        ),
        conditional_reversed=(
            f"If the result is significant, the chance that {effect} is {power}.",
            "That reverses the condition. Power starts from the true effect, and gives the chance of the result.",
        ),
        any_difference=(
            f"If {treatment} has any effect at all, the chance of a significant result is {power}.",
            "The power holds for the stated difference. A smaller effect would be found less often.",
        ),
        share_of_patients=(
            f"If the result is significant, about {power} of patients will benefit from {treatment}.",
            "Power is a probability about the trial's result. It says nothing about single patients.",
        ),
    )


def _ask_about_a_null_result(q: Sheet) -> None:
    treatment = q.story.the_treatment
    q.choose(
        "interpretation",
        1,
        "A trial of that size goes ahead, and its result is not significant. What follows from that alone?",
        (
            worded(
                q,
                f"A real effect of {treatment} may have been missed.",
                f"The trial may have missed a real effect of {treatment}, even one of the planned size.",
                f"The trial may have missed a real effect of {treatment}, even one as big as it was designed to find.",
            ),
            "A trial misses the planned effect with probability 1 minus its power. Look at the confidence interval.",
        ),
        no_difference=(
            f"The trial has shown that {treatment} makes no difference to the outcome.",
            "A result that is not significant is absence of evidence. It cannot show that there is no effect.",
        ),
        smaller_than_planned=(
            f"Any real effect of {treatment} must be smaller than the one that the trial was planned to detect.",
            "Even the planned effect is missed with probability 1 minus the power.",
        ),
        type_one_error=(
            "Having fewer to analyse has raised the chance of a type I error in this trial.",
            "The chance of a type I error is the significance level, whatever the size. Size affects type II errors.",
        ),
    )
