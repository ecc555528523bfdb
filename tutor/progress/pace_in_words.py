"""A student's pace, in sentences."""

from datetime import date, timedelta
from typing import NamedTuple

from solutions.working.display import counted
from tutor.progress.exam_date import written
from tutor.progress.pace import REVISION_DAYS, Pace


class Remedies(NamedTuple):
    """What to do about it, in the terms of one face."""

    next_date: str
    fewer_topics: str
    today: str = "."
    """Ends the sentence that gives today's share, which it may repeat as `{}`."""


def pace_in_words(pace: Pace, day: date, remedies: Remedies) -> list[str]:
    when = f"{day:%A} {written(day)}"
    if pace.status == "past":
        return [f"Your exam was on {when}. {remedies.next_date}"]
    if pace.status == "exam-day":
        return ["Your exam is today. Good luck! If you have a few minutes, look over your mistakes, not new work."]
    exam = f"Your exam is on {when}, {'tomorrow' if pace.days_left == 1 else 'in ' + counted(pace.days_left, 'day')}."
    if pace.status == "ready":
        return [f"{exam} You are on pace: everything is reached and revised. Keep to what is due, and sit a mock."]
    verdict = "You are on pace."
    if pace.status == "too-much":
        verdict = f"You are not on pace: there is too much left. {remedies.fewer_topics}"
    elif pace.behind:
        verdict = f"You are behind pace by {counted(pace.behind, 'question')}."
    left = f"Types and cards left: {pace.to_reach} to reach and {pace.to_revise} to revise."
    return [f"{exam} {verdict}", " ".join([left, *_load(pace, day)]), today_in_words(pace, remedies)]


def _load(pace: Pace, day: date) -> list[str]:
    sentences = []
    if pace.per_day:
        sentences.append(f"That takes {counted(pace.per_day, 'question')} a day, {_about(pace.minutes_per_day)}.")
    if pace.days_left > REVISION_DAYS:
        begins, rate = written(day - timedelta(REVISION_DAYS)), counted(pace.per_day_in_revision, "question")
        sentences.append(f"Revision begins on {begins}, at {rate} a day.")
    return sentences


def today_in_words(pace: Pace, remedies: Remedies) -> str:
    if not pace.today:
        return "Today needs no more to keep pace. Any further practice goes to what is due or weak."
    return f"Today needs {counted(pace.today, 'more question')} to keep pace{remedies.today.format(pace.today)}"


def _about(minutes: int) -> str:
    if minutes < 90:
        return f"about {counted(minutes if minutes < 10 else 5 * round(minutes / 5), 'minute')}"
    return f"about {counted(round(minutes / 30) / 2, 'hour')}"
