"""A student's own arithmetic, whatever route it takes: where it slips, and what it would have come to otherwise."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from solutions.formula.numerics.floating import approximate
from solutions.formula.tree import Expr, Num, Op, Sym, number
from solutions.formula.typed import decimal_digits
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.statements import Figure, Statement

SLIP = 2.5
"""How many times what rounding would explain two sides must differ by. Cutting a digit off is not a slip."""


@lru_cache(maxsize=1024)
def _opened(expr: Expr) -> tuple[Expr, dict[str, Typed]]:
    """The arithmetic with a symbol for each number in it, and those numbers."""
    if isinstance(expr, Num):
        digits = decimal_digits(expr.value)
        places, figures = (
            (max(-int(digits.as_tuple().exponent), 0), len(digits.as_tuple().digits)) if digits else (None, None)
        )
        return Sym(str(expr.value)), {str(expr.value): Typed(float(expr.value), places, figures)}
    if not isinstance(expr, Op) or expr == Op("exp", (number(1),)):
        return expr, {}
    args = [_opened(arg) for arg in expr.args]
    return Op(expr.name, tuple(arg for arg, _ in args)), {name: x for _, found in args for name, x in found.items()}


def literals(typed: Typed) -> list[Typed]:
    """The numbers that were written in some arithmetic, without their signs."""
    return list(_opened(typed.expr)[1].values()) if typed.expr else []


def value_of(typed: Typed) -> float:
    return math.nan if typed.value is None else typed.value


def doubt(typed: Typed) -> float:
    """How far the value may be from the one meant, given that its decimals have been rounded."""
    if typed.expr is None:
        return 0.0 if typed.places is None else 0.5 * 10.0**-typed.places
    formula, found = _opened(typed.expr)
    point = {name: value_of(x) for name, x in found.items()}
    centre = approximate(formula, point)
    moved = (approximate(formula, point | {name: point[name] + doubt(x)}) for name, x in found.items() if x.places)
    return sum(abs(value - centre) for value in moved if value == value)


def agree(one: Typed, other: Typed, leniency: float = 1.001) -> bool:
    return abs(value_of(one) - value_of(other)) <= (doubt(one) + doubt(other)) * leniency + 1e-9 * abs(value_of(one))


def first_slip(statement: Statement) -> int | None:
    """The line on which a figure is not equal to the one before it. Rounding up, or a new unit, is no slip."""
    for before, after, line in zip(statement.figures, statement.figures[1:], statement.lines[1:], strict=False):
        if len(before.numbers) == len(after.numbers) and not restates(after, before, SLIP):
            return line
    return None


def restates(later: Figure, earlier: Figure, leniency: float = 1.001) -> bool:
    def same(new: Typed, old: Typed) -> bool:
        if agree(new, old, leniency) or (new.places == 0 and 0 <= value_of(new) - value_of(old) < 1):
            return True
        return any(
            agree(a.divided(base), b) for a, b in ((new, old), (old, new)) if a.value for base in (100, 1000, 10**5)
        )

    return len(later.numbers) == len(earlier.numbers) and all(map(same, later.numbers, earlier.numbers))


def uses(later: Statement, earlier: Statement) -> bool:
    written = [x for each in later.figures[0].numbers for x in literals(each)]
    return any(_copies(x, result) for x in written for result in earlier.result.numbers)


def intended(
    statements: Sequence[Statement], repairs: Mapping[float, float] | None = None
) -> dict[Statement, list[float]]:
    """Each result if every sum had been done rightly, with `repairs` in place of the numbers that were miscopied."""
    meant: dict[Statement, list[float]] = {}
    carried: list[tuple[Typed, float]] = []

    def of_literal(x: Typed) -> float:
        if repairs and abs(value_of(x)) in repairs:
            return math.copysign(repairs[abs(value_of(x))], value_of(x))
        for result, value in reversed(carried):
            if _copies(x, result):
                return value if value_of(x) * value_of(result) > 0 else -value
            if (
                x.places == 0
                and result.places
                and 0 < value_of(x) - value_of(result) < 1
                and value == value
                and abs(value) < 1e15
            ):
                return math.ceil(value) if value_of(x) > 9 else value_of(x)
        return value_of(x)

    def of_number(typed: Typed) -> float:
        if typed.expr is None:
            return of_literal(typed)
        formula, found = _opened(typed.expr)
        return approximate(formula, {name: of_literal(x) for name, x in found.items()})

    for statement in statements:
        first = next(f for f in statement.figures if len(f.numbers) == len(statement.result.numbers))
        meant[statement] = [of_number(each) for each in first.numbers]
        carried += zip(statement.result.numbers, meant[statement], strict=True)
    return meant


def miscopyings(written: Typed, known: Sequence[float]) -> Iterator[float]:
    """The known numbers that this could be a slip of the pen for: a digit changed, two swapped, or a point moved."""
    size, places = abs(value_of(written)), min(max(written.places or 0, 0), 12)
    digits = f"{size:.{places}f}"
    for value in dict.fromkeys(map(abs, known)):
        right = f"{value:.{places}f}"
        changed = sum(a != b for a, b in zip(digits, right, strict=False)) if len(digits) == len(right) else 9
        moved = value and size and min(abs(value / size / by - 1) for by in (0.1, 10)) < 0.005
        if digits != right and (changed == 1 or (changed == 2 and sorted(digits) == sorted(right)) or moved):
            yield value


def swaps(written: Typed) -> list[float]:
    """The number with each pair of neighbouring digits the other way round."""
    places = min(max(written.places or 0, 0), 12)
    digits = f"{abs(value_of(written)):.{places}f}".replace(".", "")[:20]
    swapped = (digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :] for i in range(len(digits) - 1))
    return [int(each) / 10**places for each in swapped if each.isdigit()]


def _copies(x: Typed, result: Typed) -> bool:
    """Whether a number is an earlier result, perhaps rounded further."""
    size, other = abs(value_of(x)), abs(value_of(result))
    return (
        size == other
        if not x.places
        else abs(size - other) <= doubt(x) * 1.001 and (size == other or (x.figures or 0) > 1)
    )
