"""A table of counts of any size, from a row for each person or from a long table."""

from collections import Counter

from solutions.errors import InputError
from tutor.files.layouts import words
from tutor.files.layouts.arms import split_pairs
from tutor.files.layouts.factors import labels_filled_down, unplaced
from tutor.files.layouts.frame import Frame, figures, filled, holds_codes, holds_numbers, is_counter
from tutor.files.layouts.frequencies import frequency
from tutor.files.layouts.outcomes import are_yes_and_no, events_out_of
from tutor.files.layouts.tallies import in_their_order, joined_labels
from tutor.files.layouts.wide import levels_across
from tutor.files.reading.field_cells import listed_entry

MOST_LEVELS = 100


def contingency_table(frame: Frame) -> None:
    matrix = frame.names.matrix
    assert matrix
    if matrix.name in frame.found or matrix.name in frame.typed:
        return
    if not (frame.found.keys() & {"row", "column", "count", "events", "total"}) and _is_printed(frame):
        return
    labels_filled_down(frame)
    split_pairs(frame)
    outcomes = {}
    if "column" not in frame.found and events_out_of(frame, "column"):
        outcomes = {"1": "Yes", "0": "No"}
    elif not {"row", "column"} <= frame.found.keys():
        levels_across(frame, two_sided=False)
    count = frequency(frame, factors=2)
    absent = [role for role in ("row", "column") if role not in frame.found]
    if absent and len(frame.variables) != len(absent):
        raise unplaced(frame, absent)
    for role, column in zip(absent, frame.variables, strict=False):
        frame.claim(role, column)
    frame.complete("count", labels=["row", "column"])
    counts = frame.numbers(frame.found.pop("count")[0]) if count else [1] * frame.size
    labels, levels = {}, {}
    for role in ("row", "column"):
        columns = frame.found.pop(role)
        labels[role] = [outcomes.get(x, x) if role == "column" else x for x in joined_labels(frame, columns)]
        levels[role] = list(dict.fromkeys(labels[role])) if count else in_their_order(list(set(labels[role])))
        room = len(counts) - 1 if count else len(counts) // 2
        if len(levels[role]) > min(MOST_LEVELS, room):
            cause = f"has {len(levels[role]):,} different values, too many for the {role}s of a table of these subjects"
            raise InputError(
                f"{columns[0].where} {cause}.\nGroup its values, or choose another with --column {role}=HEADING."
            )
    cells: Counter[tuple[str, str]] = Counter()
    for row, column_label, number in zip(labels["row"], labels["column"], counts, strict=True):
        cells[row, column_label] += int(number)
    like = listed_entry("", (), frame.table.name)
    frame.found[matrix.name] = [figures(like, [cells[r, c] for c in levels["column"]]) for r in levels["row"]]
    for field, each in zip(frame.names.labels, levels.values(), strict=False):
        frame.found[field.name] = [listed_entry("", each, frame.table.name)]
    frame.collapsed = True


def _is_printed(frame: Frame) -> bool:
    """Is it a whole table: a row for each level, and a column of counts for each level of the other factor?"""
    columns = [column for column in frame.free if any(column.cells)]
    numeric = [column for column in columns if holds_numbers(column) and not is_counter(column)]
    labels = [column for column in columns if not holds_numbers(column) and not is_counter(column)]
    totals = [] if are_yes_and_no(frame) else [c for c in numeric if words.is_one_of(c.heading, words.SIZE)]
    if not frame.headed_by(words.EVENTS):  # Patients may be one of two groups
        totals = [column for column in totals if not words.is_one_of(column.heading, words.PEOPLE | {"population"})]
    if len(numeric) - len(totals) < 2 or (frame.headed_by(words.FREQUENCY - words.PEOPLE) and len(numeric) <= 3):
        return not labels and len(numeric) == len(columns) < 2
    if not labels and frame.headed_by(words.PEOPLE) and any(map(holds_codes, numeric)):
        return False
    repeats = [column for column in numeric if 2 * len(filled(column)) <= frame.size]
    has_codes = any(map(holds_codes, repeats))
    if labels:
        are_names = frame.size > 5 and has_codes and (len(repeats) > 1 or frame.size > 20)
        return len(set(labels[0].cells)) == frame.size and not are_names
    return frame.size < 4 or not repeats or (len(repeats) < 2 and frame.size < 8 and not has_codes)
