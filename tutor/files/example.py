"""A sample input for a method, for the user to edit."""

import json
from collections.abc import Sequence
from itertools import zip_longest

from problem_bank.catalogue import load
from solutions.fields import Data, Field
from tutor.files.reading.names import Names
from tutor.files.spreadsheet import Value

_TYPED_AS = {
    "column": "Separate the values with commas.",
    "matrix": "Type it row by row, as in 28, 41, 19; 44, 35, 12",
    "columns": "Name each list, as in age: 61, 54, 70; smoker: 1, 0, 1",
}


def example_data(type_name: str, fields: Sequence[Field]) -> Data:
    """The data of the type's first question, without the keys that only tell its story."""
    data = load(type_name).drawn(f"{type_name}:1").data
    found = {field.name: data.get(field.name) for field in fields}
    if all(value is None for value in found.values()):
        found = {field.name: field.default for field in fields}
    return {name: value for name, value in found.items() if value is not None}


def as_json(data: Data) -> str:
    """One field on each line."""
    lines = [f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in data.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def as_rows(fields: Sequence[Field], data: Data) -> list[Sequence[Value]]:
    """A table with a column for each list or, if there are only single values, a row for each."""
    present = [field for field in fields if field.name in data]
    if all(field.shape == "single" for field in present):
        return [("field", "value", "meaning"), *((f.name, data[f.name], describe(f)) for f in present)]
    labels = [field for field in present if (field.kind, field.shape) == ("label", "column")]
    across: list[str] = []
    if len(labels) == 2 and any(field.shape == "matrix" for field in present):  # a contingency table
        present, across = [labels[0], *(field for field in present if field not in labels)], data[labels[1].name]
    columns: list[list[Value]] = []
    for field in present:
        value = data[field.name]
        if field.shape == "matrix":
            headings = across or [f"{field.name} {i + 1}" for i in range(len(value[0]))]
            columns += [list(cells) for cells in zip(headings, *value, strict=True)]
        elif field.shape == "columns":
            columns += [[name, *cells] for name, cells in value.items()]
        else:
            columns.append([field.name, *value] if field.shape == "column" else [field.name, value])
    return list(zip_longest(*columns))


def describe(field: Field) -> str:
    return f"{field.about} ({', '.join(field.options)})" if field.options else field.about


def how_to_type(field: Field, names: Names) -> str:
    if field is not names.time:
        return _TYPED_AS.get(field.shape, "")
    grouped = names.group and names.group.required
    return f"Mark censored times with +, as in {'A: 2+, 3, 5; B: 4, 6+' if grouped else '2+, 3, 5'}"
