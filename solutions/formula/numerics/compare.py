"""Whether two formulas are the same, judged by their values at seeded points."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Literal

from solutions.formula.build import ZERO
from solutions.formula.calculus import is_closed, resolved
from solutions.formula.numerics.floating import approximate
from solutions.formula.numerics.points import Domains, points
from solutions.formula.numerics.precise import QUICK, Estimate, LostInRounding, OutOfRange, Undefined, evaluate
from solutions.formula.numerics.series import with_terms, written_out
from solutions.formula.numerics.work import extent, spend
from solutions.formula.tree import Expr, Num, Op, Sym, names, substitute, walk
from solutions.formula.typed import decimal_digits

UpTo = Literal["factor", "term"]

TOLERANCE = 1e-12
ENOUGH = 16
"""Agreement at this many points settles it."""
ENOUGH_BY_QUADRATURE = 6
FEWEST = 4
"""Where most points tell nothing, this many must still agree."""
TRIES = 6
"""Points that may be tried for each one that is needed."""
ROUNDED_FIGURES = 3


def equivalent(
    a: Expr,
    b: Expr,
    domains: Domains | None = None,
    up_to: UpTo | None = None,
    parameter: str | Sequence[str] | None = None,
    *,
    rounded: bool = False,
    figures: int = ROUNDED_FIGURES,
) -> bool:
    """Does `a`, an answer, equal `b`, the right formula, wherever `b` has a value?

    Symbols are positive unless `domains` says otherwise. With `up_to`, they may differ by a positive factor, or by a
    term, that is free of `parameter`. With `rounded`, a decimal of `figures` or more in `a` may stand for any
    number that rounds to it, as 0.693 does for log 2.
    """
    if a == b:
        return True
    doubts = _doubts(a, b, figures) if rounded else {}
    a, b, domains = written_out(resolved(a)), written_out(resolved(b)), with_terms(domains or {})
    closed = is_closed(a) and is_closed(b)
    enough = ENOUGH if closed else ENOUGH_BY_QUADRATURE
    if up_to is not None:
        parameters = [parameter] if isinstance(parameter, str) else list(parameter or ())
        domains |= {f"{name}'": domains[name] for name in parameters if name in domains}
        a, b = (_relative(expr, up_to, parameters) for expr in (a, b))
    agreed = 0
    spend(200 + 6 * (extent(a).size + extent(b).size))
    symbols = {name for name in (*names(a), *names(b)) if "#" not in name}
    for tried, point in enumerate(points(symbols, domains, TRIES * enough), 1):
        verdict = _agree(a, b, point, doubts)
        if verdict is False:
            return False
        agreed += verdict is True
        if agreed == enough or not point or (not agreed and tried == (2 * enough if closed else enough)):
            return agreed > 0
    return agreed >= FEWEST


def _relative(expr: Expr, up_to: UpTo, parameters: Sequence[str]) -> Expr:
    """The formula relative to itself at another value of the parameter, which removes whatever is free of it."""
    elsewhere = substitute(expr, {name: Sym(f"{name}'") for name in parameters})
    return Op("-", (expr, elsewhere)) if up_to == "term" else Op("/", (expr, Op("abs", (elsewhere,))))


def _agree(a: Expr, b: Expr, point: Mapping[str, float], doubts: Mapping[Fraction, float]) -> bool | None:
    """Whether they agree at one point, or None if the point tells nothing."""
    size = extent(a).size + extent(b).size
    spend(30 + size // 2)
    rough = approximate(b, point)
    if abs(rough) > 1e-290 and abs(approximate(a, point) - rough) <= TOLERANCE * abs(rough):
        return True
    spend(4 * size)
    with suppress(ArithmeticError, ValueError):
        try:
            right = evaluate(b, point, None, QUICK)
        except LostInRounding:
            raise  # a likelihood of many lives underflows in floats, but not to 50 digits
        except Undefined:
            return None
        try:
            given = evaluate(a, point, doubts, QUICK)
        except LostInRounding:
            raise
        except Undefined:
            return _where_undefined(point)
        if math.isfinite(given.value + right.value) and _same(given, right, 0) is False:
            return False
        is_zero = b == ZERO or abs(right.value) <= right.error > 1e-200
        if given.error + right.error < (1e-7 if is_zero else 1e-10 * abs(right.value)):
            return True
    spend(20 * size)
    try:
        right = evaluate(b, point)
    except (Undefined, OutOfRange):
        return None
    try:
        given = evaluate(a, point, doubts)
    except (OutOfRange, LostInRounding):
        return None
    except Undefined:
        return _where_undefined(point)
    return _same(given, right, 0.05 if doubts else 1e-4)


def _where_undefined(point: Mapping[str, float]) -> bool | None:
    """log(n - d) - log(n - r) is a fair form of log((n - d)/(n - r)), but 2 log(x) is not log(x^2) if x can be < 0."""
    return False if min(point.values(), default=-1) < 0 else None


def _same(given: Estimate, right: Estimate, largest_error: float) -> bool | None:
    error = given.error + right.error
    if abs(given.value - right.value) > error + TOLERANCE * abs(right.value):
        return False
    is_zero = abs(right.value) <= right.error and error < 1e-6
    return True if is_zero or error <= largest_error * abs(right.value) else None


def _doubts(a: Expr, b: Expr, figures: int) -> dict[Fraction, float]:
    """Half a unit in the last place of each long decimal that the answer did not take from the right formula."""
    exact = {node.value for node in walk(b) if isinstance(node, Num)}
    doubts = {}
    for node in walk(a):
        if isinstance(node, Num) and node.value not in exact and node.value.denominator > 1:
            digits = decimal_digits(node.value)
            if digits is not None and (given := max(len(digits.as_tuple().digits), node.figures)) >= figures:
                doubts[node.value] = 0.5 * 10.0 ** (digits.adjusted() + 1 - given)
    return doubts
