"""Turning the cells found for each field into the values that its kind calls for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solutions.errors import InputError, did_you_mean
from solutions.fields import MAX_MAGNITUDE, Data, Field, near_ties
from solutions.working.display import counted
from tutor.files.cells import heading_key, quoted
from tutor.files.reading.covariates import is_categorical, read_categories
from tutor.files.reading.dates import date_orders, read_dates
from tutor.files.reading.field_cells import FieldCells, Given, Reading
from tutor.files.reading.indicators import is_marked, read_indicator, split_marks
from tutor.files.reading.labels import read_labels
from tutor.files.reading.missing import complete_rows
from tutor.files.reading.names import EITHER_WAY, Names, is_numeric
from tutor.files.reading.numbers import NumberReader, are_plain, decimal_marks


def convert(names: Names, given: Given, reading: Reading, notes: list[str]) -> tuple[Data, dict[str, FieldCells]]:
    """The data, and the entry behind each name that a DataError may give."""
    converter = _Converter(names, complete_rows(names, given, reading, notes), reading, notes)
    return converter.data(), converter.entries


class _Converter:
    def __init__(self, names: Names, given: Given, reading: Reading, notes: list[str]) -> None:
        self.names, self.given, self.reading, self.notes = names, given, reading, notes
        self.entries = {name: entries[0] for name, entries in given.items()}
        numeric = [entry for name in given if is_numeric(names.fields[name]) for entry in given[name]]
        self.marks = set().union(*(decimal_marks(entry.cells) for entry in numeric if not entry.typed))
        dated = [entry for name in given if names.fields[name].kind == "date" for entry in given[name]]
        self.orders: set[str] = {reading.dates} if reading.dates else date_orders(dated)
        self.codes = self._codes()

    def data(self) -> Data:
        data: Data = {}
        if self.names.event and (events := self._events()):
            data["event"] = events
        for name, entries in self.given.items():
            if not (self.names.event and name in ("event", "censored")):
                data[name] = self._shaped(self.names.fields[name], entries)
        self._note_near_ties(data)
        return {name: data[name] for name in self.names.fields if name in data}

    def _note_near_ties(self, data: Data) -> None:
        timed = [name for name in data if self.names.fields[name].is_time and isinstance(data[name], list)]
        long = any(max(map(len, self.entries[name].cells)) > 11 for name in timed)
        if long and (same := near_ties(time for name in timed for time in data[name] if abs(time) <= MAX_MAGNITUDE)):
            time, kept = next(pair for pair in same.items() if pair[0] != pair[1])
            self.notes.append(
                f"Times that differ only by floating-point error, such as {time!r} and {kept!r}, are tied."
            )

    def _check_one_number(self, field: Field, entry: FieldCells) -> None:
        """Beside lists, `7,8` may be two values. It is one only if other numbers have decimal commas too."""
        text = entry.cells[0]
        if self.reading.decimal == "comma" or not re.fullmatch(r"[1-9][0-9]*,(?![0-9]{3}$)[0-9]+", text):
            return
        lists = [e for name, each in self.given.items() if self.names.fields[name].shape != "single" for e in each]
        if lists and not any("," in decimal_marks(other.cells) for other in lists):
            raise InputError(
                f"{entry.where}: {quoted(text)} could be two values or one, and {field.name} takes one.\n"
                f"Give one at a time, or write {text.replace(',', '.')}."
            )

    def _codes(self) -> dict[int, str]:
        """The `--code` for each entry, by the entry's identity. It may be named by its field or by its heading."""
        codable: dict[str, FieldCells] = {}
        for name, entries in self.given.items():
            field = self.names.fields[name]
            if field.shape == "columns" or field.kind == "indicator":
                codable |= {heading_key(entry.heading): entry for entry in entries}
            if field.kind == "indicator":
                codable[heading_key(name)] = entries[0]
        if self.names.event and "censored" in self.given:
            codable.setdefault("event", self.given["censored"][0])
        for key in self.reading.codes:
            if heading_key(key) not in codable:
                raise InputError(f"--code: there is no yes/no column {quoted(key)}.{did_you_mean(key, codable)}")
            if self.names.event and heading_key(key) == "censored":
                raise InputError("--code: say instead which value means an event, as in --code event=0.")
        return {id(codable[heading_key(key)]): code for key, code in self.reading.codes.items()}

    def _events(self) -> list[int] | None:
        """From an event column, a censored column or marks on the times. Where there are several they must agree."""
        sources: list[tuple[FieldCells, list[int]]] = []
        for name in ("event", "censored"):
            for entry in self.given.get(name, []):
                if not (sources and heading_key(entry.heading) in EITHER_WAY):
                    sources.append((entry, read_indicator(name, entry, self.codes.get(id(entry)), self.notes)))
        if self.names.time and (times := self.entries.get(self.names.time.name)):
            if not are_plain(times.cells) and any(map(is_marked, times.cells)):
                unmarked, events = split_marks(times)
                self.given[self.names.time.name] = [unmarked]
                sources.append((times, events))
                self.notes.append(f"Read {counted(events.count(0), 'time')} marked + or * as censored.")
            elif not sources and times.typed and self.names.time.name == "time":
                sources.append((times, [1] * len(times.cells)))
                self.notes.append("No time is marked + or *, so each was read as an event.")
        if not sources:
            return None
        self.entries["event"], events = sources[0]
        for entry, others in sources[1:]:
            if others != events:
                row = next((i for i, pair in enumerate(zip(events, others, strict=False)) if pair[0] != pair[1]), 0)
                raise entry.error(row, f"{quoted(entry.cells[row])} disagrees with {sources[0][0].where}")
        return events

    def _shaped(self, field: Field, entries: list[FieldCells]) -> Any:
        if field.shape == "matrix":
            self.entries |= {f"{field.name} row {i}": entry for i, entry in enumerate(entries, 1)}
            self.entries[field.name] = replace(entries[0], where=field.name, cells=())
            return [self._values(field, entry) for entry in entries]
        if field.shape == "columns":
            del self.entries[field.name]
            return {name: values for entry in entries for name, values in self._named(field, entry).items()}
        if field.shape == "single" and entries[0].typed and is_numeric(field):
            self._check_one_number(field, entries[0])
        values = self._values(field, entries[0])
        if field.shape == "single":
            self.entries[field.name] = replace(entries[0], where=entries[0].place(0))
        return values[0] if field.shape == "single" else values

    def _named(self, field: Field, entry: FieldCells) -> dict[str, Any]:
        code = self.codes.get(id(entry))
        columns: dict[str, Any]
        if code is not None or (is_numeric(field) and is_categorical(entry.cells)):
            columns = read_categories(entry, code, self.notes)
        else:
            columns = {entry.heading: self._values(field, entry)}
        self.entries |= dict.fromkeys(columns.keys() - self.names.fields.keys(), entry)
        return columns

    def _values(self, field: Field, entry: FieldCells) -> Sequence[Any]:
        if is_numeric(field):
            return NumberReader(field, entry, set() if entry.typed else self.marks, self.reading, self.notes).read()
        if field.kind == "indicator":
            return read_indicator(field.name, entry, self.codes.get(id(entry)), self.notes)
        if field.kind == "date":
            return read_dates(entry, self.orders, self.notes)
        if field.kind == "option":
            return _options(field, entry)
        return list(map(str, read_labels(entry, self.notes) if field.kind == "label" else entry.cells))


def _options(field: Field, entry: FieldCells) -> list[str]:
    known = {heading_key(option, units=True): option for option in field.options}
    found = {}
    for cell in dict.fromkeys(entry.cells):
        option = str(cell) if cell in field.options else known.get(heading_key(cell, units=True))
        if option is None:
            cause = f"{quoted(cell)} is not one of {', '.join(field.options)}"
            raise entry.error(entry.cells.index(cell), cause, did_you_mean(cell, field.options).strip())
        found[cell] = option
    return [found[cell] for cell in entry.cells]
