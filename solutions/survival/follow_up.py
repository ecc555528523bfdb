"""Survival times and event indicators from dates."""

from collections.abc import Sequence
from datetime import date

from solutions.blocks import Items, Table
from solutions.errors import DataError
from solutions.figures import Axis, Plot, Series
from solutions.survival.sample import EVENT
from solutions.working import COUNT, POSITIVE, Field, Method, Rows, Working
from solutions.working.display import counted, fixed

DAYS_IN = {"days": 1, "weeks": 7, "months": 365.25 / 12, "years": 365.25}
FIELDS = (
    Field("subject", "label", "each subject's name or number", "column", optional=True, synonyms=("id", "patient")),
    Field("entry", "date", "the date of each subject's time origin", "column", synonyms=("datein", "start", "origin")),
    Field("exit", "date", "the date of the event or last contact", "column", synonyms=("dateout", "end", "last seen")),
    EVENT,
    Field("earlier", "date", "an earlier date on record, which is not the time origin", "column", optional=True),
    Field("closed", "date", "the date on which follow-up ends for everyone", optional=True),
    Field("unit", "option", "the unit of time", default="days", options=tuple(DAYS_IN)),
    Field("at", "non-negative", "a time at which to count those at risk", optional=True),
)
MOST_DRAWN = 25
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def solve(w: Working) -> None:
    entry, left = ([date.fromisoformat(day) for day in w[name]] for name in ("entry", "exit"))
    closed = date.fromisoformat(w["closed"]) if w["closed"] else max(left)
    for row, (start, end) in enumerate(zip(entry, left, strict=True)):
        if end < start:
            raise DataError("exit", f"{end} is before the date of entry, {start}", row)
        if closed < start:
            raise DataError("entry", f"{start} is after follow-up closed on {closed}; leave this subject out", row)
    rows = Rows("Subject", w["subject"] or [str(i + 1) for i in range(len(entry))], "subject {}", ledger=True)
    w.show(lambda: _dates(w, rows), *[f"Follow-up closed on {closed}."] * bool(w["closed"]))
    _times(w, rows, entry, left, closed)

    seen = [int(event and day <= closed) for event, day in zip(w["event"], left, strict=True)]
    w.step("indicator", lambda: seen, COUNT, r"\delta_i", "each subject's event indicator", rows=rows)
    w.why("The indicator is 1 if the event was seen during follow-up. If follow-up ended in any other way, it is 0.")
    w.mistake("reversed", "1 - indicator", "That is the wrong way round: 1 marks an event, and 0 a censored time.")
    w.mistake(
        "event_after_close", "event", "An event after follow-up has closed is not counted. That time is censored."
    )
    w.mistake(
        "losses_as_events",
        lambda: [int(event or day < closed) for event, day in zip(seen, left, strict=True)],
        "Someone who leaves early without the event is censored, not counted as an event.",
    )
    w.show(lambda: _plot(w))
    w.summary = f"{counted(len(entry), 'subject')}, {counted(sum(seen), 'event')}"
    _summaries(w)


def _times(w: Working, rows: Rows, entry: Sequence[date], left: Sequence[date], closed: date) -> None:
    """Months are counted on the calendar if every date falls on the same day of one, and otherwise as 1/12 year."""
    unit, ends = w["unit"], [min(day, closed) for day in left]
    by_calendar = unit == "months" and len({day.day for day in (*entry, *ends)}) == 1

    def between(starts: Sequence[date], stops: Sequence[date]) -> list[float]:
        pairs = zip(starts, stops, strict=True)
        if by_calendar:
            return [12 * (b.year - a.year) + b.month - a.month for a, b in pairs]
        return [(b - a).days if unit == "days" else (b - a).days / DAYS_IN[unit] for a, b in pairs]

    quantity = COUNT if by_calendar or unit == "days" else POSITIVE
    w.step("time", lambda: between(entry, ends), quantity, "t_i", f"each subject's time, in {unit}", rows=rows)
    w.why(
        "Each subject's clock starts at their own time origin. It stops at the event, at the last contact or when "
        "follow-up closes, whichever comes first."
        + ("" if quantity is COUNT else f" A {unit[:-1]} is taken as {fixed(DAYS_IN[unit])} days.")
    )
    w.print_as(lambda: _spans(w, rows, entry, ends))
    w.mistake(
        "calendar_time",
        lambda: between([min(entry)] * len(entry), ends),
        "That starts every clock when the study began. Each subject's time runs from their own time origin.",
    )
    if w["earlier"]:
        w.mistake(
            "wrong_origin",
            lambda: between([date.fromisoformat(day) for day in w["earlier"]], ends),
            "That starts the clock at the earlier date. The time origin is the moment from which the study measures.",
        )
    w.mistake("event_after_close", lambda: between(entry, left), "Time after follow-up has closed is not counted.")
    w.mistake(
        "followed_to_close",
        lambda: between(entry, [end if event else closed for end, event in zip(ends, w["event"], strict=True)]),
        "Someone who leaves early is censored at their last contact, since nothing is known of them after it.",
    )
    if quantity is COUNT:
        w.mistake("both_ends_counted", "time + 1", f"That counts the first {unit[:-1]} as 1. The clock starts at 0.")


