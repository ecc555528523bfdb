"""Finding each field's cells in a table."""

import re
from collections.abc import Mapping
from dataclasses import replace

from solutions.errors import InputError, did_you_mean
from solutions.fields import Field
from solutions.working.display import counted
from tutor.files.cells import looks_numeric, quoted
from tutor.files.header import width
from tutor.files.reading.covariates import reason_to_leave
from tutor.files.reading.field_cells import FieldCells, Given, Reading, column_entry, some
from tutor.files.reading.layouts import by_row, groups_side_by_side, samples_stacked, without_extra_rows
from tutor.files.reading.matrix import matrix_entries
from tutor.files.reading.names import Names
from tutor.files.table_reader import FileTable

Places = dict[str, list[int]]
"""The positions of each field's columns."""


def table_entries(
    names: Names, table: FileTable, columns: Mapping[str, str], typed: Given, reading: Reading, notes: list[str]
) -> Given:
    if not (columns or reading.skip_rows) and (given := by_row(names, table, notes)):
        return given
    notes += table.notes
    table = without_extra_rows(table, reading, notes)
    if not table.rows:
        raise InputError(f"{table.name} has headings but no data. Add a row below them.")
    named = {names.require(key, "--column").name: text for key, text in columns.items()}
    places = {name: _positions(table, names.fields[name], text) for name, text in named.items()}
    places |= _recognised(names, table, places, typed)
    given = {
        name: [column_entry(table, i, named=name in named) for i in positions]
        for name, positions in places.items()
        if name not in typed and names.fields[name].shape != "matrix"
    }
    spare = [i for i in range(len(table.header)) if not any(i in positions for positions in places.values())]
    headings = {name: [entry.heading for entry in entries] for name, entries in given.items()}
    sources = [name if found == [name] else f"{name} from {some(found)}" for name, found in headings.items()]
    if names.matrix and names.matrix.name not in typed and (spare or names.matrix.name in places):
        given |= matrix_entries(names, table, places.get(names.matrix.name), spare, given | typed, notes)
    elif not places and (other := groups_side_by_side(names, table, notes) or samples_stacked(names, table, notes)):
        return other
    else:
        notes.append(f"Read {counted(len(table.rows), 'row')} of {table.name}: {', '.join(sources) or 'no field'}.")
        given |= _spare_columns(names, table, spare, given | typed, reading, notes)
    if not given:
        _refuse_headless(table)
    _repeat_typed_indicators(names, typed, len(table.rows))
    return _trimmed(names, given)


def _positions(table: FileTable, field: Field, text: str) -> list[int]:
    """The columns named with `--column`, by heading or by number."""
    several = field.shape in ("columns", "matrix") and text not in table.header
    positions = []
    for heading in [part.strip() for part in text.split(",")] if several else [text]:
        position = table.header.index(heading) if table.header.count(heading) == 1 else table.find(heading)
        if position is None and re.fullmatch(r"[1-9][0-9]{0,4}", heading) and int(heading) <= len(table.header):
            position = int(heading) - 1
        if position is None:
            near = did_you_mean(heading, [name.lower() for name in table.header])
            raise InputError(f"{table.name} has no column {quoted(heading)}.{near}\nIt has {some(table.header, 20)}.")
        positions.append(position)
    return positions


def _recognised(names: Names, table: FileTable, named: Places, typed: Given) -> Places:
    """Each field's best-matching heading. Two that match equally well are not chosen between."""
    taken = {position for positions in named.values() for position in positions}
    settled = {*named, *(("event", "censored") if names.event and {"event", "censored"} & {*named, *typed} else ())}
    candidates: dict[str, list[tuple[int, int]]] = {}
    for position, heading in enumerate(table.header):
        if position not in taken and (found := names.ranked(heading)):
            rank, field = found
            if field.shape in ("single", "column") and field.name not in settled:
                candidates.setdefault(field.name, []).append((rank, position))
    places = {}
    for name, matches in candidates.items():
        best = [position for rank, position in matches if rank == min(matches)[0]]
        if name not in typed and any(table.column(i) != table.column(best[0]) for i in best[1:]):
            raise InputError(
                f"{table.name}: the columns {some(table.header[i] for i in best)} could each be {name}.\n"
                f"Choose one with --column {name}=HEADING, or by its number, as in --column {name}={best[0] + 1}."
            )
        places[name] = best[:1]
    return places


def _spare_columns(
    names: Names, table: FileTable, spare: list[int], given: Given, reading: Reading, notes: list[str]
) -> Given:
    """Take what is left as the method's named columns, if it has such a field, and say what is not used."""
    entries = [entry for i in spare if any((entry := column_entry(table, i)).cells)]
    if not names.spread or names.spread.name in given:
        if entries:
            notes.append(f"Not used: {some(entry.heading or '(no heading)' for entry in entries)}.")
        return {}
    taken, left = [], []
    for entry in entries:
        twin = names.find(entry.heading)
        reason = reason_to_leave(entry, reading, alone=len(entries) == 1)
        if twin and twin.shape == "column":
            reason = f"another {twin.name}"
        if reason:
            left.append(f"{quoted(entry.heading or '(no heading)')} ({reason})")
        else:
            taken.append(entry)
    if len({entry.heading for entry in taken}) < len(taken):
        raise InputError(f"{table.name} has two columns with one heading. Rename or remove one.")
    name = names.spread.name
    if taken:
        notes.append(f"Took {some((e.heading for e in taken), 30)} as {name}. To choose, use --column {name}=A,B.")
    if left:
        notes.append(f"Not used: {', '.join(left[:30])}.")
    return {name: taken} if taken else {}


def _refuse_headless(table: FileTable) -> None:
    if any(map(looks_numeric, table.header)):
        raise InputError(
            f"{table.name}, row {table.header_number}: expected headings, but found {some(table.header, 4)}.\n"
            "Add a first row that names the columns. To see a sample input, use --example."
        )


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
