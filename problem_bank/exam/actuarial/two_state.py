"""Derive the estimator of a constant force, apply it, and judge the result and the model."""

from problem_bank.exam.schemes import any_of, interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.actuarial.two_state import derive_estimator, probability_interval
from solutions.shared.intervals import side_of
from solutions.working.display import counted, fixed
from solutions.working.replay import MODEL, Route, alternatives, replay

ENOUGH_DEATHS = 20
"""For the normal approximation."""


def write(q: ExamSheet) -> None:
    w, s = q.w, q.story
    q.add_steps(derive_estimator)
    q.add_steps(probability_interval)
    q.ask(
        "general_likelihood",
        2,
        r"Write down the likelihood in terms of $\mu$, the number of deaths $\delta$ and the total waiting time $v$.",
    )
    q.ask("estimator", 3, r"Derive the maximum likelihood estimator of $\mu$, in terms of $\delta$ and $v$.")
    q.task(
        {"waiting_time": 2, "mu": 1, "mu_ci": 2},
        "For these lives, calculate the total waiting time in years, the estimated force of mortality, and a 95% "
        "confidence interval for the force.",
        names={"mu": "the force", "mu_ci": "its confidence interval"},
    )
    q.task(
        {"q": 1, "q_ci": 2},
        f"Estimate the probability that {s.person} dies within a year at this force, with a 95% confidence interval.",
        names={"q": "the probability", "q_ci": "its confidence interval"},
    )
    claim, verdict = "", []
    if "conclusion" in w.steps:
        claim = f" {s.source} a force of {fixed(w['claimed'])}: comment on this figure."
        verdict = [_verdict(q)]
    q.comment(
        "interpretation",
        f"Interpret your estimate of the force, and say how far its interval can be relied on.{claim}",
        Point(
            f"Meaning: {q.number('mu')} is a rate, of deaths per year lived. Calling it a probability loses the mark.",
            f"The force is estimated as {q.number('mu')} deaths per year lived. It is a rate, and differs from the",
            f"chance of dying within a year, which is {q.percent('q')}.",
        ),
        _reliability(q),
        *verdict,
    )
    q.comment(
        "assumptions",
        "Besides a constant force, state two assumptions that your estimate makes about these lives.",
        *any_of(
            "assumption",
            (
                "all the lives have the same force",
                "they die independently of each other",
                "the risk does not depend on a life's history (the Markov property)",
                "entering late or leaving alive says nothing about the risk of death (non-informative censoring)",
            ),
            f"The {s.people} are taken to die independently of each other.",
            "Those who enter late or leave alive are taken to be at the same risk as those under observation.",
        ),
    )


def _verdict(q: ExamSheet) -> Point:
    w, claimed = q.w, q.w["claimed"]
    point = interval_verdict(q, "mu_ci", claimed, "a difference between the true force and this figure")
    routes = [Route(rules=rules) for rules in alternatives(w, "mu_ci", "conventions").values()]
    if len({side_of(replay(w, "mu_ci", route), claimed) for route in (MODEL, *routes)} - {None}) == 1:
        return point
    return Point(
        f"{point.credit} A sound interval of another kind may decide otherwise, and its verdict then earns the mark.",
        *point.model,
        "The verdict is not firm, as a sound interval of another kind can decide otherwise.",
    )


def _reliability(q: ExamSheet) -> Point:
    deaths = counted(q.w["deaths"], "death")
    if q.w["deaths"] < ENOUGH_DEATHS:
        verdict = f"with {deaths} it is only a rough guide"
    else:
        verdict = f"{deaths} are enough for that"
    return Point(
        f"Reliability: the usual interval needs a large sample, and {verdict}.",
        f"The usual interval treats the estimate as normal, which needs many deaths, and {verdict}.",
    )
