"""The cells of a cross-table, from any layout. Each is first made long: a column for each factor, and one of counts."""

from collections.abc import Sequence
from dataclasses import replace

from solutions.fields import Field, forms_of
from tutor.files.layouts import words
from tutor.files.layouts.arms import melt_arms, sds_from_errors, split_pairs
from tutor.files.layouts.factors import labels_filled_down, place_factors, place_label, unplaced
from tutor.files.layouts.frame import HEADINGS, ROW, Frame, holds_codes, holds_counts, holds_numbers
from tutor.files.layouts.frequencies import frequency
from tutor.files.layouts.matching import pairs_made
from tutor.files.layouts.outcomes import events_out_of
from tutor.files.layouts.sides import known_sides, side
from tutor.files.layouts.tallies import FIGURES, fill_cells, is_exposed_first
from tutor.files.layouts.wide import levels_across
from tutor.files.reading.field_cells import FieldCells


def cross_table(frame: Frame) -> None:
    """For a method whose fields say whom they count."""
    names = frame.names
    label, by_level = names.row_label, names.by_level
    if frame.is_plain and not (by_level and _needs_sorting(frame, label or "")):
        return
    labels_filled_down(frame)
    split_pairs(frame)
    if label and not by_level:
        frame.free.append(
            replace(frame.columns[0], heading="", cells=list(map(str, range(frame.size))), span="", origin=ROW)
        )
    arms = melt_arms(frame)
    sds_from_errors(frame)
    cells = _cells_to_fill(frame)
    roles = list(dict.fromkeys(role for field in cells for role in field.counts or ()))
    if not (roles == ["case", "control"] and pairs_made(frame)):
        _make_long(frame, cells, roles)
    rows = [column for column in frame.free if column.origin == ROW]
    frame.free = [column for column in frame.free if column not in rows]
    across = next((column for column in frame.free if column.origin == HEADINGS), None) if arms else None
    if across and "exposure" in roles and "exposure" not in frame.found and _are_arms(frame, across):
        frame.claim("exposure", across)
    if "complied" in roles:
        _groups_by_compliance(frame)
    place_factors(frame, roles, label)
    if rows and all(frame.found[role][0].origin == HEADINGS for role in roles):
        frame.found[ROW] = rows  # every factor runs across, so each row of the file is a table of its own
    if label:
        place_label(frame, label, only_names=ROW in frame.found)
        if not frame.found.keys() & {label, ROW} and (by_level or frame.variables):
            raise unplaced(frame, ["exposure" if by_level else label])
    fill_cells(frame, cells, roles, label, arms=across is not None)


def _are_arms(frame: Frame, across: FieldCells) -> bool:
    """Headings side by side are the arms, unless they are outcomes, or strata over a row for each exposure."""
    levels = list(dict.fromkeys(across.cells))
    if any(words.FACTOR_LEVELS["outcome"].intersection(words.tokens(level)) for level in levels):
        return False
    sides = (known_sides(list(dict.fromkeys(c.cells)), "exposure") for c in frame.variables if c is not across)
    has_exposure = len(frame.table.rows) == 2 and any(set(each.values()) == {0, 1} for each in sides)
    return (
        not has_exposure or set(known_sides(levels, "exposure").values()) == {0, 1} or bool(forms_of(frame.names.cells))
    )


def _cells_to_fill(frame: Frame) -> list[Field]:
    """Those of the form that has figures other than counts, if the table has such figures. They are claimed."""
    cells = frame.names.cells
    wanted = list(dict.fromkeys(field.figure for field in cells if field.figure != "count"))
    if "person-time" in wanted:
        timed = words.PERSON_TIME - {"y", "t"}, words.PERSON_TIME
        if not frame.take("person-time", *timed, fits=lambda column: holds_numbers(column) and not holds_codes(column)):
            raise unplaced(frame, ["person-time"])
        return cells
    if wanted and (frame.found.keys() & {"mean", "sd"} or (frame.headed_by(words.MEAN) and frame.headed_by(words.SD))):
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
            (column,) = frame.found.pop(field.name)
            frame.free += [replace(column, heading=field.name, origin=column.name)]
            del frame.sources[field.name]
    if not ("outcome" in roles and events_out_of(frame, "outcome")) and not levels_across(frame):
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


def _groups_by_compliance(frame: Frame) -> None:
    """One column of three groups: those who complied, those who refused, and the controls."""
    for column in [*frame.found.get("complied", ()), *frame.variables]:
        took = {level: side(level, "complied") for level in set(column.cells)}
        controls = [level for level, value in took.items() if value is None and side(level, "exposure") == 0]
        if (
            len(took) == 3
            and len(controls) == 1
            and set(took.values()) == {0, 1, None}
            and "exposure" not in frame.found
        ):
            frame.claim("complied", column)
            frame.found["complied"] = [replace(column, cells=["" if x in controls else x for x in column.cells])]
            frame.found["exposure"] = [replace(column, cells=[str(int(x not in controls)) for x in column.cells])]
            return


def _needs_sorting(frame: Frame, label: str) -> bool:
    """Do the levels of a plain table repeat, or fail to start with the unexposed?"""
    column = frame.peek(label)
    if column is None:
        return any(not holds_numbers(column) for column in frame.variables)
    first, *later = column.cells
    misplaced = is_exposed_first(column.cells) or (
        any(map(words.is_reference, later)) and not words.is_reference(first)
    )
    return bool(frame.codes) or len(set(column.cells)) < len(column.cells) or misplaced
