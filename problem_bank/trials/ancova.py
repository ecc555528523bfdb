"""Reading an analysis of covariance that has been fitted to a drawn trial."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.trials.units import amount
from problem_bank.wording import picked, worded
from solutions.fields import Data
from solutions.formula.values import cells
from solutions.shared.coefficients import OUTPUT_PLACES
from solutions.shared.intervals import clear_of
from solutions.trials.ancova import METHOD, means_table, model_equation, output
from solutions.working import Working
from solutions.working.display import typed
from solutions.working.quantities import round_half_up
from solutions.working.replay import Route, replay


def draw(rng: Draws, story: Story) -> Data:
    """Arms of 20, 25 or 50 whole numbers have means that two decimal places give exactly."""
    size, sd, slope = rng.choice([20, 25, 25, 50]), rng.uniform(*story.sd), rng.uniform(0.5, 0.8)
    scatter = sd * math.sqrt(1 - slope**2)
    effect = story.better * rng.uniform(0.6, 4.2) * scatter * math.sqrt(2 / size)
    drift, (low, high) = story.better * rng.uniform(0.05, 0.4) * sd, story.limits
    treated = [0] * size + [1] * size
    baseline = [min(max(round(rng.normal(story.mean, sd)), low), high) for _ in treated]
    means = (story.mean + drift + effect * t + slope * (x - story.mean) for t, x in zip(treated, baseline, strict=True))
    outcome = [min(max(round(rng.normal(mean, scatter)), low), high) for mean in means]
    at = 5 * round((story.mean + rng.uniform(-1, 1) * sd) / 5)
    return {"treated": treated, "baseline": baseline, "outcome": outcome, "at": at, "covered": rng.chance(0.5)}


def accept(w: Working) -> bool:
    """Adjusting makes a visible difference, and the figures as printed give exactly the model answers."""
    printed = {name: round_half_up(w[name], OUTPUT_PLACES) for name in ("intercept", "baseline_slope", "se")}
    printed["critical_value"] = round_half_up(w["critical_value"], 3)
    routes = Route(printed), Route(printed | {"adjusted_effect": round_half_up(w["adjusted_effect"], OUTPUT_PLACES)})
    return (
        0.4 < abs(w["adjusted_effect"] - w["unadjusted_effect"]) / w["se"] < 1.6
        and 0.4 < w["baseline_slope"] < 0.87
        and abs(w["t"]) > 0.6
        and clear_of(w["adjusted_effect_ci"], 0)
        and all(
            typed(w.steps[name], cells(replay(w, name, route))) == typed(w.steps[name], cells(w[name]))
            for name in ("adjusted_effect", "t", "adjusted_effect_ci", "prediction")
            for route in routes
        )
    )


def write(q: Sheet) -> None:
    w, s = q.w, q.story
    covered = bool(q.data.get("covered"))
    q.say(
        f"A trial randomised {w['n']:,} {s.patients} to {s.treatment} or to {s.control}.",
        f"Their {s.measure} was recorded at baseline and again {s.when}{f', in {s.unit}' * bool(s.unit)}.",
    )
    q.show(means_table(w, s.arms))
    q.say(f"This model was fitted, where treated is 1 for {s.treatment} and 0 for {s.control}.")
    q.show(model_equation(), output(w, s.variable, covered))

    q.ask("unadjusted_effect", 1, "Estimate the treatment effect (treatment minus control) without adjustment.")
    if covered:
        missing = "One estimate is missing from the output. Use the table of means to find"
        q.ask("adjusted_effect", 3, f"{missing} the treatment effect adjusted for baseline.")
    else:
        q.ask("adjusted_effect", 1, "Write down the treatment effect adjusted for baseline.")
        q.ask("t", 1, "Calculate the $t$ statistic for a test that the treatment has no effect.")
    q.ask("adjusted_effect_ci", 3, "Calculate a 95% confidence interval for the adjusted effect.")
    q.ask("prediction", 2, prediction_prompt(q))
    if covered:
        _ask_why_adjust(q)
    else:
        _ask_about_the_slope(q)
    mean = f"the mean {s.measure}"
    q.conclude(
        "direction",
        1,
        "What does the confidence interval show, for patients with the same baseline value?",
        {
            "higher": f"There is evidence that {s.the_treatment} raises {mean}.",
            "lower": f"There is evidence that {s.the_treatment} lowers {mean}.",
            "unclear": f"It is uncertain whether {s.the_treatment} alters {mean} at all.",
        },
        no_difference=(
            picked(
                q,
                f"It is now clear that {s.the_treatment} has no effect whatever on {mean}.",
                f"Clearly {s.the_treatment} has no effect on {mean}.",
            ),
            "An interval holds many values. Even when it includes 0, it cannot show that there is no effect.",
        ),
    )


def prediction_prompt(q: Sheet) -> str:
    start = amount(q.w["new_baseline"], q.story.unit)
    return f"Predict the {q.story.measure} {q.story.when} of a treated patient whose baseline value is {start}."


def _ask_why_adjust(q: Sheet) -> None:
    q.choose(
        "why_adjust",
        1,
        "The trial was properly randomised. Why adjust for baseline?",
        (
            worded(
                q,
                "It removes chance imbalance, and improves precision.",
                "It corrects for chance imbalance, and makes the estimate more precise.",
                "It corrects for imbalance that arose by chance, and makes the estimate of the effect more precise.",
            ),
            "Baseline predicts the outcome, so allowing for it removes its imbalance and its share of the scatter.",
        ),
        randomisation_failed=(
            "Any difference at baseline shows that the allocation was biased.",
            "Randomised groups differ by chance. They are alike only on average.",
        ),
        tested_first=(
            "It is needed only if a test finds a significant difference between the groups at baseline.",
            "After randomisation any baseline difference is chance, so such a test is pointless. Plan the adjustment.",
        ),
        interaction=(
            "It lets the effect of treatment vary with each patient's baseline value.",
            "That needs an interaction term. This model's two lines are parallel.",
        ),
    )


def _ask_about_the_slope(q: Sheet) -> None:
    q.choose(
        "slope_meaning",
        1,
        "What does the coefficient of baseline estimate?",
        (
            worded(
                q,
                "The slope of outcome on baseline, within a group.",
                "The difference in mean outcome per unit of baseline, within either group.",
                "The difference in mean outcome between patients in one group who are a unit apart at baseline.",
            ),
            "Each coefficient compares patients who are alike in the model's other terms.",
        ),
        slope_as_effect=(
            "The effect of treatment on the mean outcome, once baseline is allowed for.",
            "The effect of treatment is the gap between the two lines. This coefficient is their slope.",
        ),
        slope_as_imbalance=(
            "The difference between the two groups' mean values at baseline.",
            "That comes from the table of means. A coefficient describes the outcome.",
        ),
        interaction=(
            "The change in the effect of treatment for each extra unit at baseline.",
            "That needs an interaction term. This model gives every patient the same effect.",
        ),
    )


TYPE = QuestionType(METHOD, "continuous_trials", draw, write, accept)
