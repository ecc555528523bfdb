"""How far a typed number may lie from a value, or a range, and still be that value at the precision asked."""

import math
from collections.abc import Sequence

from solutions.formula.values import Interval
from solutions.working.band import Range
from solutions.working.steps import Step

_QUANTILE_SLACK = 4e-5
"""Workings use 1.96, and software 1.959964: this share of an interval's width covers the difference."""


def half_unit(step: Step, number: float) -> float:
    places = step.quantity.places_for(number)
    return 0.0 if places is None or (number == 0 and step.quantity.figures) else 0.5 * 10.0**-places


def widened(step: Step, ranges: Sequence[Range], index: int) -> Range:
    low, high = ranges[index]
    slack = 1e-12 * abs(high) if step.quantity.rounded else 1e-9 * (abs(high) + 1e-3)
    if isinstance(step.value[0] if isinstance(step.value, list) else step.value, Interval):
        width = abs(ranges[index ^ 1][0] - low)
        slack += _QUANTILE_SLACK * width if math.isfinite(width) else 0
    return low - half_unit(step, low) * (1 + 1e-9) - slack, high + half_unit(step, high) * (1 + 1e-9) + slack
