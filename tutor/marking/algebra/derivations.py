"""Marking a derivation. Each line is checked against the quantity that it claims to be."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from solutions.formula.build import ONE
from solutions.formula.calculus import is_closed
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk
from solutions.working import Working
from solutions.working.replay import MODEL, Route, replay
from solutions.working.steps import Step
from tutor.marking.algebra.derivation_text import Statement, statements
from tutor.marking.algebra.rules import algebra_of, carried, diagnosed
from tutor.marking.history import Answered, History
from tutor.marking.mark import Mark
from tutor.marking.numbers.rules import FOLLOWED, Finding
from tutor.questions import Part

Claim = Step | Expr
"""What the sides of a line say that they equal: a step of the working, or just the line's first side."""


def mark_derivation(part: Part, text: str, history: History) -> tuple[Mark, Answered | None]:
    """`steps` are those that no earlier part asked for. Short of full marks, each that is reached earns its share."""
    working, step, marks, steps = part.working, part.working.steps[part.id], part.marks, part.steps
    lines = statements(text, working, algebra_of(step).notation)
    readings = []
    for route in (MODEL, *history.wrong_routes()[:2]):
        readings.append(reading := _Reading(working, step, route, lines))
        if reading.complete:
            break
    best = max(readings, key=lambda reading: (reading.complete, reading.first_bad_line, len(reading.reached)))
    if best.complete:
        found = Finding("correct", 1) if best is readings[0] else Finding("follow-through", 1, FOLLOWED)
        score = marks
    else:
        stages = {earlier.name for earlier in steps if earlier.algebraic and earlier.printed} | {step.name}
        done = len(stages & best.reached) + 0.5 * (best.worked and step.name not in best.reached)
        score = max(min(math.floor(2 * marks * done / len(stages)) / 2, marks - 1), 0)
        found = best.fault or Finding("incorrect", 0, best.shortfall)
        found = replace(found, verdict="partial" if score else "incorrect")
    bad_line = int(best.first_bad_line) if best.fault else None
    mark = Mark(found.verdict, score, marks, found.feedback, found.mistake, lines[-1].read_as, bad_line=bad_line)
    return mark, carried(step, best.final, found) if best.fault or found.verdict == "follow-through" else None


