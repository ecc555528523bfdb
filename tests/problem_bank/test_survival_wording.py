"""The wording of survival questions, in both styles."""

import re

import pytest

import tutor
from problem_bank.catalogue import entry, load
from tests.contract.test_exam_style import everything, text_of

TYPES = [name for name in tutor.question_types() if entry(name).topic == "survival"]
UNITLESS = re.compile(r"time units?|(than|over|within) time \d|time \d+ after")


@pytest.mark.parametrize("style", ["steps", "exam"])
@pytest.mark.parametrize("name", TYPES)
def test_ones_own_times_are_given_with_no_unit(name, style):
    fields = {field.name for field in load(name).method.fields}
    for seed in range(4):
        data = {key: value for key, value in tutor.question(f"{name}:{seed}").data.items() if key in fields}
        q = tutor.question(name, data=data, style=style)
        options = [option for part in q.parts for option in part.choices]
        assert not UNITLESS.search(" ".join([text_of(everything(q)), *options]).lower())


def test_a_large_cohort_is_not_called_a_pilot_study():
    assert "pilot" not in text_of(tutor.question("life-table:4432").stem)
