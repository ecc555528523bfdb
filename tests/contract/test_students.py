"""Simulated students who follow our own steps and mistakes, and so show only that the marker agrees with the working.

tests/students has those who work by textbook formulas.
"""

import math
import random
from collections import Counter
from decimal import ROUND_HALF_UP, Context, Decimal

import pytest

import tutor
from solutions.formula.values import cells, shaped_like
from solutions.working.replay import Route, alternatives, replay

WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def to_places(number, places):
    return Decimal(repr(float(number))).quantize(Decimal(1).scaleb(-places), context=WIDE)


def jot_down(step, number, places):
    """A careful student keeps two or more places, and enough of them to stay within 15%."""
    if places is None or not step.printed or not step.quantity.rounded or not math.isfinite(number):
        return number
    while not step.quantity.log_scale and abs(float(to_places(number, places)) - number) > 0.15 * abs(number):
        places += 1
    return float(to_places(number, places))


def sit(q, rng, mistake=None, lines=None):
    """Each numeric part's answer, from a working with its own precision at each step, which is added to `lines`."""
    carried, answers = {}, {}
    asked = {part.id for part in q.parts if part.numeric}
    for name, step in q.working.steps.items():
        places = rng.choice([2, 3, 4, None])
        if step.rule is None or not step.quantity.numeric:
            carried[name] = step.value
            continue
        rule = step.mistakes[mistake].rule if mistake in step.mistakes else step.rule
        try:
            carried[name] = step.rule.calculate(carried) if name in rule.inputs else None
            if rule.run_down:
                value = rule.run_down(carried, lambda row, x, step=step, places=places: jot_down(step, x, places))
            else:
                value = rule.calculate(carried)
        except (ArithmeticError, ValueError, LookupError, StopIteration):
            value = shaped_like(step.value, [math.nan] * len(cells(step.value)))
        rounds = step.printed and step.quantity.rounded
        carried[name] = shaped_like(value, [jot_down(step, x, places) for x in cells(value)]) if rounds else value
        if lines is not None and step.printed and len(cells(value)) <= 12 and all(map(math.isfinite, cells(value))):
            lines[name] = f"{step.title.replace('$', '')} = {', '.join(f'{x:.10g}' for x in cells(carried[name]))}"
        if name in asked and all(map(math.isfinite, cells(value))):
            texts = [write(step, x) for x in cells(value)]
            answers[name] = f"({', '.join(texts)})" if isinstance(value, tuple) else "; ".join(texts)
    return answers


def write(step, number):
    places = step.quantity.places_for(number)
    return f"{number:.10g}" if places is None else f"{to_places(number, places):f}"


def is_the_model_answer(q, name, text):
    """A wrong method that happens to give the right figures has given a right answer."""
    step = q.working.steps[name]
    given = [float(piece) for piece in text.strip("()").replace(";", ",").split(",")]
    units = [10.0 ** -(9 if (p := step.quantity.places_for(x)) is None else p) for x in cells(step.value)]
    return all(abs(g - x) <= unit for g, x, unit in zip(given, cells(step.value), units, strict=False))


def is_another_method(q, name, mistake):
    """A slip in one part, such as the order of the groups, can be exactly a sound method in another."""

    def result(rules):
        return cells(replay(q.working, name, Route(rules=rules)))

    wrong = result(alternatives(q.working, name, "mistakes").get(mistake, {}))
    others = (result(rules) for rules in alternatives(q.working, name, "conventions").values())
    return wrong != result({}) and any(wrong == pytest.approx(other, rel=1e-9) for other in others)


@pytest.fixture
def numeric(sample):
    questions = [q for q in sample(6, 60) if any(part.numeric for part in q.parts)]
    return questions or pytest.skip("this type asks for no numbers")


def test_careful_rounders_are_accepted(numeric, record_property):
    rng, total, refused = random.Random(1), 0, []
    for q in numeric:
        for _ in range(8):
            answers = sit(q, rng)
            for name, mark in tutor.grade(q, answers).items():
                total += 1
                refused += [] if mark.verdict == "correct" else [(q.code, name, answers[name], mark.feedback)]
    record_property("careful", (total - len(refused), total))
    assert total and len(refused) <= 0.02 * total, refused[:5]


def test_wrong_methods_are_refused(numeric, sweep, record_property):
    """An answer that rounding could also give has the benefit of the doubt, so some must pass.

    The quick run has too few questions to measure the share, and is given some slack.
    """
    rng, total, accepted = random.Random(2), 0, Counter()
    for q in numeric:
        steps = q.working.steps
        for mistake in sorted({name for step in steps.values() for name in step.mistakes}):
            state = rng.getstate()
            without, lines = sit(q, rng), {}
            rng.setstate(state)
            for name, text in sit(q, rng, mistake, lines).items():
                if (
                    text == without.get(name)
                    or is_the_model_answer(q, name, text)
                    or is_another_method(q, name, mistake)
                ):
                    continue
                total += 1
                if tutor.grade(q, {name: text})[name].full:
                    working = [lines[s.name] for s in q.working.leading_to([name])[:-1] if s.name in lines]
                    accepted["alone"] += 1
                    accepted["with working"] += tutor.grade(q, {name: "\n".join([*working, text])})[name].full
    record_property("wrong", (accepted["alone"], accepted["with working"], total))
    assert total and accepted["alone"] <= (0.08 if sweep else 0.16) * total, (total, accepted)
