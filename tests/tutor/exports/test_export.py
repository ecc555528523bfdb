import html
import re
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

import tutor
from solutions.errors import InputError
from tests.students.past_papers import DATA
from tests.tutor.exports.importers import canvas_accepts, moodle_mark, read_anki, read_moodle, read_qti
from tutor.commands import cli
from tutor.exports import anki, moodle, qti
from tutor.exports.bank import build
from tutor.exports.limits import Limits
from tutor.exports.shelves import shelves

AWKWARD = "<b>=1+1</b> & 50% ~ #1 } {1:NUMERICAL:=1} {#1} {{c1::x}} [sound:a] ]]> &amp; é 生存"


def export(*arguments):
    return CliRunner().invoke(cli, ["export", *map(str, arguments)], catch_exceptions=False).output


def own(writer, name, data):
    q = tutor.question(name, data=data)
    q.code = f"{q.type}:1"
    return writer.pack([writer.convert(shelves(["kaplan-meier"], 1, 0)[0], [q], Limits())])


def items_of(content):
    return [item for quiz in read_qti(content) for group in quiz for item in group]


def seen(page):
    return html.unescape(re.sub(r"</?[a-z][^>]*>", "", page))


def test_text_stays_text(tmp_path):
    options = {"right": [[AWKWARD, AWKWARD]], "wrong": [[r"$\left\{\frac{a}{b}\right\} < 1$ &", "No \\\\"]]}
    card = {"name": "odd", "topic": "survival", "title": "<i>", "prompt": AWKWARD, **options}
    (imported,) = read_moodle(own(moodle, "concept", card))
    (gap,) = imported.gaps
    right, wrong = sorted(gap.answers, key=lambda answer: -answer.fraction)
    assert seen(right.text)[3:] == seen(right.feedback) == AWKWARD
    assert seen(wrong.text)[3:] == r"\(\left\{ \frac{a}{b} \right\} < 1\) &"
    assert seen(wrong.feedback) == "No \\"
    assert "{#1}" not in imported.text
    (item,) = items_of(own(qti, "concept", card))
    (note,) = read_anki(own(anki, "concept", card), tmp_path).values()
    assert "[sound:" not in note.Question
    assert all(AWKWARD in seen(page) for page in (imported.text, item.text, note.Question, note.Answer))


def test_a_median_that_is_not_reached_is_typed_as_a_code():
    data = {"time": [1, 2, 3, 4, 5], "event": [1, 0, 0, 0, 0]}
    (imported,) = read_moodle(own(moodle, "kaplan-meier", data))
    assert "For “not reached”, type -999" in imported.text
    assert any(moodle_mark(gap, -999).fraction == 1 for gap in imported.gaps if gap.kind == "NUMERICAL")
    (item,) = (item for item in items_of(own(qti, "kaplan-meier", data)) if "For “not reached”" in item.text)
    assert canvas_accepts(item, -999)
    assert not canvas_accepts(item, 5)


def test_another_convention_is_accepted():
    """For this table chisq.test gives 6.667, or 5.4 with Yates's correction."""
    data = {"table": [[20, 10], [10, 20]]}
    (imported,) = read_moodle(own(moodle, "chi-square", data))
    (gap,) = (gap for gap in imported.gaps if gap.kind == "NUMERICAL" and gap.answers[0].value == 6.67)
    assert moodle_mark(gap, 5.4).fraction > 0
    assert "correction" in moodle_mark(gap, 5.4).feedback
    assert moodle_mark(gap, 6).fraction == 0


def test_canvas_draws_one_variant_for_each_part():
    (quiz,) = read_qti(build("qti", ["case-control"], 3, seed=2).content)
    codes = {item.title.split()[0] for group in quiz for item in group}
    assert len(codes) == 3
    for group in quiz:
        asked = [re.match(r"(\S+) \((\w)\)", item.title).groups() for item in group]
        assert len({tutor.question(code).part(label).id for code, label in asked}) == 1
    assert any({item.title.split()[0] for item in group} == codes for group in quiz)
    assert all("<table" in item.text for group in quiz for item in group)


