"""A limit on the work that checking an answer may take. It is counted, never timed, so every machine agrees."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import NamedTuple

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, Op

ALLOWANCE = 500_000
"""A unit is a microsecond or less."""
TERMS = 3
"""How many terms of a sum or product are written out."""
TOO_MUCH = "That is too much to check. Shorten the working, or break up its largest formulas."

_left: ContextVar[list[int] | None] = ContextVar("left", default=None)


class TooMuch(Exception):
    """The allowance has run out. Nothing but `limited` catches this."""


class Extent(NamedTuple):
    size: int
    depth: int


@lru_cache(maxsize=16384)
def extent(expr: Expr) -> Extent:
    """Of the formula with its sums written out. Shared branches count each time, but are measured once."""
    if not isinstance(expr, Op) or not expr.args:
        return Extent(1, 1)
    sizes, depths = zip(*map(extent, expr.args), strict=True)
    return Extent(1 + sum(sizes) * (TERMS if expr.name in ("sum", "prod") else 1), 1 + max(depths))


def spend(units: int) -> None:
    if (left := _left.get()) is not None:
        left[0] -= units
        if left[0] < 0:
            raise TooMuch


@contextmanager
def limited(allowance: int = ALLOWANCE) -> Iterator[None]:
    """Within this, an answer that takes more than the allowance is unreadable."""
    token = _left.set([allowance])
    try:
        yield
    except (TooMuch, RecursionError):
        raise Unreadable(TOO_MUCH) from None
    finally:
        _left.reset(token)
