"""Finding each field's cells in a table. Every row and column is used, or is named as left out."""

import re
from collections.abc import Mapping
from dataclasses import replace

from solutions.errors import InputError, did_you_mean
from solutions.fields import Field
from solutions.working.display import counted
from tutor.files.cells import heading_key, looks_numeric, quoted
from tutor.files.header import width
from tutor.files.layouts.across import by_row
from tutor.files.layouts.extra_rows import without_extra_rows, without_skipped_rows
from tutor.files.layouts.frame import Frame
from tutor.files.layouts.matrix import matrix_entries
from tutor.files.layouts.reshape import column_key, reshaped
from tutor.files.layouts.tidy import blocks_stacked, transposed, with_one_row_of_headings, without_columns
from tutor.files.reading.covariates import reason_to_leave
from tutor.files.reading.field_cells import FieldCells, Given, Reading, column_entry, some
from tutor.files.reading.names import Names
from tutor.files.table_reader import FileTable

MOST_NAMED = 100


def table_entries(
    names: Names, table: FileTable, columns: Mapping[str, str], typed: Given, reading: Reading, notes: list[str]
) -> tuple[Given, Reading]:
    """The fields' cells, and the choices that are still to be applied to them."""
    if not (columns or reading.skip_rows or reading.ignore):
        if not isinstance(across := by_row(names, table, notes), FileTable):
            return across, reading
        table = across
    table = with_one_row_of_headings(table)
    notes += table.notes
    table = without_skipped_rows(table, reading, notes)
    if ignored := [i for text in reading.ignore for i in _positions(table, text, "--ignore", several=True)]:
        notes.append(f"Left out {', '.join(column_entry(table, i).name for i in ignored)}, as asked.")
        table = without_columns(table, ignored)
    numbered = [int(text) - 1 for text in columns.values() if text.isdecimal() and len(text) < 6]
    table = blocks_stacked(names, table if columns else transposed(names, table, notes), numbered, notes)
    table = without_extra_rows(names, table, reading, notes)
    if not table.rows:
        raise InputError(f"{table.name} has headings but no data. Add a row below them.")
    named = {}
    for key, text in columns.items():
        role, several = column_key(names, key, text)
        named[role] = _positions(table, text, "--column", several=several)
    try:
        frame = reshaped(lambda: Frame(names, table, named, typed, reading))
    except InputError:
        if not (columns or names.matrix or any(map(names.find, table.header))):
            _refuse_headless(table, strictly=True)
        raise
    _recognise(frame)
    _take_the_rest(frame)
    if not frame.found:
        _refuse_headless(table)
    _account(frame, notes)
    _repeat_typed_indicators(names, typed, frame.size)
    return _trimmed(names, frame.found), replace(reading, codes=frame.codes)


def _positions(table: FileTable, text: str, option: str, *, several: bool) -> list[int]:
    """The columns that the user names, by heading or by number."""
    positions = []
    for heading in [part.strip() for part in text.split(",")] if several and text not in table.header else [text]:
        position = table.header.index(heading) if table.header.count(heading) == 1 else table.find(heading)
        if position is None and re.fullmatch(r"[1-9][0-9]{0,4}", heading) and int(heading) <= len(table.header):
            position = int(heading) - 1
        if position is None:
            near = did_you_mean(heading, [name.lower() for name in table.header])
            has = some(table.header, 20) if any(table.header) else counted(len(table.header), "column")
            raise InputError(f"{option}: {table.name} has no column {quoted(heading)}.{near}\nIt has {has}.")
        positions.append(position)
    return positions


def _recognise(frame: Frame) -> None:
    """Give each remaining field its best-matching heading, unless the field belongs to a form that is not used."""
    names = frame.names
    for role in frame.found.keys() - names.fields.keys():
        raise InputError(f"--column {role} has no use in the layout of {frame.table.name}. Leave it out.")
    settled = {*frame.found, *frame.typed}
    if names.event and settled & {"event", "censored"}:
        settled |= {"event", "censored"}
    form = frame.form
    unused = {field.name for field in names.declared if form and field.forms and form not in field.forms}
    unused -= {field.name for field in names.labels}
    for name in [name for name in frame.found if name in unused or name in frame.typed]:
        frame.free += frame.found.pop(name)
        frame.sources.pop(name, None)
    for name, field in names.fields.items():
        shapes = ("single",) if frame.collapsed else ("single", "column")
        is_open = name not in {*settled, *unused, *names.judged} and field.shape in shapes
        if is_open and (column := frame.peek(name)):
            frame.claim(name, column)


