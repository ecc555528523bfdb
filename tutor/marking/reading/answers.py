"""Reading what a student typed as a number, an interval, a column or a choice.

Each function raises `Unreadable`, with the reason and the place, for text that has no reading or has two.
An expected value only ever settles how to read a comma or a unit.
"""

import math
import re
from collections.abc import Iterator, Sequence

from solutions.formula.reading.characters import blank, plain_characters
from solutions.formula.reading.unreadable import MAX_ANSWER, MAX_FORMULA, Unreadable, check_length
from tutor.marking.reading.intervals import read_limits, without_brackets
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.options import chosen
from tutor.marking.reading.quantities import read_quantity
from tutor.marking.reading.script import depths

__all__ = ["Typed", "Unreadable", "read_choices", "read_column", "read_interval", "read_number"]

_COLUMN_LABEL = re.compile(r"\A\s*+(?:\[1\]\s|[^\W\d][^=:;,\n]*+[=:](?![^=:]*[=:]))")
_CELL_SEPARATORS = [re.compile(p) for p in (r"[\n\t|&]\s*+", r",\s++", r",\s*+", r"(?<![,\s])\s++", r"[,\s]++")]


def read_number(text: str, expected: float | None = None, percent_ok: bool = True) -> Typed:
    plain = _plain(text, MAX_FORMULA)
    try:
        number = read_quantity(plain, expected)
    except Unreadable as fault:
        if re.search(r"[\d%)](?:, | to )\s*[-\d.]", plain) and _is_an_interval(plain):
            raise Unreadable("One number is wanted here, not two.", fault.position) from None
        raise
    if number.percent and not percent_ok:
        raise Unreadable("Give this as a plain number, not as a percentage.", text.find("%") if "%" in text else None)
    return number


def read_interval(text: str, expected: Sequence[float] | None = None) -> tuple[Typed, Typed]:
    return read_limits(_plain(text, MAX_FORMULA), (None, None) if expected is None else expected)


def read_column(text: str, expected: Sequence[float]) -> list[Typed]:
    """One value for each expected one. A cell left empty between semicolons has the value None."""
    text = _plain(text, MAX_ANSWER + 30 * len(expected))
    if len(expected) == 1 and ";" not in text:
        return [_cell(without_brackets(text), 0, expected[0])]
    text = without_brackets(blank(_COLUMN_LABEL, text))
    counts, faults = [], []
    for cells in _layouts(text, len(expected)):
        counts.append(len(cells))
        if len(cells) == len(expected):
            try:
                return [_cell(cell, start, value) for (start, cell), value in zip(cells, expected, strict=True)]
            except Unreadable as fault:
                faults.append(fault)
    if faults:
        raise faults[0]
    found = next((count for count in counts if count > 1), 1)
    wanted = f"{len(expected)} are needed, in order" if len(expected) > 1 else "1 is needed"
    raise Unreadable(f"That is {found} value{'' if found == 1 else 's'}, but {wanted}.")


def read_choices(text: str, options: Sequence[str], several: bool) -> frozenset[int]:
    """The positions, from 0, of the options chosen."""
    return chosen(_plain(text, MAX_ANSWER), options, several)


def _is_an_interval(plain: str) -> bool:
    try:
        read_limits(plain, (None, None))
    except Unreadable:
        return False
    return True


def _plain(text: str, limit: int) -> str:
    check_length(text, limit)
    if not text.strip():
        raise Unreadable("Nothing was typed.")
    return plain_characters(text)


def _layouts(text: str, size: int) -> Iterator[list[tuple[int, str]]]:
    """Each way of dividing the text into cells, each with the position at which it starts."""
    if ";" in text:
        cells = _divided(text, list(re.finditer(";", text)))
        yield cells[:-1] if len(cells) > size and not cells[-1][1].strip() else cells
        return
    text = re.sub(r",? and ", lambda match: ",".ljust(len(match[0])), text)
    depth, start = depths(text), len(text) - len(text.lstrip())
    text = text.rstrip().removesuffix(",")
    for separator in _CELL_SEPARATORS:
        cells = _divided(text, [cut for cut in separator.finditer(text, start + 1) if depth[cut.start()] <= 0])
        if not any(re.match(r"\s*[-+*/]?\s*\Z|0\d\d", cell) for _, cell in cells) or separator is _CELL_SEPARATORS[1]:
            yield cells


def _divided(text: str, cuts: Sequence[re.Match[str]]) -> list[tuple[int, str]]:
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    return [(start, text[start:end]) for start, end in zip(starts, ends, strict=True)]


def _cell(text: str, start: int, expected: float) -> Typed:
    if not text.strip():
        return Typed(None)
    if text.strip() == "-":
        return Typed(math.nan)
    try:
        return read_quantity(text, expected)
    except Unreadable as fault:
        raise fault.shifted(start) from None
