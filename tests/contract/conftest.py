"""Every test here runs for every question type, so a new type gets them all."""

from functools import cache

import pytest

import tutor

drawn = cache(tutor.question)


@pytest.fixture(params=tutor.question_types())
def name(request):
    return request.param


@pytest.fixture(params=[pytest.param(False, id="quick"), pytest.param(True, id="sweep", marks=pytest.mark.sweep)])
def sweep(request):
    return request.param


@pytest.fixture
def symbolic(name):
    return any(part.kind in ("expression", "derivation") for part in drawn(f"{name}:0").parts)


@pytest.fixture
def sample(name, sweep, symbolic):
    """The type's first few questions: so many in a quick run, so many in a sweep, and fewer if it is symbolic."""

    def questions(quick, swept, style="steps"):
        count = swept if sweep else quick
        return [
            drawn(f"{name}:{seed}" + ":exam" * (style == "exam"))
            for seed in range(max(count // 3, 2) if symbolic else count)
        ]

    return questions
