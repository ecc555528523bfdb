"""How fairly students are marked when they work by textbook formulas, and not by the solutions' own steps."""

import re
from decimal import Decimal
from functools import cache, partial
from random import Random
from typing import NamedTuple

import pytest

import tutor
from solutions.formula.values import cells
from tests.students.textbook import PRINTED, ROUTES, Jotter, Route, to_figures, to_places

QUICK, SWEEP = 2, 40
TYPES = sorted({name for name, _ in ROUTES})
FIGURES = ("3 figures", "4 figures")
PLACES = ("2 places", "3 places", "4 places", "2 to 4 places")
NUMERIC = ("number", "probability", "integer", "interval", "column")


def sizes(quick, sweep):
    """Run a test on a few seeds and as a sweep, each with its own bound, alone and with the earlier answers."""
    forms = [pytest.param(QUICK, quick, id="quick"), pytest.param(SWEEP, sweep, id="sweep", marks=pytest.mark.sweep)]
    contexts = pytest.mark.parametrize("in_context", [False, True], ids=["alone", "with-earlier"])
    return lambda test: contexts(pytest.mark.parametrize(("seeds", "bound"), forms)(test))


@cache
def question(code):
    return tutor.question(code)


@cache
def given(code):
    """A question's data, with any fitted coefficients as the paper prints them."""
    q = question(code)
    values = tutor.solve(q.type, q.data).values if q.type in PRINTED else {}
    return q.data | {key: round(values[key], 4) for key in PRINTED.get(q.type, ()) if key in values}


@cache
def grade(code, answers):
    return tutor.grade(question(code), dict(answers))[answers[-1][0]]


