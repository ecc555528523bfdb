"""A table as a paper prints it, whose headings are the values of a factor."""

from itertools import combinations, permutations

from solutions.errors import InputError
from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, holds_codes, holds_counts, holds_numbers, is_counter, tell_rows_apart
from tutor.files.layouts.outcomes import are_yes_and_no, is_within, melt_counts
from tutor.files.layouts.sides import are_opposites
from tutor.files.reading.field_cells import FieldCells, some


def levels_across(frame: Frame, *, two_sided: bool = True) -> FieldCells | None:
    """Make a free column of the headings, such as Cases and Controls, beside one of the counts, and return it."""
    if "count" in frame.found or frame.headed_by(words.FREQUENCY - words.PEOPLE):
        return None
    counted = [
        c for c in frame.variables if holds_counts(c) and heading_key(c.heading) not in ("risk", "p", "or", "rr")
    ]
    sizes = ("all",) if are_yes_and_no(frame) else ("all", "n")
    sums = [column for column in counted if words.is_total(column.heading) or heading_key(column.heading) in sizes]
    labels = [c for c in frame.columns if c not in frame.free or not (holds_numbers(c) or is_counter(c))]
    labels = labels or [column for column in frame.free[:1] if not column.heading]
    counted = [column for column in counted if column not in (*labels, *sums)]
    pairs = [list(pair) for pair in combinations(counted, 2) if two_sided and _are_opposed(*pair)]
    is_table = tell_rows_apart(labels) and len(counted) > 1 and not any(map(holds_codes, counted))
    if is_table and (len(pairs) != 1 or frame.size == 2 or frame.headed_by(words.UNKNOWN)):
        chosen = counted
    elif len(pairs) == 1:
        chosen = pairs[0]
    else:
        return None
    if len({column.heading for column in chosen} - {""}) < len(chosen):
        return None
    if two_sided and len(chosen) == 2 and not (pairs or sums or "outcome" in frame.codes):
        _check_for_totals(chosen)
    for column in sums:
        frame.leave(column, "totals")
    frame.notes.append(f"Read the columns {some(column.heading for column in chosen)} as counts.")
    return melt_counts(frame, {column.heading: column for column in chosen}, chosen[0].span)


def _are_opposed(first: FieldCells, second: FieldCells) -> bool:
    codes = holds_codes(first) + holds_codes(second)
    return not (codes == 2 or (codes and len(first.cells) > 4)) and are_opposites([first.heading, second.heading])


def _check_for_totals(columns: list[FieldCells]) -> None:
    """Beside Deaths, a column such as Children or Strokes is not thereby those who lived."""
    for events, other in permutations(columns):
        if words.is_one_of(events.heading, words.EVENTS):
            totals = f"If it counts everyone, use --column total={other.option}. " * is_within(events, other)
            raise InputError(
                f"{other.where}: it is not clear whom this counts.\n"
                f"{totals}If it counts all who are not under {events.name}, use --code outcome={events.heading}."
            )
