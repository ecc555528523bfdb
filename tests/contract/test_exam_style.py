"""What every type's exam style must be."""

import json
import math
import re
from collections import Counter

import pytest

import tutor
from problem_bank.catalogue import load
from solutions.blocks import Text
from solutions.formula.values import cells, shaped_like
from solutions.working.display import typed
from solutions.working.replay import Route
from tests.contract.helpers import RAW, TEMPLATED, degenerate
from tutor.rendering import html, latex, markdown
from tutor.rendering.document import document
from tutor.rendering.plain import plain_lines, plain_text

ALL_IN_WORDS = ("study-design", "causal-roles")
"""They have nothing to calculate."""
NUMBER = re.compile(r"(?<![\w.])\d[\d,]*\d(?:\.\d+)?|(?<![\w.])\d(?:\.\d+)?")
CONVENTIONAL = (0.025, 0.05, 0.5, 1.96, 2.5, 20, 25, 50, 75, 80, 90, 95, 100, 1000)


@pytest.fixture
def exams(sample):
    return lambda quick, swept: sample(quick, swept, style="exam")


def text_of(blocks):
    return "\n".join(plain_lines(blocks, 10_000))


def printed(q):
    return q.stem, [(p.id, p.marks, p.blocks, p.answer, p.ask.model) for p in q.parts]


def test_it_is_on_the_data_of_the_steps_style_and_can_be_stored(name, exams):
    for q in exams(2, 10):
        assert q.data == tutor.question(q.code.removesuffix(":exam")).data
        assert printed(tutor.question(name, data=json.loads(json.dumps(q.data)), style="exam")) == printed(q)


def test_parts_are_few_and_large_and_ask_for_words(name, exams):
    for q in exams(6, 60):
        share = Counter()
        for part in q.parts:
            share[part.kind] += part.marks / q.marks
            assert not (part.table or part.cells), (q.code, part.id, "the student sets out the table")
            assert part.marks == int(part.marks)
        assert 2 <= len(q.parts) <= 7 and 10 <= q.marks <= 26, (q.code, len(q.parts), q.marks)
        assert len({part.id for part in q.parts}) == len(q.parts)
        assert name in ALL_IN_WORDS or 0.2 - 1e-9 <= share["written"] <= 0.4 + 1e-9, (q.code, share)
        assert share["choice"] + share["multi-choice"] <= 0.05, (q.code, share)


def test_model_answers_score_full_marks(exams):
    for q in exams(3, 30):
        for version in (q, q.guided()):
            parts = [part for part in version.parts if part.kind not in ("written", "sketch")]
            together = tutor.grade(version, {part.id: part.answer for part in version.parts})
            assert list(together) == [part.id for part in parts]
            for part in parts:
                for mark in (tutor.grade(version, {part.id: part.answer})[part.id], together[part.id]):
                    assert (mark.verdict, mark.score) == ("correct", part.marks), (q.code, part.id, part.answer, mark)
        assert all(part.ask.model and part.answer == " ".join(part.points) for part in q.parts if part.points)


def test_each_listed_mistake_is_recognised_and_a_list_of_guesses_never_earns_everything(exams):
    for q in exams(1, 12):
        for part in (part for part in q.parts if part.ask.results):
            for name, answer in part.mistakes.items():
                mark = tutor.grade(q, {part.id: answer})[part.id]
                assert (mark.full, mark.mistake) == (False, name), (q.code, part.id, answer)
            guesses = [
                typed(result.step, scaled(result.step.value, factor))
                for result in part.results
                for factor in (0.7, 0.85, 1, 1.2, 1.4)
            ]
            if len(set(guesses)) == len(guesses) and not any(result.cells for result in part.results):
                assert not tutor.grade(q, {part.id: "\n".join(guesses)})[part.id].full, (q.code, part.id, guesses)


def test_no_part_gives_an_answer_away_or_needs_no_working(exams):
    """By chance a number may be printed for another reason, or be 0 or 1, but not in most questions."""
    faults, asked = Counter(), Counter()
    for q in exams(6, 60):
        wording = text_of([*q.stem, *(block for part in q.parts for block in part.blocks)])
        paper = set(NUMBER.findall(wording))
        for result in (result for part in q.parts for result in part.results if result.step):
            assert result.step in result.steps, (q.code, result.id, "an earlier part has worked it out")
            if result.numeric:
                numbers = NUMBER.findall(result.answer)
                is_printed = all(len(number) > 2 and number in paper for number in numbers) and numbers
                asked[result.id] += 1
                faults[result.id] += bool(is_printed) or set(cells(result.step.value)) in ({0}, {1})
    assert {key: count for key, count in faults.items() if count > max(asked[key] / 2, 1)} == {}


