"""Counts that stand side by side, as events and totals or as cases and controls, turned into a row for each count."""

from collections.abc import Mapping, Sequence
from operator import gt, sub

from tutor.files.cells import heading_key, quoted
from tutor.files.layouts import words
from tutor.files.layouts.frame import (
    Frame,
    figures,
    holds_codes,
    holds_counts,
    is_counter,
    summed,
    tell_rows_apart,
)
from tutor.files.layouts.sides import are_opposites
from tutor.files.reading.field_cells import FieldCells
from tutor.files.reading.numbers import rough_numbers


def melt_counts(frame: Frame, counts: Mapping[str, FieldCells], heading: str = "") -> FieldCells:
    """Make these columns one, `count`, beside a column of their labels, which is returned and is free."""
    (count,) = frame.melt([list(counts.values())])
    frame.found["count"] = [count]
    return frame.add_headings(count, list(counts), heading)


def events_out_of(frame: Frame, role: str) -> bool:
    """Make a yes/no column and `count` from the events and either the totals or those without, if there are such."""
    counted = [column for column in frame.variables if holds_counts(column)]
    rest = [column for column in counted if words.is_one_of(column.heading, words.NON_EVENTS)]
    totals = [] if are_yes_and_no(frame) else [c for c in counted if words.is_one_of(c.heading, words.TOTAL)]
    totals = frame.found.get("total") or [column for column in totals if column.origin] or totals
    if named := frame.found.get("events") or frame.found.get(role):
        others = [column for column in counted if column not in totals and not holds_codes(column)]
        rest = rest or [column for column in others if are_opposites([named[0].heading, column.heading])]
    events = named or _likeliest(frame, role, [column for column in counted if column not in (*rest, *totals)], totals)
    if "count" in frame.found or len(events) != 1 or not (rest or totals) or not holds_counts(events[0]):
        return False
    if not {"events", "total"} & frame.found.keys() and _is_indicator(frame, role, events[0], [*rest, *totals]):
        return False

    frame.found.pop(role, None)
    frame.sources.pop(role, None)
    frame.claim("events", events[0])
    frame.sources["events"] = [events[0].name]
    for key, columns in (("non-events", rest), ("total", totals)):
        if column := frame.one_of(key, columns):
            frame.claim(key, column)
    if frame.names.counts_missing:
        _find_missing(frame)
    frame.complete("events", "non-events", "total", "missing")
    frame.claim(role, melt_counts(frame, _outcome_counts(frame)))
    del frame.sources[role]
    return True


def _find_missing(frame: Frame) -> None:
    """Add up every kind of loss, or take those followed from the total. No count may be left unexplained."""
    lost = frame.found.get("missing") or [frame.claim("missing", column) for column in frame.headed_by(words.UNKNOWN)]
    if lost:
        frame.found["missing"] = [figures(lost[0], summed(frame, lost))]
    if "total" in frame.found and (followed := frame.take("followed", words.FOLLOWED)):
        gaps = map(sub, frame.numbers(frame.found["total"][0]), frame.numbers(frame.found.pop("followed")[0]))
        frame.found["missing"] = [figures(followed, gaps)]
    for column in [column for column in frame.variables if holds_counts(column) and not holds_codes(column)]:
        remedy = f"If it does, name all such columns, as in --column missing={column.option}"
        raise frame.doubt(column, "may count some whose outcome is missing", remedy)


def _outcome_counts(frame: Frame) -> dict[str, FieldCells]:
    """Those with the outcome, without it and unknown, which must make up any total that is given."""
    keys = {"events": "1", "non-events": "0", "missing": ""}
    counts = {level: frame.found.pop(key)[0] for key, level in keys.items() if key in frame.found}
    if "total" in frame.found:
        total = frame.found.pop("total")[0]
        left = [n - sum(parts) for n, *parts in zip(*map(frame.numbers, (total, *counts.values())), strict=True)]
        for row, number in enumerate(left):
            if number < 0 or (number and "0" in counts):
                cause = f"the total, {quoted(total.cells[row])}, does not agree with the counts beside it"
                raise total.error(row, cause, f"Correct it, or leave the column out with --ignore {total.option}.")
        counts.setdefault("0", figures(total, left))
    return counts


def are_yes_and_no(frame: Frame) -> bool:
    """Y and N, unlike y and n, are no successes and trials."""
    return {"Y", "N"} <= {column.heading for column in frame.columns} and not frame.names.spread


def _likeliest(frame: Frame, role: str, figures: list[FieldCells], totals: Sequence[FieldCells]) -> list[FieldCells]:
    """A word is good evidence of the events. A letter, or being the only figure left, is so only in a printed table."""
    headed = [column for column in figures if words.is_one_of(column.heading, words.EVENTS)]
    worded = [column for column in headed if len(heading_key(column.heading)) > 1]
    if sure := [column for column in headed if column.origin] or worded:  # the first were found for each arm
        return sure
    if frame.names.spread:
        return [own] if (own := frame.peek(role)) else [c for c in headed if heading_key(c.heading) != "x"] or headed
    sized = bool(totals) and (totals[0].named or words.is_one_of(totals[0].heading, words.SIZE))
    only = [c for c in figures if sized and len(figures) == 1 and not holds_codes(c) and is_within(c, totals[0])]
    labels = [c for c in frame.columns if c not in (*(headed or only), *totals) and not is_counter(c)]
    return (headed or only) if tell_rows_apart(labels) else []


def is_within(part: FieldCells, whole: FieldCells) -> bool:
    return not any(map(gt, rough_numbers(part.cells), rough_numbers(whole.cells)))


def _is_indicator(frame: Frame, role: str, events: FieldCells, beside: Sequence[FieldCells]) -> bool:
    """`case` of 1 and 0 beside `n` is an outcome with its frequency, and not so many cases out of n."""
    if role in map(heading_key, frame.codes):
        return True
    if not holds_codes(events):
        return False
    others = [column for column in frame.columns if column not in (events, *beside) and not is_counter(column)]
    key = heading_key(events.heading)
    is_plural = key.endswith("s") and key in words.EVENTS - {"success"} and not all(map(holds_codes, beside))
    return not (is_plural and tell_rows_apart(others) and is_within(events, beside[0]))
