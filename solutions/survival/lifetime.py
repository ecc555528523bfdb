"""A lifetime distribution given by a formula, and the checks that it is one."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from solutions.errors import DataError
from solutions.fields import Field
from solutions.formula.build import ONE, apply, neg, rational, sub
from solutions.formula.calculus import resolved
from solutions.formula.numerics.floating import approximate, integrate
from solutions.formula.numerics.precise import OutOfRange, Undefined, evaluate
from solutions.formula.reading.reader import read_formula
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, Num, Op, Sym, names, walk

FUNCTIONS = {
    "cdf": ("F(t)", "the distribution function"),
    "density": ("f(t)", "the density"),
    "survival": ("S(t)", "the survival function"),
    "hazard": ("h(t)", "the hazard function"),
    "cumulative_hazard": ("H(t)", "the cumulative hazard"),
}
FIELDS = (
    Field("given", "option", "which function the formula gives", options=tuple(FUNCTIONS)),
    Field("formula", "formula", "the function, in the time t and any parameters, such as exp(-lambda*t)"),
    Field("upper", "positive", "the time by which everyone has had the event, if there is one", optional=True),
)
MOST_NODES, MOST_PARAMETERS, LARGEST_POWER = 100, 4, 100
LARGEST = Fraction(10**15)
SLACK = 1e-6
NOT_SMOOTH = "has a corner or a pole, so it cannot be integrated in one piece; give a formula that is smooth throughout"
_OTHER_FUNCTION = re.compile(r"(sinh?|cosh?|tanh?|erfc?|min|max|floor|Phi|Φ|[pd]norm)\s*\(")
"""These would be read as products of parameters."""

Range = tuple[float | None, float | None]
POSITIVE: Range = (0, None)
_TRIAL_VALUES: dict[Range, tuple[float, ...]] = {
    POSITIVE: (0.6, 2.3, 1.4, 0.35),
    (0, 1): (0.6, 0.15, 0.9, 0.35),
    (1, None): (1.4, 2.3, 3.6, 1.2),
    (None, None): (-0.6, 2.3, -1.4, 0.35),
}


@dataclass(frozen=True)
class Lifetime:
    given: str
    formula: Expr
    upper: float | None
    ranges: tuple[tuple[str, Range], ...]
    """The values that each parameter may take."""

    @property
    def parameters(self) -> list[str]:
        return [name for name, _ in self.ranges]

    @property
    def domains(self) -> dict[str, Range]:
        return {"t": (0, self.upper), **dict(self.ranges)}

    def with_range(self, parameter: str, values: Range) -> "Lifetime":
        return Lifetime(self.given, self.formula, self.upper, tuple({**dict(self.ranges), parameter: values}.items()))

    def trials(self) -> list[dict[str, float]]:
        """A few sets of values of the parameters."""
        return [
            {name: _TRIAL_VALUES[values][(i + j) % 4] for j, (name, values) in enumerate(self.ranges)}
            for i in range(4 if self.ranges else 1)
        ]

    def times(self) -> list[float]:
        """Times from very early to very late."""
        sizes = [1.01 * 10 ** (k / 4) for k in range(-16, 21)]
        return [self.upper * size / (1 + size) for size in sizes] if self.upper else sizes

    def fault(self) -> str:
        """Why this is not a distribution, or nothing if it is one."""
        for values in self.trials():
            if fault := next(_faults(self, values), ""):
                setting = " and ".join(f"{name} = {value:g}" for name, value in values.items())
                return f"with {setting}, {fault}" if setting else fault
        return ""

    def confirm_integral(self, area: Expr) -> None:
        """Algebra can find an integral that holds only as far as the formula's first corner or pole."""
        slope = resolved(Op("diff", (area, Sym("t"))))
        for values in self.trials():
            points = [{**values, "t": t} for t in self.times()]
            slopes = [(approximate(slope, point), approximate(self.formula, point)) for point in points]
            areas = [approximate(area, point) for point in points]
            if any(abs(found - given) > 1e-4 * max(given, SLACK) for found, given in slopes) or any(
                before - after > SLACK * max(1, before) for before, after in pairwise(areas)
            ):
                raise DataError("formula", NOT_SMOOTH)


@lru_cache(maxsize=256)
def lifetime(given: str, text: str, upper: float | None) -> Lifetime:
    """Parameters are positive, unless the formula is a distribution only when one is below 1, or above it."""
    formula = _read(text)
    if "t" not in names(formula) and given not in ("hazard", "density"):
        raise DataError("formula", f"must depend on the time, t, as {FUNCTIONS[given][1]} does")
    plain = Lifetime(given, formula, upper, tuple((name, POSITIVE) for name in names(formula) if name != "t"))
    if not (fault := plain.fault()):
        return plain
    narrowed = (plain.with_range(name, values) for name in plain.parameters for values in ((0, 1), (1, None)))
    if valid := next((model for model in narrowed if not model.fault()), None):
        return valid
    raise DataError("formula", f"is not a valid distribution: {fault}")


