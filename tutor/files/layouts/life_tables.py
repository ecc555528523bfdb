"""Life tables, with their intervals as ranges and their numbers at risk."""

import re
from bisect import bisect_right
from itertools import pairwise

from solutions.errors import InputError
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, figures, filled, holds_counts, holds_numbers, summed
from tutor.files.layouts.frequencies import frequency
from tutor.files.reading.covariates import is_running
from tutor.files.reading.field_cells import FieldCells, listed_entry
from tutor.files.reading.indicators import is_marked, read_indicator, split_marks

_FIGURE = r"[0-9]*[.·]?[0-9]+"
_INTERVAL = re.compile(
    rf"[\[(]?\s*({_FIGURE})\s*(?:(?:--?|–|—|~|,|;|to)\s*<?\s*({_FIGURE})\s*[\])]?|[-–+]|and over)(?:\s*[a-z]+)?"
)
_LEAVING = words.words("censored censor lost withdrawn withdrawals withdrew withdrawing losses")
_DYING = words.words("deaths died dead dying death events failures")
_STARTING = words.words("risk entering beginning start beg")
_STARTS = words.words("time t year month week age x interval period intervalstarttime")


def life_table(frame: Frame) -> None:
    """For a method that takes each interval's start and end, its events and censored, and the number who enter."""
    if {"start", "end"} <= frame.typed.keys() and "deaths" not in frame.typed and _from_subjects(frame):
        return
    _split_intervals(frame)
    dying = list(filter(holds_counts, frame.mentioning(_DYING))) or frame.headed_by(words.EVENTS - {"x", "y", "r"})
    if "start" not in frame.headed or not (deaths := frame.peek("deaths") or frame.one_of("deaths", dying)):
        return
    frame.claim("deaths", deaths)
    _add_up_censored(frame)
    starting = [c for c in frame.mentioning(_STARTING) if holds_counts(c) and not frame.names.find(c.heading)]
    at_risk = frame.take("entering", words.AT_RISK, words.MAYBE_AT_RISK | words.PEOPLE, fits=holds_counts)
    if at_risk := at_risk or (frame.claim("entering", starting[0]) if len(starting) == 1 else None):
        _check_at_risk(frame, at_risk)
    if at_risk is None or len(filled(at_risk)) < 2:  # so nothing has checked that everyone who leaves is counted
        for column in frame.variables:
            if holds_counts(column) and not (frame.names.find(column.heading) or is_running(column.cells)):
                remedy = "If it does, name all such columns with --column censored=A,B"
                raise frame.doubt(column, "may count some who leave", remedy)


def _add_up_censored(frame: Frame) -> None:
    """Those lost and those withdrawn are often given apart."""
    leaving = [column for column in frame.mentioning(_LEAVING) if "effective" not in column.heading.lower()]
    leaving = frame.found.get("censored") or leaving or frame.headed_by(words.CENSORED)
    if leaving and "censored" not in frame.typed:
        columns = [frame.claim("censored", column) for column in leaving]
        frame.found["censored"] = [figures(columns[0], summed(frame, columns))] if columns[1:] else columns


def _holds_ranges(column: FieldCells) -> bool:
    cells = filled(column)
    return bool(cells) and all(_INTERVAL.fullmatch(cell.lower()) for cell in cells) and not holds_numbers(column)


