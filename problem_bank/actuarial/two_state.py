"""A few lives followed through one year of age."""

import math

from problem_bank.actuarial.claims import draw_claim, judge_claim
from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.actuarial.two_state import METHOD
from solutions.blocks import Table
from solutions.fields import Data
from solutions.shared.counts import POISSON
from solutions.shared.intervals import clear_of
from solutions.working import Working
from solutions.working.display import fixed

STEPS = 20
"""Ages are recorded to a twentieth of a year."""


def draw(rng: Draws, story: Story) -> Data:
    size = rng.integer(11, 14)
    events = rng.shuffled([1] * (deaths := rng.integer(5, 7)) + [0] * (size - deaths))
    entries = [rng.integer(1, 10) if rng.chance(0.4) else 0 for _ in events]
    early = [died or rng.chance(0.3) for died in events]
    exits = [rng.integer(a + 2, STEPS - 1) if cut else STEPS for a, cut in zip(entries, early, strict=True)]
    time = (sum(exits) - sum(entries)) / STEPS
    claimed = draw_claim(rng, deaths / time, math.sqrt(deaths) / time)
    return {
        "age": rng.integer(*story.ages),
        "entry": [a / STEPS for a in entries],
        "exit": [t / STEPS for t in exits],
        "event": events,
        "claimed": max(claimed, rng.integer(4, 9) / 100),
    }


def accept(w: Working) -> bool:
    """The force is believable, and well away from 1, where several wrong formulas would give the right figure."""
    return sum(w["entry"]) >= 0.8 and 0.5 < w["mu"] < 0.82 and clear_of(w["mu_ci"], w["claimed"], 0.03)


def write(q: Sheet) -> None:
    w, s, age = q.w, q.story, q.data.get("age")
    drawn = isinstance(age, int) and max(w["exit"]) <= 1
    span = f"The records are for the year between exact ages {age} and {age + 1}." if drawn and age else ""
    q.say(f"{s.study}.", span, r"Assume a two-state Markov model with a constant force of mortality, $\mu$ a year.")
    rows = []
    for life, (entry, end, died) in enumerate(zip(w["entered"], w["exit"], w["event"], strict=True), 1):
        ages = [fixed(age + x, 2) if drawn else fixed(x) for x in (entry, end)]
        rows.append([str(life), *ages, "Died" if died else s.left if end < 1 else "Still alive"])
    q.show(Table(["Life", "Age at entry", "Age at exit", "Status at exit"], rows))

    q.ask("waiting_time", 2, "Find the total waiting time, in years.")
    q.ask("likelihood", 2, r"Write down the likelihood as a function of $\mu$ alone, with the numbers put in.")
    q.ask("mu", 1, r"Find the maximum likelihood estimate of $\mu$.")
    q.ask("se", 1, "Calculate its standard error.")
    q.ask(
        "mu_ci",
        2,
        r"Use the normal approximation to find a 95% confidence interval for $\mu$.",
        rules_out=list(POISSON),
    )
    q.ask("q", 2, f"Estimate the probability that {s.person}{f' aged exactly {age}' * drawn} dies within a year.")
    if "conclusion" in w.steps:
        judge_claim(q, f"{s.source} a force of {fixed(w['claimed'])} for such lives.", "the true force")


TYPE = QuestionType(METHOD, "frail_lives", draw, write, accept)
