"""Counts that stand side by side, as events and totals or as cases and controls, turned into a row for each count."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from operator import gt

from solutions.errors import InputError
from tutor.files.cells import heading_key, quoted
from tutor.files.layouts import words
from tutor.files.layouts.frame import (
    HEADINGS,
    Frame,
    figures,
    holds_codes,
    holds_counts,
    holds_numbers,
    is_counter,
    tell_rows_apart,
)
from tutor.files.layouts.sides import is_negated, side
from tutor.files.reading.field_cells import FieldCells, joined, some
from tutor.files.reading.numbers import rough_numbers

_DERIVED = words.words("percent percentage pct risk proportion rate prop p odds or rr")


def melt_counts(frame: Frame, counts: Mapping[str, FieldCells], heading: str = "") -> FieldCells:
    """Make these columns one, `count`, beside a column of their labels, which is returned and is free."""
    size, columns = frame.size, list(counts.values())
    frame.free = [column for column in frame.free if column not in columns]
    frame.keep([row for row in range(size) for _ in counts])
    order = [row + size * i for row in range(size) for i in range(len(counts))]
    frame.found["count"] = [count := joined(columns).only(order)]
    where = f"{frame.table.name}, headings"
    frame.free.append(replace(count, heading=heading, cells=[*counts] * size, where=where, origin=HEADINGS))
    return frame.free[-1]


def events_out_of(frame: Frame, role: str) -> bool:
    """Make a yes/no column and `count` from the events and either the totals or those without, if there are such."""
    counted = [] if are_yes_and_no(frame) else [column for column in frame.variables if holds_counts(column)]
    rest = [column for column in counted if words.is_one_of(column.heading, words.NON_EVENTS)]
    totals = frame.found.get("total") or [column for column in counted if words.is_one_of(column.heading, words.TOTAL)]
    events = frame.found.get("events") or frame.found.get(role)
    events = events or _likeliest(frame, role, [column for column in counted if column not in (*rest, *totals)], totals)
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
        frame.take("missing", words.UNKNOWN)
    frame.complete("events", "non-events", "total", "missing")
    frame.claim(role, melt_counts(frame, _outcome_counts(frame)))
    del frame.sources[role]
    return True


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
    return {"Y", "N"} <= {column.heading for column in frame.free} and not frame.names.spread


def _likeliest(frame: Frame, role: str, figures: list[FieldCells], totals: Sequence[FieldCells]) -> list[FieldCells]:
    """A word is good evidence of the events. A letter, or being the only figure left, is so only in a printed table."""
    headed = [column for column in figures if words.is_one_of(column.heading, words.EVENTS)]
    if worded := [column for column in headed if len(heading_key(column.heading)) > 1]:
        return worded
    if frame.names.spread:
        return [own] if (own := frame.peek(role)) else [c for c in headed if heading_key(c.heading) != "x"] or headed
    sized = bool(totals) and (totals[0].named or words.is_one_of(totals[0].heading, words.SIZE))
    only = (
        figures
        if sized and len(figures) == 1 and not holds_codes(figures[0]) and _is_within(figures[0], totals[0])
        else []
    )
    labels = [
        column for column in frame.columns if column not in (*(headed or only), *totals) and not is_counter(column)
    ]
    return (headed or only) if tell_rows_apart(labels) else []


def _is_within(part: FieldCells, whole: FieldCells) -> bool:
    return not any(map(gt, rough_numbers(part.cells), rough_numbers(whole.cells)))


def _is_indicator(frame: Frame, role: str, events: FieldCells, beside: Sequence[FieldCells]) -> bool:
    """`case` of 1 and 0 beside `n` is an outcome with its frequency, and not so many cases out of n."""
    if role in map(heading_key, frame.codes):
        return True
    if not holds_codes(events):
        return False
    others = [column for column in frame.columns if column not in (events, *beside) and not is_counter(column)]
    is_plural = heading_key(events.heading).endswith("s") and words.is_one_of(
        events.heading, words.EVENTS - {"success"}
    )
    return not (is_plural and tell_rows_apart(others) and _is_within(events, beside[0])) or all(
        map(holds_codes, beside)
    )


def levels_across(frame: Frame, roles: Sequence[str]) -> FieldCells | None:
    """If the headings are the values of a factor, as Cases and Controls are, make a column of them."""
    if "count" in frame.found:
        return None
    counted = [c for c in frame.variables if holds_counts(c) and not words.is_one_of(c.heading, _DERIVED)]
    sizes = ("all",) if are_yes_and_no(frame) else ("all", "n")
    sums = [column for column in counted if words.is_total(column.heading) or heading_key(column.heading) in sizes]
    counted = [column for column in counted if column not in sums and "%" not in column.heading]
    pairs = [list(pair) for pair in combinations(counted, 2) if _are_opposed(*pair, roles)]
    labels = [c for c in frame.columns if c not in frame.free or not (holds_numbers(c) or is_counter(c))]
    labels = labels or [column for column in frame.free[:1] if not column.heading]
    counted = [column for column in counted if column not in labels]
    is_table = tell_rows_apart(labels) and len(counted) > 1 and not any(map(holds_codes, counted))
    if (
        is_table
        and not frame.headed_by(words.FREQUENCY)
        and (len(pairs) != 1 or frame.size == 2 or frame.headed_by(words.UNKNOWN))
    ):
        chosen = counted
    elif len(pairs) == 1:
        chosen = pairs[0]
    else:
        return None
    if len({column.heading for column in chosen}) < len(chosen) or not all(column.heading for column in chosen):
        return None
    for events, other in permutations(chosen if roles and len(chosen) == 2 and not (pairs or sums) else (), 2):
        if words.is_one_of(events.heading, words.EVENTS) and _is_within(events, other) and not frame.codes:
            raise InputError(
                f"{other.where} may count everyone, or only those who are not under {events.name}.\n"
                f"For the first, use --column total={other.option}. For the second, --code outcome={events.heading}."
            )
    for column in sums:
        frame.leave(column, "totals")
    frame.notes.append(f"Read the columns {some(column.heading for column in chosen)} as counts.")
    return melt_counts(frame, {column.heading: column for column in chosen}, chosen[0].span)


def _are_opposed(first: FieldCells, second: FieldCells, roles: Sequence[str]) -> bool:
    """Both headings must speak: beside `exposed`, a column `age` is not the unexposed."""
    headings, codes = [first.heading, second.heading], holds_codes(first) + holds_codes(second)
    if codes == 2 or (codes and len(first.cells) > 4):
        return False
    stems = [set(words.tokens(heading)) - words.NEGATION for heading in headings]
    if stems[0] == stems[1] and is_negated(first.heading) != is_negated(second.heading):
        return True
    return any({side(heading, role) for heading in headings} == {0, 1} for role in roles)
