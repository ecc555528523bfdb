"""Marking an answer that is a formula."""

import re
from collections.abc import Sequence

from solutions.blocks import literal
from solutions.errors import DataError
from solutions.formula.numerics.compare import equivalent
from solutions.formula.numerics.points import Domains
from solutions.formula.reading.characters import plain_characters, without_limits
from solutions.formula.reading.reader import read_formula
from solutions.formula.reading.unreadable import MAX_FORMULA, Unreadable, check_length
from solutions.formula.tree import Expr, names
from solutions.formula.typed import typed
from tutor.marking.mark import Mark

_RANGE = re.compile(r"(?:,\s++|,?\s*+\b(?:for|where|when|if)\b|\s\((?=[^()]*\)\s*\Z))[^<>≤≥]*+[<>≤≥].*\Z|[.,;]\s*\Z")


def check_formula(
    answer: str, expected: str, symbols: Sequence[str] | None = None, domains: Domains | None = None
) -> Mark:
    """Mark a typed formula, out of 1, against the right one. With no `symbols`, they are those of `expected`."""
    try:
        right = read_formula(expected, symbols or None)
    except Unreadable as fault:
        raise DataError("expected", fault.reason) from None
    try:
        given = read_answer(answer, tuple(symbols or names(right)))
    except Unreadable as fault:
        return Mark("unreadable", 0, 1, literal(fault.reason), position=fault.position)
    if equivalent(given, right, domains):
        return Mark("correct", 1, 1, read_as=typed(given))
    if equivalent(given, right, domains, rounded=True):
        feedback = "That is right but for a rounded constant. Give the constant exactly."
        return Mark("partial", 0.5, 1, feedback, read_as=typed(given), too_coarse=True)
    return Mark("incorrect", 0, 1, read_as=typed(given))


def read_answer(text: str, symbols: Sequence[str]) -> Expr:
    """Read a formula, setting aside a label such as `S(t) =` before it and a range such as `for t > 0` after it."""
    check_length(text, MAX_FORMULA)
    text = _RANGE.sub("", without_limits(plain_characters(text)))
    start = max(text.rfind("="), text.rfind("∝")) + 1
    return read_formula(" " * start + text[start:], symbols)
