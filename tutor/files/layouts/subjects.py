"""A row for each subject, or for each kind of subject: frequencies, entry times and matched sets."""

import re
from collections import Counter

from solutions.errors import InputError
from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.arms import melt_arms, split_pairs
from tutor.files.layouts.frame import Frame, filled, holds_codes, holds_numbers, is_counter
from tutor.files.layouts.frequencies import frequency, repeat_rows
from tutor.files.layouts.outcomes import events_out_of, levels_across
from tutor.files.layouts.risk_tables import risk_table
from tutor.files.layouts.samples import groups_side_by_side
from tutor.files.reading.field_cells import FieldCells
from tutor.files.reading.numbers import rough_numbers

SMALL_SETS = 25
"""Strata of this average size or less are matched sets. Larger ones can be a covariate."""


def subject_rows(frame: Frame) -> None:
    names = frame.names
    if groups_side_by_side(frame):
        return
    if names.time and names.time.name == "time":
        if names.group and not {"time", "event", "group"} <= frame.headed and not frame.found:
            _groups_across(frame)
        if frame.is_plain and "time" not in frame.headed:
            return  # the method's other form
        _time_scale(frame)
        risk_table(frame)
    elif names.spread and "outcome" in names.fields:
        split_pairs(frame)
        if (
            not events_out_of(frame, "outcome")
            and "outcome" not in frame.headed
            and (across := levels_across(frame, ["outcome"]))
        ):
            frame.claim("outcome", across)
        if "pair" in names.fields:
            _matched_sets(frame)
    if frequency(frame) and "count" not in names.fields:
        repeat_rows(frame)
    _note_repeats(frame)


def _groups_across(frame: Frame) -> None:
    """Each group has columns of its own, as in `time, n1, d1, n2, d2`."""
    if "group" not in frame.headed and (across := melt_arms(frame)):
        frame.claim("group", across)
        melted = [column.cells for column in frame.free if column.origin]
        frame.keep([row for row in range(frame.size) if any(cells[row] for cells in melted)])


def _headed(frame: Frame, pattern: re.Pattern[str]) -> list[FieldCells]:
    return [column for column in frame.free if pattern.fullmatch(heading_key(column.heading)) and any(column.cells)]


def _time_scale(frame: Frame) -> None:
    """Settle which columns are the time and the entry."""
    stops = [column for column in _headed(frame, words.EXIT) if holds_numbers(column)]
    starts = [column for column in _headed(frame, words.ENTRY) if holds_numbers(column)]
    numbered = frame.headed_by(words.words("time1 t1")), frame.headed_by(words.words("time2 t2"))
    if all(numbered) and "time" not in frame.headed:  # as R's Surv(time1, time2, event) is often written
        starts, stops = starts or numbered[0], stops or numbered[1]
    time = None if "time" in frame.typed else _time(frame, stops)
    if time is None and "time" not in frame.typed:
        return
    stops = [column for column in stops if column in frame.free and time and column.cells != time.cells]
    entry = frame.found.get("entry", [None])[0]
    if entry is None and "entry" not in frame.typed:
        entry = frame.one_of("entry", [column for column in starts if _is_entry(frame, column, time, stops)])
    if entry is None:
        return
    if "entry" in frame.names.fields:
        frame.claim("entry", entry)
        if any(rough_numbers(entry.cells)):
            otherwise = f" If not, use --ignore {entry.option}." * (not entry.named)
            frame.notes.append(f"Each row is at risk only after its {entry.name} (delayed entry).{otherwise}")
    elif any(rough_numbers(entry.cells)):
        remedy = "For delayed entry, use kaplan-meier, greenwood, nelson-aalen, log-rank or cox-fit"
        raise frame.doubt(entry, "holds entry times, which this type cannot allow for", remedy)
    else:
        frame.claim("entry", entry)
        del frame.found["entry"]


