"""Exact inference for a count whose distribution has one parameter: a Poisson mean, binomial odds or an odds ratio.

In each, the chance of a count k is proportional to the parameter to the power k, over the factorials of some cells.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

from solutions.formula.values import Interval
from solutions.shared.roots import root

Cells = tuple[tuple[float, ...], tuple[float, ...]]
"""The cells that rise with the count, and those that fall: `((y,), ())` for a Poisson count, `((x,), (n - x,))` for a
binomial one, and `((a, d), (b, c))` for a 2×2 table with its margins fixed."""
NEGLIGIBLE = 1e-30
MOST_TERMS, MOST_STRATA = 3000, 200
"""More possible counts or strata than these are refused. Their exact limits are very nearly the normal ones."""


def exact_limits(*strata: Cells, mid_p: bool = False) -> Interval:
    """The 95% limits for the parameter, which the strata share."""
    total, share = _total(strata), 0.5 if mid_p else 1
    return Interval(
        total.with_upper_tail(0.025, share) if total.observed else 0.0,
        total.with_upper_tail(0.975, 1 - share) if total.observed < len(total.weights) - 1 else math.inf,
    )


def conditional_estimate(*strata: Cells) -> float:
    """The maximum likelihood estimate, at which the count is its own mean."""
    total = _total(strata)
    if total.observed in (0, len(total.weights) - 1):
        return math.nan

    def excess(shift: float) -> float:
        weights = total.tilted(shift)
        return sum(k * weight for k, weight in enumerate(weights)) / sum(weights) - total.observed

    return total.guess * math.exp(root(excess, 0, total.step))


def median_unbiased_estimate(*strata: Cells) -> float:
    """The estimate that goes with mid-p limits."""
    total = _total(strata)
    return total.with_upper_tail(0.5, 0.5) if 0 < total.observed < len(total.weights) - 1 else math.nan


class _Total:
    """The distribution of the strata's total count, at a guess of the parameter. `observed` is a place in `weights`."""

    def __init__(self, strata: Sequence[Cells]) -> None:
        if not all(cell >= 0 for rising, falling in strata for cell in (*rising, *falling)):
            raise ValueError("A count cannot be negative")
        if len(strata) > MOST_STRATA:
            raise OverflowError
        top, bottom = (
            sum(math.prod(cell + 0.5 for cell in cells[side]) / (1 + sum(map(sum, cells))) for cells in strata)
            for side in (0, 1)
        )
        self.guess: float = top / bottom
        self.weights, self.observed = [1.0], 0
        for rising, falling in strata:
            below, above = _beyond(falling, rising, 1 / self.guess), _beyond(rising, falling, self.guess)
            weights = _convolved(self.weights, [*reversed(below), 1.0, *above])
            observed = self.observed + len(below)
            kept = [k for k, weight in enumerate(weights) if weight > NEGLIGIBLE or k == observed]
            self.weights, self.observed = weights[kept[0] : kept[-1] + 1], observed - kept[0]
        self.step = min(1, 25 / len(self.weights))

    def tilted(self, shift: float) -> list[float]:
        """The weights when this is added to the log of the parameter."""
        return [weight * math.exp(shift * k) for k, weight in enumerate(self.weights, -self.observed)]

    def with_upper_tail(self, tail: float, share: float) -> float:
        """The parameter that gives this chance to larger counts, with this share of the observed count's own."""

        def excess(shift: float) -> float:
            weights, k = self.tilted(shift), self.observed
            above, below = sum(weights[k + 1 :]) + share * weights[k], sum(weights[:k]) + (1 - share) * weights[k]
            return math.log(above / below * (1 - tail) / tail)

        return self.guess * math.exp(root(excess, 0, self.step))


_total = lru_cache(maxsize=64)(_Total)


def _beyond(rising: Sequence[float], falling: Sequence[float], parameter: float) -> list[float]:
    """The chances of the counts above the observed one, relative to its own."""
    weights: list[float] = []
    weight = 1.0
    for k in range(MOST_TERMS):
        weight *= parameter * math.prod([n - k for n in falling]) / math.prod([n + k + 1 for n in rising])
        if not weight > NEGLIGIBLE:
            return weights
        weights.append(weight)
    raise OverflowError


def _convolved(first: Sequence[float], second: Sequence[float]) -> list[float]:
    if (size := len(first) + len(second) - 1) > MOST_TERMS:
        raise OverflowError
    total, (short, long) = [0.0] * size, sorted((first, second), key=len)
    for start, weight in enumerate(short):
        span = slice(start, start + len(long))
        total[span] = [so_far + weight * other for so_far, other in zip(total[span], long, strict=True)]
    scale = max(total)
    return [weight / scale for weight in total]
