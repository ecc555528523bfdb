"""The likelihood of a few censored times under a stated distribution."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.lifetimes import introduce_model, round_above, short, truncated_log_logistic
from problem_bank.survival.samples import censored_sample, introduce_sample
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.formula.calculus import is_closed
from solutions.survival.censored_likelihood import METHOD
from solutions.survival.lifetime import FUNCTIONS

RIVALS = (-4, -3, -2, 2, 3, 4)
"""How much higher a rival model's log-likelihood is."""


def draw(rng: Draws, story: Story) -> Data:
    m, k = rng.uniform(*story.median), rng.integer(2, 3)
    sample = censored_sample(rng, 5, m, 0.4)
    while len(set(sample["time"])) < 5 or sum(sample["event"]) not in (2, 3) or max(sample["time"]) > 2 * m:
        sample = censored_sample(rng, 5, m, 0.4)
    end = round_above(max(1.2 * max(sample["time"]), 2 * m))
    given, formula, *upper = rng.choice(
        [
            ("cdf", *truncated_log_logistic(m)),
            ("cdf", f"1 - exp(-({short(0.83 / m)}*t)^2)"),
            ("cdf", f"t^2/({round(m) ** 2} + t^2)"),
            ("cdf", f"1 - (1 - t/{end})^{k}", end),
            ("cdf", f"t/({round(m)} + t)"),
            ("hazard", f"{short(1.4 / m**2)}*t"),
            ("hazard", f"{short(0.3 / m)} + {short(0.8 / m**2)}*t"),
            ("hazard", f"{k}/({round_above(2 * m)} + t)"),
        ]
    )
    return {
        "given": given,
        "formula": formula,
        **({"upper": upper[0]} if upper else {}),
        **sample,
        "rival": rng.choice(RIVALS),
    }


def write(q: Sheet) -> None:
    w = q.w
    introduce_model(q)
    introduce_sample(q)
    marks = {"survival": 3, "density": 1} if w["given"] in ("hazard", "density") else {"survival": 1, "density": 3}
    for name, worth in marks.items():
        symbol, title = FUNCTIONS[name]
        if name != w["given"] and is_closed(w[name]):
            q.ask(name, worth, f"Derive {title}, ${symbol}$.")
    if "likelihood" in w.steps:
        q.ask("likelihood", 4, "Find the likelihood of this sample under the model.")
    q.ask("log_likelihood", 1, "Find the log-likelihood.")
    _compare(q, q.drawn("rival", RIVALS, 3))


def rival_model(rival: int) -> str:
    gap = f"{abs(rival)} {'higher' if rival > 0 else 'lower'}"
    return f"A rival model, which also has no fitted parameters, gives these data a log-likelihood that is {gap}."


def _compare(q: Sheet, rival: int) -> None:
    gap, times, who = abs(rival), round(math.exp(abs(rival))), f"these {q.story.subjects}"
    better, worse = ("rival", "first") if rival > 0 else ("first", "rival")
    seen = worded(q, "The data", "The times seen here", f"Taken together, all the event and censoring times of {who}")
    q.choose(
        "interpretation",
        1,
        f"{rival_model(rival)} What follows?",
        (
            f"{seen} are about {times} times as likely under the {better} model.",
            f"A difference in log-likelihoods is the log of a ratio of likelihoods, and $e^{gap}$ is about {times}.",
        ),
        difference_as_ratio=(
            f"These results are about {gap} times as likely under the {better} model.",
            "The difference is on the log scale. Exponentiate it to compare the likelihoods.",
        ),
        lower_is_better=(
            f"The recorded times are about {times} times as likely under the {worse} model.",
            "The higher log-likelihood is the better fit, even when both are negative.",
        ),
        likelihood_as_risk=(
            f"The risk of {q.story.event} in {who} is about {times} times as high under the {better} model.",
            "A likelihood measures how well a model accounts for the data, not how great the risk is.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write)
