import re

import pytest

import tutor
from solutions.blocks import Equation, Text
from solutions.formula.calculate import calculate
from solutions.formula.values import cells, is_defined
from solutions.working.display import as_worked
from solutions.working.substitution import in_numbers
from tests.contract.helpers import RAW, TEMPLATED
from tutor.marking.reading.answers import Unreadable, read_interval, read_number
from tutor.rendering import html, latex, markdown
from tutor.rendering.document import document
from tutor.rendering.plain import plain_lines


def everything(q):
    """All that a student or marker can be shown of a question."""
    blocks = [*q.stem, *q.quantiles, *q.formulas]
    for part in (*q.parts, *q.guided().parts):
        texts = [*part.choices, *part.cells, *(option.reason for option in part.options), part.shown]
        blocks += [*part.blocks, *part.solution, *(block for hint in part.hints for block in hint), *map(Text, texts)]
        blocks += [part.table] if part.table else []
    for step in q.working.steps.values():
        blocks += [Text(other.explanation) for other in (*step.mistakes.values(), *step.conventions.values())]
    return blocks


def solved(q):
    small = {key: min(value, 5) for key, value in q.data.items() if key in ("replicates", "resamples")}
    return tutor.solve(q.type, q.data | small).blocks


def test_text_has_no_raw_markup_and_no_template_slips(sample):
    for q in sample(4, 60):
        for blocks in (everything(q), solved(q)):
            prose = [block for block in blocks if isinstance(block, Text)]
            text = "\n".join(plain_lines(blocks, 80))
            assert not RAW.search(text), (q.code, text[max(RAW.search(text).start() - 80, 0) :][:160])
            for line in plain_lines(prose, 10_000):
                assert not TEMPLATED.search(line), (q.code, line)


def test_every_format_renders(sample):
    blocks = [block for q in sample(1, 6) for block in (*everything(q), *solved(q))]
    blocks = list({repr(block): block for block in blocks}.values())
    page = re.sub(r"<annotation.*?</annotation>|<[^>]*>", "", html.render(blocks))
    assert not re.search(r"\\[A-Za-z]|\$", page)
    assert latex.render(blocks) and markdown.render(blocks)
    assert document("Contract", blocks, "all.pdf")["all.pdf"].startswith(b"%PDF")


def read(side):
    """The numbers of a side as a calculator would take it, or None if it is in symbols or needs tables."""
    text = side.replace(r"\;", "").replace(r"\%", "")
    if re.search(r"[A-Za-z]", re.sub(r"\\(frac|sqrt|times|left|right|log|exp|pm)|e(?=\^)", "", text)):
        return None
    try:
        return list(read_interval(text)) if r"\pm" in text or r"\;" in side else [read_number(text)]
    except Unreadable:
        return None


def test_printed_substitutions_give_their_printed_results(sample, symbolic):
    checked = 0
    for q in sample(6, 60):
        for equation in (b for b in solved(q) if isinstance(b, Equation) and len(b.right) > 1 and b.relation == "="):
            result = read(equation.right[-1])
            for side in filter(None, map(read, equation.right[:-1])) if result else ():
                for got, shown in zip(side, result, strict=True):
                    unit = 1e-9 if shown.places is None else 10.0**-shown.places
                    assert got.value == pytest.approx(shown.value, abs=1.001 * unit, rel=2e-3 * (shown.places is None))
                    checked += 1
        for step in q.working.steps.values():  # and those that need tables, which a calculator cannot read
            formula = step.rule.formula if step.printed and step.quantity.numeric and not step.lines else None
            if formula and not isinstance(step.value, list) and is_defined(step.value):
                got = cells(calculate(in_numbers(q.working, step, formula, (), step.value)))
                for x, exact in zip(got, cells(step.value), strict=True):
                    unit = 10.0 ** -(step.quantity.places_for(exact) or 0)
                    assert x == pytest.approx(float(as_worked(exact, step.quantity)), abs=unit / 10 * 1.001)
                    checked += 1
    if not checked and (symbolic or not any(part.numeric for part in q.parts)):
        pytest.skip("this type has no arithmetic")
    assert checked
