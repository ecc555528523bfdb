"""Tables that are not simply a heading above each field's column."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import heading_key, looks_numeric, quoted
from tutor.files.header import width
from tutor.files.reading.covariates import is_identifier
from tutor.files.reading.dates import possible_dates
from tutor.files.reading.field_cells import FieldCells, Given, Reading, column_entry, listed_entry, some, stacked
from tutor.files.reading.indicators import is_marked
from tutor.files.reading.names import Names, is_numeric
from tutor.files.table_reader import FileTable

_UNIT = re.compile(r"\(.*\)|\[.*\]|(?:hour|day|week|month|year)s", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand|row|column)?totals?|sum|overall|allages|合计|总计")


def is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(heading_key(cell)) is not None


def without_extra_rows(table: FileTable, reading: Reading, notes: list[str]) -> FileTable:
    """Leave out the rows that the user named, and units, comments, footnotes and a last row of totals."""
    skipped = set(reading.skip_rows)
    if absent := skipped - set(table.row_numbers):
        raise InputError(f"--skip-rows: {table.name} has no data in row {min(absent)}.")
    if skipped:
        notes.append(f"Left out row {', '.join(map(str, sorted(skipped)))}, as asked.")
    rows = [(n, cells) for n, cells in zip(table.row_numbers, table.rows, strict=True) if n not in skipped]
    remarks = {n: cells[0] for n, cells in rows if cells[0].startswith("# ") and not any(map(looks_numeric, cells))}
    if len(rows) > 1 and _holds_units(rows[0][1]) and any(map(looks_numeric, rows[1][1])):
        remarks[rows[0][0]] = next(filter(None, rows[0][1]))
    while len(rows) > 1 and _is_footer(rows):
        number, cells = rows.pop()
        remarks[number] = next(filter(None, cells))
    notes += [f"Skipped row {number} ({quoted(remarks[number])}), which is not data." for number in sorted(remarks)[:5]]
    rows = [row for row in rows if row[0] not in remarks]
    return replace(table, rows=[cells for _, cells in rows], row_numbers=[number for number, _ in rows])


def _holds_units(cells: Sequence[str]) -> bool:
    return any(cells) and all(_UNIT.fullmatch(cell) for cell in cells if cell)


def _is_footer(rows: list[tuple[int, Sequence[str]]]) -> bool:
    """Is the last row a row of totals, or a remark?"""
    (previous, _), (number, cells) = rows[-2:]
    first = next(filter(None, cells), "")
    if not first or any(first in above for _, above in rows[-50:-1]) or possible_dates(first):
        return False
    if any(map(looks_numeric, cells)) or first[0].isdigit():
        return is_total(first)
    is_prose = len(first.split()) > 2 or ":" in first
    return is_total(first) or (number > previous + 1 and " " in first) or (is_prose and width(cells) == 1)


def by_row(names: Names, table: FileTable, notes: list[str]) -> Given:
    """Each row starts with a field's name: a key and its value, or a list written across the page."""
    if len(table.rows) > 100 or len(table.header) < 2 or sum(names.find(h) is not None for h in table.header[1:]) > 1:
        return {}
    rows = [*table.above, (table.header_number, table.header), *zip(table.row_numbers, table.rows, strict=True)]
    given: Given = {}
    unused = []
    for number, (key, *cells) in rows:
        field, where = names.find(key), f"{table.name}, row {number} ({quoted(key)})"
        if (
            field is None
            or field.shape not in ("single", "column")
            or (len(key) == 1 and key != field.name and field.shape == "column")
        ):
            unused += [key] if number > table.header_number else []
        elif field.name in given:
            return {}
        elif any(cells):
            one = field.shape == "single" and not any(map(looks_numeric, cells[1:]))
            entry = listed_entry(key, cells[: 1 if one else width(cells)], where)
            if field.shape == "single" and len(entry.cells) > 1:
                return {}
            if field.required or entry.cells[0]:
                given[field.name] = [replace(entry, separator=table.separator)]
    headed = sum(names.find(heading) is not None for heading in table.header)
    if len(given) <= headed or len(given) < len(unused):
        return {}
    for key in unused:
        if (meant := names.misspelt(key)) and meant not in given:
            raise InputError(f"{table.name}: there is no field {quoted(key)}. Did you mean {meant}?")
    notes += [note for note in table.notes if not note.startswith("The headings")]
    notes.append(f"Read {', '.join(given)} from the rows of {table.name}.")
    notes += [f"Not used: {some(unused)}."] if unused else []
    return given


def _filled(entry: FieldCells) -> FieldCells:
    return entry.only(range(width(entry.cells)))


def _data_columns(table: FileTable) -> list[FieldCells]:
    return [_filled(column_entry(table, i)) for i, heading in enumerate(table.header) if not is_identifier(heading)]


def groups_side_by_side(names: Names, table: FileTable, notes: list[str]) -> Given:
    """A column of times for each group, known for what it is by its censoring marks."""
    entries = _data_columns(table)
    cells = [cell for entry in entries for cell in entry.cells]
    if not (names.time and names.group and len({entry.heading for entry in entries}) == len(entries) > 1):
        return {}
    if not (any(map(is_marked, cells)) and all(map(looks_numeric, cells))) or any(map(looks_numeric, table.header)):
        return {}
    notes.append(f"Read the columns {some(entry.heading for entry in entries)} of {table.name} as the groups' times.")
    times, groups = stacked({entry.heading: entry for entry in entries}, table.name)
    return {names.time.name: [times], names.group.name: [groups]}


def samples_stacked(names: Names, table: FileTable, notes: list[str]) -> Given:
    """One column of values and one of groups, for a method that takes a separate list for each group."""
    samples = [field for field in names.fields.values() if field.shape == "column" and is_numeric(field)]
    entries = sorted(_data_columns(table), key=lambda entry: len(set(entry.cells)))
    if not (len({field.table for field in samples}) == len(samples) > 1 and len(entries) == 2):
        return {}
    groups, values = entries
    labels = list(dict.fromkeys(groups.cells))
    if len(labels) != len(samples) or len(groups.cells) != len(values.cells):
        return {}
    pairs = list(zip(samples, labels, strict=True))
    split = ", ".join(f"{field.name} is {quoted(label)}" for field, label in pairs)
    notes.append(f"Split {quoted(values.heading)} in {table.name} by {quoted(groups.heading)}: {split}.")
    return {f.name: [values.only([i for i, cell in enumerate(groups.cells) if cell == label])] for f, label in pairs}
