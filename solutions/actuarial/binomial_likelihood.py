"""The binomial likelihood of q, for lives who are each due to be observed through some part of a year of age."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from solutions.errors import DataError
from solutions.formula.build import ONE, ZERO, add, apply, div, mul, power, sub
from solutions.formula.numerics.floating import find_root
from solutions.formula.tree import Expr, Op, Sym, number
from solutions.working import Working

MOST_PERIODS = 5000
Q = Sym("q")


class Period(NamedTuple):
    entry: Fraction
    exit: Fraction
    deaths: int
    survivors: int


class Terms(NamedTuple):
    """The likelihood is proportional to q^deaths, times (1 - kq)^n for each k: n in `linear`, times
    (1 - (1 - q)^k)^n for each k: n in `powered`."""

    deaths: int
    linear: Mapping[Fraction, Fraction]
    powered: Mapping[Fraction, int]

    def log_likelihood(self, q: float) -> float:
        linear = (float(n) * math.log1p(-float(k) * q) for k, n in self.linear.items())
        powered = (n * math.log(-math.expm1(float(k) * math.log1p(-q))) for k, n in self.powered.items())
        return math.fsum([self.deaths * math.log(q), *linear, *powered])

    def score(self, q: float) -> float:
        linear = (-float(n) * float(k) / (1 - float(k) * q) for k, n in self.linear.items())
        powered = (n * float(k) / (1 - q) / math.expm1(-float(k) * math.log1p(-q)) for k, n in self.powered.items())
        return math.fsum([self.deaths / q, *linear, *powered])

    def maximum(self) -> float:
        """The highest of the peaks that a grid finds, as the likelihood need not be concave. It may be at 1."""
        grid = [1 / (1 + math.exp(-k / 2)) for k in range(-80, 51)]
        best = max(range(len(grid)), key=lambda i: self.log_likelihood(grid[i]))
        if (grid[best] > 1 - 1e-7 and self.score(1 - 1e-7) > 0) or best == len(grid) - 1:
            return 1.0
        return find_root(self.score, grid[best - 1] if best else 0, grid[best + 1])

    def information(self, q: float) -> float:
        step = 1e-5 * min(q, 1 - q)
        return (self.score(q - step) - self.score(q + step)) / (2 * step)

    def factors(self) -> list[tuple[Expr, Expr]]:
        """Each base, with its power."""
        linear = [(sub(ONE, mul(number(k), Q)), number(n)) for k, n in sorted(self.linear.items(), reverse=True)]
        powered = [(sub(ONE, power(sub(ONE, Q), number(k))), number(n)) for k, n in self.powered.items()]
        return [*([(Q, number(self.deaths))] if self.deaths else []), *linear, *powered]

    def likelihood_formula(self) -> Expr:
        return reduce(mul, (power(base, n) for base, n in self.factors()), ONE)

    def log_formula(self) -> Expr:
        return reduce(add, (mul(n, apply("log", base)) for base, n in self.factors()), ZERO)

    def score_formula(self) -> Expr:
        total = div(number(self.deaths), Q)
        for k, n in sorted(self.linear.items(), reverse=True):
            total = sub(total, div(number(n * k), sub(ONE, mul(number(k), Q))))
        for k, count in self.powered.items():
            top = mul(number(count * k), power(sub(ONE, Q), number(k - 1)))
            total = add(total, div(top, sub(ONE, power(sub(ONE, Q), number(k)))))
        return total


def periods(w: Working) -> list[Period]:
    """The rows of the data, with those that share a period put together."""
    size = len(w["deaths"])
    rows = zip(w["entry"] or [0] * size, w["exit"] or [1] * size, w["lives"] or [1] * size, w["deaths"], strict=True)
    found: dict[tuple[float, float], tuple[int, int]] = {}
    for row, (entry, end, lives, deaths) in enumerate(rows):
        if end <= entry:
            raise DataError("exit", "must be after entry; both are fractions of the year of age", row)
        if deaths > lives:
            raise DataError("deaths", "cannot be more than lives, which is 1 if it is not given", row)
        died, survived = found.get((entry, end), (0, 0))
        found[entry, end] = died + deaths, survived + lives - deaths
    if len(found) > MOST_PERIODS:
        raise DataError("entry", f"there are over {MOST_PERIODS:,} different periods; round the ages to 2 places")
    kept = [Period(Fraction(str(a)), Fraction(str(b)), *counts) for (a, b), counts in found.items() if any(counts)]
    if not kept:
        raise DataError("lives", "has nobody under observation")
    return kept


def terms(observed: Sequence[Period], assumption: str) -> Terms:
    deaths, linear, powered = 0, dict[Fraction, Fraction](), Counter[Fraction]()
    for a, b, died, survived in observed:
        if assumption == "constant" and b - a < 1:
            powers = [(Fraction(1), (b - a) * survived)]
            powered[b - a] += died
        else:
            deaths += died
            above, below = (1 - a, 1 - b) if assumption == "balducci" else (b, a)
            powers = [(above, Fraction(survived)), (below, Fraction(-died - survived))]
        for k, n in powers:
            linear[k] = linear.get(k, 0) + n
    return Terms(deaths, {k: n for k, n in linear.items() if k and n}, +powered)


def contributions(observed: Sequence[Period], assumption: str) -> Expr:
    """The likelihood before any tidying: each chance of dying, and of surviving, to the power of its count."""
    factors = []
    for a, b, died, survived in observed:
        dying = _dying(a, b, assumption)
        surviving = power(sub(ONE, Q), number(b - a)) if assumption == "constant" else sub(ONE, dying)
        factors += [power(dying, number(died)), power(surviving, number(survived))]
    return reduce(lambda left, right: Op("*", (left, right)), [factor for factor in factors if factor != ONE])


def _dying(a: Fraction, b: Fraction, assumption: str) -> Expr:
    if assumption == "constant" and b - a < 1:
        return sub(ONE, power(sub(ONE, Q), number(b - a)))
    k = 1 - b if assumption == "balducci" else a
    return div(mul(number(b - a), Q), sub(ONE, mul(number(k), Q)) if k else ONE)
