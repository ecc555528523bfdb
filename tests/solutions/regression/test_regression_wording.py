import re

import pytest

import tutor
from solutions.blocks import Text
from solutions.regression.hosmer_lemeshow import METHOD
from solutions.working.explain import displayed

ALIASES = ["alpha1", "alpha2", "alpha3"]


def sentences(q):
    blocks = [*q.stem, *(block for part in q.guided().parts for block in (*part.blocks, *part.solution))]
    said = [block.text for block in blocks if isinstance(block, Text)]
    steps = q.working.steps.values()
    said += [outcome.then for step in steps for outcome in step.outcomes.values()]
    said += [text for step in steps for text in (step.title, step.why)]
    return said + [point for part in q.parts for point in part.points]


@pytest.mark.parametrize("style", ["steps", "exam"])
@pytest.mark.parametrize(
    "more", [{}, {"focus": "alpha2"}, {"modifier": "alpha3"}, {"design": "case-control"}, {"dropped": ["alpha1"]}]
)
def test_a_covariates_name_is_never_used_as_a_word(more, style):
    drawn = tutor.question("logistic-fit:4425").data
    data = {"outcome": drawn["outcome"], "covariates": dict(zip(ALIASES, drawn["covariates"].values(), strict=True))}
    for text in sentences(tutor.question("logistic-fit", data=data | more, style=style)):
        assert not re.search(r"(?<![‘:])alpha\d(?! = )", text), text


def test_an_indicator_does_not_rise():
    text = " ".join(sentences(tutor.question("logistic-fit:4425")))
    assert "the odds are higher when ‘open’ is 1 than when it is 0" in text
    assert "rises by 1" not in text


def test_a_solution_does_not_print_the_groups_before_the_table_that_holds_them():
    assert not displayed(METHOD.work({"size": [50] * 3, "observed": [5, 9, 20], "expected": [6, 10, 18]}).opening)
