"""Other right intervals for what rests on one Poisson count, or on how events split between two groups."""

import math
from collections.abc import Callable, Collection
from functools import cache, lru_cache

from solutions.formula.values import Interval
from solutions.shared.exact import exact_limits
from solutions.shared.intervals import allow_test_based
from solutions.shared.score import Z, wilson
from solutions.shared.software import NO_LIMITS, computed
from solutions.working import Working
from solutions.working.rules import Rule

Limits = Callable[..., Interval]


def garwood(count: float) -> Interval:
    return exact_limits(((count,), ()))


def _byar(count: float) -> Interval:
    lower, upper = (n and n * (1 - 1 / (9 * n) + z / (3 * math.sqrt(n))) ** 3 for n, z in ((count, -Z), (count + 1, Z)))
    return Interval(lower, upper)


def _odds(risks: Interval) -> Interval:
    return Interval(*(p / (1 - p) if p < 1 else math.inf for p in risks))


POISSON: dict[str, tuple[Limits, str]] = {
    "exact": (garwood, "the exact Poisson limits for the count"),
    "byar": (_byar, "Byar's approximation to the exact Poisson limits"),
    "mid_p": (lambda count: exact_limits(((count,), ()), mid_p=True), "the mid-p Poisson limits"),
    "square_root": (
        lambda count: Interval(max(math.sqrt(count) - Z / 2, 0) ** 2, (math.sqrt(count) + Z / 2) ** 2),
        "the square root of the count, which is nearly normal",
    ),
}
SPLIT: dict[str, tuple[Limits, str]] = {
    "exact": (lambda x, y: exact_limits(((x,), (y,))), "the exact (Clopper-Pearson) limits"),
    "mid_p": (lambda x, y: exact_limits(((x,), (y,)), mid_p=True), "the mid-p limits"),
    "wilson": (lambda x, y: _odds(wilson(x / (x + y), x + y)), "Wilson's limits"),
}


def allow_poisson_limits(w: Working, count: str, scale: str, offset: str = "0", only: Collection[str] = ()) -> None:
    """Accept other limits in the latest step, an interval for `offset` plus `scale` times the count's mean."""
    for name in only or POISSON:
        limits, what = POISSON[name]
        w.convention(name, rescaled(limits, offset, scale, count), f"That uses {what}.")


def allow_split_limits(w: Working, ratio: str, first: str, second: str, scale: str = "1") -> None:
    """The same for `RATIO_ci`, where the ratio is `scale` times one count over another."""
    for name, (limits, what) in SPLIT.items():
        note = f"That uses {what} for the share of the two counts that the first makes up."
        w.convention(name, rescaled(limits, "0", scale, first, second), note, step=f"{ratio}_ci")
    chi_square = f"({first} * {scale} - {second})^2 / ({scale} * ({first} + {second}))"
    allow_test_based(w, ratio, f"{scale} * {first} / {second}", chi_square)


@cache
def rescaled(limits: Limits, *formulas: str) -> Rule:
    """The formulas give an offset, a scale, and then the counts whose limits are wanted."""
    remembered = lru_cache(maxsize=64)(limits)

    def moved(offset: float, scale: float, *counts: float) -> Interval:
        return Interval(*(offset + scale * limit for limit in remembered(*counts)))

    return computed(moved, *formulas, absent=NO_LIMITS)
