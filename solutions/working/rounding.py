"""The habits of a student who rounds carefully on the way.

The redraw uses `to_places`, `to_figures` and `from_tables`, so what they do is part of what a code means.
"""

import math
from collections.abc import Iterator
from functools import cache, lru_cache

from solutions.formula.values import Value
from solutions.working.quantities import magnitude, round_half_up
from solutions.working.replay import MODEL, Rounding, Route, replay
from solutions.working.steps import Step
from solutions.working.working import Working

FEWEST_PLACES = 2
LARGEST_CHANGE = 0.15


@lru_cache(maxsize=8192)
def careful(value: float, places: int, log_scale: bool) -> float:
    """Round to these places, or to as many more as it takes to stay within 15% of the value."""
    if not math.isfinite(value):
        return value
    while True:
        result = round_half_up(value, places)
        if log_scale or abs(result - value) <= LARGEST_CHANGE * abs(value) + 1e-300:
            return result
        places += 1


@cache
def to_places(places: int) -> Rounding:
    return lambda step, cell, value: careful(value, places, step.quantity.log_scale)


@cache
def to_figures(figures: int) -> Rounding:
    """Significant figures, though a number in the hundreds keeps its decimals: it may be about to be rounded up."""

    def rounding(step: Step, cell: int, value: float) -> float:
        if not value or not abs(value) < 100:
            return round_half_up(value, FEWEST_PLACES)
        return round_half_up(value, figures - 1 - magnitude(value))

    return rounding


@cache
def from_tables(places: int) -> Rounding:
    return lambda step, cell, value: round_half_up(value, places) if step.quantity.tabulated else value


HABITS = (*map(to_places, (2, 3, 4)), *map(to_figures, (3, 4)), *map(from_tables, (2, 3)))


def habitual_results(working: Working, target: str, route: Route = MODEL) -> Iterator[Value]:
    """The results of keeping to one precision throughout, or of rounding only the quantiles."""
    return (replay(working, target, route, habit) for habit in HABITS)
