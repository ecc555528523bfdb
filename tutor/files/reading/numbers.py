"""Reading numbers as people write them: decimal commas, thousands separators, percentages and fractions."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from solutions.errors import InputError
from solutions.fields import Field
from tutor.files.cells import Labelled, Stored, quoted
from tutor.files.reading.field_cells import FieldCells, Reading

Number = int | float

_PLAIN = re.compile(r"[+-]?(?:[0-9]{1,30}\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_TWO_WAYS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{other} '’][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    for mark, other in ((".", ","), (",", "."))
}
_TWO_POINTS = re.compile(r"\.[0-9]*\.")
_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "·": ".", "⁄": "/"})
_MARKS = {"point": ".", "comma": ","}


def _normal(cell: str) -> str:
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", re.sub("[⁰¹²³⁴-⁹¼-¾⅐-⅞]", "?", cell))
    return text.translate(_SIGNS).removeprefix("'")


def _with_mark(text: str, mark: str) -> str | None:
    """The number in Python's spelling, if `mark` can be its decimal mark."""
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(f"[{other} '’]", "", text)
    elif other in text:
        return None
    text = text.replace(",", ".")
    return text if _PLAIN.fullmatch(text) else None


def is_number(cell: str) -> bool:
    text = _normal(cell).rstrip("% ")
    return bool(_with_mark(text, ".") or _with_mark(text, ","))


def are_plain(cells: Sequence[str]) -> bool:
    """Is each cell only digits, with a point or a minus sign at most? A long column is told at once."""
    text = "\n".join(["", *cells]).replace("\n-", "\n")
    return not text.encode(errors="replace").translate(None, b"0123456789.\n") and not _TWO_POINTS.search(text)


def rough_numbers(cells: Sequence[str]) -> list[float]:
    """Good enough to tell what a column is. Whatever is not a number is NaN."""
    with suppress(ValueError):
        return list(map(float, cells))
    texts = (_normal(cell).rstrip("+* ") for cell in cells)
    return [float(_with_mark(text, ".") or _with_mark(text, ",") or "nan") for text in texts]


def decimal_marks(cells: Sequence[str]) -> set[str]:
    """The decimal marks that some cell proves to be in use."""
    if are_plain(cells):
        proofs = (
            c for c in cells if "." in c and not (isinstance(c, Stored) or _TWO_WAYS.fullmatch(c)) and is_number(c)
        )
        return {"."} if next(proofs, None) else set()
    marks = set()
    for cell in {cell for cell in cells if not (isinstance(cell, Stored) or cell.isdecimal())}:
        if "." in marks and _PLAIN.fullmatch(cell):
            continue
        text = _normal(cell).rstrip("%+* ")
        point, comma = _with_mark(text, "."), _with_mark(text, ",")
        if bool(point) != bool(comma):
            marks.add("." if point else ",")
    return marks


