"""What a method takes as data, and the checks that every method's data goes through."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any, Literal

from solutions.blocks import literal
from solutions.errors import DataError

Data = dict[str, Any]
Kind = Literal[
    "number", "positive", "non-negative", "count", "probability", "indicator", "label", "date", "option", "formula"
]
Figure = Literal["count", "person-time", "total", "mean", "sd"]

MAX_ROWS = 200_000
MAX_MAGNITUDE = 1e15
TIED = 1e-10
"""Times that differ by less than this share of their size differ only by floating-point error."""
NUMERIC = ("number", "positive", "non-negative", "count", "probability")


@dataclass(frozen=True)
class Field:
    """One input. A `matrix` is a list of rows, and `columns` is a table of named columns (covariates)."""

    name: str
    kind: Kind
    about: str
    shape: Literal["single", "column", "matrix", "columns"] = "single"
    default: Any = None
    optional: bool = False
    """May be left out, although it has no default."""
    options: Sequence[str] = ()
    synonyms: Sequence[str] = ()
    """Other headings that people give this column."""
    table: str = "main"
    """Columns of one table must be equally long."""
    forms: Sequence[str] = ()
    """If the data can be given in several ways, those that need this field. One whole form excuses the others."""
    counts: Mapping[str, int | None] | None = None
    """For a cell of a cross-table, whom it counts, as in {"exposure": 1, "outcome": 0}. None is "not recorded".

    With this a reader can fill the field from any layout.
    """
    figure: Figure = "count"
    """What the cell holds for those subjects."""
    is_time: bool = False
    """Its values are compared with those of the method's other such fields, so near ones are tied."""

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional


def forms_of(fields: Iterable[Field]) -> dict[str, list[str]]:
    """The names of each form's fields, with the preferred form first."""
    forms: dict[str, list[str]] = {}
    for field in fields:
        for form in field.forms:
            forms.setdefault(form, []).append(field.name)
    return forms


def whole_form(fields: Iterable[Field], given: Collection[str]) -> str | None:
    return next((form for form, names in forms_of(fields).items() if all(name in given for name in names)), None)


def still_needed(fields: Sequence[Field], given: Collection[str]) -> list[Field]:
    """The required fields that are not given, in the form that is nearest to being whole."""
    forms = forms_of(fields).values()
    nearest = max(forms, key=lambda names: sum(name in given for name in names) / len(names), default=[])
    begun = any(name in given for name in nearest)
    needed = (f for f in fields if (f.name in nearest and (begun or f.required) if f.forms else f.required))
    return [field for field in needed if field.name not in given]


def validate(fields: Sequence[Field], data: Mapping[str, Any]) -> Data:
    """The fields' values, checked and with defaults filled in. Labels come back as marked-up text."""
    if not isinstance(data, Mapping):
        raise DataError("data", "must be a dictionary of the fields " + ", ".join(f.name for f in fields))
    clean: Data = {}
    lengths: dict[str, tuple[str, int]] = {}
    needed = still_needed(fields, [name for name, value in data.items() if value is not None])
    for field in fields:
        given = data.get(field.name)
        if field in needed:
            raise DataError(field.name, f"is missing ({field.about})")
        value = field.default if given is None else given
        clean[field.name] = value = None if value is None else _shaped(field, value)
        if value is not None and field.shape in ("column", "columns"):
            for name, column in value.items() if field.shape == "columns" else [(field.name, value)]:
                first, length = lengths.setdefault(field.table, (name, len(column)))
                if len(column) != length:
                    raise DataError(name, f"has length {len(column)}, but {first} has length {length}")
    times = [field.name for field in fields if field.is_time and clean[field.name] is not None]
    if same := near_ties(chain(*(clean[n] if isinstance(clean[n], list) else [clean[n]] for n in times))):
        for name in times:
            value = clean[name]
            clean[name] = [same.get(t, t) for t in value] if isinstance(value, list) else same.get(value, value)
    return clean


