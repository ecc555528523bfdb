"""What the sides of a line are worth on one route through the working, and whether two of them are equal."""

import math
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from solutions.formula.build import ZERO, is_op
from solutions.formula.calculus import is_closed, resolved
from solutions.formula.moments import at_means, expectation, is_random, variance
from solutions.formula.numerics.floating import approximate
from solutions.formula.numerics.points import points
from solutions.formula.numerics.series import with_terms, written_out
from solutions.formula.numerics.work import TERMS, TooMuch, extent, spend
from solutions.formula.reading.spelling import is_indexed
from solutions.formula.tree import Expr, Num, Op, Sym, names, substitute, walk
from solutions.working.notation import Algebraic
from solutions.working.replay import Route, replay
from solutions.working.steps import Step
from tutor.marking.algebra.scope import MOMENTS, MOST_NODES, Scope, step_named, within_limits

Print = tuple[float, ...]
"""A formula's values at two fixed points, by which it can be looked for among many others."""

BEYOND_REACH = Sym("?")
"""Stands for a step that would take too long to work out from a student's slip. Nothing is equal to it."""


class Unchecked(Exception):
    """The question does not give enough to work this out."""


def algebra_of(step: Step) -> Algebraic:
    assert step.algebraic is not None
    return step.algebraic


class Values:
    """`versions` are the student's own forms of steps, such as a likelihood with its constant factor."""

    def __init__(self, scope: Scope, route: Route) -> None:
        self.scope, self.route, self.notation = scope, route, scope.notation
        self.versions: dict[str, Expr] = {}
        self._known: dict[Expr, Expr] = {}
        self._agreed: dict[tuple[Expr, Expr, object, int], bool] = {}

    def after(self, step: Step, value: Expr) -> "Values":
        """The values that follow if a step is taken to be this."""
        return Values(self.scope, replace(self.route, values={**self.route.values, step.name: value}))

    def adopt(self, step: Step, version: Expr) -> None:
        self.versions[step.name] = version
        self._known.clear()

    def step(self, name: str) -> Expr:
        working = self.scope.working
        value: Expr = self.versions.get(name) or replay(working, name, self.route) or working[name]
        value = resolved(value)
        roots = (
            () if is_closed(value) else (node for node in walk(value) if isinstance(node, Op) and node.name == "root")
        )
        is_slow = extent(value).size > MOST_NODES or any(not is_closed(root.args[0]) for root in roots)
        return BEYOND_REACH if is_slow else value

    def of(self, tree: Expr) -> Expr:
        """With the steps put in, and every operator carried out but an integral."""
        if not isinstance(tree, Op):
            return self.step(name) if (name := step_named(tree)) else tree
        if tree not in self._known:
            self._known[tree] = within_limits(self._carried_out(tree.name, [self.of(arg) for arg in tree.args]))
        return self._known[tree]

    def agree(self, a: Expr, b: Expr, step: Step | None = None, figures: int = 3) -> bool:
        """Is one value the other, as it stands? A step may allow them to differ by a constant."""
        a, b = (b, a) if a == ZERO else (a, b)
        up_to, parameters = (algebra_of(step).up_to, algebra_of(step).parameters) if step else (None, ())
        if (key := (a, b, up_to, figures)) not in self._agreed:
            self._agreed[key] = self.notation.agree(a, b, up_to, parameters, rounded=True, figures=figures)
        return self._agreed[key]

    def equal(self, a: Expr, b: Expr, step: Step | None = None) -> bool:
        """Is it true that one value equals the other, given the facts of the question and a little rounding?"""
        return any(
            self.agree(x, y, step, 2) or (_has_decimal(y) and self.agree(y, x, step, 2)) for x, y in self._forms(a, b)
        )

    def solved(self, value: Expr) -> Expr:
        """With each unknown at its solution."""
        for step in self.scope.working.steps.values():
            if step.algebraic and (unknown := step.algebraic.unknown):
                value = self._depending_on(unknown, value)
                if unknown in names(value):
                    solution = self.step(step.name) if step.name in self.scope.needed else step.value
                    value = within_limits(substitute(value, {unknown: solution}))
        return value

    def print_of(self, value: Expr) -> Print:
        full = written_out(substitute(value, self.notation.definitions))
        spend(20 + 8 * extent(full).size)
        others = {name: 0.2 + zlib.crc32(name.encode()) % 997 / 1500 for name in names(full)}
        return tuple(approximate(full, others | point) for point in self._points)

    def has_value(self, value: Expr) -> bool:
        return not all(map(math.isnan, self.print_of(value)))

    def linear_alike(self, a: Expr, b: Expr) -> bool | None:
        """Do two formulas in the same random variable vary alike? None unless they have the same ones."""
        a, b = self._in_random_terms(a), self._in_random_terms(b)
        if not {*names(a)} & {*self.laws} == {*names(b)} & {*self.laws} != set():
            return None
        gap, own = (self.print_of(self._with_facts(variance(f, self.laws))) for f in (Op("-", (a, b)), a))
        return all(x <= 1e-12 * y for x, y in zip(gap, own, strict=True))

    @cached_property
    def _points(self) -> list[dict[str, float]]:
        symbols = [*self.notation.symbols]
        symbols += [f"{name}{k}" for name in symbols if is_indexed(name) for k in range(TERMS)]
        return list(points(symbols, with_terms(self.notation.domains), 2))

    @cached_property
    def laws(self) -> Mapping[str, tuple[Expr, Expr]]:
        of_solver = self.scope.of_solver
        return {x: (self.of(of_solver(m)), self.of(of_solver(v))) for x, (m, v) in self.notation.random.items()}

    def _forms(self, a: Expr, b: Expr) -> Iterator[tuple[Expr, Expr]]:
        """Where nothing is being estimated from them, random variables may stand for their means, to first order."""
        yield a, b
        if not self.scope.facts and not self.laws:
            return
        x, y = a, b
        if self.laws and not self.scope.unknowns:
            x, y = (at_means(self._in_random_terms(side), self.laws) for side in (a, b))
        x, y = self._with_facts(x), self._with_facts(y)
        if max(extent(x).size, extent(y).size) > MOST_NODES:
            raise TooMuch
        if (x, y) != (a, b) and (self.scope.unknowns or self.linear_alike(a, b) is not False):
            yield x, y

    def _with_facts(self, value: Expr) -> Expr:
        """Facts about random variables aside."""
        facts = {x: self.of(fact) for x, fact in self.scope.facts.items() if not is_random(fact, self.notation.random)}
        spelt = {x: meaning for x, meaning in self.notation.definitions.items() if x not in facts}
        return substitute(substitute(value, spelt), facts) if facts else value

    def _in_random_terms(self, value: Expr) -> Expr:
        return substitute(value, {x: fact for x, fact in self.scope.facts.items() if is_random(fact, self.laws)})

    def _depending_on(self, x: str, value: Expr) -> Expr:
        """With whatever depends on x written in terms of it."""
        if x == "t" and any(name.endswith("(t)") for name in names(value)):
            value = self._with_facts(value)
            if any(name.endswith("(t)") for name in names(value)):
                raise Unchecked
        hidden = {name: meaning for name, meaning in self.notation.definitions.items() if x in names(meaning)}
        return substitute(value, hidden) if hidden else value

    def _carried_out(self, name: str, args: list[Expr]) -> Expr:
        if name == "call":
            raise Unchecked
        if name in MOMENTS:
            return self._moment(name, args[0])
        if name not in ("diff", "at", "integral"):
            return Op(name, tuple(args))
        if not isinstance(x := args[1], Sym):
            raise Unchecked
        f = self._depending_on(x.name, args[0])
        size, depth = extent(f)
        spend(size * (10 + depth))
        if name == "integral" and any(is_op(node, "integral") for node in walk(f)):
            raise Unchecked
        return resolved(Op(name, (f, x, *args[2:])))

    def _moment(self, name: str, f: Expr) -> Expr:
        """In `Var(log p)`, where nothing is random, the parameter stands for its estimate."""
        if not self.laws or self.scope.free_in(f) - self._points[0].keys():
            raise Unchecked
        if not is_random(self._in_random_terms(f), self.laws):
            f = substitute(f, self.scope.hats)
        f = self._in_random_terms(f)
        size, depth = extent(f)
        spend(4 * size * (10 + depth))
        if name == "E":
            return expectation(f, self.laws)
        return variance(f, self.laws) if name == "Var" else Op("sqrt", (variance(f, self.laws),))


def _has_decimal(value: Expr) -> bool:
    return any(isinstance(node, Num) and node.value.denominator > 2 for node in walk(value))
