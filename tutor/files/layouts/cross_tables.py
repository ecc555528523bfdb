"""The cells of a cross-table, from any layout. Each is first made long: a column for each factor, and one of counts."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solutions.errors import InputError
from solutions.fields import Field
from tutor.files.cells import quoted
from tutor.files.layouts import words
from tutor.files.layouts.arms import melt_arms, split_pairs
from tutor.files.layouts.factors import labels_filled_down, place_factors, place_label, unplaced
from tutor.files.layouts.frame import Frame, holds_codes, holds_counts, holds_numbers
from tutor.files.layouts.frequencies import frequency
from tutor.files.layouts.outcomes import events_out_of, levels_across
from tutor.files.layouts.sides import known_sides, read_sides
from tutor.files.layouts.tallies import FIGURES, ROW, fill_cells
from tutor.files.reading.field_cells import FieldCells, some


def cross_table(frame: Frame) -> None:
    """For a method whose fields say whom they count."""
    names = frame.names
    label, by_level = names.row_label, names.by_level
    if frame.is_plain and not (by_level and _needs_sorting(frame, label or "")):
        return
    labels_filled_down(frame)
    split_pairs(frame)
    if label and not by_level:
        frame.found[ROW] = [replace(frame.columns[0], cells=[str(row) for row in range(frame.size)])]
    arms = melt_arms(frame)
    origin = frame.found.pop(ROW, None)
    cells = _cells_tofill_cells(frame)
    roles = list(dict.fromkeys(role for field in cells for role in field.counts or ()))
    if roles == ["case", "control"] and _pairs_made(frame):
        fill_cells(frame, cells, roles, None)
        return
    if arms and origin:
        frame.free.append(replace(origin[0], heading="id", origin=ROW))
    _make_long(frame, cells, roles)
    origin = [frame.free.pop(i) for i, column in enumerate(frame.free) if column.origin == ROW]
    across = next((column for column in frame.free if column.origin == "the headings"), None) if arms else None
    if across and "exposure" in roles and "exposure" not in frame.found and _are_arms(frame, across):
        frame.claim("exposure", across)
    place_factors(frame, roles, label)
    one_row_each = bool(origin and across and frame.found.get("exposure") == [across])
    if label:
        place_label(frame, label)
        if one_row_each:
            frame.found[ROW] = origin
        elif label not in frame.found and (by_level or frame.variables):
            raise unplaced(frame, ["exposure" if by_level else label])
    fill_cells(frame, cells, roles, label, arms=across is not None)


def _are_arms(frame: Frame, across: FieldCells) -> bool:
    """Headings side by side are the arms, unless some column is plainly the exposure. Then they are strata."""
    others = [column for column in frame.variables if column is not across]
    sides = [
        known_sides(list(dict.fromkeys(column.cells)), "exposure") for column in others if len(set(column.cells)) == 2
    ]
    own = set(known_sides(list(dict.fromkeys(across.cells)), "exposure").values()) == {0, 1}
    if any(words.FACTOR_LEVELS["outcome"].intersection(words.tokens(level)) for level in across.cells[:2]):
        return False
    return own or not any(set(each.values()) == {0, 1} for each in sides)


def _cells_tofill_cells(frame: Frame) -> list[Field]:
    """Those of the form that has figures other than counts, if the table has such figures. They are claimed."""
    cells = frame.names.cells
    wanted = list(dict.fromkeys(field.figure for field in cells if field.figure != "count"))
    if "person-time" in wanted:
        timed = words.PERSON_TIME - {"y", "t"}, words.PERSON_TIME
        if not frame.take("person-time", *timed, fits=lambda column: holds_numbers(column) and not holds_codes(column)):
            raise unplaced(frame, ["person-time"])
        return cells
    if wanted and ("sd" in frame.found or (frame.headed_by(words.SD) and frame.headed_by(words.MEAN))):
        if absent := [figure for figure in wanted[::-1] if not frame.take(figure, FIGURES[figure])]:
            raise unplaced(frame, absent)
        return [field for field in cells if field.figure != "count"]
    return [field for field in cells if field.figure == "count"]


def _make_long(frame: Frame, cells: Sequence[Field], roles: Sequence[str]) -> None:
    if "mean" in frame.found:
        return
    if "person-time" in frame.found:
        _events_beside_time(frame)
        return
    for field in cells:  # a column that was named for the cells of one side, such as cases=
        if field.name in frame.found and field.counts and list(field.counts) == ["outcome"]:
            frame.free += [replace(frame.found.pop(field.name)[0], heading=field.name)]
            del frame.sources[field.name]
    if not ("outcome" in roles and events_out_of(frame, "outcome")) and not levels_across(frame, roles):
        frequency(frame, factors=len(roles) + bool(frame.names.row_label))


def _events_beside_time(frame: Frame) -> None:
    """A row is one person, with the outcome or not, or it is a group with its number of events."""
    events = frame.take(
        "outcome" if "outcome" in frame.found else "events", words.EVENTS - {"x", "y", "e", "r"}, fits=holds_counts
    )
    if events is None or holds_codes(events):
        if events:
            frame.found["outcome"] = frame.found.pop("events", [events])
        frequency(frame)
        return
    frame.found.pop("events", None)
    frame.found |= {"events": [events], "outcome": [replace(events, cells=["1"] * frame.size)]}


def _pairs_made(frame: Frame) -> bool:
    """From a row for each person, make one for each matched pair, with the exposure of its case and its control."""
    if not frame.take(
        "pair", words.MATCHED_SET | {"id"}, fits=lambda column: 2 * len(set(column.cells)) <= frame.size + 2
    ):
        return False
    place_factors(frame, ["outcome", "exposure"], None)
    frame.complete(labels=["pair", "outcome", "exposure"])
    count = frequency(frame)
    pair, outcome, exposure = (frame.found.pop(role)[0] for role in ("pair", "outcome", "exposure"))
    is_case = read_sides(frame, "outcome", outcome, list(dict.fromkeys(outcome.cells)))
    exposed = read_sides(frame, "exposure", exposure, list(dict.fromkeys(exposure.cells)))
    members: dict[str, list[int]] = defaultdict(list)
    for row in sorted(range(len(pair.cells)), key=lambda row: -is_case[outcome.cells[row]]):
        members[pair.cells[row]].append(row)
    if frame.reading.drop_missing and (alone := [name for name, rows in members.items() if len(rows) == 1]):
        frame.notes.append(f"Left out the pairs that have only one member: {some(alone)}.")
        members = {name: rows for name, rows in members.items() if len(rows) > 1}
    for name, rows in members.items():
        if [is_case[outcome.cells[row]] for row in rows] != [1, 0] or (
            count and count.cells[rows[0]] != count.cells[rows[1]]
        ):
            remedy = "For matched sets of other sizes, use logistic-fit."
            raise pair.error(rows[0], f"{quoted(name)} must hold one case and one control", remedy)
    if not members:
        raise InputError(f"{pair.where} holds no whole pair.")
    frame.keep([rows[0] for rows in members.values()])
    for i, role in enumerate(("case", "control")):
        column = exposure.only([rows[i] for rows in members.values()])
        frame.found[role] = [replace(column, cells=[str(exposed[cell]) for cell in column.cells])]
    return True


def _needs_sorting(frame: Frame, label: str) -> bool:
    """Do the levels of a plain table repeat, or fail to start with the unexposed?"""
    column = frame.peek(label)
    if column is None:
        return any(not holds_numbers(column) for column in frame.variables)
    sides = list(known_sides(list(column.cells), "exposure").values())
    return bool(frame.codes) or max(Counter(column.cells).values()) > 1 or (0 in sides[1:] and sides[0] != 0)
