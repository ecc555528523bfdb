"""Answers to be marked. Wrong ones cost most, since every rule is tried on them."""

import random
import re

from tutor.marking.scheme import scheme_of
from tutor.questions import Part


def a_students_answer(part: Part, rng: random.Random) -> str:
    """Right seven times in ten. Otherwise a known mistake or a slip, equally often."""
    luck = rng.random()
    if luck < 0.7:
        return part.answer
    mistakes = list(scheme_of(part).mistakes.values())
    return rng.choice(mistakes).typed if luck < 0.85 and mistakes else a_slip(part, rng)


def a_slip(part: Part, rng: random.Random) -> str:
    """A wrong answer that no known mistake explains."""
    if part.choices:
        return rng.choice([option.letter for option in part.options if not option.correct])
    if part.symbolic and part.symbolic.algebraic:
        return f"{part.answer} + {next(iter(part.symbolic.algebraic.notation.symbols), 1)}"

    def slipped(number: re.Match[str]) -> str:
        return f"{float(number[0]) * rng.uniform(0.6, 0.9):.{len(number[0].partition('.')[2])}f}"

    return re.sub(r"\d+\.?\d*", slipped, part.answer)
