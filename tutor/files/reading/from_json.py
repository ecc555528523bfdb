"""A JSON file: the data as a dictionary, or a list with one record for each row."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from solutions.errors import InputError
from solutions.fields import MAX_ROWS, Data
from tutor.files.cells import quoted
from tutor.files.reading.field_cells import Given, Reading, some
from tutor.files.reading.from_table import table_entries
from tutor.files.reading.names import Names
from tutor.files.reading.typed import cell_of, value_entries
from tutor.files.table_reader import MAX_CELLS, FileTable


def json_entries(
    names: Names, file: str, text: str, columns: Mapping[str, str], typed: Given, reading: Reading, notes: list[str]
) -> tuple[Given, Data, Reading]:
    """The fields' entries, the other keys, which may tell a question's story, and the choices left to apply."""
    content = _load(file, text)
    if isinstance(content, dict) and isinstance(content.get("data"), dict | list):
        content = content["data"]  # as `tutor show --json` and `tutor solve --json` print it
    if isinstance(content, list) and names.matrix and content and isinstance(content[0], list):
        content = {names.matrix.name: content}
    if isinstance(content, dict) and _is_table(names, content):
        content = [dict(zip(content, row, strict=True)) for row in zip(*content.values(), strict=True)]
    if isinstance(content, list):
        found, reading = table_entries(names, _records(file, content), columns, typed, reading, notes)
        return found, {}, reading
    if reading.skip_rows or reading.keep_rows:
        raise InputError(f"Rows are chosen only in a table, and {file} holds lists. Remove the values from the lists.")
    if ignored := [key for text in reading.ignore for key in text.split(",") if key in content]:
        notes.append(f"Left out {some(ignored)}, as asked.")
        content = {key: value for key, value in content.items() if key not in ignored}
    keys = _keys(names, file, content, columns)
    given: Given = {}
    for name, key in keys.items():
        field, value = names.fields[name], content[key]
        if name not in typed and (field.required or value not in (None, [], {})):
            given |= value_entries(names, field, key, value, f"{file}, {key}", reading, notes)
    extras = {key: value for key, value in content.items() if key not in keys.values()}
    read = ", ".join(name if name == key else f"{name} from {quoted(key)}" for name, key in keys.items())
    notes.append(f"Read {file}: {read or 'no field'}.")
    if extras:
        _check_spelling(names, file, extras, {*keys, *typed})
        for key, value in extras.items():
            if isinstance(value, list) and (remedy := names.hazard(key)):
                raise InputError(f"{file}: {quoted(key)} could change the answer. {remedy}")
        notes.append(f"Not used in the calculation: {some(extras, 100)}.")
    return given, extras, reading


def _is_table(names: Names, content: Data) -> bool:
    """Equally long lists, as a data frame is saved, of which some are not the method's own fields."""
    lists = [value for value in content.values() if isinstance(value, list)]
    flat = all(value and not any(isinstance(item, list | dict) for item in value) for value in lists)
    return len(lists) == len(content) and flat and len(set(map(len, lists))) == 1 and not all(map(names.find, content))


def _load(file: str, text: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        content: dict[str, Any] = {}
        for key, value in pairs:
            if content.setdefault(key, value) != value and value == value:
                raise InputError(f"{file} gives {quoted(key)} twice. Keep one.")
        return content

    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        place = f"{file}, line {error.lineno}, character {error.colno}"
        raise InputError(f"{place}: not valid JSON ({error.msg}). For a sample, use --example --json.") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError(f"{file} has a number that is too long, or lists nested too deeply.") from None


def _keys(names: Names, file: str, content: Data, columns: Mapping[str, str]) -> dict[str, str]:
    """The key that gives each field: the one named outright, or else the closest match."""
    keys = {names.require(name, "--column").name: key for name, key in columns.items()}
    if absent := [key for key in keys.values() if key not in content]:
        raise InputError(f"--column: {file} has no {some(absent)}. It has {some(content)}.")
    matches = [
        (found[0], found[1], key) for key in content if key not in keys.values() and (found := names.ranked(key))
    ]
    for rank, field, key in sorted(matches, key=lambda match: match[0]):
        # A question's story has keys of its own, so a synonym counts only if it holds a list or is needed.
        if rank == 0 or field.required or (field.shape != "single" and isinstance(content[key], list)):
            keys.setdefault(field.name, key)
    return keys


def _check_spelling(names: Names, file: str, extras: Data, given: Collection[str]) -> None:
    for key in () if "scenario" in extras else extras:  # a drawn question has keys of its own
        if (meant := names.misspelt(key)) and meant not in given:
            raise InputError(f"{file}: there is no field {quoted(key)}. Did you mean {meant}?")


def _records(file: str, records: list[Any]) -> FileTable:
    if not records or not all(isinstance(record, dict) for record in records):
        raise InputError(f"{file} must hold a dictionary of fields or a list of rows. See --example --json.")
    header = list(dict.fromkeys(key for record in records for key in record))
    if len(records) > MAX_ROWS or len(records) * len(header) > MAX_CELLS:
        raise InputError(f"{file} is past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. Use part of it.")
    rows = [[cell_of(record.get(key), file) for key in header] for record in records]
    return FileTable(file, header, rows, range(1, len(rows) + 1), separator=",")
