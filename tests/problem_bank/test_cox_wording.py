"""A column's heading is never used as a noun, and a user's own data are given no units or history."""

import re

import pytest

import tutor
from problem_bank.stories import NEUTRAL, stories
from solutions.blocks import Text
from solutions.figures import Plot

TYPES = ("proportional-hazards", "cox-fit", "cox-partial-likelihood", "case-cohort", "simulation-study")
SAMPLE = {"time": [1, 2, 2, 2, 3, 5, 5, 7, 8, 9], "event": [1, 1, 1, 0, 1, 1, 1, 0, 1, 0]}
COLUMNS = {"partner": [0, 1, 0, 1, 0, 1, 0, 0, 1, 1], "living": [61, 70, 55, 48, 66, 52, 59, 63, 45, 58]}


def blocks_of(q):
    return [*q.stem, *(b for part in q.parts for b in (*part.blocks, *part.solution, *map(Text, part.choices)))]


def prose(blocks):
    return " ".join(block.text for block in blocks if isinstance(block, Text))


@pytest.mark.parametrize("style", ["steps", "exam"])
@pytest.mark.parametrize("name", ["cox-fit", "case-cohort"])
@pytest.mark.parametrize("order", [list, reversed])
def test_a_users_headings_are_quoted(name, style, order):
    data = SAMPLE | {"covariates": {key: COLUMNS[key] for key in order(COLUMNS)}}
    data |= {"subcohort": [1] * 10, "resamples": 0} if name == "case-cohort" else {}
    text = prose([*blocks_of(tutor.question(name, data=data, style=style)), *tutor.solve(name, data).blocks])
    assert not re.search(r"(?<!“)(partner|living)", text)


@pytest.mark.parametrize("scenario", [key for key in stories("cox_models") if key != NEUTRAL])
def test_no_scenarios_heading_is_used_as_a_noun(scenario):
    story = stories("cox_models")[scenario]
    names = [story.exposure["name"], story.measure["name"], *story.factor["names"]]
    data = next(q.data for seed in range(20) if "last_terms" in (q := tutor.question(f"cox-fit:{seed}")).data)
    data = data | {"scenario": scenario, "covariates": dict(zip(names, data["covariates"].values(), strict=True))}
    for name in names:
        text = prose(tutor.solve("cox-fit", data | {"of_interest": name}).blocks)
        assert f"“{name}”" in text and not re.search(rf"(?<!“)\b{name}\b", text)


@pytest.mark.parametrize("style", ["steps", "exam"])
@pytest.mark.parametrize("name", TYPES)
def test_ones_own_times_have_no_units(name, style):
    for seed in range(4):
        data = {key: value for key, value in tutor.question(f"{name}:{seed}").data.items() if key != "scenario"}
        assert "time unit" not in str(blocks_of(tutor.question(name, data=data, style=style)))


def test_a_long_run_is_no_pilot():
    data = {"estimate": [0, 1] * 250, "se": [0.5] * 500, "true_value": 0.5}
    assert "pilot" not in prose(tutor.question("simulation-study", data=data).stem)


def test_the_log_log_plot_is_drawn_once():
    q = tutor.question("proportional-hazards:1")
    for blocks in (blocks_of(q), tutor.solve("proportional-hazards", q.data).blocks):
        assert sum(isinstance(block, Plot) for block in blocks) == 1
