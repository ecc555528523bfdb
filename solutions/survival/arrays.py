"""Sums over the risk sets of a large sample, by numpy and scipy."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_array

from solutions.survival.sample import Sample

Array = NDArray[np.float64]
Positions = NDArray[np.intp]


class RiskSums:
    """Each row is at risk for a run of the event times, so two entries of a sparse matrix and a running total do.

    The total runs back from the last event time, which without delayed entry needs no subtraction.
    """

    def __init__(self, times: int, first: Positions, last: Positions) -> None:
        """A row is in the risk sets from its `first` up to, but not including, its `last`."""
        rows = len(first)
        signs = np.tile([1.0, -1.0], rows) * np.repeat(first < last, 2)
        places = np.column_stack([times - last, times - first]).ravel()
        self._changes = csc_array((signs, places, np.arange(0, 2 * rows + 1, 2)), shape=(times + 1, rows))

    @staticmethod
    def at(times: Array, time: ArrayLike, entry: ArrayLike | None) -> tuple[Positions, Positions]:
        """Each row's `first` and `last` among these event times."""
        last = np.searchsorted(times, np.asarray(time, float), "right")
        return np.zeros_like(last) if entry is None else np.searchsorted(times, np.asarray(entry, float), "right"), last

    def by_time(self, values: Array) -> Array:
        """For each event time, the sum of the values of the rows that are at risk."""
        changes = self._changes @ values
        sums: Array = (changes if isinstance(changes, np.ndarray) else changes.toarray()).cumsum(axis=0)
        return sums[-2::-1]

    def by_row(self, values: Array) -> Array:
        """For each row, the sum of the values of the event times at which it is at risk."""
        running = np.zeros((len(values) + 1, *values.shape[1:]))
        np.cumsum(values, axis=0, out=running[-2::-1])
        sums: Array = self._changes.T @ running
        return sums


def group_moments(
    pooled: Sample, groups: Sequence[Sequence[int]], hazards: Sequence[float], spreads: Sequence[float]
) -> tuple[list[float], list[list[float]]]:
    """Given each group's rows: its numbers at risk times `hazards`, and each pair's times `spreads`, added up."""
    times, rows = np.array(pooled.event_times, float), np.concatenate(groups)
    counts = np.asarray(pooled.count, float)[rows] if pooled.count else np.ones(len(rows))
    members = csc_array((counts, rows, np.cumsum([0, *map(len, groups)])))
    at_risk = RiskSums(len(times), *RiskSums.at(times, pooled.time, pooled.entry)).by_time(members)
    expected = np.asarray(hazards) @ at_risk
    at_risk *= np.sqrt(spreads)[:, None]
    return expected.tolist(), (at_risk.T @ at_risk).tolist()
