"""Reading a logistic regression that has been fitted to a drawn cohort, case-control study or set of matched pairs."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.regression import readings
from problem_bank.regression.studies import Words, introduce, words_for
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.fields import Data
from solutions.regression.fitted_model import LIKELIHOOD_PLACES, quoted
from solutions.regression.logistic import inverse_logit
from solutions.regression.logistic_fit import METHOD
from solutions.shared.intervals import clear_of
from solutions.shared.significance import decisive
from solutions.working import Working
from solutions.working.display import fixed, number_markup


def draw(rng: Draws, story: Story) -> Data:
    design = rng.choice(["cohort", "cohort", "interaction", "interaction", "case-control", "matched"])
    mean, sd, low, high = story.measurement
    effect, slope = math.log(rng.log_uniform(*story.effect)), rng.uniform(*story.slope)
    other = rng.choice([0.25, 0.8])
    product = math.copysign(rng.choice([0.3, 1.2]), effect) * (design == "interaction")
    effect -= product / 4
    base = math.log(1 / (1 / rng.uniform(*story.risk) - 1)) - 0.45 * (effect + other) - 0.2 * product

    def subject(wanted: int | None = None) -> tuple[int, ...]:
        while True:
            z, size = int(rng.chance(0.45)), min(max(round(rng.normal(mean, sd)), low), high)
            x = int(rng.chance(0.4 + 0.1 * z))
            y = int(rng.chance(inverse_logit(base + effect * x + slope * (size - mean) + (other + product * x) * z)))
            if wanted in (None, y):
                return y, x, size, z

    sampled = design in ("case-control", "matched")
    rows = [subject(1 - i % 2 if sampled else None) for i in range(rng.integer(200, 320, 10))]
    outcome, *columns = map(list, zip(*rows, strict=True))
    data: Data = {"outcome": outcome, "covariates": dict(zip(story.names, columns, strict=True))}
    data |= {"units": rng.choice(story.rise), "dropped": story.names[2:]}
    if design == "interaction":
        return data | {"modifier": story.names[2], "dropped": [f"{story.names[0]}:{story.names[2]}"]}
    if design == "cohort":
        return data | {"profile": [1, round(mean + sd * rng.uniform(-1.2, 1.2)), rng.integer(0, 1)]}
    if design == "matched":
        return data | {"pair": [i // 2 + 1 for i in range(len(rows))]}
    return data | {"design": design}


def accept(w: Working) -> bool:
    """Effects are visible and believable, and no conclusion that is asked for is borderline."""
    model = w["model"]
    if not (0.2 < abs(w["coefficient"]) < 1.6 and 0.12 < abs(w["log_or_units"]) < 1.5):
        return False
    if model.interaction:
        agreed = decisive(w) and decisive(w, "wald_") and w["conclusion"] == w["wald_conclusion"]
        return agreed and abs(w["interaction"]) > 0.15 and 0.12 < abs(w["log_or_modified"]) < 2.1
    tested = model.design == "case-control" or (decisive(w) and w["lr_statistic"] > 0.2)
    return tested and clear_of(w["coefficient_ci"], 0, 0.03)


def write(q: Sheet) -> None:
    model, words = q.w["model"], words_for(q)
    introduce(q, words)
    if model.interaction:
        _ask_about_interaction(q, words)
        return
    adjusted = "adjusted " * (len(q.w["covariates"]) > 1)
    q.ask("odds_ratio", 1, f"Estimate the {adjusted}odds ratio for {words.exposure}.")
    q.ask("odds_ratio_ci", 3, "Calculate a 95% confidence interval for this odds ratio.")
    if model.measured:
        q.ask("or_units", 2, f"Estimate the {adjusted}odds ratio for {words.rise}.")
    if model.design == "cohort":
        q.ask("probability", 3, f"Estimate the probability of {q.story.outcome} for {words.person}.")
    if model.design == "case-control":
        q.ask("z", 1, f"Calculate the Wald statistic, $z$, for the coefficient of {quoted(model.focus)}.")
    else:
        _ask_likelihood_ratio(q)
    if model.design != "case-control":
        readings.likelihood_ratio(q, words)
    if model.design != "cohort":
        readings.design_limits(q, words)
    readings.direction(q, words)


def _ask_about_interaction(q: Sheet, words: Words) -> None:
    without, having = words.subgroups
    q.ask("odds_ratio", 1, f"Estimate the odds ratio for {words.exposure} among {without}.")
    q.ask("odds_ratio_ci", 3, "Calculate a 95% confidence interval for this odds ratio.")
    q.ask("or_modified", 2, f"Estimate the odds ratio for {words.exposure} among {having}.")
    q.ask("z", 1, "Calculate the Wald statistic, $z$, for the interaction.")
    _ask_likelihood_ratio(q)
    readings.intercept(q)
    readings.likelihood_ratio(q, words)


def _ask_likelihood_ratio(q: Sheet) -> None:
    value = number_markup(fixed(q.w["smaller"], LIKELIHOOD_PLACES))
    q.say(f"Refitted without {q.w['model'].left_out}, the model has a log-likelihood of {value}.")
    q.ask("lr_statistic", 2, "Calculate the likelihood-ratio statistic that compares the two models.")


TYPE = QuestionType(METHOD, "logistic_models", draw, write, accept)