def near_ties(times: Iterable[float]) -> dict[float, float]:
    """For each time that is another but for floating-point error, the one of them that is shortest to write."""
    runs: list[list[float]] = []
    ordered = sorted(set(times))
    for low, high in [(low, high) for low, high in pairwise(ordered) if high - low < TIED * high and high - low < 0.5]:
        if runs and runs[-1][-1] == low:
            runs[-1].append(high)
        else:
            runs.append([low, high])
    return {time: kept for run in runs for kept in [min(run, key=lambda t: len(repr(t)))] for time in run}


def _shaped(field: Field, value: Any) -> Any:
    if field.shape == "single":
        return _cell(field, field.name, value, None)
    if field.shape == "column":
        return _column(field, field.name, value)
    if field.shape == "columns":
        if not isinstance(value, Mapping) or not value:
            raise DataError(field.name, 'must name at least one column, as in {"age": [61, 54, 70]}')
        return {literal(str(name)): _column(field, str(name), column) for name, column in value.items()}
    rows = [_column(field, f"{field.name} row {i}", row) for i, row in enumerate(_listed(field.name, value), 1)]
    if len({len(row) for row in rows}) > 1:
        raise DataError(field.name, "has rows of different lengths")
    return rows


def _listed(name: str, value: Any) -> Sequence[Any]:
    items = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(items, list | tuple):
        raise DataError(name, "must be a list of values")
    if not items:
        raise DataError(name, "has no values")
    if len(items) > MAX_ROWS:
        raise DataError(name, f"has {len(items):,} values; the limit is {MAX_ROWS:,}")
    return items


def _column(field: Field, name: str, value: Any) -> list[Any]:
    """A long column is mostly of one type, and then its extremes or its distinct values answer for it all."""
    items = _listed(name, value)
    types = set(map(type, items))
    if field.kind == "label" and types == {str}:
        return list(map({item: literal(item) for item in set(items)}.__getitem__, items))
    whole = field.kind in ("count", "indicator")
    plain = (whole or field.kind in NUMERIC) and types <= ({int} if whole else {int, float})
    if plain and not (_fault(field, min(items)) or _fault(field, max(items)) or math.isnan(sum(items))):
        return list(items) if types == {int} else [item if item % 1 else int(item) for item in items]
    return [_cell(field, name, item, row) for row, item in enumerate(items)]


def _cell(field: Field, name: str, value: Any, row: int | None) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or value != value:
        raise DataError(name, "is missing", row)
    if fault := _fault(field, value):
        raise DataError(name, f"{_quoted(value)} {fault}", row)
    if field.kind == "label":
        return literal(str(value))
    if isinstance(value, str):
        return value
    return int(value) if value == int(value) else value


def _quoted(value: Any) -> str:
    return "the value" if isinstance(value, int) and abs(value) > MAX_MAGNITUDE else repr(value)[:40]


def _fault(field: Field, value: Any) -> str:
    if field.kind == "label":
        return "" if isinstance(value, str | int | float) else "is not a label"
    if field.kind == "option":
        return "" if value in field.options else f"is not one of {', '.join(field.options)}"
    if field.kind == "formula":
        return "" if isinstance(value, str) else "must be text, such as exp(-lambda*t)"
    if field.kind == "date":
        return _date_fault(value)
    if not isinstance(value, int | float):
        return "is not a number"
    if abs(value) > MAX_MAGNITUDE or not math.isfinite(value):
        return f"is too large; the limit is {MAX_MAGNITUDE:.0e}"
    if field.kind == "indicator":
        return "" if value in (0, 1) else "must be 1 or 0"
    if field.kind == "probability":
        return "" if 0 <= value <= 1 else "must lie between 0 and 1"
    if field.kind != "number" and value < 0:
        return "cannot be negative"
    if field.kind == "positive" and value == 0:
        return "must be above 0"
    return "must be a whole number" if field.kind == "count" and value != int(value) else ""


def _date_fault(value: Any) -> str:
    from datetime import date

    try:
        date.fromisoformat(value)
    except (TypeError, ValueError):
        return "is not a date written as 2024-03-31"
    return ""
