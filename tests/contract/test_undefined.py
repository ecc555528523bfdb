"""Every output copes with answers that are undefined or infinite."""

import json
import math

import pytest
from click.testing import CliRunner

import tutor
from solutions.formula.values import cells, shaped_like
from solutions.working import call
from tests.contract.helpers import degenerate
from tutor.commands import cli
from tutor.exports import anki, moodle, qti
from tutor.exports.limits import Limits
from tutor.exports.shelves import Shelf
from tutor.marking.marked_script import MarkedQuestion, marked_script
from tutor.rendering.plain import plain_lines
from tutor.sets.dealing.specs import Item
from tutor.sets.front import Front
from tutor.sets.printing.key_content import key_context, key_data, key_rows
from tutor.sets.storing.rebuild import Rebuilt
from tutor.sets.storing.record import Paper, PaperSet, QuestionRecord, Student
from tutor.terminal.question_view import question_json


def undefined_parts(q):
    return tuple(p.id for p in q.parts if p.numeric and not all(map(math.isfinite, cells(p.numeric.value))))


def try_each_output(q):
    record = QuestionRecord.of(Item(q, varies=False), assessed=False)
    paper, built = Paper("1", "1", Student(), [record]), [Rebuilt(1, record, q, {})]
    context = key_context(PaperSet(Front(), "md", False, False, "1", [paper]), paper, built, compact=True)
    answers = {part.id: part.answer for part in q.parts}
    marks = tutor.grade(q, answers)
    assert all(mark.full for mark in marks.values()), marks
    texts = [
        json.dumps([key_rows(paper, built), key_data(paper, built), question_json(q, solution=True)], allow_nan=False),
        *(" ".join([final.text, *final.notes]) for final in context["answers"][1]),
        *plain_lines(marked_script([MarkedQuestion(q, answers, {})]), 80),
    ]
    assert not {"nan", "inf", "-inf"} & {word for text in texts for word in text.replace(",", " ").split()}
    q.code = f"{q.type}:0"
    for platform in (anki, moodle, qti):
        assert platform.convert(Shelf(q.topic, q.type, [q.code], 0, 0), [q], Limits())


def test_degenerate_data_reaches_every_output(name, sample):
    tried = set()
    for drawn in sample(1, 6):
        for data in degenerate(name, drawn.data):
            try:
                q = tutor.question(name, data=data)
            except tutor.DataError:
                continue
            if (parts := undefined_parts(q)) and parts not in tried:
                tried.add(parts)
                try_each_output(q)
    if not tried:
        pytest.skip("no degenerate data leaves one of its answers undefined")


@pytest.mark.parametrize("absent", [math.nan, math.inf])
def test_any_answer_may_be_undefined_or_infinite(name, absent, sweep):
    """Each numeric part in turn has its last number spoilt, whatever the data would allow."""
    if not (asked := [part.id for part in tutor.question(f"{name}:0").parts if part.numeric]):
        pytest.skip("this type asks for no numbers")
    for part in asked if sweep else asked[-1:]:
        q = tutor.question(f"{name}:0").select({part: None})
        w, step = q.working, q.working.steps[part]
        spoilt = shaped_like(step.value, [*cells(step.value)[:-1], absent])
        step.value = w.exact[part] = spoilt
        step.rule, step.extras, step.lines = call(lambda spoilt=spoilt: spoilt), [], None
        w.replays.clear()
        try_each_output(q)


@pytest.mark.parametrize("output", [["--compact"], *(["--format", f] for f in ("csv", "xlsx", "json", "html", "tex"))])
def test_a_median_that_is_not_reached_is_keyed(output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paper = '[[question]]\ntype = "kaplan-meier"\ndata = { times = "2, 3+, 4+, 5, 6+, 7+, 8+" }\n'
    (tmp_path / "paper.toml").write_text(paper, encoding="utf-8")
    for arguments in (["worksheet", "--paper", "paper.toml", "--format", "md", "-o", "s"], ["key", "s", *output]):
        assert CliRunner().invoke(cli, arguments, catch_exceptions=False).exit_code == 0
    if "csv" in output:
        assert "not reached,1,number,not reached," in (tmp_path / "s/key.csv").read_text(encoding="utf-8")