def numbers(text):
    return [Decimal(number) for number in re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", text)]


def as_asked(part, value):
    if isinstance(value, list | tuple):
        cells = ", ".join(as_asked(part, cell) for cell in value)
        return f"({cells})" if part.kind == "interval" else cells
    if part.kind == "integer":
        return str(value)
    digits, unit = re.search(r"to (\d+) (decimal|significant)", part.prompt).groups()
    return f"{(to_places if unit == 'decimal' else to_figures)(value, int(digits)):f}"


def rounds_to(value, printed, slack=0.5):
    return abs(float(value) - float(printed)) <= slack * 10.0 ** printed.as_tuple().exponent


class Attempt(NamedTuple):
    code: str
    part: tutor.Part
    route: Route
    habit: str
    earlier: tuple = ()
    lines: tuple = ()
    answer: str = ""

    def rng(self, purpose):
        return Random(f"{purpose} {self.code} {self.part.id} {self.route.name} {self.habit}")

    def worked(self, **faults):
        jot = Jotter(self.habit, self.rng("rounding"), **faults)
        answer = as_asked(self.part, self.route.work(given(self.code), jot))
        return self._replace(lines=tuple(jot.lines), answer=answer)

    def script(self, stop=None):
        """The working and the final answer, or only the first lines of the working."""
        lines = [*self.lines, self.answer] if stop is None else self.lines[:stop]
        return self._replace(answer=self.rng("layout").choice(["\n", "; "]).join(map(str, lines)))

    def mark(self, in_context):
        return grade(self.code, (*(self.earlier if in_context else ()), (self.part.id, self.answer)))

    def full(self, in_context):
        return self.mark(in_context).score == self.part.marks

    def differs(self):
        return numbers(self.answer) != numbers(self.part.answer)

    def describe(self, in_context):
        mark = self.mark(in_context)
        return (
            f"{self.code} {self.part.id}, by {self.route.name} to {self.habit}: {self.answer!r} "
            f"(model {self.part.answer}) got {mark.score}/{self.part.marks}, {mark.mistake}: {mark.feedback}"
        )


@cache
def sit(code, habit):
    """Every route through every part. An earlier answer is one by the same habit, or the model's if no route has it."""
    q, rng, earlier, attempts = question(code), Random(f"{code} {habit}"), (), []
    for part in q.parts:
        if part.kind in NUMERIC:
            own = [Attempt(code, part, route, habit, earlier).worked() for route in ROUTES.get((q.type, part.id), ())]
            attempts += own
            earlier += ((part.id, rng.choice(own).answer if own else part.answer),)
    return attempts


def codes(seeds):
    return [f"{name}:{seed}" for name in TYPES for seed in range(1, seeds + 1)]


def careful(seeds, habits=FIGURES + PLACES):
    return [attempt for code in codes(seeds) for habit in habits for attempt in sit(code, habit)]


def one_for_each_part(attempts, purpose):
    """Draw one route and habit for each part of each question, since no two scripts can share a marking."""
    parts = {}
    for attempt in attempts:
        parts.setdefault((attempt.code, attempt.part.id), []).append(attempt)
    return [Random(f"{purpose} {key}").choice(group) for key, group in parts.items()]


def scripted(seeds, least_marks=1):
    """Attempts that can be handed in as scripts. A column is left out, as it is its own working."""
    return [a for a in careful(seeds) if a.lines and a.part.kind != "column" and a.part.marks >= least_marks]


@pytest.fixture
def require(record_property, in_context):
    def require(attempts, fair, least):
        assert attempts
        unfair = [attempt for attempt in attempts if not fair(attempt)]
        share = 1 - len(unfair) / len(attempts)
        record_property("answers", len(attempts))
        record_property("marked fairly", share)
        cases = "\n".join(attempt.describe(in_context) for attempt in unfair[:8])
        assert share >= least, f"{len(unfair)} of {len(attempts)} unfairly marked, so {share:.2%} fairly:\n{cases}"

    return require


@pytest.mark.parametrize("seeds", [QUICK, pytest.param(SWEEP, marks=pytest.mark.sweep)], ids=["quick", "sweep"])
def test_every_route_without_rounding_gives_the_model_answer(seeds):
    attempts, wrong = careful(seeds, ["exact"]), []
    for a in attempts:
        value = a.route.work(given(a.code), Jotter("exact"))
        values = value if isinstance(value, list | tuple) else [value]
        # The slack over half a unit is for quantiles read from tables.
        if not all(rounds_to(v, model, 0.6) for v, model in zip(values, numbers(a.part.answer), strict=True)):
            wrong.append(f"{a.code} {a.part.id}, by {a.route.name}: {value} (model {a.part.answer})")
    assert not wrong, "\n".join(wrong[:8])
    if seeds == SWEEP:
        assert {(question(a.code).type, a.part.id) for a in attempts} == set(ROUTES)


@sizes(quick=0.98, sweep=0.995)
def test_working_to_three_or_four_figures_gets_full_marks(seeds, bound, in_context, require):
    require([a for a in careful(seeds, FIGURES) if not a.route.rounds_se], lambda a: a.full(in_context), bound)


@sizes(quick=0.975, sweep=0.99)
def test_working_to_two_to_four_places_gets_full_marks(seeds, bound, in_context, require):
    require([a for a in careful(seeds, PLACES) if not a.route.rounds_se], lambda a: a.full(in_context), bound)


@sizes(quick=0.96, sweep=0.98)
def test_a_ratios_interval_from_a_rounded_standard_error_gets_full_marks(seeds, bound, in_context, require):
    require([a for a in careful(seeds) if a.route.rounds_se], lambda a: a.full(in_context), bound)


@sizes(quick=1, sweep=0.9999)
def test_no_careful_student_is_told_of_a_named_mistake(seeds, bound, in_context, require):
    """The band stops short of a variance cut to one figure and then rooted, which can land on a mistake."""
    require(careful(seeds), lambda a: a.mark(in_context).mistake is None, bound)


@sizes(quick=0.95, sweep=0.98)
def test_an_interval_with_the_wrong_multiplier_loses_marks(seeds, bound, in_context, require):
    intervals = [a for a in careful(seeds, ["3 places", "4 places"]) if a.part.kind == "interval"]
    wrong = [a.worked(wrong_multiplier=z) for z in (1.645, 2.576, 1.28, 1) for a in one_for_each_part(intervals, z)]
    require([a for a in wrong if a.differs()], lambda a: not a.full(in_context), bound)


@sizes(quick=1, sweep=1)
def test_showing_the_working_never_costs_marks(seeds, bound, in_context, require):
    right = [a for a in one_for_each_part(scripted(seeds), "whole") if a.full(in_context)]
    require([a.script() for a in right], lambda a: a.full(in_context), bound)


def some_marks(attempt, in_context):
    return 0 < attempt.mark(in_context).score < attempt.part.marks


def stops(attempt):
    """Where a student might stop: after a stage that is not the answer, and that no earlier part gave marks for."""
    ids = {attempt.part.id, *dict(attempt.earlier)}
    asked = [n for part in question(attempt.code).parts if part.id in ids for n in numbers(part.answer)]
    asked = [n for n in asked if n.as_tuple().exponent < 0 or n == 0]
    before = question(attempt.code).parts[: question(attempt.code).parts.index(attempt.part)]
    done = [
        x
        for part in before
        for step in part.steps
        if step.printed
        for x in cells(step.value)
        if type(x) in (int, float)
    ]
    exact = {line.label: line.value for line in attempt._replace(habit="exact").worked().lines}
    answers = [n for part in before for n in numbers(part.answer)[:1] if part.kind == "number" and n % 1]
    start = max([i for i, v in enumerate(exact.values(), 1) if any(rounds_to(v, n) for n in answers)], default=0)
    return [
        stop
        for stop, line in enumerate(attempt.lines, 1)
        if line.stage
        and stop > start
        and not any(
            abs(float(exact.get(line.label, 0)) - y) <= 2e-3 * abs(y) for x in done for y in (x, x * x, abs(x) ** 0.5)
        )
        and not any(rounds_to(v, n) for v in (line.value, exact.get(line.label, 0)) for n in asked)
    ]


@sizes(quick=0.92, sweep=0.97)
def test_a_script_that_stops_after_a_stage_gets_some_marks(seeds, bound, in_context, require):
    attempts = one_for_each_part(scripted(seeds, least_marks=2), "stopped")
    stopped = [a.script(a.rng("stop").choice(places)) for a in attempts if (places := stops(a))]
    require(stopped, partial(some_marks, in_context=in_context), bound)


def spoil(rng, written):
    """Swap two neighbouring digits, or be out by 10 to 40%."""
    sign, digits, exponent = written.as_tuple()
    swaps = [i for i in range(len(digits) - 1) if digits[i] != digits[i + 1]]
    if swaps and rng.random() < 0.5:
        i = rng.choice(swaps)
        return Decimal((sign, (*digits[:i], digits[i + 1], digits[i], *digits[i + 2 :]), exponent))
    return to_places(float(written) * (1 + rng.choice([-1, 1]) * rng.uniform(0.1, 0.4)), -exponent)


def with_a_slip(attempt, in_context):
    """The attempt with a slip that leads to an answer which would lose marks by itself, if a few tries find one."""
    rng = attempt.rng("slip")
    for _ in range(5):
        try:
            slipped = attempt.worked(slips={rng.randrange(len(attempt.lines)): partial(spoil, rng)})
        except (ArithmeticError, ValueError):  # such as the root of a negative variance, which a student would notice
            continue
        if slipped.answer != attempt.answer and slipped.differs() and not slipped.full(in_context):
            return slipped
    return None


@sizes(quick=0.92, sweep=0.97)
def test_a_script_with_one_slip_carried_through_gets_some_marks(seeds, bound, in_context, require):
    slipped = [with_a_slip(a, in_context) for a in one_for_each_part(scripted(seeds, least_marks=2), "slipped")]
    require([a.script() for a in slipped if a], partial(some_marks, in_context=in_context), bound)
