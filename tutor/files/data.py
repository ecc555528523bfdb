"""A method's data from a file, typed values or both, guided by nothing but the method's fields."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from solutions.blocks import Block, Items, Text, literal
from solutions.errors import DataError, InputError
from solutions.fields import Data, Field, validate
from tutor.files.layouts.reshape import OTHER_HEADINGS
from tutor.files.reading.convert import convert
from tutor.files.reading.field_cells import FieldCells, Reading
from tutor.files.reading.from_json import json_entries
from tutor.files.reading.from_table import table_entries
from tutor.files.reading.lists import is_listed
from tutor.files.reading.names import Names
from tutor.files.reading.typed import typed_entries, value_entries
from tutor.files.source import Source, read_source
from tutor.files.table_reader import parse_table

__all__ = ["OwnData", "Reading", "read_data", "read_fields"]


class FieldError(InputError):
    """A DataError, reworded to point at the user's own file or option."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class OwnData:
    data: Data
    """Plain JSON, for `solve` or `question`."""
    notes: Sequence[str]
    """Plain sentences that say how the data was read. Show them."""
    entries: Mapping[str, FieldCells] = field(default_factory=dict, repr=False)
    remedies: Mapping[str, str] = field(default_factory=dict, repr=False)
    """How to supply each field that was not given."""

    def account(self, summary: str) -> list[Block]:
        """What opens a solution: its own summary of the data, and how they were read."""
        said: list[Block] = [Text(f"Data: {summary}.")] if summary else []
        return [*said, Items([literal(note) for note in self.notes])] if self.notes else said

    @contextmanager
    def located(self) -> Iterator[None]:
        """Inside this block, a DataError is reworded to name the row and column that the value came from."""
        try:
            yield
        except DataError as error:
            entry, cause = self.entries.get(error.field), error.cause.rstrip(".")
            if entry is None:
                message = f"{str(error).rstrip('.')}.\n{self.remedies.get(error.field, '')}".strip()
            elif error.row is not None and error.row < len(entry.cells):
                message = str(entry.error(error.row, cause))
            else:
                message = f"{entry.where}: {cause}."
            raise FieldError(message, error.field) from error


def read_data(
    type_name: str,
    file: Path | str | Source | None = None,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    reading: Reading | None = None,
) -> OwnData:
    """The checked data for a question type.

    `file` is a table or JSON (`-` for standard input). `settings` holds text as typed after `--set`, or numbers and
    lists, and overrides the file. `columns` gives the heading of a field's column.
    """
    from problem_bank.catalogue import load

    fields = load(type_name).method.fields
    own = read_fields(fields, file, settings, columns, reading)
    with own.located():
        validate(fields, own.data)
    return own


def read_fields(
    fields: Sequence[Field],
    file: Path | str | Source | None = None,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    reading: Reading | None = None,
) -> OwnData:
    """Whichever of the fields are given, not yet checked against each other."""
    names, reading, notes = Names(fields), reading or Reading(), list[str]()
    given = typed_entries(names, settings or {}, reading, notes)
    extras: Data = {}
    headings: Sequence[str] = ()
    if file is None:
        if columns or reading.skip_rows or reading.sheet or reading.ignore or reading.keep_rows:
            raise InputError("Columns, rows and sheets belong to a file. Name one, or - for standard input.")
    else:
        source = file if isinstance(file, Source) else read_source(file)
        text, remarks = ("", []) if source.is_zip or source.package else source.text(reading.encoding)
        if text.lstrip()[:1] in ("{", "[") or (source.name.lower().endswith(".json") and "{" in text):
            notes += remarks
            found, extras, reading = json_entries(names, source.name, text, columns or {}, given, reading, notes)
        elif names.time and not columns and is_listed(text):
            notes += [*remarks, f"Read {source.name} as a list of times."]
            found = value_entries(names, names.time, "time", text, source.name, reading, notes)
            found = {name: [replace(entry, typed=True) for entry in entries] for name, entries in found.items()}
        else:
            expect = [*names.headings, *(columns or {}).values(), *OTHER_HEADINGS]
            chosen = [text for key, text in (columns or {}).items() if not (names.matrix and names.matrix.name == key)]
            numbered = bool(chosen) and all(re.fullmatch(r"[0-9, ]+", text) for text in chosen)
            table = parse_table(
                source, expect=expect, sheet=reading.sheet, encoding=reading.encoding, data=True, numbered=numbered
            )
            (found, reading), headings = table_entries(names, table, columns or {}, given, reading, notes), table.header
        given = found | given
    data, entries = convert(names, given, reading, notes)
    remedies = {field.name: names.remedy(field, headings) for field in fields if field.name not in data}
    return OwnData(extras | data, list(dict.fromkeys(notes)), entries, remedies)
