"""Score intervals for one proportion and for two: the values that Pearson's test would not reject at the 5% level."""

import math
from collections.abc import Callable

from solutions.formula.values import Interval
from solutions.shared.roots import root

Z = 1.959964


def wilson(risk: float, size: float) -> Interval:
    centre, margin = risk * size + Z**2 / 2, Z * math.sqrt(size * risk * (1 - risk) + Z**2 / 4)
    return Interval((centre - margin) / (size + Z**2), (centre + margin) / (size + Z**2))


def newcombe(p_1: float, n_1: float, p_0: float, n_0: float) -> Interval:
    """For a difference in risks, from each risk's Wilson interval."""
    one, zero = wilson(p_1, n_1), wilson(p_0, n_0)
    return Interval(
        p_1 - p_0 - math.hypot(p_1 - one.lower, zero.upper - p_0),
        p_1 - p_0 + math.hypot(one.upper - p_1, p_0 - zero.lower),
    )


def miettinen_nurminen(p_1: float, n_1: float, p_0: float, n_0: float) -> Interval:
    """For a difference in risks."""

    def fitted(events: float, size: float, pull: float) -> float:
        return 2 * events / (size + pull + math.sqrt((size + pull) ** 2 - 4 * pull * events))

    z = Z * math.sqrt((n_1 + n_0) / (n_1 + n_0 - 1))
    return _limits(p_1 * n_1, n_1, p_0 * n_0, n_0, fitted, lambda p, q: p - q, z)


def koopman(a: float, b: float, c: float, d: float) -> Interval:
    """For a risk ratio."""
    return _limits(
        a, a + b, c, c + d, lambda x, n, pull: (x - pull) / (n - pull) if pull < n else 0, lambda p, q: p / q
    )


def cornfield(a: float, b: float, c: float, d: float) -> Interval:
    """For an odds ratio, with no continuity correction."""
    return _limits(a, a + b, c, c + d, lambda x, n, pull: (x - pull) / n, lambda p, q: p * (1 - q) / (q * (1 - p)))


def _limits(
    x_1: float,
    n_1: float,
    x_0: float,
    n_0: float,
    fitted: Callable[[float, float, float], float],
    measure: Callable[[float, float], float],
    z: float = Z,
) -> Interval:
    """To fix the measure is to pull the two fitted risks opposite ways, each by the same Lagrange multiplier."""
    if not (0 < x_1 < n_1 and 0 < x_0 < n_0):
        raise ValueError("A cell is empty")

    def statistic(pull: float) -> float:
        groups = ((x_1, n_1, fitted(x_1, n_1, pull)), (x_0, n_0, fitted(x_0, n_0, -pull)))
        square = sum((x - n * p) ** 2 / (n * p * (1 - p)) if 0 < p < 1 else math.inf for x, n, p in groups)
        return math.copysign(math.sqrt(square), pull)

    def limit(target: float) -> float:
        pull = root(lambda pull: statistic(pull) - target)
        return measure(fitted(x_1, n_1, pull), fitted(x_0, n_0, -pull))

    return Interval(limit(z), limit(-z))
