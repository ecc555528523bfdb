import csv
import json
import re
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from solutions.errors import InputError
from tutor.commands import cli
from tutor.sets.storing.set_file import read_set, set_bytes

STORED = Path(__file__).parents[2] / "fixtures" / "set-1"
STORED_2, STORED_3 = STORED.with_name("set-2"), STORED.with_name("set-3")


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(keepends=True)))


@pytest.fixture
def folder(tmp_path):
    shutil.copy(STORED / "set.json", tmp_path)
    return tmp_path


def edit(folder, change):
    content = json.loads((folder / "set.json").read_text(encoding="utf-8"))
    change(content)
    (folder / "set.json").write_text(json.dumps(content), encoding="utf-8")


def first_part(content):
    return content["papers"][0]["questions"][0]["parts"][0]


def test_a_set_stored_in_format_1_is_keyed_and_marked_from_that_file_alone(folder):
    edit(folder, lambda content: content.update(seed="forgotten"))
    assert run("key", folder, "--format", "csv").stderr == ""
    run("mark", folder, folder / "key.csv")
    written = sum(float(row["marks"]) for row in rows(folder / "key.csv") if row["kind"] == "written") / 2
    marks = rows(folder / "marks.csv")
    assert [float(row["out_of"]) - float(row["total"]) for row in marks] == [written, written]


@pytest.mark.parametrize(("stored", "added"), [(STORED, {"method_marks": False}), (STORED_2, {}), (STORED_3, {})])
def test_what_is_read_is_written_back_whole(stored, added):
    expected = json.loads((stored / "set.json").read_bytes()) | added | {"format_version": 3}
    for question in (question for paper in expected["papers"] for question in paper["questions"]):
        question.setdefault("style", "steps")
    assert json.loads(set_bytes(read_set(stored))) == expected


def test_a_set_in_the_exam_style_is_keyed_and_marked_from_that_file_alone(tmp_path):
    shutil.copy(STORED_3 / "set.json", tmp_path)
    assert run("key", tmp_path, "--format", "csv").stderr == ""
    run("mark", tmp_path, tmp_path / "key.csv")
    by_hand = [row for row in rows(tmp_path / "key.csv") if row["kind"] in ("written", "sketch")]
    waiting = sum(float(row["marks"]) for row in by_hand) / 2
    assert [float(row["out_of"]) - float(row["total"]) for row in rows(tmp_path / "marks.csv")] == [waiting] * 2
    assert {row["reason"] for row in rows(tmp_path / "review.csv")} == {"A written answer.", "A sketch."}


def test_a_stored_task_is_disputed_for_its_values_and_not_for_their_names(tmp_path):
    text = (STORED_3 / "set.json").read_text(encoding="utf-8").replace("median survival time = 12", "median = 13")
    (tmp_path / "set.json").write_text(text.replace("median survival time =", "median ="), encoding="utf-8")
    warning = run("key", tmp_path, "--format", "csv").stderr
    assert "Paper 1, 1(c)" in warning and "Paper 2" not in warning


@pytest.mark.parametrize(("source", "method_marks"), [(STORED, False), (STORED_2, True), ("--no-method-marks", False)])
def test_a_set_keeps_the_policy_that_it_was_made_with(source, method_marks, tmp_path):
    if isinstance(source, str):
        run("worksheet", "--paper", STORED / "paper.toml", "--format", "md", source, "-o", tmp_path)
    else:
        shutil.copy(source / "set.json", tmp_path)
    run("key", tmp_path, "--format", "csv")
    row = next(row for row in rows(tmp_path / "key.csv") if row["step"] == "crude_or_ci")
    left_on_the_log_scale = re.search(r"(\([^()]*\)) \(log scale\)", row["mistakes"])[1]
    (tmp_path / "typed.csv").write_text(f'paper,1b\n{row["paper"]},"{left_on_the_log_scale}"\n', encoding="utf-8")
    run("mark", tmp_path, tmp_path / "typed.csv")
    assert float(rows(tmp_path / "marks.csv")[0]["1b"]) == 2 * method_marks
    assert row["stages"].endswith("the answer [1].") == method_marks


def test_a_stored_answer_that_its_data_does_not_give_is_reported_and_left_for_review(folder):
    edit(folder, lambda content: first_part(content).update(answer="99"))
    assert "set.json has the answer 99, but its data now gives" in run("key", folder, "--format", "md").stderr
    assert "Check this: set.json has the answer 99" in (folder / "key.md").read_text(encoding="utf-8")
    run("key", folder, "--format", "csv")
    run("mark", folder, folder / "key.csv")
    assert rows(folder / "marks.csv")[0]["1a"] == ""
    assert "set.json has the answer 99" in rows(folder / "review.csv")[0]["reason"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda c: c.update(format_version=4), "is in format 4.*\nUpgrade"),
        (lambda c: c.pop("format_version"), "damaged: it has no format_version"),
        (lambda c: c.update(papers=[]), "damaged: it has no papers"),
        (lambda c: first_part(c).pop("answer"), "damaged: paper 1, question 1, part 1, answer is missing"),
        (lambda c: first_part(c).update(marks="2"), "part 1, marks holds the wrong kind of value"),
        (lambda c: first_part(c).update(marks=77), "paper 2 has .*not the parts and marks of the first"),
        (lambda c: c["papers"][0].update(file="../x"), "impossible file name"),
        (lambda c: c["papers"][0]["questions"][0].update(data={}), "question 1 cannot be rebuilt"),
        (lambda c: c["papers"][0]["questions"][0].update(type="x"), "question 1 cannot be rebuilt"),
    ],
)
def test_a_newer_or_damaged_file_is_explained(folder, change, message):
    edit(folder, change)
    with pytest.raises(InputError, match=message):
        run("key", folder, "--format", "csv")
    assert [path.name for path in folder.iterdir()] == ["set.json"]


def test_a_file_that_was_cut_short_is_explained(folder):
    (folder / "set.json").write_bytes((folder / "set.json").read_bytes()[:900])
    with pytest.raises(InputError, match="damaged: it is not valid JSON at line"):
        read_set(folder)
