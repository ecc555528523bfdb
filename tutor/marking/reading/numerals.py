"""One number as typed: a plain numeral, or arithmetic. Only arithmetic loads the grammar."""

import math
import re
import unicodedata
from dataclasses import dataclass, field, replace
from decimal import Decimal

from solutions.formula.reading.characters import SUPERSCRIPTS
from solutions.formula.reading.unreadable import MAX_FORMULA, MAX_POWER_OF_TEN, Unreadable, check_length, too_large
from solutions.formula.tree import Expr, Op, number

NEAR = 30
"""A comma is read whichever way puts the number within this factor of the expected value."""

_NUMERAL = re.compile(
    rf"""(?P<sign>[-+]?)\ *
    (?: (?P<grouped>[1-9]\d{{0,2}}(?:(?:\ {{1,2}}|[,'])\d{{3}})+) (?:\.(?P<after_groups>\d*))?
      | (?P<continental>[1-9]\d{{0,2}}(?:[.\ ']\d{{3}})+) ,(?P<after_comma>\d+)
      | (?=[.]?\d)(?P<whole>\d*) (?:(?P<point>\.|[,·](?=\d))(?P<decimals>\d*))? )
    (?: \ ?[eE](?P<e>[-+]?\d+)
      | \ *[*xX·]\ *10\ *(?: (?:\^|\*\*)\ *(?:(?P<bare>[-+]?\d+)|[({{]\ *(?P<bracketed>[-+]?\d+)\ *[)}}])
                           | (?P<raised>[⁺⁻]?[{SUPERSCRIPTS[:10]}]+) ) )?
    \ *(?P<percent>%)?""",
    re.VERBOSE | re.ASCII,
)
_FRACTION = re.compile(r"(-?\d{1,15}) */ *([1-9]\d{0,14})", re.ASCII)
_DOUBTFUL_COMMA = re.compile(r"(?<![\d.,'])(?<!\d )([1-9]\d{0,2}),(\d{3})(?![\d.]|,\d)")


@dataclass(frozen=True)
class Typed:
    """A number that a student gave, with the precision that they gave it to."""

    value: float | None
    """None for a skipped cell, and NaN for "not reached" or "undefined". A percentage is already divided by 100."""
    places: int | None = None
    """Decimal places of the value, so 3 for 51.9%. None for arithmetic, which is exact."""
    figures: int | None = None
    percent: bool = False
    read_as: str = ""
    """How it was read, where that could surprise."""
    expr: Expr | None = field(default=None, compare=False)
    """The arithmetic that gave it, if it was not a plain numeral."""

    def divided(self, divisor: int) -> "Typed":
        """The same digits, counted per `divisor`."""
        assert self.value is not None
        shift = math.log10(divisor)
        places = self.places + int(shift) if self.places is not None and shift.is_integer() else None
        value = float(Decimal(repr(self.value)) / divisor)
        return replace(self, value=value, places=places, figures=None if places is None else self.figures, expr=None)


def is_numeral(text: str) -> bool:
    return _NUMERAL.fullmatch(text.strip()) is not None


def distance(value: float | None, expected: float | None) -> float:
    """The factor by which two sizes differ."""
    if not value or not expected or math.isnan(value) or math.isnan(expected):
        return math.inf
    return max(abs(value / expected), abs(expected / value))


def read_value(text: str, expected: float | None) -> Typed:
    """Read a numeral or arithmetic, with no label or unit, from text whose characters are already plain."""
    check_length(text.strip(), MAX_FORMULA)
    doubt = _DOUBTFUL_COMMA.search(text)
    if doubt is None:
        return _read(text)
    readings = [_read(_DOUBTFUL_COMMA.sub(rf"\1{mark}\2", text)) for mark in "'."]
    best = min(readings, key=lambda reading: distance(reading.value, expected))
    if distance(best.value, expected) > NEAR:
        thousands, decimal = doubt[1] + doubt[2], f"{doubt[1]}.{doubt[2]}"
        raise Unreadable(f"{doubt[0]} could be {thousands} or {decimal}. Type the one that you mean.", doubt.end(1))
    return replace(best, read_as=best.read_as or f"{best.value:.12g}")


def _read(text: str) -> Typed:
    bare = text.strip()
    if numeral := _NUMERAL.fullmatch(bare):
        return _numeral(numeral)
    if fraction := _FRACTION.fullmatch(bare):
        value = int(fraction[1]) / int(fraction[2])
        expr = Op("/", (number(int(fraction[1])), number(int(fraction[2]))))
        return Typed(value, read_as=f"{fraction[1]}/{fraction[2]} = {value:.6g}", expr=expr)
    if bare[:1] + bare[-1:] in ("()", "[]", "{}") and (numeral := _NUMERAL.fullmatch(bare[1:-1].strip())):
        return _numeral(numeral)
    if re.fullmatch(r"[-+]?[\d.]+[eE]", bare):
        raise Unreadable("The power of ten is missing after the e.", len(text.rstrip()))
    return _arithmetic(text)


def _numeral(match: re.Match[str]) -> Typed:
    whole = re.sub(r"\D", "", match["grouped"] or match["continental"] or match["whole"])
    decimals = match["after_groups"] or match["after_comma"] or match["decimals"] or ""
    raised = unicodedata.normalize("NFKC", match["raised"] or "").replace("−", "-")
    power = int(match["e"] or match["bare"] or match["bracketed"] or raised or 0) - (2 if match["percent"] else 0)
    digits = (whole + decimals).lstrip("0")
    if abs(power + (len(digits) - len(decimals) - 1 if digits else 0)) > MAX_POWER_OF_TEN:
        raise too_large()
    value = float(f"{match['sign']}{whole or 0}.{decimals}e{power}") + 0.0
    surprising = match["continental"] or match["point"] in (",", "·") or " " in (match["grouped"] or "")
    places = min(len(decimals) - power, MAX_POWER_OF_TEN)
    return Typed(value, places, len(digits), bool(match["percent"]), f"{value:.12g}" if surprising else "")


def _arithmetic(text: str) -> Typed:
    from solutions.formula.numerics.precise import constant
    from solutions.formula.reading.reader import read_formula
    from solutions.formula.typed import typed

    start = len(text) - len(text.lstrip())
    try:
        expr = read_formula(text.strip())
        value = constant(expr)
    except Unreadable as fault:
        raise fault.shifted(start) from None
    return Typed(value, percent=text.rstrip().endswith("%"), read_as=f"{typed(expr)} = {value:.6g}", expr=expr)