def _summaries(w: Working) -> None:
    unit, time = w["unit"], w["time"]
    w.step("person_time", "sum(time)", w.steps["time"].quantity, "Y", f"the total follow-up, in person-{unit}")
    w.why("Everyone adds the time for which they were followed, whether or not it ended in the event.")
    w.mistake("censored_dropped", "sum(time * indicator)", "The censored were at risk too, until they were censored.")
    w.step("events", "sum(indicator)", COUNT, "D", "the number of events")
    w.why("Count the events.")
    w.mistake("censored_as_deaths", lambda: len(time), "That counts censored times as events.")
    w.step("rate", "100 * events / person_time", POSITIVE, r"\hat\lambda", f"the rate per 100 person-{unit}")
    w.why("A rate is the number of events divided by the total time at risk.")
    w.mistake("risk_for_rate", f"100 * events / {len(time)}", "That divides by the number of people, not their time.")

    at = round(sorted(time)[len(time) // 2]) if w["at"] is None else w["at"]
    w.constant("reading_time", at, "t")
    w.step("at_risk", lambda time: sum(t >= at for t in time), COUNT, "r", f"the number at risk at time {fixed(at)}")
    w.why(f"With every clock starting at 0, count the times, censored or not, that are {fixed(at)} or more.")
    w.mistake(
        "censored_never_removed",
        lambda time, indicator: sum(t >= at or not e for t, e in zip(time, indicator, strict=True)),
        "That keeps censored subjects in the risk set. They leave it once their time has passed.",
    )


def in_words(day: date, month_only: bool) -> str:
    return f"{day.day} " * (not month_only) + f"{MONTHS[day.month - 1]} {day.year}"


def monthly(w: Working) -> bool:
    """Whether the data says no more than the month of each date."""
    days = (*w["entry"], *w["exit"], *filter(None, [w["closed"]]))
    return w["unit"] == "months" and all(date.fromisoformat(day).day == 1 for day in days)


def _spans(w: Working, rows: Rows, entry: Sequence[date], ends: Sequence[date]) -> list[Items]:
    month_only = monthly(w)
    spans = [
        f"Subject {name}: from {in_words(start, month_only)} to {in_words(end, month_only)}"
        + ", when follow-up closed" * (w["closed"] is not None and end == date.fromisoformat(w["closed"]))
        for name, start, end in zip(rows.labels[:10], entry, ends, strict=False)
    ]
    return [Items(spans + ["and so on"] * (len(entry) > len(spans)))]


def _dates(w: Working, rows: Rows) -> Table:
    body = zip(map(str, rows.labels), w["entry"], w["exit"], map(str, w["event"]), strict=True)
    return Table(["Subject", "Entry", "Exit", "Event"], list(body))


def _plot(w: Working) -> list[Plot]:
    if len(w["time"]) > MOST_DRAWN:
        return []
    ends = list(zip(w["time"], range(1, len(w["time"]) + 1), w["indicator"], strict=True))
    series = [Series([0, t], [row, row], "guide") for t, row, _ in ends]
    for event in (1, 0):
        if marked := [(t, row) for t, row, e in ends if e == event]:
            x, y = zip(*marked, strict=True)
            series.append(Series(x, y, "points", "event") if event else Series(x, y, "ticks"))
    description = "A line for each subject, from their own time origin to an event (a dot) or censoring (a tick)."
    return [Plot(series, Axis(f"Time ({w['unit']})"), Axis("Subject", (len(ends) + 0.5, 0.5)), description)]


METHOD = Method(FIELDS, solve)