class _Reading:
    """A derivation, read as starting from one route. After a bad line, the rest is judged by what follows from it."""

    def __init__(self, working: Working, target: Step, route: Route, lines: Sequence[Statement]) -> None:
        self.working, self.target, self.route = working, target, route
        self.algebraic = algebra_of(target)
        self.notation = self.algebraic.notation
        self.scope = [step for step in reversed(working.leading_to([target.name])) if step.algebraic]
        self.reached: set[str] = set()
        self.fault: Finding | None = None
        self.first_bad_line = math.inf
        self.final: Expr | None = None
        """The last thing said to be the target, in symbols alone."""
        self.shortfall = f"That is right so far, but it stops short of {target.title}."
        self._sound: list[Expr] = []
        self._slipped: set[str] = set()
        self._claim: Claim | None = None
        for line in lines:
            self._check(line)
        if self.algebraic.stated and target.name in self.reached and not self.worked:
            self.reached.discard(target.name)
            self.shortfall = "The question gives that result. Show the lines that lead to it."

    @property
    def complete(self) -> bool:
        return self.fault is None and self.target.name in self.reached

    @property
    def worked(self) -> bool:
        """Is there a sound line that says more than the question, or the result, does?"""
        given = [step.value for step in self.scope if not step.printed]
        known = [_ingredients(expr) for expr in (self.algebraic.start, self.target.value, self.final, *given) if expr]
        return any(isinstance(side, Op) and names(side) and _ingredients(side) not in known for side in self._sound)

    def _check(self, line: Statement) -> None:
        if not line.sides:
            self._claim = self._named(line.head) if line.head else self._claim
            return
        claim = self._claim_of(line)
        previous = line.head
        for side in line.sides:
            if self._equals(side, claim):
                self._credit(side, claim)
                self._sound += [claim] if isinstance(claim, Op) else []
            elif previous and self._is_equation(previous, side):
                self._sound += [previous, side]
                claim = side
            else:
                self._blame(line, side, claim)
            previous = side
        self._claim = claim

    def _claim_of(self, line: Statement) -> Claim:
        if line.head:
            return self._named(line.head)
        if line.continues and self._claim:
            return self._claim
        candidates: list[Claim] = [*([self._claim] if self._claim else []), *self.scope]
        if self._equals(line.sides[0], self.target):
            return self.target
        return next((claim for claim in candidates if self._equals(line.sides[0], claim)), self.target)

    def _named(self, head: Expr) -> Claim:
        """`l`, `log L` and the log-likelihood written out all name one step, and `λ =` names its estimator."""
        if isinstance(head, Sym) and head.name not in self.notation.definitions:
            solving = (step for step in self.scope if algebra_of(step).unknown == head.name)
            return self.working.steps[head.name] if self._labels(head) else next(solving, head)
        return next((step for step in self.scope if not algebra_of(step).unknown and self._equals(head, step)), head)

    def _labels(self, expr: Expr) -> list[str]:
        return [name for name in names(expr) if name not in self.notation.symbols]

    def _value(self, name: str) -> Expr:
        value: Expr = replay(self.working, name, self.route) or self.working[name]
        return value

    def _put_in(self, expr: Expr) -> Expr:
        return substitute(expr, {name: self._value(name) for name in self._labels(expr)})

    def _at_solution(self, expr: Expr, step: Step) -> Expr:
        unknown = algebra_of(step).unknown
        put_in = self._put_in(expr)
        return Op("at", (put_in, Sym(unknown), self._value(step.name))) if unknown in names(put_in) else put_in

    def _equals(self, side: Expr, claim: Claim) -> bool:
        if isinstance(claim, Step):
            return algebra_of(claim).agree(self._at_solution(side, claim), self._value(claim.name), rounded=True)
        return self.notation.agree(self._put_in(side), self._put_in(claim), rounded=True)

    def _is_equation(self, left: Expr, right: Expr) -> bool:
        """Is this an equation on the way to a solution, such as `d/λ = v`? A named quantity may be set to a number."""
        if self._labels(left) and names(right):
            return False
        return any(
            self.notation.agree(self._at_solution(right, step), self._at_solution(left, step), rounded=True)
            for step in self.scope
            if algebra_of(step).unknown in names(self._put_in(Op("-", (left, right))))
        )

    def _credit(self, side: Expr, claim: Claim) -> None:
        if isinstance(claim, Step) and claim.name in self._slipped:
            return
        self._sound.append(side)
        if not isinstance(claim, Step) or not self._is_explicit(side):
            return
        if lacking := self._unfinished(side, claim):
            self.shortfall = lacking if claim is self.target else self.shortfall
            return
        self.reached.add(claim.name)
        self.final = side if claim is self.target else self.final

    def _is_explicit(self, side: Expr) -> bool:
        return is_closed(side) and not self._labels(side)

    def _unfinished(self, side: Expr, step: Step) -> str:
        """Why a right expression is not yet the form asked for, if it is not."""
        algebraic = algebra_of(step)
        if algebraic.unknown in names(side):
            return f"That is true, but it still contains ${self.notation.symbols[algebraic.unknown]}$. Solve for it."
        if algebraic.start and _ingredients(side) == _ingredients(algebraic.start) != _ingredients(step.value):
            return "That only repeats the expression in the question. Take it further."
        return (
            f"That is right so far. {algebraic.form.advice}"
            if algebraic.form and not algebraic.form.holds(side)
            else ""
        )

    def _blame(self, line: Statement, side: Expr, claim: Claim) -> None:
        written_out = isinstance(line.head, Op) and self._is_explicit(line.head)
        step = claim if isinstance(claim, Step) and not written_out else None
        if self.fault is None:
            self.first_bad_line = line.line
            found, what = Finding("incorrect", 0), "its two sides are not equal"
            if step:
                found = diagnosed(self.working, step, self._put_in(side), [self.route])
                what = f"it is not {step.title or f'${step.symbol}$'}"
            self.fault = replace(
                found, feedback=f"Line {line.line} is the first to go wrong: {what}. {found.feedback}".strip()
            )
        if step and self._is_explicit(side) and names(side):
            self.route = replace(self.route, values={**self.route.values, step.name: side})
            self.final = side if step is self.target else self.final
            self._slipped.add(step.name)


def _ingredients(expr: Expr) -> Counter[Expr | str]:
    """The numbers, symbols and operations of a formula, which reordering its factors or terms does not change."""
    found = Counter(node.name if isinstance(node, Op) else node for node in walk(expr))
    return Counter({item: count for item, count in found.items() if item not in (ONE, "*", "/")})
