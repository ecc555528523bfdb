"""Closed forms, found by sympy within a limit on its effort. Importing this imports sympy.

Sympy is never taken on trust: `closed_form` compares what it finds with the formula's numerical value.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache

import sympy

from solutions.formula.algebra.bridge import Bridge, NoClosedForm, Sympy
from solutions.formula.algebra.effort import attempt
from solutions.formula.algebra.integrals import METHODS, real_logs
from solutions.formula.build import ZERO, is_op
from solutions.formula.calculus import rearrangements, resolved
from solutions.formula.numerics.compare import equivalent
from solutions.formula.numerics.floating import INFINITY
from solutions.formula.numerics.points import Domains
from solutions.formula.tree import Expr, Num, Op, Sym, names, substitute, walk
from solutions.formula.typed import typed

__all__ = ["NoClosedForm", "antiderivative", "closed_form", "expanded", "factors", "real_symbols", "tidied"]

_STUCK = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    NotImplementedError,
    RecursionError,
    TypeError,
    ValueError,
    sympy.BasePolynomialError,
)
"""How sympy gives up on a user's formula. A failure of the machine, such as a want of memory, is none of these."""

Real = frozenset[str]


def real_symbols(domains: Domains) -> Real:
    """The symbols that may be negative."""
    return frozenset(
        name for name, (low, _) in domains.items() if low is None or (isinstance(low, int | float) and low < 0)
    )


def closed_form(expr: Expr, domains: Domains, expand: bool = False) -> Expr:
    """The formula worked out and tidied. Raises `NoClosedForm` if an integral or a root in it cannot be found."""
    open_form = resolved(expr)
    worked = _worked_out(open_form, domains)
    tidy = (expanded if expand else tidied)(worked, real_symbols(domains))
    for result in (tidy, worked):
        if equivalent(result, open_form, domains):
            return result
    raise NoClosedForm


@lru_cache(maxsize=2048)
def tidied(expr: Expr, real: Real = frozenset()) -> Expr:
    """The shortest of a few standard forms. Sympy's `simplify` is too slow to load and to run."""
    bridge, forms = Bridge(real), list[Expr]()

    def collect() -> None:
        for form in _standard_forms(bridge.to_sympy(expr)):
            forms.append(bridge.to_tree(form))

    _attempt(collect)
    shortest = min(forms, key=_length, default=expr)
    return expr if _length(expr) + 3 < _length(shortest) else shortest


@lru_cache(maxsize=2048)
def expanded(expr: Expr, real: Real = frozenset()) -> Expr:
    """As a sum of terms, with logs of products and powers taken apart."""
    bridge = Bridge(real)
    found = _attempt(
        lambda: bridge.to_tree(sympy.expand_mul(sympy.expand_log(bridge.to_sympy(expr), force=True), deep=False))
    )
    return found or expr


@lru_cache(maxsize=2048)
def factors(expr: Expr, name: str, real: Real = frozenset()) -> tuple[Expr, Expr]:
    """The formula as a factor that is free of a symbol, and the rest."""
    bridge = Bridge(real)
    whole = sympy.expand_power_base(sympy.expand_power_exp(sympy.factor_terms(bridge.to_sympy(expr))))
    free, rest = whole.as_independent(bridge.symbol(name), as_Add=False)
    return bridge.to_tree(free), bridge.to_tree(rest)


@lru_cache(maxsize=2048)
def antiderivative(f: Expr, name: str, real: Real = frozenset()) -> Expr | None:
    """One whose derivative is f, if any is found."""
    bridge = Bridge(real)
    x = bridge.symbol(name)

    def by(method: Callable[[Sympy, Sympy], Sympy]) -> Expr | None:
        return _attempt(lambda: bridge.to_tree(real_logs(method(bridge.to_sympy(f), x), x)))

    return next(filter(None, map(by, METHODS)), None)


def _standard_forms(expr: Sympy) -> Iterator[Sympy]:
    yield expr
    yield (together := sympy.powsimp(sympy.factor_terms(sympy.together(expr))))
    if max((abs(p.exp) for p in expr.atoms(sympy.Pow) if p.exp.is_Rational), default=0) <= 12:
        yield sympy.powsimp(sympy.factor(together))
        yield sympy.powsimp(sympy.expand(together, power_exp=False, log=False))
    if expr.has(sympy.gamma):
        yield sympy.gammasimp(expr)
    if expr.has(sympy.log):
        yield sympy.factor_terms(sympy.expand_log(expr, force=True))


def _length(expr: Expr) -> float:
    """Long numbers count for more, and so do fractions within fractions."""
    nodes = list(walk(expr))
    digits = sum(
        len(typed(node)) * (1 if node.value.denominator == 1 else 2) for node in nodes if isinstance(node, Num)
    )
    stacked = sum(is_op(inner, "/") for node in nodes if is_op(node, "/") for inner in list(walk(node))[1:])
    return len(nodes) + 0.3 * digits + 2 * stacked


def _attempt(task: Callable[[], Expr | None]) -> Expr | None:
    try:
        return attempt(task, _STUCK)
    except NoClosedForm:
        return None


def _worked_out(expr: Expr, domains: Domains) -> Expr:
    if not isinstance(expr, Op):
        return expr
    inner = Op(expr.name, tuple(_worked_out(arg, domains) for arg in expr.args))
    if expr.name not in ("integral", "root"):
        return inner
    candidates = _integrals if expr.name == "integral" else _roots
    for candidate in candidates(inner, real_symbols(domains)):
        if candidate is not None and equivalent(candidate, inner, domains):
            return candidate
    raise NoClosedForm


def _integrals(integral: Op, real: Real) -> Iterator[Expr | None]:
    f, variable, lower, upper = integral.args
    assert isinstance(variable, Sym)
    bridge = Bridge(real)
    x = bridge.symbol(variable.name)

    def at(primitive: Sympy, end: Expr) -> Sympy:
        value = primitive.subs(x, bridge.to_sympy(end))
        if end == INFINITY and value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
            return sympy.limit(primitive, x, sympy.oo)
        return value

    plain = variable.name if variable.name.rstrip("#") in names(f) else variable.name.rstrip("#")
    if primitive := antiderivative(substitute(f, {variable.name: Sym(plain)}), plain, real):
        known = bridge.to_sympy(substitute(primitive, {plain: variable}))
        yield _attempt(lambda: bridge.to_tree(at(known, upper) - at(known, lower)))
    if upper == INFINITY:
        yield _attempt(
            lambda: bridge.to_tree(
                sympy.integrate(bridge.to_sympy(f), (x, bridge.to_sympy(lower), sympy.oo), conds="none")
            )
        )


def _roots(root: Op, real: Real) -> Iterator[Expr | None]:
    f, variable, *_ = root.args
    assert isinstance(variable, Sym)
    yield from (right for left, right in rearrangements(f, ZERO, variable.name) if left == variable)
    bridge, found = Bridge(real), list[Expr]()

    def solve() -> None:
        equation = bridge.to_sympy(f)
        if not bridge.hides(variable.name):
            for solution in sympy.solve(equation, bridge.symbol(variable.name), simplify=False, check=False):
                if not solution.has(sympy.I, sympy.LambertW):
                    found.append(bridge.to_tree(solution))

    _attempt(solve)
    yield from found
