"""Writing sums and products out in a few terms, so that formulas that hold them can be compared."""

from functools import reduce

from solutions.formula.numerics.points import Bound, Domains
from solutions.formula.numerics.work import TERMS
from solutions.formula.reading.spelling import is_indexed
from solutions.formula.tree import Expr, Num, Op, Sym, names, substitute


def written_out(expr: Expr) -> Expr:
    if not isinstance(expr, Op):
        return expr
    args = tuple(map(written_out, expr.args))
    if expr.name not in ("sum", "prod"):
        return Op(expr.name, args)
    sign = "+" if expr.name == "sum" else "*"
    return reduce(lambda left, right: Op(sign, (left, right)), (term(args[0], k) for k in range(TERMS)))


def with_terms(domains: Domains) -> dict[str, tuple[Bound, ...]]:
    """The domains, and one for each term's copy of every indexed symbol."""
    every = {name: tuple(bounds) for name, bounds in domains.items()}
    for name in filter(is_indexed, domains):
        for k in range(TERMS):
            every[f"{name}{k}"] = tuple(term(b, k) if isinstance(b, Num | Sym | Op) else b for b in domains[name])
    return every


def term(expr: Expr, k: int) -> Expr:
    return substitute(expr, {name: Sym(f"{name}{k}") for name in names(expr) if is_indexed(name)})
