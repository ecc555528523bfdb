"""Rules for the methods that are left to software, and so have no rounding on the way."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache, partial

from solutions.errors import DataError
from solutions.formula.values import Interval, Value, broadcast
from solutions.working.rules import Rule, call, rule_for

NO_LIMITS = Interval(math.nan, math.nan)
UNROUNDED = "That uses the figures in full, as software does, and not as they are printed."


@cache
def in_full(formula: str) -> Rule:
    """A formula whose parts nobody writes down."""
    return replace(rule_for("", formula), formula=None)


@cache
def computed(function: Callable[..., Value], *formulas: str, absent: Value = math.nan) -> Rule:
    """A slow function of these formulas' values, row by row. It gives `absent` where it has no answer."""
    remembered = lru_cache(maxsize=256)(partial(_attempt, function, absent))
    parts = [rule_for("", formula) for formula in formulas]
    inputs = tuple(dict.fromkeys(name for part in parts for name in part.inputs))
    return Rule(inputs, lambda values: broadcast(remembered, *[part.calculate(values) for part in parts]))


def once(function: Callable[[], Value], absent: Value = math.nan) -> Rule:
    """A slow function of the data alone, which is run when it is first needed."""
    found: list[Value] = []

    def result() -> Value:
        if not found:
            found.append(_attempt(function, absent))
        return found[0]

    return call(result)


def _attempt(function: Callable[..., Value], absent: Value, *arguments: float) -> Value:
    try:
        return function(*arguments)
    except (ArithmeticError, ValueError, DataError):
        return absent