def _take_the_rest(frame: Frame) -> None:
    """What is left is the method's matrix or its named columns, if it has such a field."""
    names, given = frame.names, {*frame.found, *frame.typed}
    if names.matrix and names.matrix.name not in frame.typed and not frame.collapsed:
        matrix_entries(frame)
    if not names.spread or names.spread.name in given:
        return
    spare = [column for column in frame.free if any(column.cells)]
    for column in spare:
        twin = names.find(column.heading)
        reason = reason_to_leave(column, frame.reading, alone=len(spare) == 1)
        is_date = "entry" in given and heading_key(column.heading) == "year"
        if twin and twin.shape == "column" and twin.name not in names.judged and not is_date:
            reason = f"another {twin.name}"
        if reason:
            frame.leave(column, reason)
    taken, name = [column for column in spare if column in frame.free], names.spread.name
    if len({column.heading for column in taken}) < len(taken):
        raise InputError(f"{frame.table.name} has two columns with one heading. Rename or remove one.")
    if taken:
        frame.found[name], frame.free = taken, []
        frame.notes.append(
            f"Took {some((c.heading for c in taken), 30)} as {name}. To choose, use --column {name}=A,B."
        )


def _account(frame: Frame, notes: list[str]) -> None:
    sources = [
        role if found == [quoted(role)] else f"{role} from {', '.join(found)}" for role, found in frame.sources.items()
    ]
    if sources or not frame.found:
        notes.append(
            f"Read {counted(len(frame.table.rows), 'row')} of {frame.table.name}: {'; '.join(sources) or 'no field'}."
        )
    notes += frame.notes
    left = list(dict.fromkeys([*frame.left, *(c.name + " (empty)" * (not any(c.cells)) for c in frame.free)]))
    if left:
        more = f" and {len(left) - MOST_NAMED:,} more" * (len(left) > MOST_NAMED)
        notes.append(f"Not used: {', '.join(left[:MOST_NAMED])}{more}.")


def _refuse_headless(table: FileTable, *, strictly: bool = False) -> None:
    if table.header[0] and sum(map(looks_numeric, table.header)) > strictly * (len(table.header) // 2):
        raise InputError(
            f"{table.name}, row {table.header_number}: expected headings, but found {some(table.header, 4)}.\n"
            "Add a first row that names the columns, or name each by its number, as in --column FIELD=1."
        ) from None


def _repeat_typed_indicators(names: Names, typed: Given, rows: int) -> None:
    """`--set event=1` beside a file holds for every row."""
    for name, (entry, *_) in typed.items():
        field = names.fields[name]
        if (field.kind, field.shape, len(entry.cells)) == ("indicator", "column", 1):
            typed[name] = [replace(entry, cells=[entry.cells[0]] * rows)]


def _trimmed(names: Names, given: Given) -> Given:
    """A single value fills one cell of its column or all of them, and lists of different tables differ in length."""
    trimmed: Given = {}
    lengths: dict[str, int] = {}
    for name, entries in given.items():
        if (field := names.fields[name]).shape in ("column", "columns"):
            lengths[field.table] = max(lengths.get(field.table, 0), *(width(entry.cells) for entry in entries))
    for name, entries in given.items():
        field = names.fields[name]
        if not field.required and not any(any(entry.cells) for entry in entries):
            continue
        if field.shape == "single":
            entries = [_one_value(field, entries[0])]
        elif field.shape != "matrix" and len(lengths) > 1:
            entries = [entry.only(range(lengths[field.table])) for entry in entries]
        trimmed[name] = entries
    return trimmed


def _one_value(field: Field, entry: FieldCells) -> FieldCells:
    filled = [i for i, cell in enumerate(entry.cells) if cell] or [0]
    first = entry.cells[filled[0]]
    for i in filled:
        if entry.cells[i] != first:
            cause = f"{field.name} takes one value, but this column has {quoted(first)} and {quoted(entry.cells[i])}"
            raise entry.error(i, cause, f"Keep one, or give it with --set {field.name}=VALUE.")
    return entry.only(filled[:1])
