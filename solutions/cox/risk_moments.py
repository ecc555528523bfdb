"""Breslow's partial likelihood for one covariate, from running sums over the risk sets."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple


class Moments(NamedTuple):
    """A risk set, with each member weighted by exp(βz): the log of the total weight, and the moments of z."""

    log_total: float
    mean: float
    variance: float


class RiskSets:
    """Lists here have an item for each event time, in order."""

    def __init__(self, time: Sequence[float], event: Sequence[int], covariate: Sequence[float]) -> None:
        self._joining: list[list[float]] = []
        """From the last event time back, the covariates of those at risk then but not at the next."""
        self.failing: list[list[float]] = []
        waiting: list[float] = []
        for _, tied in groupby(sorted(zip(time, event, covariate, strict=True), reverse=True), lambda row: row[0]):
            rows = list(tied)
            waiting += [z for _, _, z in rows]
            if failed := [z for _, died, z in rows if died]:
                self._joining.append(waiting)
                self.failing.append(failed)
                waiting = []
        self.failing.reverse()

    def moments(self, beta: float) -> list[Moments]:
        """Weights are kept relative to the largest so far, so that none overflows."""
        found, top, total, mean, squares = [], -math.inf, 0.0, 0.0, 0.0
        for joining in self._joining:
            for z in joining:
                if beta * z > top:
                    shrink, top = math.exp(top - beta * z), beta * z
                    total, squares = total * shrink, squares * shrink
                weight, deviation = math.exp(beta * z - top), z - mean
                total += weight
                mean += deviation * (weight / total)
                squares += weight * deviation * (z - mean)
            found.append(Moments(top + math.log(total), mean, squares / total))
        return found[::-1]

    def always_extreme(self) -> tuple[bool, bool]:
        """Whether every event befalls the lowest covariate of its risk set, and whether the highest."""
        low, high, lowest, highest = math.inf, -math.inf, True, True
        for joining, failed in zip(self._joining, reversed(self.failing), strict=True):
            low, high = min(low, *joining), max(high, *joining)
            lowest, highest = lowest and max(failed) == low, highest and min(failed) == high
        return lowest, highest
