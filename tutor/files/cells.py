"""A table's cells and headings: what a spreadsheet stored, the guard against formulas, and comparing headings."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import Literal, Self

CellKind = Literal["number", "percentage", "date", "time", "boolean", "formula"]
CellValue = float | date | time | timedelta | str
Row = tuple[int, list[str]]
"""A row's number in its file, counting from 1, and its cells."""

_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@＝＋－＠])")
_PLAIN_NUMBER = re.compile(r"-(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?%?")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_NUMBER_LIKE = re.compile(r"[+\-−]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?\s?[%+*]?")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_INVISIBLE = " \t\r\n\xa0\u3000\u200b\u200e\u200f\u2009\u202f\ufeff"


class Stored(str):
    """The text of a workbook's cell that did not hold text. `kind` and `value` say what it did hold.

    | kind       | text                          | value                                                  |
    | number     | `0.50`, `007` (as formatted)  | 0.5, 7 (no digit is lost to the format)                |
    | percentage | `51.9%`                       | 0.519                                                  |
    | date       | `2024-09-07`                  | the date, perhaps typed as 7/9: see `number_format`    |
    | time       | `01:30:00`                    | the time or duration, perhaps typed as 1:30            |
    | boolean    | `TRUE`                        | True                                                   |
    | formula    | `=-lambda*t`                  | the same; only a formula with no result, or an error   |
    """

    __slots__ = ("kind", "number_format", "value")
    kind: CellKind
    value: CellValue
    number_format: str

    def __new__(cls, text: str, kind: CellKind, value: CellValue, number_format: str = "General") -> Self:
        cell = super().__new__(cls, text)
        cell.kind, cell.value, cell.number_format = kind, value, number_format
        return cell

    def __reduce__(self) -> tuple[type[Self], tuple[str, CellKind, CellValue, str]]:
        return type(self), (str(self), self.kind, self.value, self.number_format)


class Labelled(str):
    """The label of a coded value in a Stata, SPSS or R file. An R factor's levels have an order but no code."""

    __slots__ = ("code", "rank")
    code: float | None
    rank: int

    def __new__(cls, text: str, code: float | None, rank: int) -> Self:
        cell = super().__new__(cls, text)
        cell.code, cell.rank = code, rank
        return cell


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula. Negative numbers are left alone."""
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def cleaned(text: str) -> str:
    """A cell as its writer meant it: trimmed, and without the guards `'=1+1` and `="007"`."""
    text = text.strip(_INVISIBLE)
    if text[:1] == "'" and _FORMULA.match(text):
        text = text[1:].strip(_INVISIBLE)
    elif text[:1] == "=" and (match := _TEXT_FORMULA.fullmatch(text)):
        text = match[1]
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def looks_numeric(text: str) -> bool:
    return _NUMBER_LIKE.fullmatch(text) is not None


def heading_key(heading: str, *, units: bool = False) -> str:
    """A heading without its case, spacing or punctuation and, unless `units`, without anything in brackets."""
    text = unicodedata.normalize("NFKC", heading[:200]).casefold()
    if not units:
        text = _BRACKETED.sub("", text).strip() or text
    return "".join(filter(str.isalnum, text))


def quoted(text: str) -> str:
    """A user's text, cut short and with control characters spelt out, for a message."""
    return repr(str(text) if len(text) <= 40 else text[:37] + "...")


def numbered(rows: Iterable[int], most: int = 30) -> str:
    """As in "rows 3, 7, 12"."""
    numbers = sorted(set(rows))
    more = f" and {len(numbers) - most:,} more" * (len(numbers) > most)
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:most]))}{more}"
