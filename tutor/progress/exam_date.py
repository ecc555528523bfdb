"""Reading the date of a student's exam."""

from datetime import date, timedelta

from solutions.errors import InputError
from tutor.files.reading.dates import possible_dates

FURTHEST_YEARS = 10


def read_exam_date(text: str, today: date) -> date:
    """Today or later. The day and the month are never guessed."""
    days = sorted(set(possible_dates(text).values()))
    if not days:
        example = today + timedelta(weeks=8)
        raise InputError(
            f"{text[:40]!r} is not a date. Give the year in full, as in {example} or '{written(example)}'."
        )
    if len(days) > 1:
        first, second = days
        raise InputError(f"{text[:40]!r} could be {written(first)} or {written(second)}. Write {first} or {second}.")
    if days[0] < today:
        raise InputError(f"{written(days[0])} has passed. Give the date of your next exam.")
    if days[0].year > today.year + FURTHEST_YEARS:
        raise InputError(f"{written(days[0])} is more than {FURTHEST_YEARS} years away. Check the year.")
    return days[0]


def written(day: date) -> str:
    return f"{day.day} {day:%B} {day.year}"
