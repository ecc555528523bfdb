"""Marking one answer against an expected value, with no question behind it."""

import math
from collections.abc import Mapping, Sequence
from string import ascii_uppercase

from problem_bank.sheet import Ask
from solutions.errors import DataError
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import Interval, Value
from solutions.working import COUNT, NUMBER, PROBABILITY, Working
from tutor.marking.grading import as_text, mark_part, unreadable
from tutor.marking.mark import Mark
from tutor.questions import Part

_QUANTITIES = {"number": NUMBER, "probability": PROBABILITY, "integer": COUNT, "interval": NUMBER, "column": NUMBER}
_KINDS = (*_QUANTITIES, "expression", "derivation", "choice", "multi-choice")


def check_answer(
    answer: str,
    expected: object,
    kind: str = "number",
    places: int | None = None,
    symbols: Sequence[str] = (),
    domains: Mapping[str, Sequence[float]] | None = None,
) -> Mark:
    """A mark out of 1. Symbols are positive unless `domains` gives other limits."""
    if kind not in _KINDS:
        raise DataError("kind", f"must be one of {', '.join(_KINDS)}")
    answer, expected = as_text(answer), as_text(expected)
    if kind in ("expression", "derivation"):
        from tutor.marking.algebra.formulas import check_formula

        return check_formula(answer, expected, symbols, domains or {})
    try:
        wanted = _letters(expected, kind) if "choice" in kind else _expected(expected, kind)
    except Unreadable as fault:
        raise DataError("expected", fault.reason) from None
    try:
        if "choice" not in kind:
            return _check_numbers(answer, wanted, kind, places)
        return Mark("correct", 1, 1) if _letters(answer, kind) == wanted else Mark("incorrect", 0, 1)
    except Unreadable as fault:
        return unreadable(fault, 1)


def _letters(text: str, kind: str) -> frozenset[int]:
    from tutor.marking.reading.answers import read_choices

    return read_choices(text, [f"option {letter}" for letter in ascii_uppercase[:8]], kind == "multi-choice")


def _expected(text: str, kind: str) -> Value:
    from tutor.marking.reading.answers import read_number

    several = kind in ("interval", "column")
    pieces = text.strip("()[] ").replace(" to ", ",").replace(";", ",").split(",") if several else [text]
    numbers = [math.nan if value is None else value for value in (read_number(piece).value for piece in pieces)]
    if kind == "interval" and len(numbers) != 2:
        raise DataError("expected", "must be two numbers with a comma between them")
    return Interval(*numbers) if kind == "interval" else numbers if several else numbers[0]


def _check_numbers(answer: str, expected: Value, kind: str, places: int | None) -> Mark:
    working = Working({})
    step = working.step("answer", lambda: expected, _QUANTITIES[kind], "x", "the answer")
    if places is not None and kind != "integer":
        if not isinstance(places, int) or abs(places) > 300:
            raise DataError("places", "must be a whole number of decimal places")
        step.quantity = step.quantity.to_places(places)
    return mark_part(Part(Ask(step.name, 1, ""), "", working, [step]), answer, {}, method_marks=False)[0]
