"""Turn a study's records into survival data, summarise them, and judge the censoring."""

from problem_bank.draws import Draws
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import non_informative
from solutions.working.display import counted


def write(q: ExamSheet) -> None:
    w, s, units = q.w, q.story, q.w["unit"]
    q.task(
        {"time": 4, "indicator": 2},
        f"Prepare these records for a survival analysis. Taking the {s.subjects} in order, list their times in "
        f"{units}, counting the time origin as 0, and then their event indicators (1 or 0).",
        names={"time": "the times", "indicator": "the indicators"},
    )
    q.task(
        {"rate": 3, "at_risk": 1},
        f"Calculate the rate of {s.events} per 100 person-{units}, and find the number at risk "
        f"{counted(w['reading_time'], units[:-1])} after {s.origin}.",
        names={"rate": "the rate", "at_risk": "the number at risk"},
    )
    q.comment(
        "meaning",
        "Interpret the rate. What must be assumed for one rate to describe the whole of follow-up?",
        Point(
            f"Meaning: {q.number('rate')} {s.events} for every 100 {units} spent at risk. Calling it a percentage "
            f"of the {s.subjects} loses the mark.",
            f"There were {q.number('rate')} {s.events} for every 100 {units} that {s.subjects} spent {s.free} and",
            "under observation.",
        ),
        Point(
            "Assumption: the hazard is constant over time (the times are exponential).",
            f"One rate describes all of follow-up only if the hazard does not change with the time since {s.origin}.",
        ),
    )
    _censoring(q)


def _censoring(q: ExamSheet) -> None:
    s, rng = q.story, Draws("censoring" + q.fingerprint)
    reasons, risk, fare, verb = rng.choice(
        [(s.worse, "higher", "better", "overstate"), (s.better, "lower", "worse", "understate")]
    )
    q.comment(
        "censoring",
        "What does a survival analysis assume about censoring? Explain whether that is plausible when a time is "
        f"censored because the study ends, and when it is censored because a {s.subject} {rng.choice(reasons)}. "
        "How would many cases of the second kind affect the Kaplan-Meier estimate?",
        non_informative(q),
        Point(
            "Plausible for the end of the study, which ignores the outlook, but not for the second reason, which "
            f"points to a {risk} risk.",
            "That is plausible when the study ends, since the date takes no account of anyone's outlook. It is not",
            f"plausible for the second reason, which suggests a {risk} risk of {s.event}.",
        ),
        Point(
            f"Bias: the estimate would {verb} the chance of staying {s.free}.",
            f"Those who stay would do {fare} than the whole group, so the estimate would {verb} the chance of staying",
            f"{s.free}, however large the study.",
        ),
    )
