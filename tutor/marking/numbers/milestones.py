"""The numbers that sound working may pass through on its way to a step, by our route or a textbook's."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from solutions.formula.build import is_op
from solutions.formula.calculate import calculate, compiled
from solutions.formula.tree import Expr, Num, Op, Sym, names, substitute, walk
from solutions.formula.values import Value, cells, shaped_like
from solutions.working import Working
from solutions.working.pieces import by_error_factor, pieces, regroupings
from solutions.working.replay import MODEL, Rounding, Route, carried_values
from solutions.working.rounding import to_figures, to_places
from solutions.working.rules import Rule
from solutions.working.steps import Step

MOST_CELLS = 60
"""Nobody writes out a longer column."""
_SLIPPED = Sym("@")


@dataclass(frozen=True, eq=False)
class Milestone:
    """One number of a step's value or, with `piece`, of a part of the formula `whole`."""

    step: Step
    cell: int
    size: int
    value: float
    piece: Expr | None = None
    whole: Expr | None = None

    @property
    def key(self) -> tuple[str, Expr | None, int]:
        return self.step.name, self.piece, self.cell


class Milestones:
    """Those of one route. The data, and the constants in the formulas, are `given`."""

    def __init__(self, working: Working, target: str, route: Route = MODEL, rounding: Rounding | None = None) -> None:
        self.working, self.target, self.route = working, target, route
        self._values = carried_values(working, route, rounding)
        self.steps = self.used(target)
        self.all = [found for step in self.steps if step.rule for found in self._of(step) if math.isfinite(found.value)]

    def rule_of(self, step: Step) -> Rule | None:
        return self.route.rules.get(step.name, step.rule)

    def used(self, *targets: str) -> list[Step]:
        """These steps, and those that this route really takes to reach them."""
        wanted = set(targets)
        for step in reversed(self.working.steps.values()):
            if step.name in wanted and (rule := self.rule_of(step)):
                wanted.update(rule.inputs, step.rule.inputs if step.rule and step.name in rule.inputs else ())
        return [step for step in self.working.steps.values() if step.name in wanted]

    @cached_property
    def given(self) -> list[float]:
        formulas = [rule.formula for step in self.steps if (rule := self.rule_of(step)) and rule.formula]
        constants = [float(node.value) for formula in formulas for node in walk(formula) if isinstance(node, Num)]
        return [
            *constants,
            *(x for step in self.working.steps.values() if not step.printed for x in _numbers(step.value)),
        ]

    @cached_property
    def elsewhere(self) -> list[float]:
        """The question's other results, such as the p-value that goes with a statistic."""
        return [x for step in self.working.steps.values() if step not in self.steps for x in _numbers(step.value)]

    @cached_property
    def rounded(self) -> dict[Milestone, list[float]]:
        """Each one's value, and what it becomes when those before it are rounded to one precision throughout."""
        found = {each.key: [each.value] for each in self.all}
        for habit in (to_places(2), to_places(3), to_figures(3)):
            for each in Milestones(self.working, self.target, self.route, habit).all:
                found.get(each.key, []).append(each.value)
        return {each: found[each.key] for each in self.all}

    def slipped(self, at: Milestone, number: float) -> Route | None:
        """This route, with one milestone replaced by a wrong number."""

        def spoilt(value: Value) -> Value:
            return shaped_like(value, [number if i == at.cell else x for i, x in enumerate(cells(value))])

        name, rule = at.step.name, self.rule_of(at.step)
        if at.piece is None:
            return Route({**self.route.values, name: spoilt(self._values[name])}, self.route.rules)
        if at.whole is None or rule is None:
            return None
        rest, piece = compiled(_replaced(at.whole, at.piece)), spoilt(calculate(at.piece, self._values))
        inputs = names(at.whole)
        return self.route.with_rules(
            {name: Rule(rule.inputs, lambda v: rest({**{n: v[n] for n in inputs}, _SLIPPED.name: piece}))}
        )

    def _of(self, step: Step) -> Iterator[Milestone]:
        if not step.quantity.numeric or not (numbers := _numbers(self._values[step.name])):
            return
        yield from (Milestone(step, i, len(numbers), x) for i, x in enumerate(numbers))
        for piece, whole, value in self._inside(step, numbers):
            inner = _numbers(value)
            yield from (Milestone(step, i, len(inner), x, piece, whole) for i, x in enumerate(inner))

    def _inside(self, step: Step, numbers: Sequence[float]) -> Iterator[tuple[Expr, Expr | None, Value]]:
        if step.name != self.target and step.quantity.figures:  # a variance may be given by its root, or the reverse
            power = "sqrt" if "variance" in step.title else "square" if "standard" in step.title else ""
            if power:
                yield Op(power, (Sym(step.name),)), None, [abs(x) ** 0.5 if power == "sqrt" else x * x for x in numbers]
        rule = self.rule_of(step)
        if not (rule and rule.formula) or rule.run_down or step.name in self.route.values:
            return
        with suppress(ArithmeticError, ValueError, IndexError, TypeError):  # a student's values can be anything
            for piece, whole in self._pieces(step, rule.formula):
                yield piece, whole, calculate(piece, self._values)

    def _pieces(self, step: Step, formula: Expr) -> Iterator[tuple[Expr, Expr]]:
        """Of the formula, of its regroupings with the products and ratios that it uses, and of other routes."""
        yield from pieces(formula)
        rules = {
            name: self.rule_of(self.working.steps[name]) for name in names(formula) if name not in self.route.values
        }
        simple = {name: r.formula for name, r in rules.items() if r and r.formula and is_op(r.formula, "*", "/")}
        others = [
            *(regroupings(substitute(formula, simple)) if simple else ()),
            *step.routes * (self.rule_of(step) is step.rule),
        ]
        yield from (found for other in others for found in pieces(other))
        yield from filter(None, [by_error_factor(formula, self._values)])


def _numbers(value: Value) -> list[float]:
    found = cells(value) if not isinstance(value, Mapping) else []
    return found if len(found) <= MOST_CELLS and all(type(x) in (int, float) for x in found) else []


def _replaced(expr: Expr, piece: Expr) -> Expr:
    if expr == piece:
        return _SLIPPED
    return Op(expr.name, tuple(_replaced(arg, piece) for arg in expr.args)) if isinstance(expr, Op) else expr
