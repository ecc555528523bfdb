"""Kinds of quantity: how precisely each is asked for, and which values it can take."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from solutions.formula.values import Value, cells


@dataclass(frozen=True)
class Quantity:
    """With neither `places` nor `figures` a quantity is exact: it is never rounded if it can be given in full."""

    kind: Literal["number", "probability", "integer", "choice", "expression", "derivation"] = "number"
    places: int | None = None
    figures: int | None = None
    low: float = -math.inf
    high: float = math.inf
    log_scale: bool = False
    tabulated: bool = False
    """Read from statistical tables."""
    percentage: bool = False
    indexed: bool = False
    """It may be given out of 100, as a standardised ratio is."""

    def to_places(self, places: int) -> "Quantity":
        return _with_precision(self, places, None)

    def to_figures(self, figures: int) -> "Quantity":
        return _with_precision(self, None, figures)

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "probability", "integer")

    @property
    def rounded(self) -> bool:
        return self.places is not None or self.figures is not None

    def suited_to(self, value: Value) -> "Quantity":
        """Itself, or significant figures if its places would show one figure of a small positive value, or a dozen."""
        if self.places is None or self.tabulated:
            return self
        largest = max([abs(cell) for cell in cells(value) if cell == cell] or [0])
        if 1e9 <= largest < math.inf:
            return self.to_figures(4)
        return self.to_figures(3) if self.low >= 0 and 0 < largest < 10.0 ** (1 - self.places) else self

    def places_for(self, number: float) -> int | None:
        """The last decimal place asked for in this number. Negative for tens, hundreds and so on."""
        if self.places is not None and self.figures is None:
            return self.places
        size = magnitude(number) if number and math.isfinite(number) else 0
        if self.figures is not None:
            return self.figures - 1 - size
        return max(2, 2 - size) if self.kind == "number" and not _terminates(number) else None

    def allows(self, number: float) -> bool:
        return self.low <= number <= self.high

    def can_carry(self, number: float) -> bool:
        """Whether a wrong value may be followed through: it is possible, and leaves the next step worth doing."""
        return self.low < number < self.high and number != 0

    @property
    def precision(self) -> str:
        """As a prompt says it, or nothing for an exact quantity."""
        if self.figures is not None:
            return f"to {self.figures} significant figures"
        if self.places == 0:
            return "to the nearest whole number"
        return "" if self.places is None else f"to {self.places} decimal place{'s' * (self.places != 1)}"


@cache
def _with_precision(quantity: Quantity, places: int | None, figures: int | None) -> Quantity:
    return replace(quantity, places=places, figures=figures)


def magnitude(number: float) -> int:
    """The power of ten of the first significant figure."""
    return math.floor(math.log10(abs(number)) + 1e-12)


def _terminates(number: float) -> bool:
    return not math.isfinite(number) or math.isclose(float(f"{number:.9g}"), number, rel_tol=1e-13)


def round_half_up(number: float, places: int) -> float:
    """Round as people do: 2.675 goes to 2.68, although its float lies just below the tie."""
    if not math.isfinite(number) or places > 300 or abs(number) * 10.0**places > 1e15:
        return number
    units = math.floor(abs(number) * 10.0**places * (1 + 1e-13) + 0.5)
    size: float = units / 10**places if places >= 0 else units * 10**-places
    return math.copysign(size, number) if units else 0.0


NUMBER = Quantity(places=2)
"""Any real number: a mean, a difference, a z or t statistic, a log-likelihood."""
POSITIVE = Quantity(places=2, low=0)
"""A number that cannot be negative: a weight, an expected count, a rate per 1000, a chi-square statistic."""
RATIO = POSITIVE
PROBABILITY = Quantity("probability", places=3, low=0, high=1)
DIFFERENCE = Quantity(places=3, low=-1, high=1)
"""A difference between probabilities."""
PERCENTAGE = Quantity(places=1, percentage=True)
LOG = Quantity(places=3, log_scale=True)
"""The log of a ratio, or a regression coefficient on that scale."""
VARIANCE = Quantity(figures=3, low=0)
"""Also a standard error, a hazard, a likelihood or any other small positive value."""
QUANTILE = Quantity(places=2, tabulated=True)
COUNT = Quantity("integer", low=0)
EXACT = Quantity()
"""A number that needs no rounding, such as an observed time or a rank sum."""
CHOICE = Quantity("choice")
