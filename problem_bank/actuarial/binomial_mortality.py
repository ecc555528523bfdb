"""Split a year's mortality under three assumptions, and then estimate q from lives seen for all or part of it."""

import math

from problem_bank.actuarial.claims import judge_claim
from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.actuarial.binomial_mortality import METHOD
from solutions.actuarial.fractional_ages import ASSUMPTIONS
from solutions.blocks import Items, Table
from solutions.fields import Data
from solutions.shared.intervals import clear_of
from solutions.working import Working
from solutions.working.display import capital, fixed

PARTS = ((0.1, 0.5), (0.2, 0.6), (0.25, 0.5), (0.5, 0.75), (0.5, 0.9), (0.4, 0.8), (0.6, 0.9))
"""Parts of the year that lie off its centre, where the three assumptions differ."""


def draw(rng: Draws, story: Story) -> Data:
    """The part-year group is one for which the assumption leaves a score equation that can be solved by hand."""
    assumption, q, share = rng.choice(list(ASSUMPTIONS)), rng.uniform(*story.q), rng.choice([0.25, 0.5, 0.5, 0.75])
    whole, part = rng.integer(120, 300, 10), rng.integer(60, 120, 10)
    if assumption == "constant":  # few enough that all can believably survive
        whole, part, share = whole // 2, part // 8, rng.choice([0.25, 0.5])
    deaths = [rng.binomial(whole, q), 0 if assumption == "constant" else rng.binomial(part, share * q)]
    exposed = whole + share * part
    errors = rng.choice([-rng.uniform(2.4, 3), rng.uniform(2.4, 3), rng.uniform(-1.4, 1.4)])
    start, end = rng.choice(PARTS)
    late = assumption == "balducci"
    return {
        "age": rng.integer(*story.ages),
        "table_q": round(sum(deaths) / exposed + errors * math.sqrt(q * (1 - q) / exposed), 2),
        "start": start,
        "end": end,
        "assumption": assumption,
        "entry": [0, 1 - share if late else 0],
        "exit": [1, 1 if late else share],
        "lives": [whole, part],
        "deaths": deaths,
    }


def accept(w: Working) -> bool:
    return 0.2 < w["table_q"] < 0.5 and clear_of(w["mle_ci"], w["table_q"])


def write(q: Sheet) -> None:
    w = q.w
    q.say(r"Within a year of age, for $0 \le t \le 1$, there are three usual ways to model mortality:")
    q.show(Items([f"{each.name}, ${each.definition}$" for each in ASSUMPTIONS.values()]))
    if w["table_q"] is not None:
        give_table_rate(q)
        q.ask("dying_uniform", 1, f"Find the probability that {dying(q)}, under a uniform distribution of deaths.")
        q.ask("dying_constant", 1, "Find the same probability under a constant force of mortality.")
        q.ask("dying_balducci", 2, "Find the same probability under Balducci's assumption.")
    ask_for_the_force(q, "Find")
    if "mle" in w.steps:
        _estimate(q)


def give_table_rate(q: Sheet) -> None:
    q.say(f"{q.story.study}. {q.story.source} $q_{{{_year(q) or 'x'}}} = {fixed(q.w['table_q'])}$.")


def dying(q: Sheet) -> str:
    """Words to follow "the probability that"."""
    start, end = (_age(_year(q), q.w[name]) for name in ("start", "end"))
    return f"{q.story.person} aged exactly {start} dies before age {end}"


def ask_for_the_force(q: Sheet, verb: str) -> None:
    x, opening = _year(q) or "x", "Treat" if q.w["table_q"] is None else "From now on, treat"
    q.say(f"{opening} $q = q_{{{x}}}$ as unknown, and take {ASSUMPTIONS[q.w['assumption']].name}.")
    q.ask("force", 2, f"{verb} the force of mortality at age ${x} + t$, in terms of $q$ and, if need be, $t$.")


def _estimate(q: Sheet) -> None:
    w, s, x, size = q.w, q.story, _year(q), len(q.w["deaths"])
    q.say(
        f"{s.study}." if w["table_q"] is None else "",
        f"The table gives the ages between which each group of {s.people} was due to be observed, and the number who",
        "died in that time.",
    )
    columns = w["entry"] or [0] * size, w["exit"] or [1] * size, w["lives"] or [1] * size, w["deaths"]
    rows = [[_age(x, a), _age(x, b), str(n), str(d)] for a, b, n, d in zip(*columns, strict=True)]
    q.show(Table(["From age", "To age", capital(s.people), "Deaths"], rows))
    if "likelihood" in w.steps:
        q.ask(
            "likelihood", 3, "Write down the binomial likelihood as a function of $q$. You may drop constant factors."
        )
    q.ask("mle", 3, "Find the maximum likelihood estimate of $q$.")
    if "conclusion" in w.steps:
        lead_in = (
            f"The estimate has standard error {fixed(w['se'])}. "
            f"Compare the figure of {fixed(w['table_q'])} with an approximate 95% confidence interval for $q$."
        )
        judge_claim(q, lead_in, "the true chance of dying")


def _year(q: Sheet) -> int | None:
    return age if isinstance(age := q.data.get("age"), int) else None


def _age(x: int | None, fraction: float) -> str:
    if x is not None:
        return fixed(x + fraction)
    return f"$x + {fixed(fraction)}$" if fraction else "$x$"


TYPE = QuestionType(METHOD, "frail_lives", draw, write, accept)