def test_students_are_shown_figures_but_no_codes():
    content = build("moodle", ["kaplan-meier"], 2, seed=1).content
    for imported in read_moodle(content):
        assert imported.category.startswith("$course$/top/") and imported.category.endswith("Kaplan-Meier estimate")
        assert "<img" in imported.solution
        assert imported.code not in imported.text + imported.solution


@pytest.mark.parametrize("format", ["moodle", "qti"])
def test_a_seed_gives_the_same_file(format, tmp_path):
    printed = export(format, "kaplan-meier", "--variants", 2, "-o", tmp_path / "a")
    seed = int(re.search(r"seed (\d+)", printed)[1])
    export(format, "kaplan-meier", "--variants", 2, "--seed", seed, "-o", tmp_path / "b")
    export(format, "kaplan-meier", "--variants", 2, "--seed", seed + 1, "-o", tmp_path / "c")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes() != (tmp_path / "c").read_bytes()


def test_a_later_and_larger_deck_updates_the_first(tmp_path, monkeypatch):
    export("anki", "screening", "--variants", 1, "-o", tmp_path / "a.apkg")
    monkeypatch.setattr(time, "time", lambda now=time.time: now() + 60)
    export("anki", "case-control", "screening", "--variants", 2, "-o", tmp_path / "b.apkg")
    first, second = (read_anki((tmp_path / name).read_bytes(), tmp_path) for name in ("a.apkg", "b.apkg"))
    assert set(first) < set(second)
    for guid, note in first.items():
        assert second[guid].modified > note.modified
        assert {**vars(second[guid]), "modified": note.modified} == vars(note)


def test_a_file_is_replaced_only_by_force(tmp_path):
    (path := tmp_path / "bank.xml").write_bytes(b"mine")
    with pytest.raises(InputError, match="--force"):
        export("moodle", "screening:1", "-o", path)
    assert path.read_bytes() == b"mine"
    assert "1 question," in export("moodle", "screening:1", "-o", path, "--force")
    assert [imported.code for imported in read_moodle(path.read_bytes())] == ["screening:1"]


def test_an_interrupted_run_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    (path := tmp_path / "bank.zip").write_bytes(b"mine")
    monkeypatch.setattr(Path, "replace", interrupt)
    export("qti", "screening:1", "-o", path, "--force")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"mine")]


@pytest.mark.parametrize(
    ("what", "name", "message"),
    [("screenin", "a.xml", "Did you mean"), ("screening", ".", "ordinary file"), ("screening", "x/a.xml", "a folder")],
)
def test_bad_input_is_explained(what, name, message, tmp_path):
    (tmp_path / "x").touch()
    with pytest.raises(InputError, match=message):
        export("moodle", what, "-o", tmp_path / name, "--force")


def test_a_mistake_that_rounding_could_give_is_reported(tmp_path):
    """The limits with 1.645, (0.460, 0.570), lie as near the right ones as rounding to two places does."""
    said = export("moodle", "life-table:2", "-o", tmp_path / "bank.xml")
    assert "will earn full marks" in said
    assert "wrong quantile in (e)" in said


def test_a_whole_task_becomes_a_box_for_each_of_its_results(tmp_path):
    (imported,) = read_moodle(own(moodle, "mantel-haenszel:exam", DATA["mantel-haenszel"]))
    published = [1.87, 1.20, 2.91, 1.75, 1.34, 0.76, 4.02, 0.77, 2.35, 1.45, 0.91, 2.32]
    assert [moodle_mark(gap, value).fraction for gap, value in zip(imported.gaps, published, strict=True)] == [1] * 12
    assert "Comment on your results" in imported.text
    export("anki", "kaplan-meier", "--style", "exam", "--variants", 1, "-o", tmp_path / "deck.apkg")
    notes = read_anki((tmp_path / "deck.apkg").read_bytes(), tmp_path).values()
    assert any("Plot your estimate" in note.Question and "<img" in note.Answer for note in notes)
