import re

import pytest

import tutor
from problem_bank.catalogue import load
from solutions.blocks import Table
from tutor.rendering.plain import plain_lines


def own_data(name, seed):
    fields = {field.name for field in load(name).method.fields} - {"scenario"}
    return {key: value for key, value in tutor.question(f"{name}:{seed}").data.items() if key in fields}


def baseline_parts(name):
    questions = (tutor.question(f"{name}:{seed}:exam") for seed in range(40))
    return [(q, part) for q in questions for part in q.parts if part.id == "baseline_table"]


@pytest.mark.parametrize("name", ["trial-binary", "randomisation"])
def test_a_baseline_table_fits_its_trial_and_its_scheme(name):
    found = set()
    for q, part in baseline_parts(name):
        table = next(block for block in part.blocks if isinstance(block, Table))
        sizes = [int(re.search(r"n = (\d+)", heading)[1]) for heading in table.header[1:]]
        assert sum(sizes) == q.working["n" if name == "trial-binary" else "patients"]
        gaps = {}
        for label, *cells in table.rows[1:]:
            shares = []
            for cell, size in zip(cells, sizes, strict=True):
                count, percent = map(int, re.findall(r"\d+", cell))
                assert 0 < count < size and abs(percent - 100 * count / size) < 0.501
                shares.append(count / size)
            gaps[label.lower()] = shares[0] - shares[1]
        assert not any(0.05 < abs(gap) < 0.1 for gap in gaps.values()), (q.code, gaps)
        if uneven := [label for label, gap in gaps.items() if abs(gap) > 0.05]:
            (label,) = uneven
            verdict = "look worse" if gaps[label] > 0 else "look better"
            assert label in part.points[0] and verdict in part.points[1]
        else:
            verdict = "Comparable"
            assert part.points[0].startswith(verdict)
        found.add(verdict)
    assert len(found) == 3


@pytest.mark.parametrize("name", ["trial-binary", "randomisation"])
def test_no_baseline_table_is_invented_for_ones_own_data(name):
    drawn, _ = baseline_parts(name)[0]
    data = {key: value for key, value in drawn.data.items() if key != "scenario"}
    assert "baseline_table" not in [part.id for part in tutor.question(name, data=data, style="exam").parts]


@pytest.mark.parametrize("style", ["steps", "exam"])
@pytest.mark.parametrize("name", ["ancova", "sample-size-continuous", "two-sample"])
def test_ones_own_measurements_are_given_no_units(name, style):
    q = tutor.question(name, data=own_data(name, 1), style=style)
    blocks = [*q.stem, *(block for part in q.parts for block in (*part.blocks, *part.ask.model))]
    assert not re.search(r"\bunits\b|\d s\b|, in \.|\(\)", " ".join(plain_lines(blocks, 10_000)))


def test_the_direction_of_selection_bias_is_that_of_per_protocol_from_the_cace():
    questions = [tutor.question(f"non-compliance:{seed}:exam") for seed in range(16)]
    for q in (q for q in questions if q.sheet.asked("selection")):
        direction, w = q.part("selection_comment").points[-1], q.working
        too_low = w["per_protocol"] < w["cace"]
        assert ("downwards" in direction) == too_low == (w["as_treated"] < w["cace"])
        assert ("in favour of" in direction) == (too_low != q.sheet.story.good)
