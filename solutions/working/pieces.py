"""The numbers inside a step's formula, which a student writes down although our solution does not print them."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import product

from solutions.formula.calculate import EACH, WHOLE, calculate
from solutions.formula.tree import Expr, Num, Op, names, number
from solutions.formula.values import Interval, Value, broadcast, cells, shaped_like

Extremes = Callable[[float], tuple[float, float]]
_UNWRITTEN = ("neg", "abs", "cell", "column", "prev", "lower", "upper", "interval", "min", "max", "clip")
"""Operations that only pass a number on."""


@lru_cache(maxsize=4096)
def regroupings(expr: Expr) -> tuple[Expr, ...]:
    """The same operation as textbooks also order it: `ad/bc` as a ratio of odds, and a root taken last or first."""
    match expr:
        case Op("/", (Op("*", (x, y)), Op("*", (u, v)))):
            return tuple(_over(_over(x, a), _over(b, y)) for a, b in ((u, v), (v, u)))
        case Op("/", (Op("*", (x, y)), u)):
            return tuple(Op("*", (a, _over(b, u))) for a, b in ((x, y), (y, x)) if not isinstance(a, Num))
        case Op("*", (x, Op("sqrt", (inner,)))) if not isinstance(x, Num):
            return (Op("sqrt", (Op("*", (Op("^", (x, number(2))), inner)),)),)
        case Op("sqrt", (Op("/", (x, u)),)):
            return (_over(Op("sqrt", (x,)), Op("sqrt", (u,))),)
    return ()


def _over(top: Expr, bottom: Expr) -> Expr:
    return Op("/", (top, bottom))


@lru_cache(maxsize=4096)
def pieces(formula: Expr) -> tuple[tuple[Expr, Expr], ...]:
    """Each piece that takes some arithmetic, with a form of the whole formula that holds it."""
    return tuple(dict(_pieces(formula, lambda whole: whole)).items())


def _pieces(expr: Expr, rebuilt: Callable[[Expr], Expr]) -> Iterator[tuple[Expr, Expr]]:
    for form in (expr, *regroupings(expr)) if isinstance(expr, Op) else ():
        assert isinstance(form, Op)
        for i, arg in enumerate(form.args):
            if isinstance(arg, Op) and names(arg):
                if arg.name not in _UNWRITTEN:
                    yield arg, rebuilt(form)
                yield from _pieces(
                    arg, lambda new, f=form, i=i: rebuilt(Op(f.name, (*f.args[:i], new, *f.args[i + 1 :])))
                )  # type: ignore[misc]


def error_factor(formula: Expr, values: Mapping[str, Value]) -> Value | None:
    """For an interval that is exponentiated, the factor by which its centre is divided and multiplied."""
    match formula:
        case Op("exp", (inner,)) if isinstance(limits := calculate(inner, values), Interval):
            return broadcast(math.exp, (limits.upper - limits.lower) / 2)
    return None


def spread(formula: Expr, values: Mapping[str, Value], extremes: Extremes) -> tuple[Value, Value]:
    """The lowest and highest of each number of the result, when each piece may go to either of its extremes."""
    low, high = _bounds(formula, values, extremes)
    if factor := error_factor(formula, values):
        shifts = [rounded / factor for rounded in extremes(factor)]
        return _hull([Interval(limits.lower / by, limits.upper * by) for limits in (low, high) for by in shifts])
    return low, high


def _bounds(expr: Expr, values: Mapping[str, Value], extremes: Extremes) -> tuple[Value, Value]:
    """Every operation is taken to rise or fall steadily over so short a range."""
    if not isinstance(expr, Op) or not names(expr):
        return (value := calculate(expr, values)), value
    results = []
    for form in (expr, *regroupings(expr)):
        assert isinstance(form, Op)
        ends = [_written(arg, values, extremes) for arg in form.args]
        for corner in product(*((low,) if low == high else (low, high) for low, high in ends)):
            results.append(WHOLE[form.name](*corner) if form.name in WHOLE else broadcast(EACH[form.name], *corner))
    return _hull(results)


def _written(expr: Expr, values: Mapping[str, Value], extremes: Extremes) -> tuple[Value, Value]:
    low, high = _bounds(expr, values, extremes)
    if not isinstance(expr, Op) or expr.name in _UNWRITTEN or not names(expr):
        return low, high
    return shaped_like(low, [extremes(x)[0] for x in cells(low)]), shaped_like(
        high, [extremes(x)[1] for x in cells(high)]
    )


def _hull(results: list[Value]) -> tuple[Value, Value]:
    if len(results) == 1:
        return results[0], results[0]
    columns = [[x for x in column if x == x] or [math.nan] for column in zip(*map(cells, results), strict=True)]
    return shaped_like(results[0], map(min, columns)), shaped_like(results[0], map(max, columns))
