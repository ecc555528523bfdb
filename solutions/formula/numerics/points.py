"""The seeded points at which formulas are compared."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solutions.formula.numerics.precise import evaluate
from solutions.formula.tree import Expr, Num, Op, Sym, names

Bound = float | Expr | None
Domains = Mapping[str, Sequence[Bound]]
"""Each symbol's lower and upper bound: a number, None for no bound, or a formula in other symbols."""

SPREADS = (0.3, 0.6, 1.0, 0.3, 2.0, 0.6, 4.0, 1.0)
"""How many powers of ten, either way, the points stray from 1: each point takes the next of these in turn."""


def points(symbols: Iterable[str], domains: Domains, count: int) -> Iterator[dict[str, float]]:
    """Points spread over each symbol's domain and across magnitudes. A symbol with no domain is positive."""
    order = _bounds_first(sorted(symbols), domains)
    generator = random.Random(2718)
    for i in range(count):
        point: dict[str, float] = {}
        try:
            for name in order:
                lower, upper = domains.get(name, (0, None))
                ends = _bound(lower, point, -math.inf), _bound(upper, point, math.inf)
                point[name] = _between(*ends, SPREADS[i % len(SPREADS)], generator)
        except ArithmeticError:
            continue
        yield point


def _bounds_first(symbols: Iterable[str], domains: Domains, waiting: tuple[str, ...] = ()) -> list[str]:
    order: list[str] = []
    for name in symbols:
        if name in waiting:
            raise ValueError(f"The domain of {name} depends on itself")
        needed = [n for bound in domains.get(name, ()) if isinstance(bound, Num | Sym | Op) for n in names(bound)]
        order += [*_bounds_first(needed, domains, (*waiting, name)), name]
    return list(dict.fromkeys(order))


def _bound(bound: Bound, point: Mapping[str, float], default: float) -> float:
    if isinstance(bound, Num | Sym | Op):
        return float(evaluate(bound, point).value)
    return default if bound is None else float(bound)


def _between(lower: float, upper: float, spread: float, generator: random.Random) -> float:
    if lower > upper:
        raise ArithmeticError
    size: float = 10 ** (spread * (2 * generator.random() - 1))
    if math.isinf(lower) and math.isinf(upper):
        return size if generator.random() < 0.5 else -size
    if math.isinf(lower) or math.isinf(upper):
        return lower + size if math.isinf(upper) else upper - size
    return lower + (upper - lower) * size / (1 + size)
