"""Rows that each stand for several subjects who are alike."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate, compress
from operator import mul

from solutions.errors import DataError
from solutions.working import Field, Working

Counts = Sequence[int] | None
"""Each row's frequency, or None if every row is one subject."""

FREQUENCY = Field("count", "count", "how many subjects each row stands for; by default one", "column", optional=True)


def total(column: Sequence[int], counts: Counts) -> int:
    return sum(column if counts is None else map(mul, column, counts))


def subjects(w: Working, column: str) -> int:
    """How many subjects there are, given any column of the data."""
    return sum(w["count"]) if w.exact.get("count") else len(w[column])


def keep_rows(w: Working, kept: Sequence[object], *fields: str) -> None:
    """Restate those of the fields that are given, with only the rows for which `kept` is true."""
    for name in fields:
        if isinstance(value := w.exact.get(name), dict):
            w.restate(name, {heading: list(compress(column, kept)) for heading, column in value.items()})
        elif value:
            w.restate(name, list(compress(value, kept)))


def without_empty_rows(w: Working, *fields: str) -> None:
    """Leave out the rows that stand for nobody, and the frequencies themselves if all that remain are 1."""
    if counts := w.exact.get("count"):
        if not any(counts):
            raise DataError("count", "is 0 in every row, so there are no subjects")
        keep_rows(w, counts, "count", *fields)
        if max(counts) == 1:
            w.restate("count", None)


class Ordered:
    """Subjects' values in order, without a copy of each for every subject who has it."""

    def __init__(self, values: Iterable[float], counts: Iterable[int] | None = None) -> None:
        self._running: list[int] | None = None
        if counts is None:
            self.values = sorted(values)
        else:
            pairs = sorted(zip(values, counts, strict=True))
            self.values = [value for value, _ in pairs]
            self._running = [0, *accumulate(count for _, count in pairs)]
        self.size = self._running[-1] if self._running else len(self.values)

    def __getitem__(self, rank: int) -> float:
        """The value of the subject with so many before them. -1 is the last."""
        return self.values[bisect_right(self._running, rank % self.size) - 1 if self._running else rank]

    @property
    def median_low(self) -> float:
        return self[(self.size - 1) // 2]

    def before(self, limits: Iterable[float]) -> list[int]:
        """For each limit, the number of subjects who are below it."""
        return self._subjects(map(partial(bisect_left, self.values), limits))

    def up_to(self, limits: Iterable[float]) -> list[int]:
        return self._subjects(map(partial(bisect_right, self.values), limits))

    def _subjects(self, rows: Iterable[int]) -> list[int]:
        return list(map(self._running.__getitem__, rows) if self._running else rows)
