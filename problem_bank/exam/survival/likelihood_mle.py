"""Derive a maximum likelihood estimator under censoring, apply it, and criticise the result."""

from problem_bank.exam.schemes import any_of, plausible_range
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.functions import ask_memory, no_memory
from problem_bank.exam.survival.points import non_informative
from problem_bank.survival.lifetimes import short
from problem_bank.survival.likelihood_mle import parameter
from problem_bank.survival.samples import introduce_sample
from solutions.shared.intervals import side_of
from solutions.survival.lifetime_proofs import is_exponential


def write(q: ExamSheet) -> None:
    w, s, p = q.w, q.story, parameter(q.w)
    if "estimator" in w.steps:
        terms = f"in terms of ${p}$, $d$ and $v$"
        q.ask("likelihood", 3, f"Find the likelihood {terms}. You may drop any factor that is free of ${p}$.")
        q.ask("estimator", 4, f"Derive the maximum likelihood estimator of ${p}$, showing your working.")
        q.ask("information", 2, f"Find the observed information, $I({p})$, for a general value of ${p}$.")
        introduce_sample(q)
    q.task(
        {"mle": 2, "mle_se": 2, "mle_ci": 1},
        f"Calculate the maximum likelihood estimate of ${p}$, its standard error, and an approximate 95% confidence "
        "interval that takes the estimate to be normal.",
        names={"mle": "the estimate", "mle_se": "the standard error", "mle_ci": "the interval"},
    )
    ask, points = "Interpret your confidence interval.", [plausible_range(q, "mle_ci", f"the true value of ${p}$")]
    if w["claimed"] is not None:
        ask += f" Long experience elsewhere gives ${p} = {short(w['claimed'], 6)}$: do these {s.subjects} differ?"
        points.append(_verdict(q, p))
    q.comment("meaning", ask, *points)
    _criticism(q)


def _criticism(q: ExamSheet) -> None:
    w = q.w
    ask = "Why is your interval only approximate? What does it assume about censoring? How could you check the model?"
    points = [
        Point(
            "The estimate is normal only in large samples, and what counts is the number of events.",
            "The interval takes the estimate to be normal, which is accurate only when there are many events. Here",
            f"the number is {sum(w['event']):,}.",
        ),
        non_informative(q),
        *any_of(
            "check",
            (
                "compare the fitted curve with the Kaplan-Meier or Nelson-Aalen estimate",
                "plot a transformation of that estimate that the model makes straight",
                "fit a wider family, and test it against this model",
                "plot the residuals",
            ),
            "To check the model, plot the fitted survival function over the Kaplan-Meier estimate, which assumes no "
            "distribution, and look for a systematic gap.",
        ),
    ]
    if is_exponential(w):
        ask_memory(q)
        ask, points = f"What does your last answer say about the model? {ask}", [no_memory(q), *points]
    q.comment("criticism", ask, *points)


def _verdict(q: ExamSheet, p: str) -> Point:
    claimed, side = f"${short(q.w['claimed'], 6)}$", side_of(q.value("mle_ci"), q.w["claimed"])
    if side == "unclear":
        return Point(
            f"The interval includes {claimed}, so there is too little evidence of a difference. Saying that there is "
            "none loses the mark.",
            f"This includes {claimed}, so at the 5% level there is too little evidence that ${p}$ differs from its",
            "value elsewhere. That does not show that it is the same.",
        )
    return Point(
        f"The interval excludes {claimed}, so there is evidence that ${p}$ is {side} here.",
        f"This excludes {claimed}, so at the 5% level there is evidence that ${p}$ is {side} here than elsewhere.",
    )
