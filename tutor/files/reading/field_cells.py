"""The cells given for a field, with where they came from, and the user's choices on how to read them."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Literal

from solutions.errors import InputError
from tutor.files.cells import quoted
from tutor.files.table_reader import FileTable

_DIGITS = frozenset("0123456789")
_MISSING = frozenset({"", "na", "n/a", "#n/a", "<na>", "nan", "null", "."})
_MISSING_NUMBER = _MISSING | {"-", "--", "–", "—", "?", "none", "missing", "unknown", "n.a."}


@dataclass(frozen=True)
class Reading:
    """What settles a doubtful file. Each is the command-line option of the same name."""

    codes: Mapping[str, str] = field(default_factory=dict)
    """For a yes/no field, the values that mean yes, as in {"event": "2"}."""
    drop_missing: bool = False
    missing: Collection[str] = ()
    """Further values that mean missing, such as -99."""
    skip_rows: Collection[int] = ()
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["dmy", "mdy"] | None = None
    sheet: str | None = None
    encoding: str | None = None
    ignore: Collection[str] = ()
    """Columns to leave out, by heading or by number."""
    keep_rows: Collection[int] = ()
    """Rows that are data, although they look like totals."""

    def is_missing(self, cell: str, *, label: bool = False) -> bool:
        return cell.lower() in (_MISSING if label else _MISSING_NUMBER) or cell in self.missing

    def missing_among(self, cells: Sequence[str], *, label: bool = False) -> set[str]:
        if not self.missing and all(cells) and _DIGITS.issuperset(map(itemgetter(-1), cells)):
            return set()
        distinct = set(cells)
        worded = {cell for cell in distinct if cell[-1:] not in _DIGITS and self.is_missing(cell, label=label)}
        return worded | distinct.intersection(self.missing)


@dataclass(frozen=True, eq=False)
class FieldCells:
    """One list of cells, not yet converted."""

    heading: str
    cells: Sequence[str]
    where: str
    """The whole list's place, for a message."""
    place: Callable[[int], str]
    row_numbers: Sequence[int] = ()
    """Only for a column of a table."""
    separator: str = ","
    typed: bool = False
    named: bool = False
    """The user said outright which field this is."""
    number: int = 0
    """Its place in a table, counting from 1."""
    span: str = ""
    """The title over its heading or, for a heading that repeats with none, which of them it is."""
    origin: str = ""
    """If it was made by reshaping, what it was made from."""

    @property
    def name(self) -> str:
        """What the account of the reading calls it."""
        return self.origin or (quoted(self.heading) if self.heading else f"column {self.number}")

    @property
    def option(self) -> str:
        """What a user would type to name it."""
        return (
            self.heading
            if re.fullmatch(r"[\w.]{1,30}", self.heading) and not (self.span or self.origin)
            else str(self.number)
        )

    def only(self, kept: Sequence[int]) -> "FieldCells":
        numbers = [self.row_numbers[i] for i in kept] if self.row_numbers else ()
        cells = [self.cells[i] for i in kept]
        return replace(self, cells=cells, place=lambda i: self.place(kept[i]), row_numbers=numbers)

    def error(self, index: int, cause: str, remedy: str = "") -> InputError:
        if not remedy and self.row_numbers and len(self.cells) > 1:
            remedy = f"Correct it, or leave the row out with --skip-rows {self.row_numbers[index]}."
        return InputError(f"{self.place(index)}: {cause}.\n{remedy}".strip())


Given = dict[str, list[FieldCells]]
"""By field: one entry, or one for each row of a matrix, or one for each of several named columns."""


def listed_entry(heading: str, cells: Sequence[str], where: str, *, typed: bool = False) -> FieldCells:
    return FieldCells(
        heading, cells, where, lambda i: f"{where}, value {i + 1}" if len(cells) > 1 else where, typed=typed
    )


def column_entry(table: FileTable, column: int, *, named: bool = False) -> FieldCells:
    heading = table.header[column]
    where = f"{table.name}, column {quoted(heading) if heading else column + 1}"
    cells = table.column(column)
    entry = FieldCells(heading, cells, where, lambda i: table.place(i, column), table.row_numbers, table.separator)
    return replace(entry, named=named, number=column + 1, span=table.spans[column] if table.spans else "")


def joined(entries: Sequence[FieldCells]) -> FieldCells:
    """Equally long columns, one below another."""
    size = len(entries[0].cells)
    return replace(
        entries[0],
        cells=[cell for entry in entries for cell in entry.cells],
        place=lambda i: entries[i // size].place(i % size),
        row_numbers=[number for entry in entries for number in entry.row_numbers],
    )


def stacked(groups: Mapping[str, FieldCells], where: str) -> tuple[FieldCells, FieldCells]:
    """Several groups' lists as one list of values and one of group names."""
    origins = [(entry, i) for entry in groups.values() for i in range(len(entry.cells))]
    first = next(iter(groups.values()))
    cells = [entry.cells[i] for entry, i in origins]
    labels = [name for name, entry in groups.items() for _ in entry.cells]
    values = FieldCells(
        "", cells, where, lambda i: origins[i][0].place(origins[i][1]), (), first.separator, first.typed
    )
    return values, replace(values, cells=labels)


def some(texts: Iterable[str], most: int = 8) -> str:
    """A short list of users' texts, for a message."""
    items = list(texts)
    return ", ".join(map(quoted, items[:most])) + (f" and {len(items) - most:,} more" if len(items) > most else "")
