"""Trees to sympy and back, by construction: sympy never sees text. Importing this imports sympy."""

import operator
from collections.abc import Callable, Collection, Iterable
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from solutions.formula.build import ONE, ZERO, add, div, mul, neg, power, unsigned
from solutions.formula.reading.spelling import GREEK, is_indexed
from solutions.formula.tree import Expr, Num, Op, Sym, names, number

Sympy = Any

_FUNCTIONS: dict[str, Callable[..., Sympy]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "exp": lambda x: _exponential(x),
    "log": lambda x: x.exp * sympy.log(x.base) if x.is_Pow else sympy.log(x),
    "log10": lambda x: sympy.log(x) / sympy.log(10),
    "sqrt": sympy.sqrt,
    "abs": sympy.Abs,
    "Gamma": sympy.gamma,
    "pi": lambda: sympy.pi,
    "infinity": lambda: sympy.oo,
}
_NAMES = {sympy.exp: "exp", sympy.log: "log", sympy.Abs: "abs", sympy.gamma: "Gamma"}


class NoClosedForm(ArithmeticError):
    """The result cannot be written in the formula language, or was not found with the effort allowed."""


class Bridge:
    """Symbols are positive, except those of `real`. A sum crosses as a symbol, once its constant factors are out."""

    def __init__(self, real: Collection[str] = ()) -> None:
        self.real = real
        self.has_decimals = False
        """Results are given in decimals only if the formula was."""
        self.series: dict[Sympy, Expr] = {}

    def symbol(self, name: str) -> Sympy:
        return sympy.Symbol(name, real=True) if name.rstrip("#") in self.real else sympy.Symbol(name, positive=True)

    def to_sympy(self, expr: Expr) -> Sympy:
        if isinstance(expr, Num):
            self.has_decimals |= expr.value.denominator > 1
            return sympy.Rational(expr.value.numerator, expr.value.denominator)
        if isinstance(expr, Sym):
            return self.symbol(expr.name)
        if expr.name == "sum":
            return sympy.Add(*map(self._sum, sympy.Add.make_args(self.to_sympy(expr.args[0]))))
        if expr.name == "prod":
            return self._standing_for(expr)
        if expr.name not in _FUNCTIONS:
            raise NoClosedForm
        return _FUNCTIONS[expr.name](*map(self.to_sympy, expr.args))

    def hides(self, name: str) -> bool:
        """Is this symbol inside some sum or product, where sympy cannot see it?"""
        return any(name in names(series) for series in self.series.values())

    def _sum(self, term: Sympy) -> Sympy:
        indexed = [symbol for symbol in term.free_symbols if is_indexed(symbol.name)]
        outside, inside = term.as_independent(*indexed, as_Add=False) if indexed else (term, sympy.S.One)
        for factor in sympy.Mul.make_args(inside):
            if factor.is_Add and not factor.free_symbols <= set(indexed):
                return outside * sympy.Add(*(self._sum(inside / factor * part) for part in factor.args))
        return outside * self._standing_for(Op("sum", (self.to_tree(inside),)))

    def _standing_for(self, series: Expr) -> Sympy:
        for symbol, known in self.series.items():
            if known == series:
                return symbol
        symbol = sympy.Symbol(f"~{len(self.series)}", real=True)
        self.series[symbol] = series
        return symbol

    def to_tree(self, expr: Sympy) -> Expr:
        """Laid out as a textbook would: numbers, then parameters, then functions, and no leading minus in a sum."""
        if expr.is_Rational:
            return self._product([expr])
        if expr.is_Symbol:
            return self.series.get(expr) or Sym(expr.name)
        if expr.is_Add:
            ordered = sorted(expr.as_ordered_terms(), key=lambda term: not term.is_number)
            return reduce(add, sorted(map(self.to_tree, ordered), key=lambda term: unsigned(term) is not None), ZERO)
        if expr.is_Mul or expr.is_Pow:
            return self._product(sympy.Mul.make_args(expr))
        if expr in (sympy.pi, sympy.E):
            return Op("pi", ()) if expr == sympy.pi else Op("exp", (ONE,))
        if expr.func not in _NAMES:
            raise NoClosedForm
        return Op(_NAMES[expr.func], (self.to_tree(expr.args[0]),))

    def _product(self, factors: Iterable[Sympy]) -> Expr:
        coefficient, above, below = Fraction(1), list[Expr](), list[Expr]()
        shared: dict[Sympy, list[Sympy]] = {}
        for factor in factors:
            base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if factor.is_Rational:
                coefficient *= Fraction(int(factor.p), int(factor.q))
                continue
            if base.is_Add and exponent.is_Integer and _reads_better_negated(base):
                base, coefficient = -base, coefficient * (-1) ** abs(int(exponent))
            negative = all(term.could_extract_minus_sign() for term in sympy.Add.make_args(exponent))
            size = -exponent if negative else exponent
            if size.is_Integer:
                (below if negative else above).append(power(self.to_tree(base), number(int(size))))
            else:
                shared.setdefault(size, []).append((base, negative))
        for size, bases in shared.items():  # sympy writes (a/b)^c as a^c b^-c, and this puts it together again
            inverted = all(negative for _, negative in bases)
            tree = self.to_tree(sympy.Mul(*(1 / base if negative != inverted else base for base, negative in bases)))
            raised = Op("sqrt", (tree,)) if size == sympy.S.Half else power(tree, self._exponent(size))
            (below if inverted else above).append(raised)
        top, bottom = number(abs(coefficient.numerator)), number(coefficient.denominator)
        if self.has_decimals and not below and _is_short_decimal(coefficient):
            top, bottom = number(abs(coefficient)), ONE
        whole = div(reduce(mul, sorted(above, key=_place), top), reduce(mul, sorted(below, key=_place), bottom))
        return neg(whole) if coefficient < 0 else whole

    def _exponent(self, exponent: Sympy) -> Expr:
        match self.to_tree(exponent):
            case Op("+", (Num() as constant, rest)):
                return Op("+", (rest, constant))
            case tree:
                return tree


def _exponential(argument: Sympy) -> Sympy:
    """`exp(-a log(x))` is `x^-a`."""
    logs = [factor for factor in sympy.Mul.make_args(argument) if factor.func == sympy.log]
    return logs[0].args[0] ** (argument / logs[0]) if len(logs) == 1 else sympy.exp(argument)


def _is_short_decimal(value: Fraction) -> bool:
    """0.2 and 0.025 are written as decimals, but a half, a quarter and a third as fractions."""
    return value.denominator % 5 == 0 and 10**4 % value.denominator == 0


def _reads_better_negated(total: Sympy) -> bool:
    """`20 - t` and `1 - p`, where sympy would write `t - 20` and `p - 1`; but `exp(t) - 1` stays."""
    constant, rest = total.as_coeff_Add()
    return bool(constant < 0 and rest.free_symbols and not rest.has(sympy.exp, sympy.log))


def _place(factor: Expr) -> tuple[int, str]:
    base = factor.args[0] if isinstance(factor, Op) and factor.name == "^" else factor
    if isinstance(base, Sym):
        return (1 if base.name.rstrip("0123456789") in GREEK else 3 if base.name[0] in "tu" else 2), base.name
    if isinstance(base, Op) and base.name in ("exp", "log", "sum", "prod", "Gamma"):
        return 5 + (base.name in ("sum", "prod")), ""
    return (4 if names(base) else 0), ""
