"""Compare three ways to split a year of age, and estimate q by maximum likelihood under one of them."""

import math

from problem_bank.actuarial.binomial_mortality import ask_for_the_force, dying, give_table_rate
from problem_bank.exam.schemes import interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.fractional_ages import ASSUMPTIONS
from solutions.working.display import fixed


def write(q: ExamSheet) -> None:
    w = q.w
    q.stem.clear()
    if w["table_q"] is not None:
        give_table_rate(q)
    q.say(
        "Within a year of age one may assume a uniform distribution of deaths, a constant force of mortality, or",
        rf"Balducci's assumption that ${ASSUMPTIONS['balducci'].definition}$ for $0 \le t \le 1$.",
    )
    if w["table_q"] is not None:
        _split_the_year(q)
    ask_for_the_force(q, "Derive")
    if "mle" in w.steps:
        _estimate(q)


def _split_the_year(q: ExamSheet) -> None:
    q.task(
        {"dying_uniform": 2, "dying_constant": 1, "dying_balducci": 2},
        f"Calculate the probability that {dying(q)}, under each of the three assumptions in turn.",
        names={"dying_uniform": "uniform deaths", "dying_constant": "constant force", "dying_balducci": "Balducci"},
    )
    lateness = q.w["start"] + q.w["end"]
    if math.isclose(lateness, 1):
        reason = "the period is centred on the middle of the year, so the two should agree"
    else:
        when, larger = ("late", "uniform deaths") if lateness > 1 else ("early", "Balducci's assumption")
        reason = f"the period is centred {when} in the year, when the force is higher under {larger}"
    figures = f"Uniform deaths gives {q.number('dying_uniform')} and Balducci's assumption {q.number('dying_balducci')}"
    q.comment(
        "assumptions",
        "Say how the force of mortality changes over the year under uniform deaths and under Balducci's assumption, "
        "and hence explain how those two answers compare. Which of the three is least realistic in old age, and why?",
        Point(
            "The force rises through the year under uniform deaths, and falls under Balducci's assumption.",
            "Under uniform deaths the force rises through the year, as the same number of deaths come from ever fewer",
            "survivors. Under Balducci's assumption it falls.",
        ),
        Point(f"{figures}: {reason}.", f"{figures}: {reason}."),
        Point(
            "Balducci's assumption is the least realistic, because mortality rises with age.",
            "Mortality at older ages rises with age, so Balducci's assumption is the least realistic.",
        ),
    )


def _estimate(q: ExamSheet) -> None:
    w = q.w
    q.repeat("likelihood")
    q.repeat("mle")
    if "likelihood" in w.steps:
        q.ask("likelihood", 3, "Write down the likelihood of these data under the binomial model, in terms of $q$.")
    marks, prompt = {"mle": 4}, "Find the maximum likelihood estimate of $q$."
    if "mle_ci" in w.steps:
        marks["mle_ci"] = 1
        prompt += f" Given that its standard error is {fixed(w['se'])}, find a 95% confidence interval for $q$."
    q.task(marks, prompt, names={"mle_ci": "the confidence interval"})
    claim, verdict = "", []
    if "conclusion" in w.steps:
        claim = f"Comment on the figure of {fixed(w['table_q'])} in the light of your results. "
        verdict = [interval_verdict(q, "mle_ci", w["table_q"], "a difference between the true $q$ and this figure")]
    q.comment(
        "interpretation",
        f"{claim}What information about the deaths would the two-state Markov model use that this model ignores?",
        *verdict,
        Point(
            "The times of the deaths: the binomial model uses only whether each life died.",
            "The binomial model uses only whether each life died. The two-state model also uses when, through the",
            "waiting time.",
        ),
    )
