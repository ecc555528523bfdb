"""A table whose rows each start with the name of a field."""

from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import looks_numeric, quoted
from tutor.files.header import width
from tutor.files.reading.field_cells import Given, listed_entry, some
from tutor.files.reading.names import Names
from tutor.files.table_reader import FileTable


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
    for key in unused:
        if hazard := names.hazard(key):
            raise InputError(f"{table.name}: the row {quoted(key)} could change the answer. {hazard}")
    notes += [note for note in table.notes if not note.startswith("The headings")]
    notes.append(f"Read {', '.join(given)} from the rows of {table.name}.")
    notes += [f"Not used: {some(unused, 100)}."] if unused else []
    return given
