"""The points that the schemes of survival questions share."""

from problem_bank.exam.schemes import plausible_range
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.times import after_origin, moment


def state_tie_rule(q: ExamSheet) -> None:
    """Say how to order a censoring and an event at the same time, if the data have such a tie."""
    records = set(zip(q.w["time"], map(bool, q.w["event"]), strict=True))
    if any(event and (time, False) in records for time, event in records):
        q.say(f"Any {q.story.subject} who is censored at the time of an event counts as at risk at that time.")


def survival_meaning(q: ExamSheet) -> Point:
    """Of `survival_at`, the estimate at the reading time."""
    s, time = q.story, q.w["reading_time"]
    return Point(
        f"Meaning: {q.number('survival_at')} is the estimated chance of staying {s.free} beyond {moment(s, time)}.",
        f"An estimated {q.percent('survival_at')} of such {s.subjects} are still {s.free} {after_origin(s, time)}.",
    )


def survival_range(q: ExamSheet, interval: str) -> Point:
    s = q.story
    return plausible_range(q, interval, f"the true chance of being {s.free} at {moment(s, q.w['reading_time'])}")


def non_informative(q: ExamSheet) -> Point:
    s = q.story
    return Point(
        f"Censoring is non-informative: censored {s.subjects} have the same risk of {s.event} as those who stay.",
        f"The censoring must be non-informative: a censored {s.subject} has the same risk of {s.event} from then on",
        "as those who are still being followed.",
    )


def thin_tail() -> Point:
    return Point(
        "Late in follow-up few are at risk, so one event moves the estimate a long way and it is imprecise.",
        "Late in follow-up few are still at risk, so each event moves the estimate a long way, and that end of the",
        "curve deserves the least trust.",
    )


def log_log_merit() -> Point:
    return Point(
        "Either merit: log-log limits always lie between 0 and 1, or their coverage in small samples is nearer to 95%.",
        "The log-log interval is preferred because its limits always lie between 0 and 1, which those of the plain",
        "interval need not. Its coverage in small samples is also nearer to 95%.",
    )