class NumberReader:
    """Reads one entry. `1,234` is settled by the option, by the column's other cells, then by the other columns."""

    def __init__(
        self, field: Field, entry: FieldCells, elsewhere: set[str], reading: Reading, notes: list[str]
    ) -> None:
        self.field, self.entry, self.notes = field, entry, notes
        self.chosen = _MARKS.get(reading.decimal or "")
        self.marks = {self.chosen} if self.chosen else decimal_marks(entry.cells) or elsewhere
        self.in_percent = field.kind == "probability" and bool(re.search("%|per ?cent", entry.heading.lower()))

    def read(self) -> Sequence[Number]:
        is_count = self.field.kind == "count" or self.field.name == "expected"
        if is_count and self.entry.row_numbers and re.search(r"%|per ?cent|\bper [0-9]", self.entry.heading.lower()):
            raise InputError(f"{self.entry.where} holds percentages or rates, where numbers of subjects are needed.")
        values = self._plain() or self._one_by_one()
        if self.field.kind == "probability" and (large := [i for i, value in enumerate(values) if 1 < value <= 100]):
            shown = f"{values[large[0]]:g}"
            raise self.entry.error(large[0], f"{shown} must lie between 0 and 1", f"For a percentage, write {shown}%.")
        return values

    def _plain(self) -> list[Number]:
        """A column that leaves no room for doubt, or else nothing."""
        cells = self.entry.cells
        if not self.in_percent and set(map(type, cells)) == {str} and are_plain(cells) and max(map(len, cells)) <= 30:
            with suppress(ValueError):
                if self.marks == {"."}:
                    return [float(cell) if "." in cell else int(cell) for cell in cells]
                return list(map(int, cells))
        return []

    def _one_by_one(self) -> list[Number]:
        known: dict[str, Number] = {}
        values = []
        for index, cell in enumerate(self.entry.cells):
            if isinstance(cell, Stored) and cell.kind == "number" and not self.in_percent:
                assert isinstance(cell.value, int | float)
                values.append(cell.value)
                continue
            if cell not in known:
                known[cell] = self._value(index, cell)
            values.append(known[cell])
        return values

    def _value(self, index: int, cell: str) -> Number:
        if isinstance(cell, Labelled) and cell.code is not None:
            self.notes.append(f"{self.entry.where}: used the codes behind the value labels.")
            return cell.code
        if isinstance(cell, Stored) and cell.kind in ("date", "time"):
            remedy = "Format the column as numbers and type the value again."
            raise self.entry.error(index, f"the spreadsheet holds a {cell.kind} ({cell}), not a number", remedy)
        if self.marks == {"."} and "." in cell and not self.in_percent and _PLAIN.fullmatch(cell):
            return float(cell)
        text = _normal(cell)
        if text.endswith("%") or self.in_percent:
            if self.field.kind == "count":
                raise self.entry.error(index, f"{quoted(cell)} is a percentage, not a count")
            if self.field.kind != "probability" or not text.endswith("%"):
                self.notes.append(f"{self.entry.where}: percentages were divided by 100.")
            return float(Decimal(self._spelling(index, text.removesuffix("%").strip())) / 100)
        top, slash, bottom = text.partition("/")
        if slash and self.field.kind != "count":
            if divisor := float(self._spelling(index, bottom.strip())):
                return float(self._spelling(index, top.strip())) / divisor
            raise self.entry.error(index, f"{quoted(cell)} divides by zero")
        spelling = self._spelling(index, text)
        return int(spelling) if spelling.lstrip("+-").isdecimal() else float(spelling)

    def _spelling(self, index: int, text: str) -> str:
        cell = self.entry.cells[index]
        readings = {mark: found for mark in self.chosen or ".," if (found := _with_mark(text, mark))}
        if isinstance(cell, Stored) and "." in readings:
            return readings["."]
        if not readings:
            if self.field.kind == "count" and self.entry.typed and "," in text:
                raise self.entry.error(index, f"{quoted(cell)} is not one whole number")
            raise self.entry.error(index, f"{quoted(cell)} is not a number")
        mark = self._settle(index, text) if len(readings) > 1 and _TWO_WAYS.fullmatch(text) else next(iter(readings))
        if mark == "," and "," in text:
            self.notes.append("Commas in numbers were read as decimal commas.")
        elif (other := "," if mark == "." else ".") in text:
            self.notes.append(f"In numbers such as 1{other}000, the {other!r} was read as separating thousands.")
        return readings[mark]

    def _settle(self, index: int, text: str) -> str:
        if len(self.marks) == 1:
            return next(iter(self.marks))
        if "," in text and self.field.kind == "count":
            return "."
        if not self.marks and (self.entry.separator == "," or ("." in text and self.entry.separator != ";")):
            return "."
        raise self.entry.error(
            index,
            f"{quoted(text)} could be {_with_mark(text, '.')} or {_with_mark(text, ',')}",
            "Say which mark is the decimal one, with --decimal point or --decimal comma.",
        )
