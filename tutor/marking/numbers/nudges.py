"""What to say of a wrong number that no known mistake explains."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import mul

from solutions.working.band import Range
from tutor.marking.numbers.cells import TypedCells
from tutor.marking.numbers.tolerance import half_unit

_SLIPS: list[tuple[Callable[[float], float], str]] = [
    (lambda x: -x, "Check the sign, or which way round you subtracted."),
    (lambda x: x * 100, "You are out by a factor of 100. If you meant a percentage, add the % sign."),
    (lambda x: x / 100, "You are out by a factor of 100. Check which numbers are percentages."),
    (lambda x: 1 / x, "Check which way up your ratio is."),
    *((partial(mul, 10.0**power), "Check the decimal point, and the units.") for power in (-5, -3, -1, 1, 3, 5)),
]


def nudge(entry: TypedCells, ranges: Sequence[Range] = ()) -> str:
    quantity, exact = entry.step.quantity, entry.exact
    values = [value for value in entry.values if value is not None and value == value]
    for slip, advice in _SLIPS if all(exact) and any(values) else ():
        slipped = [slip(number) for number in exact]
        slipped = sorted(slipped) if entry.is_interval else slipped
        if entry.matches(slipped) or entry.is_coarse_form_of(slipped, figures=2):
            return advice
    if quantity.kind == "probability" and entry.matches([1 - number for number in exact]):
        return "Check whether you want the probability that this happens, or that it does not."
    if not all(map(quantity.allows, values)):
        bounded = math.isfinite(quantity.high)
        return f"It must lie between {quantity.low:g} and {quantity.high:g}." if bounded else "It cannot be negative."
    if quantity.kind == "integer" and any(value != round(value) for value in values):
        return "The answer is a whole number."
    if entry.is_interval and ranges and any(fits := entry.cells_within(ranges)) and not all(fits):
        return "The lower limit is right. Check the upper." if fits[0] else "The upper limit is right. Check the lower."
    if quantity.rounded and all(entry.cells_within([_around(entry, number) for number in exact])):
        return "That is very close. Check your rounding."
    return ""


def _around(entry: TypedCells, number: float) -> Range:
    unit = min(2 * half_unit(entry.step, number), abs(number) / 10)
    return number - unit, number + unit
