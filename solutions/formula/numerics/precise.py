"""Evaluating a formula to 50 digits, with a bound on the error, at any size that does not take long."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath

from solutions.formula.numerics.floating import ACCURACY, approximate
from solutions.formula.reading.unreadable import MAX_POWER_OF_TEN, Unreadable, too_large
from solutions.formula.tree import Expr, Num, Op, Sym


class Precision(NamedTuple):
    context: Any
    rounding: Any
    """The relative error of one operation."""
    underflow: Any


_FIFTY_DIGITS = mpmath.MPContext()
_FIFTY_DIGITS.dps = 50
FINE = Precision(_FIFTY_DIGITS, _FIFTY_DIGITS.mpf(10) ** -48, 0)
QUICK = Precision(mpmath.fp, 1e-14, 1e-300)
"""Plain floats, which settle most comparisons. They may raise any `ArithmeticError`, or give infinities."""
MAX_LOG = 10**7
"""No exponential, power or factorial may pass e to this power, or fall below its reciprocal."""


class Undefined(ArithmeticError):
    """The formula has no real value here."""


class LostInRounding(Undefined):
    """It has none as computed, but only because of a zero that rounding may have made, as in log(1 - p) near p = 1."""


class OutOfRange(ArithmeticError):
    """The value is too large or too small to work with, or was lost in rounding."""


class Estimate(NamedTuple):
    value: Any
    error: Any


def evaluate(
    expr: Expr, point: Mapping[str, float], doubts: Mapping[Fraction, float] | None = None, precision: Precision = FINE
) -> Estimate:
    """The value at a point. `doubts` gives the error of any number in the formula that may have been rounded."""
    mp = precision.context
    if isinstance(expr, Num):
        value = mp.mpf(expr.value.numerator)
        if expr.value.denominator == 1:
            return Estimate(value, mp.zero if expr.value.numerator < 10**15 else value * precision.rounding)
        value /= expr.value.denominator
        return Estimate(value, value * precision.rounding + (doubts.get(expr.value, 0) if doubts else 0))
    if isinstance(expr, Sym):
        return Estimate(mp.mpf(point[expr.name]), mp.zero)
    if expr.name in ("integral", "root"):
        if not abs(value := approximate(expr, point)) > 1e-290:
            raise OutOfRange
        return Estimate(mp.mpf(value), mp.mpf(abs(value) * ACCURACY))
    args = [evaluate(arg, point, doubts, precision) for arg in expr.args]
    if not args:
        return Estimate(+mp.pi, 4 * precision.rounding)
    value, error = _binary(mp, expr.name, *args) if len(args) == 2 else _unary(mp, expr.name, *args)
    return Estimate(value, error + abs(value) * precision.rounding + precision.underflow)


def constant(expr: Expr) -> float:
    """The value of typed arithmetic."""
    value, error = _readable(expr)
    if abs(value) <= error < 1e-30:
        return 0.0
    if error > abs(value) * 1e-15 or (value and abs(FINE.context.log10(abs(value))) > MAX_POWER_OF_TEN):
        raise too_large()
    return float(value)


def check_constants(expr: Expr) -> None:
    """Refuse a formula with a part, such as `1/0` or `9^9^9^9`, that has no value whatever its symbols are."""
    if _is_constant(expr):
        _readable(expr)


def _is_constant(expr: Expr) -> bool:
    """Is this free of symbols? If it is not, its largest parts that are free of them are checked."""
    if not isinstance(expr, Op):
        return isinstance(expr, Num)
    constants = [_is_constant(arg) for arg in expr.args]
    if all(constants) and expr.name not in ("sum", "prod", "diff", "E", "Var", "SD", "infinity"):
        return True
    values = [_readable(arg).value if fixed else None for arg, fixed in zip(expr.args, constants, strict=True)]
    if expr.name == "/" and values[1] == 0:
        raise Unreadable("That divides by zero.")
    return False


def _readable(expr: Expr) -> Estimate:
    try:
        return evaluate(expr, {})
    except Undefined as fault:
        raise Unreadable(f"That {fault}.") from None
    except OutOfRange:
        raise too_large() from None


def _binary(mp: Any, name: str, left: Estimate, right: Estimate) -> tuple[Any, Any]:
    (a, da), (b, db) = left, right
    if name in "+-":
        return a + b if name == "+" else a - b, da + db
    if name == "*":
        return a * b, abs(a) * db + (abs(b) + db) * da
    if name == "^":
        return _power(mp, left, right)
    if not b:
        raise (LostInRounding if db else Undefined)("divides by zero")
    _check_known(right)
    quotient = a / b
    return quotient, (da + abs(quotient) * db) / abs(b)


def _power(mp: Any, base: Estimate, exponent: Estimate) -> tuple[Any, Any]:
    (a, da), (b, db) = base, exponent
    if abs(b) > 1e15 or (b and abs(b) < 1e-300):
        raise OutOfRange
    if abs(a) <= da:
        if b < 0:
            raise (LostInRounding if da else Undefined)("divides by zero")
        return (mp.zero, (2 * da) ** min(b, 1)) if b else (mp.one, mp.zero)
    if a < 0:
        if abs(b - (whole := round(float(b)))) > db:
            raise Undefined("takes a fractional power of a negative number")
        b, db = mp.mpf(whole), mp.zero
    size = abs(float(a))
    log = abs(math.log(size)) if 1e-300 < size < 1e300 else abs(mp.mag(a)) * 0.7
    if log * abs(b) > MAX_LOG:
        raise OutOfRange
    value = a**b
    return value, abs(value) * _small(abs(b / a) * da + log * db)


def _unary(mp: Any, name: str, argument: Estimate) -> tuple[Any, Any]:
    a, da = argument
    if name in ("neg", "abs"):
        return -a if name == "neg" else abs(a), da
    if name == "exp":
        if abs(a) > MAX_LOG:
            raise OutOfRange
        value = mp.exp(a)
        return value, value * _small(da)
    if name == "sqrt":
        if a < -da:
            raise Undefined("takes the square root of a negative number")
        return (mp.zero, mp.sqrt(2 * da)) if a <= da else (root := mp.sqrt(a), da / (2 * root))
    if name == "Gamma":
        if a <= 0:
            raise Undefined("takes the factorial of a negative number")
        if not 1e-300 < a < MAX_LOG / 20:
            raise OutOfRange
        value = mp.gamma(a)
        return value, value * _small(da * (1 / a + abs(mp.mag(a))))
    if a <= 0:
        raise (LostInRounding if -a < da else Undefined)("takes the logarithm of a number that is not above zero")
    _check_known(argument)
    return mp.log(a) if name == "log" else mp.log10(a), da / a


def _check_known(estimate: Estimate) -> None:
    if abs(estimate.value) <= 2 * estimate.error:
        raise OutOfRange


def _small(relative_error: Any) -> Any:
    """Errors are carried to first order, which holds only while they are small."""
    if relative_error > 0.1:
        raise OutOfRange
    return relative_error * (1 + relative_error)
