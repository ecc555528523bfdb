"""Several censored samples, and the moments of their event counts if all share one survival function."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from operator import mul

from solutions.blocks import Items
from solutions.errors import DataError
from solutions.figures import Plot
from solutions.shared.newton import LARGE
from solutions.survival.curves import survival_curve, survival_plot
from solutions.survival.sample import Sample

MOST_GROUPS = 200
MOST_CURVES = 6
MOST_LISTED = 12
Matrix = list[list[float]]


class Groups:
    """The groups in order of first appearance. Data that allows no comparison is refused."""

    def __init__(self, pooled: Sample, group: Sequence[str]) -> None:
        rows: dict[str, list[int]] = defaultdict(list)
        for row, name in enumerate(group):
            rows[name].append(row)
        if len(rows) == 1:
            raise DataError("group", "there is only one group, so nothing to compare; for one curve, use kaplan-meier")
        if len(rows) > MOST_GROUPS:
            raise DataError("group", f"has {len(rows):,} different values; the limit is {MOST_GROUPS}")
        if not any(pooled.event):
            raise DataError("event", "every time is censored, so there are no events to compare")
        self.pooled, self.names, self._rows = pooled, list(rows), list(rows.values())
        self.samples = [pooled.only(each) for each in self._rows]
        first = min(pooled.deaths)
        alone = not any(map(any, self.covariance)) if pooled.entry else False
        if alone or sum(max(each.time) >= first for each in self.samples) == 1:
            cause = "only one group has anyone at risk when the events happen, so nothing can be compared"
            raise DataError("time", cause)

    def __len__(self) -> int:
        return len(self.names)

    @property
    def observed(self) -> list[int]:
        return [sample.events for sample in self.samples]

    @property
    def expected(self) -> list[float]:
        return self._moments[0]

    @property
    def covariance(self) -> Matrix:
        """The hypergeometric covariance matrix of the groups' observed events."""
        pairs, numbers = self._moments[1], range(len(self))
        matrix = [[-pairs[g][h] * (g != h) for h in numbers] for g in numbers]
        for g, row in enumerate(matrix):
            row[g] = -math.fsum(row)  # the counts have a fixed total
        return matrix

    @cached_property
    def _moments(self) -> tuple[list[float], Matrix]:
        """Sums over the event times: r_g d / r for each group, and r_g r_h d(r - d) / (r^2 (r - 1)) for each pair."""
        times = self.pooled.event_times
        counts = list(zip(map(self.pooled.deaths.__getitem__, times), self.pooled.at_risk(times), strict=True))
        hazards, spreads = [d / r for d, r in counts], [d * (r - d) / (r * r * max(r - 1, 1)) for d, r in counts]
        if len(self.pooled.time) > LARGE:
            from solutions.survival.arrays import group_moments

            return group_moments(self.pooled, self._rows, hazards, spreads)
        at_risk = [sample.at_risk(times) for sample in self.samples]
        weighted = [list(map(mul, column, spreads)) for column in at_risk]
        pairs = [[math.fsum(map(mul, left, right)) for right in at_risk] for left in weighted]
        return [math.fsum(map(mul, column, hazards)) for column in at_risk], pairs

    def listing(self) -> Items:
        pairs = zip(self.names[:MOST_LISTED], self.samples, strict=False)
        lines = [f"Group {i} ({name}): {sample.listed()}" for i, (name, sample) in enumerate(pairs, 1)]
        return Items(lines + [f"and {len(self) - MOST_LISTED} more"] * (len(self) > MOST_LISTED))

    def curves(self) -> list[Plot]:
        if len(self) > MOST_CURVES:
            return []
        series = [s for i, sample in enumerate(self.samples) for s in survival_curve(sample, self.names[i], i)]
        return [survival_plot(series, "The Kaplan-Meier curve of each group.")]


def score_statistic(observed: Sequence[float], expected: Sequence[float], covariance: Matrix) -> float:
    """U'V⁻U for U = O - E, by elimination. The matrix is singular, so a group that adds nothing is passed over."""
    rows = [[*row, o - e] for row, o, e in zip(covariance, observed, expected, strict=True)]
    terms = []
    for g, pivot in enumerate(rows):
        if pivot[g] > 1e-9 * covariance[g][g]:
            terms.append(pivot[-1] ** 2 / pivot[g])
            for row in rows[g + 1 :]:
                share = row[g] / pivot[g]
                row[:] = [x - share * p for x, p in zip(row, pivot, strict=True)]
    return math.fsum(terms) if terms else math.nan
