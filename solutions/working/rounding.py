"""What careful rounding on the way can do to a result.

The redraw uses `to_places`, `to_figures` and `from_tables`, so what they do is part of what a code means.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from solutions.formula.values import Value, cells
from solutions.working.quantities import magnitude, round_half_up
from solutions.working.replay import MODEL, Rounding, Route, replay
from solutions.working.steps import Step
from solutions.working.working import Working

FEWEST_PLACES = 2
LARGEST_CHANGE = 0.15
MOST_CELLS = 400
"""Beyond this many intermediate numbers nobody is working by hand, and only one precision throughout is tried."""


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


def band(
    working: Working, target: str, route: Route = MODEL, leeway: Mapping[str, list[float]] | None = None
) -> list[tuple[float, float]]:
    """For each number of the target, the range reached when each earlier number is kept or carefully rounded.

    `leeway` says how far each number of a step in `route.values` may lie from the value given there. Every
    intermediate number is pushed down and up alone, to see which way it moves each result; then all are pushed
    together towards each extreme.
    """
    centre = cells(replay(working, target, route))
    quantity = working.steps[target].quantity
    if not quantity.rounded and quantity.kind != "integer":  # an observed time can jump, but takes no value between
        return [(number, number) for number in centre]
    reached = [centre, *map(cells, habitual_results(working, target, route))]
    places = [
        (step.name, cell)
        for step in working.leading_to([target])
        if step.printed and step.quantity.rounded and (step.name != target or (step.rule and step.rule.run_down))
        for cell in range(len(cells(step.value)))
    ]

    def pushed(directions: Mapping[tuple[str, int], int]) -> list[float]:
        def rounding(step: Step, cell: int, value: float) -> float:
            if not (direction := directions.get((step.name, cell))):
                return value
            spare = leeway[step.name][cell] if leeway and step.name in leeway else 0
            return _extremes(value + direction * spare, step.quantity.log_scale)[direction > 0]

        return cells(replay(working, target, route, rounding, rounded=frozenset(name for name, _ in directions)))

    if len(places) <= MOST_CELLS:
        effects = {place: (pushed({place: -1}), pushed({place: 1})) for place in places}
        plans = {
            tuple(_direction(down[i] * side, middle * side, up[i] * side) for down, up in effects.values())
            for i, middle in enumerate(centre)
            for side in (-1, 1)
        }
        reached += [pushed(dict(zip(places, plan, strict=True))) for plan in plans]
        reached += [result for pair in effects.values() for result in pair]
    columns = ([x for x in column if x == x] for column in zip(*reached, strict=False))
    return [(min(column, default=math.nan), max(column, default=math.nan)) for column in columns]


def _direction(down: float, middle: float, up: float) -> int:
    """Which push raises the result.

    Where only one has any effect and it lowers the result, the other is taken: it may have an effect once the
    numbers before it have moved.
    """
    return 1 if up > down else -1 if down > up else int(up > middle)


@lru_cache(maxsize=8192)
def _extremes(value: float, log_scale: bool) -> tuple[float, float]:
    """The lowest and highest that careful rounding, or none, can make of a value."""
    if not value or not math.isfinite(value):
        return value, value
    finest = max(5, 4 - magnitude(value))
    options = [value, *(careful(value, places, log_scale) for places in range(FEWEST_PLACES, finest + 1))]
    return min(options), max(options)