def _time(frame: Frame, stops: list[FieldCells]) -> FieldCells | None:
    """`year` is as often a date as a length of time, so it gives way to any other candidate."""
    if "time" not in frame.found:
        for column in frame.headed_by(words.words("year years")):
            if all(1800 < value < 2200 for value in rough_numbers(column.cells) if value == value):
                frame.leave(column, "calendar years")
    time = frame.peek("time")
    is_unit = time is not None and not time.named and heading_key(time.heading) in ("day", "week", "month", "year")
    if (time is None or is_unit) and (stop := frame.one_of("time", stops)):
        return frame.claim("time", stop)
    rivals = (
        [c for c in frame.variables if c is not time and holds_numbers(c) and len(filled(c)) > 3] if is_unit else []
    )
    rivals = [c for c in rivals if not frame.names.find(c.heading) and not words.is_one_of(c.heading, _NOT_TIMES)]
    if time and rivals and heading_key(time.heading) == "year":
        raise InputError(
            f"{time.where} may be a date, and not the length of follow-up.\n"
            f"Say which column is the time, as in --column time={rivals[0].option} or --column time={time.option}."
        )
    return time and frame.claim("time", time)


_NOT_TIMES = words.FREQUENCY | words.AT_RISK | words.MAYBE_AT_RISK | words.CENSORED | words.EVENTS | {"age"}


def _is_entry(frame: Frame, column: FieldCells, time: FieldCells | None, stops: list[FieldCells]) -> bool:
    """Not if it is on another scale, as an age or a date of entry is beside a length of follow-up."""
    if time is None:
        return True
    entries, times = rough_numbers(column.cells), rough_numbers(time.cells)
    for stop in stops:
        lengths = (end - start for start, end in zip(entries, rough_numbers(stop.cells), strict=True))
        if all(not abs(length - t) > 0.011 for length, t in zip(lengths, times, strict=True)):
            frame.notes.append(
                f"{time.name} is {stop.name} less {column.name}, and was used as it stands. For delayed entry, "
                f"use --column time={stop.option}."
            )
            return False
    is_age = "age" in heading_key(column.heading)
    if is_age and "age" not in heading_key(time.heading) and not words.EXIT.fullmatch(heading_key(time.heading)):
        return False
    late = sum(entry > t for entry, t in zip(entries, times, strict=True))
    if late > max(1, 0.15 * len(times)):
        frame.notes.append(f"{column.name} is often later than {time.name}, so it was not taken for delayed entry.")
        return False
    if stops:
        remedy = f"For (start, stop] data, use --column time={stops[0].option}"
        raise frame.doubt(column, f"and {stops[0].name} may give the time at risk, instead of {time.name}", remedy)
    return True


def _matched_sets(frame: Frame) -> None:
    """Many small groups, each with a case and a control, are matched sets, and must not become a covariate."""
    outcome = frame.peek("outcome")
    if outcome is None or "pair" in frame.found or "pair" in frame.typed:
        return
    matching = []
    for column in frame.free:
        said = words.tokens(column.heading)
        if column is outcome or not (is_counter(column) or words.MATCHED_SET.intersection([*said, "".join(said)])):
            continue
        sets, mixed = (
            Counter(column.cells),
            Counter(label for label, _ in set(zip(column.cells, outcome.cells, strict=True))),
        )
        small = len(sets) > 2 and frame.size <= SMALL_SETS * len(sets) and "count" not in frame.found
        if small and sum(sides > 1 for sides in mixed.values()) > 0.7 * len(sets) and not holds_codes(column):
            matching.append(column)
    headed = [column for column in matching if words.is_one_of(column.heading, words.MATCHED_SET)]
    if pair := frame.peek("pair") or frame.one_of("pair", headed):
        frame.claim("pair", pair)
        frame.notes.append(f"The matched sets are given by {pair.name}. If there are none, use --ignore {pair.option}.")
        for column in matching:
            if column is not pair:
                frame.leave(column, "another matching")
    elif matching:
        raise frame.doubt(matching[0], "may give matched sets", f"If it does, use --column pair={matching[0].option}")


def _note_repeats(frame: Frame) -> None:
    if not frame.found.keys() & {"entry", "pair", "count"}:
        for column in frame.free:
            if column.heading and is_counter(column) and len(set(column.cells)) < len(column.cells):
                frame.notes.append(f"{column.where} repeats, but each row was taken as a separate subject.")
