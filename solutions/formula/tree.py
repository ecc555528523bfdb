"""The tree that every formula becomes, whoever wrote it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property


@dataclass(frozen=True)
class Num:
    """A number, never negative: a minus sign is the operation `neg`."""

    value: Fraction
    figures: int = field(default=0, compare=False, repr=False)
    """How many were typed, where that is more than the value shows, as in 0.260."""


@dataclass(frozen=True)
class Sym:
    name: str


@dataclass(frozen=True)
class Op:
    """An operation or function.

    Anyone may write `+ - * / ^` (two arguments each), `neg`, `exp`, `log`, `log10`, `sqrt`, `abs`, `Gamma` and
    `pi` (no arguments). Euler's number is `exp(1)`, and `n!` is `Gamma(n + 1)`.

    The rule of a symbolic step may also use `diff(f, x)`, `integral(f, x, lower, upper)`, `at(f, x, value)`
    and `root(f, x)`, the x at which f is zero. A numeric step may use what `solutions.formula.calculate` lists.
    """

    name: str
    args: tuple["Expr", ...]

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type["Op"], tuple[str, tuple["Expr", ...]]]:
        """A remembered hash holds for one process only, so it is not pickled."""
        return Op, (self.name, self.args)

    @cached_property
    def _hash(self) -> int:
        return hash((self.name, self.args))

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(node.name for node in walk(self) if isinstance(node, Sym)))


Expr = Num | Sym | Op


def number(value: float | Fraction) -> Expr:
    """A number as a tree. A float stands for the decimal that it prints as."""
    exact = Fraction(repr(value)) if isinstance(value, float) else Fraction(value)
    return Num(exact) if exact >= 0 else Op("neg", (Num(-exact),))


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node, parents first."""
    yield expr
    if isinstance(expr, Op):
        for arg in expr.args:
            yield from walk(arg)


def names(expr: Expr) -> tuple[str, ...]:
    """The symbols used, in order of first appearance."""
    return expr.symbols if isinstance(expr, Op) else (expr.name,) if isinstance(expr, Sym) else ()


def substitute(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    if isinstance(expr, Sym):
        return values.get(expr.name, expr)
    if isinstance(expr, Op):
        return Op(expr.name, tuple(substitute(arg, values) for arg in expr.args))
    return expr
