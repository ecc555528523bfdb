"""Means and variances of formulas in independent random variables: exact if linear, and else by the delta method."""

from collections.abc import Mapping
from functools import reduce

from solutions.formula.build import TWO, ZERO, add, mul, power
from solutions.formula.calculus import derivative
from solutions.formula.numerics.series import term, written_out
from solutions.formula.numerics.work import TERMS
from solutions.formula.reading.spelling import is_indexed
from solutions.formula.tree import Expr, Op, names, substitute

Laws = Mapping[str, tuple[Expr, Expr]]
"""Each variable's mean and variance."""


def is_random(f: Expr, laws: Laws) -> bool:
    return any(name in laws for name in names(f))


def at_means(f: Expr, laws: Laws) -> Expr:
    return substitute(f, {name: mean for name, (mean, _) in laws.items()})


def expectation(f: Expr, laws: Laws) -> Expr:
    match f:
        case Op("^", (base, exponent)) if exponent == TWO:
            return add(power(expectation(base, laws), TWO), variance(base, laws))
        case Op("+" | "-" | "neg" | "sum" | "*" as name, args):
            return Op(name, tuple(expectation(arg, laws) for arg in args))
        case Op("/", (top, bottom)) if not is_random(bottom, laws):
            return Op("/", (expectation(top, laws), bottom))
    return at_means(f, laws)


def variance(f: Expr, laws: Laws) -> Expr:
    f, every = written_out(f), dict(laws)
    for name in filter(is_indexed, laws):
        every |= {f"{name}{k}": (term(laws[name][0], k), term(laws[name][1], k)) for k in range(TERMS)}
    slopes = {name: at_means(derivative(f, name), every) for name in names(f) if name in every}
    return reduce(add, (mul(power(slope, TWO), every[name][1]) for name, slope in slopes.items()), ZERO)
