"""A table whose rows each start with the name of a field."""

from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import looks_numeric, quoted
from tutor.files.header import width
from tutor.files.layouts.words import is_total
from tutor.files.reading.field_cells import Given, listed_entry, some
from tutor.files.reading.names import Names
from tutor.files.table_reader import FileTable


def by_row(names: Names, table: FileTable, notes: list[str]) -> Given | FileTable:
    """A key and its value in each row, or a list written across the page. Otherwise the table, to read by columns."""
    if len(table.rows) > 100 or len(table.header) < 2 or sum(names.find(h) is not None for h in table.header[1:]) > 1:
        return table
    if names.by_level and not names.find(table.header[0]) and not all(map(looks_numeric, table.header[1:])):
        return table  # the headings are the levels, and may need putting in order
    rows = [*table.above, (table.header_number, table.header), *zip(table.row_numbers, table.rows, strict=True)]
    totals = [i for i, heading in enumerate(table.header) if i > 1 and is_total(heading)]
    rows = [(number, [cell for i, cell in enumerate(cells) if i not in totals]) for number, cells in rows]
    given: Given = {}
    unused: dict[str, list[str]] = {}
    for number, (key, *cells) in rows:
        field, where = names.find(key), f"{table.name}, row {number} ({quoted(key)})"
        if (
            not field
            or field.shape not in ("single", "column")
            or (len(key) == 1 and key != field.name and field.shape == "column")
        ):
            unused |= {key: cells} if number > table.header_number else {}
        elif field.name in given:
            return table
        elif any(cells):
            one = field.shape == "single" and not any(map(looks_numeric, cells[1:]))
            entry = listed_entry(key, cells[: 1 if one else width(cells)], where)
            if field.shape == "single" and len(entry.cells) > 1:
                return table
            if field.required or entry.cells[0]:
                given[field.name] = [replace(entry, separator=table.separator)]
    has_lists = _lists(names, table, unused)
    if len(given) + has_lists <= sum(names.find(heading) is not None for heading in table.header):
        return table
    if given and has_lists:
        return _on_its_side(table)
    if len(given) < len(unused):
        return table
    for key in unused:
        if (meant := names.misspelt(key)) and meant not in given:
            raise InputError(f"{table.name}: there is no field {quoted(key)}. Did you mean {meant}?")
    notes += [note for note in table.notes if not note.startswith("The headings")]
    notes.append(f"Read {', '.join(given)} from the rows of {table.name}.")
    if left := [*unused, *(table.header[i] for i in totals)]:
        notes.append(f"Not used: {some(left, 100)}.")
    return given


def _lists(names: Names, table: FileTable, unused: dict[str, list[str]]) -> bool:
    """Does a list of figures run across under a name that is no field's, as numbers at risk or frequencies may?"""
    across = names.subjects and all(map(looks_numeric, table.header[1 : width(table.header)]))
    return across and any(width(cells) > 1 and looks_numeric(cells[0]) for cells in unused.values())


def _on_its_side(table: FileTable) -> FileTable:
    """So that every row is accounted for, as a column is."""
    header, *rows = (list(cells) for cells in zip(table.header, *table.rows, strict=True))
    name = f"{table.name} (read with its columns as rows)"
    return replace(table, name=name, header=header, rows=rows, row_numbers=range(2, len(rows) + 2), above=())