def known_numbers(q):
    """The working's values, as they stand or as a comment restates them, and whatever the paper prints."""
    values = [x for step in q.working.steps.values() for x in cells(step.value) if type(x) in (int, float)]
    values = [abs(x) for x in values if math.isfinite(x)]
    restated = [y for x in values for y in (x, 100 * x, 100 * abs(x - 1), 1000 * x, 1 / x if x else 0)]
    paper = text_of([*q.stem, *(block for part in q.parts for block in part.blocks)])
    return [*restated, *CONVENTIONAL, *(float(number.replace(",", "")) for number in NUMBER.findall(paper))]


def test_every_schemes_numbers_agree_with_the_working(exams):
    for q in exams(6, 60):
        known = known_numbers(q)
        for part in q.parts:
            sentences = [*part.points, *(block.text for block in part.ask.model if isinstance(block, Text))]
            for number in NUMBER.findall(plain_text(" ".join(sentences))):
                value, half = float(number.replace(",", "")), 0.5001 * 10 ** -len(number.partition(".")[2])
                is_small = value in range(11) and "." not in number
                assert is_small or any(abs(value - x) <= half for x in known), (q.code, part.id, number)


def test_a_scheme_can_follow_a_slip(exams):
    for q in exams(2, 12):
        results = [result.numeric for part in q.parts for result in part.results if result.numeric]
        for factor in (0.3, 4):
            own = {step.name: scaled(step.value, factor) for step in results}
            asks = q.sheet.along(Route(own)).asks
            assert [(ask.id, ask.prompt) for ask in asks if ask.id in q.working.steps and not ask.points] == [
                (part.id, part.ask.prompt) for part in q.parts if part.step
            ]


def scaled(value, factor):
    return shaped_like(value, [x * factor for x in cells(value)])


def everything(q):
    blocks = [*q.stem, *q.quantiles, *q.formulas]
    for part in q.parts:
        blocks += [*part.blocks, *part.blanks, *part.solution, Text(part.shown), *map(Text, part.points)]
        blocks += [block for hint in part.hints for block in hint]
    return blocks


def assert_reads_well(q):
    blocks = everything(q)
    text = "\n".join(plain_lines(blocks, 80))
    assert not RAW.search(text) and "\0" not in text, (q.code, text[max(RAW.search(text).start() - 80, 0) :][:160])
    for line in plain_lines([block for block in blocks if isinstance(block, Text)], 10_000):
        assert not TEMPLATED.search(line), (q.code, line)


def test_text_has_no_raw_markup_and_no_template_slips(exams):
    for q in exams(4, 60):
        assert_reads_well(q)


def test_every_format_renders(exams):
    blocks = list({repr(block): block for q in exams(1, 6) for block in everything(q)}.values())
    assert not re.search(r"\\[A-Za-z]|\$", re.sub(r"<annotation.*?</annotation>|<[^>]*>", "", html.render(blocks)))
    assert latex.render(blocks) and markdown.render(blocks)
    assert document("Contract", blocks, "all.pdf")["all.pdf"].startswith(b"%PDF")


def test_ones_own_data_can_be_set_however_degenerate(name, exams, sweep):
    fields = {field.name for field in load(name).method.fields} - {"scenario"}
    for drawn in exams(1, 4):
        data = {key: value for key, value in drawn.data.items() if key in fields}
        assert_reads_well(tutor.question(name, data=data, style="exam"))
        for spoilt in list(degenerate(name, data))[:: 1 if sweep else 3]:
            try:
                q = tutor.question(name, data=spoilt, style="exam")
            except tutor.DataError:
                continue
            assert not re.search(r"\b(nan|inf|None)\b(?! [a-z])|\0", text_of(everything(q))), spoilt


@pytest.mark.sweep
def test_each_version_is_common_enough_for_a_class_set(name, symbolic):
    questions = [tutor.question(f"{name}:{seed}:exam") for seed in range(50 if symbolic else 200)]
    shapes = Counter(tuple((part.id, part.kind, part.marks) for part in q.parts) for q in questions)
    assert min(shapes.values()) >= 0.03 * len(questions), shapes
