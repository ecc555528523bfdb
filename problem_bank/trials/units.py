"""Measurements in a sentence."""

from solutions.working.display import counted


def amount(number: float, unit: str) -> str:
    """As in "1 point" and "350 L/min". One's own data have no unit."""
    text = counted(number, unit.removesuffix("s"), unit) if unit else f"{number:,.12g}"
    return text.replace("-", "−")
