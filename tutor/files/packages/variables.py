"""A column of a statistical package's file, and its values as a table's cells."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from typing import Any, NamedTuple

from solutions.errors import InputError
from solutions.fields import MAX_ROWS
from tutor.files.cells import Labelled, Stored, cleaned, heading_key, quoted
from tutor.files.source import Source
from tutor.files.table_reader import MAX_CELLS

_MISSING_LABELS = ("missing", "unknown", "notknown", "dontknow", "notrecorded", "noanswer", "na")


class Variable(NamedTuple):
    name: str
    values: Sequence[Any]
    labels: Mapping[Any, str]
    is_factor: bool = False
    """Its codes only number its labels."""


def check_size(source: Source, rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise source.too_long()
    if rows * columns > MAX_CELLS:
        raise InputError(f"{source.name} has more than {MAX_CELLS:,} cells, which is the limit. Remove some columns.")


def cells_of(variable: Variable, notes: list[str]) -> list[str]:
    """Labels stand for values only if every value has one. Otherwise they mark codes such as 99 for unknown."""
    present = {value for value in variable.values if value is not None and value == value}
    labels = {
        value: cleaned(str(text)) for value, text in variable.labels.items() if value in present and text is not None
    }
    absent = {
        value for value, text in labels.items() if heading_key(text) in _MISSING_LABELS and not variable.is_factor
    }
    if absent:
        notes.append(
            f"In {quoted(variable.name)}, the value labelled {quoted(labels[min(absent)])} was read as missing."
        )
    present -= absent
    texts: dict[Any, str] = {value: _cell(value) for value in present}
    if present <= labels.keys() and len({labels[value] for value in present}) == len(present):
        for rank, value in enumerate(sorted(present)):
            texts[value] = Labelled(
                labels[value], None if variable.is_factor or isinstance(value, str) else value, rank
            )
    return [texts.get(value, "") for value in variable.values]


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        number = int(value) if abs(value) < 1e15 and value == int(value) else value
        return Stored(repr(number), "number", number)
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) and value.time() == time() else value
        return Stored(str(day), "date", day)
    return cleaned(str(value))