def _read(text: str) -> Expr:
    if other := _OTHER_FUNCTION.search(text):
        raise DataError("formula", f"uses {other[1]}, which is not supported; use powers, exp, log, sqrt and Gamma")
    try:
        formula = read_formula(text.rpartition("=")[2], None)
    except Unreadable as fault:
        raise DataError("formula", fault.reason) from None
    nodes = list(walk(formula))
    powers = [rational(node.args[1]) for node in nodes if isinstance(node, Op) and node.name == "^"]
    if len(nodes) > MOST_NODES or len(set(names(formula)) - {"t"}) > MOST_PARAMETERS:
        raise DataError("formula", f"is too long: it may have {MOST_PARAMETERS} parameters and {MOST_NODES} parts")
    if any(power is not None and abs(power) > LARGEST_POWER for power in powers):
        raise DataError("formula", f"has a power above the limit of {LARGEST_POWER}")
    if any(isinstance(node, Num) and node.value and not 1 / LARGEST <= node.value <= LARGEST for node in nodes):
        raise DataError("formula", "has a number outside the limits of 1e-15 and 1e15")
    return formula


def _faults(model: Lifetime, values: Mapping[str, float]) -> Iterator[str]:
    symbol = FUNCTIONS[model.given][0]
    remedy = "" if model.upper else ". If the formula holds only up to some time, give that time as upper"
    curve = [(t, _value(model.formula, values, t)) for t in model.times()]
    for i, (t, value) in enumerate(curve):
        where = f"at t = {t:.3g}{remedy if i else ''}"
        if value is not None and not value > -SLACK / 1000:
            yield f"{symbol} {'is negative' if value < 0 else 'has no value'} {where}"
        if value is not None and value > 1 + SLACK and model.given in ("cdf", "survival"):
            yield f"{symbol} is a probability, but it is above 1 {where}"
    if model.given in ("density", "hazard"):
        yield from _area_faults(model, values)
        return
    known, falling = [(t, value) for t, value in curve if value is not None], model.given == "survival"
    survival = {"cdf": sub(ONE, model.formula), "survival": model.formula}.get(
        model.given, apply("exp", neg(model.formula))
    )
    if abs(_limit(survival, values, (0, 1e-30), 1) - 1) > SLACK:
        yield f"{symbol} must be {int(falling)} at t = 0"
    for (_, before), (t, after) in pairwise(known):
        if (after - before if falling else before - after) > SLACK * max(1, before):
            yield f"{symbol} can never {'rise' if falling else 'fall'}, but it does near t = {t:.3g}{remedy}"
    ends = (model.upper, model.upper * (1 - 1e-15)) if model.upper else (1e100,)
    left = _limit(survival, values, ends, 0)
    still_falling = not model.upper and left < 0.9 * _limit(survival, values, (1e50,), 0)
    if left > (SLACK if model.upper else 1e-2 / 3) and not still_falling:
        yield _never_ends(model, left)


def _area_faults(model: Lifetime, values: Mapping[str, float]) -> Iterator[str]:
    def area(end: float) -> float:
        try:
            return integrate(lambda t: approximate(model.formula, {**values, "t": t}), 0, end)
        except ArithmeticError:
            return math.inf

    whole = area(model.upper or math.inf)
    if model.given == "density" and abs(whole - 1) > SLACK:
        yield f"the area under f(t) must be 1, but it is {'not finite' if math.isinf(whole) else f'{whole:.6g}'}"
    if model.given == "hazard" and math.isinf(area(model.times()[0])):
        yield "the area under h(t) is infinite from the start, so nobody would survive"
    if model.given == "hazard" and math.exp(-whole) > SLACK:
        yield _never_ends(model, math.exp(-whole))


def _never_ends(model: Lifetime, left: float) -> str:
    when = f"at t = {model.upper:g}" if model.upper else "in the long run"
    return f"the survival function must fall to 0 {when}, but it falls only to {left:.3g}"


def _limit(formula: Expr, values: Mapping[str, float], times: tuple[float, ...], default: float) -> float:
    """The value at the first of these times that has one."""
    found = (_value(formula, values, t) for t in times)
    return next((value for value in found if value is not None and not math.isnan(value)), default)


def _value(formula: Expr, values: Mapping[str, float], t: float) -> float | None:
    """NaN where the formula is undefined, and None where it is merely too large or too small to work out."""
    point = {**values, "t": t}
    if t > 1e-10 and not math.isnan(value := approximate(formula, point)):
        return value
    try:
        return float(evaluate(formula, point).value)
    except Undefined:
        return math.nan
    except OutOfRange:
        return None
