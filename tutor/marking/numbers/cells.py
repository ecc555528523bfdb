"""The numbers that a student typed for a step, and how near they are to a value."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solutions.formula.reading.characters import blank
from solutions.formula.values import Interval, Value, cells
from solutions.working.band import Range
from solutions.working.steps import Step
from tutor.marking.numbers.tolerance import half_unit, widened
from tutor.marking.reading.answers import Typed, Unreadable, read_column, read_interval, read_number
from tutor.marking.reading.numerals import distance

_GROUP = re.compile(r"[(\[（]([^()\[\]（）]*[,，]|[^()\[\]（）]* to )[^()\[\]（）]*[)\]）]")
_OUT_OF = re.compile(r"(?<=\d) (?:out )?of (?:the )?\d+")
"""After a count, as in "6 out of 11"."""


class TypedCells:
    """An answer to a numeric step, cell by cell."""

    def __init__(self, step: Step, text: str) -> None:
        self.step, self.exact = step, cells(step.value)
        self.typed = _read(step.value, text, step.quantity.kind == "integer")
        self.typed = [_on_its_scale(step, *pair) for pair in zip(self.typed, self.exact, strict=True)]
        self.values = [cell.value for cell in self.typed]
        first = step.value[0] if isinstance(step.value, list) else step.value
        self.is_column, self.is_interval = isinstance(step.value, list), isinstance(first, Interval)

    @property
    def read_as(self) -> str:
        return "; ".join(cell.read_as for cell in self.typed if cell.read_as)

    def matches(self, value: Value) -> bool:
        ranges = [(number, number) for number in cells(value)]
        return len(ranges) == len(self.values) and all(self._fits(ranges, i) for i in range(len(ranges)))

    def matches_any(self, values: Iterable[Value]) -> bool:
        return any(map(self.matches, values))

    def cells_matching(self, value: Value) -> list[bool]:
        return self.cells_within([(number, number) for number in cells(value)])

    def cells_within(self, ranges: Sequence[Range]) -> list[bool]:
        """Whether each cell lies in its range, give or take half a unit of the last place asked."""
        if len(ranges) != len(self.values):
            return [False] * len(self.values)
        return [self._fits(ranges, i) for i in range(len(ranges))]

    def is_coarse_form_of(self, value: Value, figures: int) -> bool:
        """Whether it is this value with some cell rounded further than was asked, to at least so many figures."""
        numbers = cells(value)
        if len(numbers) != len(self.typed) or all(self.step.quantity.places_for(x) is None for x in numbers):
            return False
        return all(
            fits or _rounds_to(number, cell, figures)
            for fits, number, cell in zip(self.cells_matching(value), numbers, self.typed, strict=True)
        )

    def places_short(self) -> int:
        """How many of the places asked are missing from the fullest cell."""
        asked = map(self.step.quantity.places_for, self.exact)
        pairs = zip(asked, self.typed, strict=True)
        return min(0 if want is None or cell.places is None else want - cell.places for want, cell in pairs)

    def leeway(self) -> list[float]:
        """How far the number that the student carried forward may lie from each one typed."""
        return [
            0.0
            if cell.places is None or not cell.value
            else min(half_unit(self.step, cell.value), 0.5 / 10**cell.places)
            for cell in self.typed
        ]

    def _fits(self, ranges: Sequence[Range], index: int) -> bool:
        value, (low, high) = self.values[index], widened(self.step, ranges, index)
        if value and self.step.quantity.kind == "integer" and not self.exact[index] % 1 and 1e-9 < value % 1 < 1 - 1e-9:
            return False  # a band of whole numbers holds nothing between them
        if value is None or not math.isnan(value):
            return value is not None and low <= value <= high
        return not math.isfinite(low) and bool(self.step.undefined or not math.isfinite(self.exact[index]))


def _rounds_to(number: float, cell: Typed, figures: int) -> bool:
    if not cell.value or cell.places is None or (cell.figures or 0) < figures:
        return False
    return bool(abs(cell.value - number) <= 0.5 * 10.0**-cell.places * (1 + 1e-9))


def _on_its_scale(step: Step, cell: Typed, exact: float) -> Typed:
    if step.quantity.indexed and cell.value and distance(cell.value / 100, exact) < min(distance(cell.value, exact), 3):
        return cell.divided(100)
    if not (step.quantity.percentage and cell.percent) or cell.value is None:
        return cell
    return replace(cell, value=cell.value * 100, places=None if cell.places is None else cell.places - 2)


def _read(model: Value, text: str, whole: bool = False) -> list[Typed]:
    if isinstance(model, Interval):
        return list(read_interval(text, model))
    if not isinstance(model, list):
        return [read_number(blank(_OUT_OF, text) if whole else text, model)]
    if not isinstance(model[0], list | Interval):
        return read_column(text, model)
    for rows in ([match[0] for match in _GROUP.finditer(text[:5000])], re.split(r"[;；\n]", text.strip(), maxsplit=99)):
        if len(rows) == len(model):
            try:
                return [cell for row, piece in zip(model, rows, strict=True) for cell in _read(row, piece)]
            except Unreadable:
                continue
    return read_column(text, cells(model))
