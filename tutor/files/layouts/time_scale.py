"""Which columns of survival data are the time and the entry."""

import re
from operator import le, lt

from solutions.errors import InputError
from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, filled, holds_codes, holds_numbers
from tutor.files.reading.field_cells import FieldCells
from tutor.files.reading.numbers import rough_numbers

_NOT_TIMES = words.FREQUENCY | words.AT_RISK | words.MAYBE_AT_RISK | words.CENSORED | words.EVENTS | {"age"}


def time_scale(frame: Frame) -> None:
    starts, stops = _headed(frame, words.ENTRY), _headed(frame, words.EXIT)
    first, second = ([c for c in frame.columns if heading_key(c.heading) in (f"t{i}", f"time{i}")] for i in (1, 2))
    if first and second and first[0] in frame.free and not (starts or stops):  # or they may be two lifetimes
        begun, ended = rough_numbers(first[0].cells), rough_numbers(second[0].cells)
        if 0 in begun and all(map(lt, begun, ended)):
            starts, stops = first, [column for column in second if column in frame.free]
    time = None if "time" in frame.typed else _time(frame, stops)
    if (time is None and "time" not in frame.typed) or "entry" in frame.typed:
        return
    stops = [column for column in stops if time and column.cells != time.cells]
    entry = frame.take("entry") or frame.one_of("entry", [c for c in starts if _is_entry(frame, c, time, stops)])
    if entry is None:
        _check_for_start(frame, time)
        return
    is_late = any(rough_numbers(entry.cells))
    if "entry" not in frame.names.fields and is_late:
        remedy = "For delayed entry, use kaplan-meier, greenwood, nelson-aalen, log-rank or cox-fit"
        raise frame.doubt(entry, "holds entry times, which this type cannot allow for", remedy)
    if "entry" not in frame.names.fields:
        frame.leave(entry, "always 0")
        return
    frame.claim("entry", entry)
    if is_late:
        otherwise = f" If not, use --ignore {entry.option}." * (not entry.named)
        frame.notes.append(f"Each row is at risk only after its {entry.name} (delayed entry).{otherwise}")


def _check_for_start(frame: Frame, time: FieldCells | None) -> None:
    """A time that is called a stop has a start, which may be any column that is always earlier."""
    if time and words.EXIT.fullmatch(heading_key(time.heading)):
        for column in [c for c in frame.variables if holds_numbers(c) and not holds_codes(c)]:
            if not frame.names.find(column.heading) and all(map(le, *map(rough_numbers, (column.cells, time.cells)))):
                remedy = f"If it does, use --column entry={column.option}"
                raise frame.doubt(column, f"is never after {time.name}, and may hold entry times", remedy)


def _headed(frame: Frame, pattern: re.Pattern[str]) -> list[FieldCells]:
    return [column for column in frame.free if pattern.fullmatch(heading_key(column.heading)) and holds_numbers(column)]


def _are_years(column: FieldCells) -> bool:
    return all(1800 < value < 2200 for value in rough_numbers(column.cells) if value == value)


def _time(frame: Frame, stops: list[FieldCells]) -> FieldCells | None:
    """`year` is as often a date as a length of time, so it gives way to any other candidate."""
    for column in () if "time" in frame.found else frame.headed_by(words.words("year years")):
        if holds_numbers(column) and _are_years(column):
            frame.leave(column, "calendar years")
    time = frame.peek("time")
    unit = heading_key(time.heading) if time and not time.named else ""
    if (time is None or unit in ("day", "week", "month", "year")) and (stop := frame.one_of("time", stops)):
        return frame.claim("time", stop)
    is_month = time and unit == "month" and len(time.cells) > 36 and filled(time) == set(map(str, range(1, 13)))
    for rival in frame.variables if unit == "year" or is_month else ():
        is_known = frame.names.find(rival.heading) or words.is_one_of(rival.heading, _NOT_TIMES)
        if time and not is_known and holds_numbers(rival) and len(filled(rival)) > 3:
            raise InputError(
                f"{time.where} may be a date, and not the length of follow-up.\n"
                f"Say which column is the time, as in --column time={rival.option} or --column time={time.option}."
            )
    return time and frame.claim("time", time)


def _is_entry(frame: Frame, column: FieldCells, time: FieldCells | None, stops: list[FieldCells]) -> bool:
    """Not if it is on another scale, as an age or a date of entry is beside a length of follow-up."""
    if time is None or words.EXIT.fullmatch(heading_key(time.heading)):
        return True
    entries, times = rough_numbers(column.cells), rough_numbers(time.cells)
    for stop in stops[:1]:
        lengths = (end - start for start, end in zip(entries, rough_numbers(stop.cells), strict=True))
        is_length = sum(abs(length - t) > 0.011 for length, t in zip(lengths, times, strict=True)) <= len(times) / 20
        if _are_years(column) or (is_length and (time.named or not any(entries))):
            frame.notes.append(
                f"{time.name} was used as it stands. For delayed entry, use --column time={stop.option}."
            )
            return False
        remedy = f"For delayed entry, use --column time={stop.option}"
        raise frame.doubt(column, f"and {stop.name} may give the time at risk, in place of {time.name}", remedy)
    if "age" in heading_key(column.heading) and "age" not in heading_key(time.heading):
        return False
    if sum(entry > t for entry, t in zip(entries, times, strict=True)) > max(1, 0.15 * len(times)):
        frame.notes.append(f"{column.name} is often later than {time.name}, so it was not taken for delayed entry.")
        return False
    return True
