"""Evaluating a formula in floating point, where it holds an integral or a root, or is to be worked out on data."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

from solutions.formula.calculate import EACH
from solutions.formula.numerics.work import extent, spend
from solutions.formula.tree import Expr, Num, Op, Sym, names

Point = Mapping[str, Any]
Function = Callable[[Point], float]

INFINITY = Op("infinity", ())
ACCURACY = 1e-8
"""The relative error to allow in an integral or a root."""
MOST_REMEMBERED = 64


def approximate(expr: Expr, point: Point) -> float:
    """The value of a `resolved` formula, or NaN if it has none. A symbol inside a sum may be worth a list."""
    try:
        value = _function(expr)(point)
    except (ArithmeticError, ValueError):
        return math.nan
    return value if math.isfinite(value) else math.nan


def integrate(f: Callable[[float], float], lower: float, upper: float) -> float:
    """Double-exponential quadrature, which copes with an infinite range and with a pole at either end."""
    total, previous = 0.0, math.inf
    for level in range(1, 8):
        total /= 2
        edge = 0.0
        for offset, weight, outermost in _nodes(level, math.isinf(upper)):
            if math.isinf(upper):
                term = weight * _or_zero(f, lower + offset)
            else:
                x = (lower if offset > 0 else upper) + offset * (upper - lower)
                term = 0.0 if x in (lower, upper) else weight * (upper - lower) * f(x)
            total += term
            edge += abs(term) * outermost
        if edge > 1e-7 * abs(total):
            break
        if level > 1 and abs(total - previous) <= ACCURACY / 10 * abs(total):
            return total
        previous = total
    raise ArithmeticError("The integral does not converge")


def _or_zero(f: Callable[[float], float], x: float) -> float:
    """Far out in a tail, an overflow is that of an exponent on its way to making the integrand zero."""
    try:
        value = f(x)
    except OverflowError:
        return 0.0
    return 0.0 if math.isnan(value) else value


@cache
def _nodes(level: int, infinite: bool) -> list[tuple[float, float, bool]]:
    """The points new to a level, each as its offset from the nearer end, its weight, and whether it is outermost."""
    step, reach = 2.0**-level, 4 * 2**level + 2**level // 2
    nodes = []
    for k in range(-reach, reach + 1):
        if level == 1 or k % 2:
            u, slope = math.pi * math.sinh(k * step), math.pi * math.cosh(k * step) * step
            near = 1 / (1 + math.exp(abs(u)))
            offset = math.exp(u / 2) if infinite else math.copysign(near, -u if u else 1)
            nodes.append((offset, slope * (offset / 2 if infinite else near * (1 - near)), abs(k) == reach))
    return nodes


def find_root(f: Callable[[float], float], lower: float, upper: float) -> float:
    """Where f changes sign between the limits, looking first at moderate sizes and then further out."""

    def signed(x: float) -> float:
        try:
            return f(x)
        except (ArithmeticError, ValueError):
            return math.nan

    for grid in _grids(lower, upper):
        known = [(x, y) for x in grid if (y := signed(x)) == y and y != 0]
        for (a, fa), (b, fb) in pairwise(known):
            if (fa < 0) != (fb < 0):
                return _ridders(f, a, fa, b, fb)
    raise ArithmeticError("There is no root")


def _grids(lower: float, upper: float) -> Iterator[list[float]]:
    for powers in (range(-2, 3), range(-25, 26)):
        sizes = [4.0**k * 1.01 for k in powers]
        if math.isinf(lower):
            yield [x for x in (*(-size for size in reversed(sizes)), *sizes) if x < upper]
        else:
            yield [lower + (size if math.isinf(upper) else (upper - lower) * size / (1 + size)) for size in sizes]


def _ridders(f: Callable[[float], float], a: float, fa: float, b: float, fb: float) -> float:
    size, previous = max(abs(fa), abs(fb)), math.inf
    for _ in range(80):
        middle = (a + b) / 2
        fm = f(middle)
        spread = math.sqrt(fm * fm - fa * fb)
        x = middle + (middle - a) * math.copysign(1, fa) * fm / spread if 0 < spread < math.inf else middle
        fx = f(x)
        if fx == 0 or abs(x - previous) <= 1e-14 * abs(x):
            break
        previous = x
        for point, value in ((middle, fm), (x, fx)):
            if a < point < b:
                a, fa, b, fb = (point, value, b, fb) if (value < 0) == (fa < 0) else (a, fa, point, value)
    if abs(fx) > 1e-6 * size:
        raise ArithmeticError("The sign changes at a pole")
    return x


@lru_cache(maxsize=4096)
def _function(expr: Expr) -> Function:
    if isinstance(expr, Num) or expr == INFINITY:
        constant = float(expr.value) if isinstance(expr, Num) else math.inf
        return lambda point: constant
    if isinstance(expr, Sym):
        name = expr.name
        return lambda point: point[name]
    args = [_function(arg) for arg in expr.args]
    if expr.name in ("sum", "prod"):
        total = math.fsum if expr.name == "sum" else math.prod
        return lambda point: total(_terms(args[0], point))
    if expr.name in ("integral", "root"):
        return _remembered(expr, *args)
    each = EACH[expr.name]
    if len(args) == 2:
        first, second = args
        return lambda point: each(first(point), second(point))
    if len(args) == 1:
        only = args[0]
        return lambda point: each(only(point))
    return lambda point: each()


def _remembered(expr: Op, body: Function, _: Function, lower: Function, upper: Function) -> Function:
    """Marking asks for the same integral or root again and again, as it tries one route after another."""
    (x,), method = names(expr.args[1]), integrate if expr.name == "integral" else find_root
    used = [name for name in names(expr) if name != x]
    known: dict[tuple[Any, ...], float] = {}
    cost = 2 + extent(expr).size // 10

    def value(point: Point) -> float:
        key = tuple(tuple(v) if isinstance(v := point.get(name), list) else v for name in used)
        if key not in known:
            if len(known) > MOST_REMEMBERED:
                known.clear()
            try:
                known[key] = method(_of(body, x, point, cost), lower(point), upper(point))
            except (ArithmeticError, ValueError):
                known[key] = math.nan
        if math.isnan(found := known[key]):
            raise ArithmeticError("There is no value")
        return found

    return value


def _of(function: Function, name: str, point: Point, cost: int) -> Callable[[float], float]:
    """The function of one symbol, with the others held."""
    held = dict(point)

    def f(x: float) -> float:
        spend(cost)
        held[name] = x
        return function(held)

    return f


def _terms(function: Function, point: Point) -> list[float]:
    """The terms of a sum, one for each row. Rows that are alike are worked out once."""
    columns = {name: value for name, value in point.items() if isinstance(value, list)}
    rows, held, known = list(zip(*columns.values(), strict=True)), dict(point), {}
    for cells in set(rows):
        held.update(zip(columns, cells, strict=True))
        known[cells] = function(held)
    return [known[cells] for cells in rows]
