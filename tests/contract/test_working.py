"""Properties of method marks, on scripts made from each type's own steps. They show consistency, not fairness."""

import math
import random

import pytest

import tutor
from solutions.formula.values import cells, shaped_like
from solutions.working.display import typed
from tutor.marking.stages import stages_of


@pytest.fixture
def parts(sample):
    found = [(q, part) for q in sample(1, 8) for part in q.parts if part.numeric and part.marks >= 1]
    return found or pytest.skip("this type asks for no numbers")


def score(q, part, lines):
    return tutor.grade(q, {part.id: "\n".join(lines)})[part.id].score


def sound_lines(part):
    steps = [s for s in part.steps if s.printed and s.quantity.numeric and s is not part.step]
    values = [
        (s, ", ".join(f"{x:.5g}" for x in cells(s.value))) for s in steps if all(map(math.isfinite, cells(s.value)))
    ]
    return [f"{s.title.replace('$', '')} = {text}" for s, text in values if len(cells(s.value)) <= 12]


def guess(part, rng):
    """A number of about the right size, that is neither the answer nor anything that earns a mark by itself."""
    return typed(
        part.step, shaped_like(part.step.value, [x * rng.uniform(1.4, 2.6) + 1 for x in cells(part.step.value)])
    )


def scripts(part, rng):
    lines = [line for line in sound_lines(part) if rng.random() < 0.6]
    endings = [
        [],
        [part.answer],
        [f"answer = {guess(part, rng)}"],
        *([wrong] for wrong in list(part.mistakes.values())[:1]),
    ]
    return [lines + ending for ending in endings if lines + ending]


def test_stages_add_up_and_scores_go_in_half_marks(parts):
    rng = random.Random(1)
    for q, part in parts:
        assert sum(stage.marks for stage in stages_of(part)) == part.marks
        for lines in scripts(part, rng):
            assert score(q, part, lines) % 0.5 == 0, (q.code, part.id, lines)


def test_adding_a_sound_line_never_lowers_a_mark(parts):
    rng = random.Random(2)
    for q, part in parts:
        for lines in scripts(part, rng):
            for added in [*rng.sample(sound_lines(part), min(2, len(sound_lines(part)))), "17 + 26 = 43"]:
                at = rng.randrange(len(lines) + 1)
                more = [*lines[:at], added, *lines[at:]]
                assert score(q, part, more) >= score(q, part, lines), (q.code, part.id, added, more)


def test_adding_a_guess_never_raises_a_mark(parts):
    rng = random.Random(3)
    for q, part in parts:
        for lines in scripts(part, rng):
            if not score(q, part, [added := guess(part, rng)]):
                at = rng.randrange(len(lines) + 1)
                more = [*lines[:at], added, *lines[at:]]
                assert score(q, part, more) <= score(q, part, lines), (q.code, part.id, added, more)