def _split_intervals(frame: Frame) -> None:
    """An interval with no end of its own runs to the start of the next."""
    if column := frame.one_of("start", list(filter(_holds_ranges, frame.found.get("start") or frame.free))):
        frame.claim("start", column)
        frame.complete("start")
        column = frame.found["start"][0]
        found = [match for cell in column.cells if (match := _INTERVAL.fullmatch(cell.replace("·", ".").lower()))]
        begin, ends = [float(match[1]) for match in found], [float(m[2]) if m[2] else None for m in found]
    elif "end" in frame.headed:
        return
    elif column := frame.peek("start") or frame.take("start", _STARTS, fits=holds_numbers):
        begin, ends = list(frame.numbers(frame.claim("start", column), "non-negative")), [None] * frame.size
    else:
        return
    following = dict(pairwise(sorted(begin)))
    if {end and following[s] - end for s, end in zip(begin, ends, strict=True) if s in following} == {1}:
        ends = [None if end is None else end + 1 for end in ends]
        frame.notes.append(f"{column.where}: in a range such as 0–4 the last unit is whole, so it ends at 5.")
    last = max(begin)
    if ends[begin.index(last)] is None:
        following[last] = last + (last - max(following, default=last - 1))
        frame.notes.append(
            f"The last interval has no end. It was given the length of the one before, to {following[last]:g}."
        )
    frame.found["start"] = [figures(column, begin)]
    frame.found["end"] = [
        figures(column, [following[s] if end is None else end for s, end in zip(begin, ends, strict=True)])
    ]


def _check_at_risk(frame: Frame, column: FieldCells) -> None:
    """A whole column of numbers at risk gives those who enter, and gives or checks the censored."""
    if len(filled(column)) < 2:
        return
    frame.complete("entering", "deaths")
    column = frame.found["entering"][0]
    at_risk, deaths = frame.numbers(column), frame.numbers(frame.found["deaths"][0])
    order = sorted(range(len(at_risk)), key=lambda row: -at_risk[row])
    gone = {row: at_risk[row] - deaths[row] - at_risk[after] for row, after in pairwise(order)}
    if stated := frame.found.get("censored"):
        for row, count in enumerate(summed(frame, stated)):
            if gone.get(row, count) != count:
                cause = f"the next number at risk leaves {gone[row]:g} censored here, but the table has {count:g}"
                raise column.error(row, cause, f"Correct it, or use --ignore {column.option} and --set entering=N.")
    elif "censored" not in frame.typed:
        frame.found["censored"] = [figures(column, [gone.get(row, 0) for row in range(len(at_risk))])]
        frame.notes.append("The censored were found from the numbers at risk, with none in the last interval.")
    frame.found["entering"] = [column.only(order[:1])]


def _from_subjects(frame: Frame) -> bool:
    """Count a row for each subject into the intervals that were typed."""
    time = frame.take("time", words.words("time times t survivaltime followup futime duration days weeks months years"))
    if time is None:
        return False
    event = frame.take("deaths", words.words("event status death died dead"))
    count = frequency(frame)
    frame.complete("time", "deaths", "count")
    time = frame.found.pop("time")[0]
    if event:
        events = read_indicator("event", frame.found["deaths"][0], frame.code("event", event.heading), frame.notes)
    elif any(map(is_marked, time.cells)):
        time, events = split_marks(time)
    else:
        raise InputError(f"{frame.table.name} has no column of events. Name one with --column event=HEADING.")
    counts = frame.numbers(frame.found.pop("count")[0]) if count else [1] * len(events)
    starts, ends = (frame.numbers(frame.typed[name][0], "non-negative") for name in ("start", "end"))
    tallies, order = {side: [0.0] * len(starts) for side in (1, 0)}, sorted(range(len(starts)), key=starts.__getitem__)
    for row, (t, died, number) in enumerate(zip(frame.numbers(time, "non-negative"), events, counts, strict=True)):
        if t < min(starts):
            raise time.error(row, "this is before the first interval")
        if t < max(ends):
            tallies[died][order[bisect_right(order, t, key=starts.__getitem__) - 1]] += number
    like = listed_entry("", (), frame.table.name)
    for name, values in (("deaths", tallies[1]), ("censored", tallies[0]), ("entering", [sum(counts)])):
        frame.found[name] = [figures(like, values)]
    frame.notes.append("Counted the subjects into the intervals, each of which holds its start but not its end.")
    frame.collapsed = True
    return True
