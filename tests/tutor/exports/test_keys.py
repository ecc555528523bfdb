"""Every answer of every export is checked against the key."""

import re
from functools import cache

import pytest

import tutor
from tests.tutor.exports.importers import canvas_accepts, moodle_mark, read_anki, read_moodle, read_qti
from tutor.exports.bank import build
from tutor.marking.scheme import scheme_of
from tutor.rendering.html import inline_for_lms

drawn = cache(tutor.question)
WHAT = [*tutor.question_types(), "concepts"]
every_type = pytest.mark.parametrize("what", WHAT)
sizes = pytest.mark.parametrize("variants", [1, pytest.param(8, marks=pytest.mark.sweep)])


def numbers(typed):
    return [-999 if x[0].isalpha() else float(x) for x in re.findall(r"-?\d[\d.]*(?:e-?\d+)?|[a-z][a-z ]+", typed)]


def band_values(part, index):
    """Its ends and middle. The band of an exact answer allows only for floating-point error."""
    low, high = scheme_of(part).accepted[index]
    return [low, (low + high) / 2, high] if high - low > 1e-7 * abs(high) + 1e-10 else []


def reported(report, code, part, mistake):
    return bool(re.search(rf"{code}:(.*,)? {mistake.replace('_', ' ')} in \({part.label}\)", report))


def options(part):
    return [(inline_for_lms(f"{o.letter}. {o.text}"), o.letter in part.answer.split(", ")) for o in part.options]


@every_type
@sizes
def test_moodle_agrees_with_the_key(what, variants):
    bank = build("moodle", [what], variants, seed=0)
    report = "\n".join(bank.limits.lines())
    for imported in read_moodle(bank.content):
        q, gaps, weights = drawn(imported.code), iter(imported.gaps), []
        for part in q.parts:
            assert inline_for_lms(part.prompt) in imported.text
            assert inline_for_lms(part.points[0] if part.points else "Answer: ") in imported.solution
            if part.options:
                own = [next(gaps)]
                assert [(answer.text, answer.fraction == 1) for answer in own[0].answers] == options(part)
                assert (own[0].kind == "MULTIRESPONSE") == (part.kind == "multi-choice")
            elif part.numeric:
                own = [next(gaps) for _ in numbers(part.answer)]
                check_moodle_numbers(q, part, own, report)
            else:
                assert (q.data["name"] if what == "concepts" else part.id) in report
                continue
            weights.append(sum(gap.weight for gap in own) / part.marks)
        assert next(gaps, None) is None
        assert len(set(weights)) == 1 if weights else float(imported.marks) == q.marks


def check_moodle_numbers(q, part, gaps, report):
    for index, (gap, answer) in enumerate(zip(gaps, numbers(part.answer), strict=True)):
        assert gap.answers[0].value == answer
        assert all(moodle_mark(gap, x).fraction == 1 for x in (answer, *band_values(part, index)))
        assert moodle_mark(gap, 1000 * abs(answer) + 1000).fraction == 0
    for name, typed in part.mistakes.items():
        lost = [mark for mark in map(moodle_mark, gaps, numbers(typed)) if mark.fraction < 1]
        assert all(mark.feedback for mark in lost)
        assert bool(lost) != reported(report, q.code, part, name)


@every_type
@sizes
def test_canvas_agrees_with_the_key(what, variants):
    bank = build("qti", [what], variants, seed=0)
    report, asked = "\n".join(bank.limits.lines()), {}
    for item in (item for quiz in read_qti(bank.content) for group in quiz for item in group):
        code, label, number = re.match(r"(\S+) \((\w+)\) ?(\d*)", item.title).groups()
        asked.setdefault(code, {}).setdefault(label, {})[int(number or 1)] = item
    assert len(asked) == bank.questions + bank.cards
    for code, parts in asked.items():
        for part in drawn(code).parts:
            items = [item for _, item in sorted(parts[part.label].items())]
            assert all(inline_for_lms(part.prompt) in item.text and item.solution for item in items)
            if variants == 1:
                assert sum(item.points for item in items) == pytest.approx(part.marks, abs=0.002)
            if part.options:
                assert [(choice.text, choice.right) for choice in items[0].choices] == options(part)
                assert (items[0].type == "multiple_answers_question") == (part.kind == "multi-choice")
            elif part.numeric:
                check_canvas_numbers(code, part, items, report)
            else:
                assert items[0].type == "essay_question"
                assert (code.partition(":")[2] if what == "concepts" else part.id) in report


def check_canvas_numbers(code, part, items, report):
    for index, (item, answer) in enumerate(zip(items, numbers(part.answer), strict=True)):
        assert item.type == "numerical_question"
        assert canvas_accepts(item, answer)
        assert all(canvas_accepts(item, x, places=15) for x in band_values(part, index))
        assert not canvas_accepts(item, 1000 * abs(answer) + 1000)
    for name, typed in part.mistakes.items():
        passes = all(canvas_accepts(item, x, places=15) for item, x in zip(items, numbers(typed), strict=True))
        assert passes == reported(report, code, part, name)
        if not passes and -999 not in numbers(typed):
            assert any(inline_for_lms(scheme_of(part).explanation(name)) in item.if_wrong for item in items)


@every_type
@sizes
def test_anki_agrees_with_the_key(what, variants, tmp_path):
    notes = {note.Code: note for note in read_anki(build("anki", [what], variants, seed=0).content, tmp_path).values()}
    for q in map(drawn, {code.split()[0] for code in notes}):
        for part in q.parts:
            note = notes.pop(f"{q.code} ({part.label})" if len(q.parts) > 1 else q.code)
            right = [f"{o.letter}. {o.text}" for o in part.options if o.letter in part.answer.split(", ")]
            assert all(inline_for_lms(text) in note.Answer for text in right or part.points or [part.shown])
            assert inline_for_lms(part.prompt) in note.Question
            assert not re.search(r"\{\{|\}\}", note.Question + note.Answer + note.Solution)
    assert not notes
