"""The numbers inside a step's formula, which a student writes down although our solution does not print them."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product

from solutions.formula.build import ONE, is_op
from solutions.formula.calculate import EACH, WHOLE, calculate
from solutions.formula.tree import Expr, Num, Op, names, number
from solutions.formula.values import Interval, Value, broadcast, cells, shaped_like

Extremes = Callable[[float, int], tuple[float, float]]
"""The lowest and highest that rounding makes of a number, keeping at least so many figures."""
_UNWRITTEN = ("neg", "abs", "cell", "column", "prev", "lower", "upper", "interval", "min", "max", "clip")
"""Operations that only pass a number on."""
_LOOKED_UP = ("qnorm", "qchisq", "qt")
"""A table is entered at an exact level."""


@lru_cache(maxsize=4096)
def regroupings(expr: Expr) -> tuple[Op, ...]:
    """The same operation as textbooks also order it: `ad/bc` as a ratio of odds, and a root taken last or first."""
    match expr:
        case Op("/", (Op("*", (x, y)), Op("*", (u, v)))):
            return tuple(_over(_over(x, a), _over(b, y)) for a, b in ((u, v), (v, u)))
        case Op("/", (Op("/", (x, u)), Op("/", (v, y)))):
            return (_over(Op("*", (x, y)), Op("*", (u, v))),)
        case Op("/", (Op("*", (x, y)), u)):
            return tuple(Op("*", (a, _over(b, u))) for a, b in ((x, y), (y, x)) if not isinstance(a, Num))
        case Op("*", (x, Op("sqrt", (inner,)))) if not isinstance(x, Num):
            return (Op("sqrt", (Op("*", (Op("^", (x, number(2))), inner)),)),)
        case Op("exp", (Op("*", (x, y)),)):
            return tuple(Op("^", (Op("exp", (a,)), b)) for a, b in ((x, y), (y, x)) if not isinstance(a, Num))
        case Op("sqrt", (Op("/", (x, u)),)):
            return (_over(Op("sqrt", (x,)), Op("sqrt", (u,))),)
    return ()


def _figures_kept(expr: Op, form: Op, piece: Expr) -> int:
    """By a piece of one form of an operation. With fewer, wrong methods would get in.

    The reciprocals in a variance are often small beside the rest. Of the regroupings, only a ratio of odds and a
    variance before its root are a matter of course.
    """
    is_usual = form is expr or form.name == "sqrt" or all(is_op(arg, "*") for arg in expr.args)
    is_reciprocal = isinstance(piece, Op) and piece.name == "/" and piece.args[0] == ONE
    return 1 if is_reciprocal and form.name in ("+", "-") else 2 if is_usual else 3


def _over(top: Expr, bottom: Expr) -> Op:
    return Op("/", (top, bottom))


@lru_cache(maxsize=4096)
def pieces(formula: Expr) -> tuple[tuple[Expr, Expr], ...]:
    """Each piece that takes some arithmetic, with a form of the whole formula that holds it."""
    return tuple(dict(_pieces(formula)).items())


def _pieces(expr: Expr) -> Iterator[tuple[Expr, Expr]]:
    for form in (expr, *regroupings(expr)) if isinstance(expr, Op) and expr.name not in _LOOKED_UP else ():
        for i, arg in enumerate(form.args):
            if isinstance(arg, Op) and names(arg):
                for piece, changed in [*[(arg, arg)] * (arg.name not in _UNWRITTEN), *_pieces(arg)]:
                    yield piece, Op(form.name, (*form.args[:i], changed, *form.args[i + 1 :]))


def by_error_factor(formula: Expr, values: Mapping[str, Value]) -> tuple[Expr, Expr] | None:
    """For an interval that is exponentiated: its error factor, and the interval as its centre over and times that."""
    match formula:
        case Op("exp", (inner,)) if isinstance(calculate(inner, values), Interval):
            ends = Op("upper", (inner,)), Op("lower", (inner,))
            centre, factor = (Op("exp", (_over(Op(sign, ends), number(2)),)) for sign in "+-")
            return factor, Op("interval", (_over(centre, factor), Op("*", (centre, factor))))
    return None


def spread(
    formula: Expr, others: Sequence[Expr], values: Mapping[str, Value], extremes: Extremes
) -> tuple[Value, Value]:
    """The least and most of each number, by any of these formulas, when each piece may go to either of its extremes."""
    low, high = _hull([end for each in (formula, *others) for end in _bounds(each, values, extremes)])
    if (route := by_error_factor(formula, values)) and (factor := calculate(route[0], values)):
        shifts = [rounded / factor for rounded in extremes(factor, 2)]
        return _hull([Interval(limits.lower / by, limits.upper * by) for limits in (low, high) for by in shifts])
    return low, high


def _bounds(expr: Expr, values: Mapping[str, Value], extremes: Extremes) -> tuple[Value, Value]:
    """Every operation is taken to rise or fall steadily over so short a range."""
    if not isinstance(expr, Op) or not names(expr) or expr.name in _LOOKED_UP:
        return (value := calculate(expr, values)), value
    results = []
    for form in (expr, *regroupings(expr)):
        ends = [_written(arg, values, extremes, _figures_kept(expr, form, arg)) for arg in form.args]
        for corner in product(*((low,) if low == high else (low, high) for low, high in ends)):
            results.append(WHOLE[form.name](*corner) if form.name in WHOLE else broadcast(EACH[form.name], *corner))
    return _hull(results)


def _written(expr: Expr, values: Mapping[str, Value], extremes: Extremes, figures: int) -> tuple[Value, Value]:
    low, high = _bounds(expr, values, extremes)
    if not isinstance(expr, Op) or expr.name in _UNWRITTEN or not names(expr):
        return low, high
    least, most = ([extremes(x, figures)[end] for x in cells(bound)] for end, bound in enumerate((low, high)))
    return shaped_like(low, least), shaped_like(high, most)


def _hull(results: list[Value]) -> tuple[Value, Value]:
    if len(results) == 1:
        return results[0], results[0]
    columns = [[x for x in column if x == x] or [math.nan] for column in zip(*map(cells, results), strict=True)]
    return shaped_like(results[0], map(min, columns)), shaped_like(results[0], map(max, columns))
