"""What the actuarial questions must, and must not, print."""

import pytest

import tutor
from problem_bank.catalogue import load
from problem_bank.stories import NEUTRAL, stories
from solutions.figures import Diagram
from tutor.rendering.plain import plain_lines


def paper(q):
    return [*q.stem, *(block for part in q.parts for block in part.blocks)]


def text_of(q):
    return " ".join(plain_lines(paper(q), 10_000))


def test_every_move_of_every_model_is_told_in_words():
    for key, story in stories("markov_models").items():
        assert len(set(story.events)) == len(story.moves), key
        assert key == NEUTRAL or story.memory != stories("markov_models")[NEUTRAL].memory


@pytest.mark.parametrize("name", ["multi-state", "kolmogorov"])
@pytest.mark.parametrize("seed", range(6))
def test_the_diagram_to_be_drawn_is_not_printed(name, seed):
    q = tutor.question(f"{name}:{seed}:exam")
    assert isinstance(q.part("diagram").ask.figure, Diagram)
    assert not any(isinstance(block, Diagram) for block in paper(q))
    assert "μ₁₂" not in text_of(q)


@pytest.mark.parametrize("seed", [4446, 1, 2, 5])
def test_a_trend_earns_its_mark_only_with_a_figure_that_was_worked_out(seed):
    q = tutor.question(f"kolmogorov:{seed}:exam")
    assert "slope" in [result.id for part in q.parts for result in part.results]
    level, trend = q.part("interpretation").points
    assert f"{1000 * abs(q.working['slope']):.1f} a year" in trend
    assert ("having left" in level) == ("numerically" in text_of(q)), "a printed probability is not worth a mark"


@pytest.mark.parametrize("name", ["multi-state", "kolmogorov", "exposed-to-risk", "graduation-tests"])
@pytest.mark.parametrize("style", ["steps", "exam"])
def test_the_neutral_story_reads_naturally(name, style):
    fields = {field.name for field in load(name).method.fields}
    data = {key: value for key, value in tutor.question(f"{name}:1").data.items() if key in fields}
    text = text_of(tutor.question(name, data=data, style=style))
    assert not [phrase for phrase in ("a life who", "a group of lives", "states shown") if phrase in text]
