"""The sides of a statement, read in the names that are in scope, and the steps that they stand for."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from solutions.formula.build import is_op
from solutions.formula.calculus import is_closed
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.reading.working import readings
from solutions.formula.tree import Expr, Op, Sym, names, walk
from solutions.working.replay import MODEL
from solutions.working.steps import Step
from tutor.marking.algebra.scope import MOMENTS, Scope, step_named, step_of, steps_in
from tutor.marking.algebra.statements import Run, Statement
from tutor.marking.algebra.values import Unchecked, Values, algebra_of

_OTHER_WORDS = {"mle": "estimator", "loglik": "log likelihood", "loglikelihood": "log likelihood"}
_THE_ANSWER = re.compile(r"\b(?:var|variance|answer|ans|result|estimate|estimator|mle|limit|lower)\Z")
_STRAY = re.compile(r"[^\W\d²³]+\s+(?=[^\s+*/^-])")


@dataclass(eq=False)
class Side:
    run: Run
    typed: Expr | None = None
    """As it was read, before its names were spelt out."""
    trees: list[Expr] = field(default_factory=list)
    """Its readings that can be worked out. The one that is taken to be meant comes first."""
    free: set[str] = field(default_factory=set)
    fault: Unreadable | None = None
    """Why it has no reading, or has two."""

    @property
    def tree(self) -> Expr:
        return self.trees[0]

    @property
    def is_explicit(self) -> bool:
        return bool(self.trees) and is_explicit(self.tree)

    @property
    def is_vague(self) -> bool:
        return bool(self.free) or self.run.unsure

    def take(self, tree: Expr) -> None:
        self.trees = [tree]


def is_explicit(tree: Expr) -> bool:
    """Is it in symbols alone, with nothing left to look up or carry out?"""
    return is_closed(tree) and not steps_in(tree) and not any(is_op(node, "call", *MOMENTS) for node in walk(tree))


def moment_of(step: Step) -> str:
    """`E` or `Var`, if the step is one."""
    match = re.match(r"(?:\\mathrm\{)?(E|Var)\}?\(", step.symbol)
    return match[1] if match else ""


class SideReader:
    def __init__(self, scope: Scope, target: Step) -> None:
        self.scope, self.target, self.model = scope, target, Values(scope, MODEL)
        working = scope.working
        self.leading = [step for step in reversed(working.leading_to([target.name])) if step.algebraic]
        self.steps = [*self.leading, *(s for s in working.steps.values() if s.algebraic and s not in self.leading)]

    def sides(self, statement: Statement) -> list[Side]:
        head, *rest = statement.runs
        return [self.read(head, statement.operator, stray=bool(statement.lead and rest)), *map(self.read, rest)]

    def read(self, run: Run, operator: str = "", *, stray: bool = False) -> Side:
        """With `stray`, a symbol at its start may belong to the words before it."""
        side = Side(run)
        try:
            found, doubt = readings(run.text, self.scope.vocabulary)
        except Unreadable as fault:
            side.fault = fault.shifted(run.start)
            return side
        side.typed, side.fault = found[0], doubt and doubt.shifted(run.start)
        if stray and (first := _STRAY.match(run.text)) and not is_op(found[0], "log", "diff", *MOMENTS):
            with suppress(Unreadable):
                found += readings(run.text[first.end() :], self.scope.vocabulary)[0][:1]
        for typed in found:
            tree = self.scope.spelt_out(Op(operator, (typed,)) if operator else typed)
            side.free = self.scope.free_in(tree) if typed is found[0] else side.free
            with suppress(Unchecked):
                value = self.model.of(tree)
                if is_closed(value) or self.model.has_value(value):
                    side.trees.append(self._with_steps(tree))
        return side

    def step_in_words(self, words: str) -> Step | None:
        """The step that some words end by naming."""
        *before, last = re.sub(r"[-_]", " ", words).split() or [""]
        said = " ".join(["", *before, _OTHER_WORDS.get(last, last)])
        if said.endswith(" " + self.target.title.removeprefix("the ")) or _THE_ANSWER.search(words):
            return self.target
        titles = {title: step for step in reversed(self.steps) for title in _titles(step)}
        return next((titles[t] for t in sorted(titles, key=len, reverse=True) if said.endswith(f" {t}")), None)

    def step_of_head(self, head: Side) -> Step | None:
        """The step that a label names. An unknown names its solution, and `p11(t)` the formula that is found for it."""
        tree = head.tree
        if isinstance(tree, Sym) and step_named(fact := self.scope.facts.get(tree.name, tree)):
            head.take(fact)
            return self.scope.working.steps[step_named(fact)]
        return next((step for step in self.leading if tree == Sym(algebra_of(step).unknown or "")), None)

    def step_worth(self, side: Side, values: Values, *, derivative: bool = False) -> Step | None:
        """The step that a side is equal to. A slope is no mean or variance, even if its value is the same."""
        for tree in side.trees:
            if is_op(tree, *MOMENTS):
                continue
            value, is_slope = values.of(tree), derivative or is_op(tree, "diff")
            for step in self.leading:
                if is_slope and moment_of(step):
                    continue
                parameters = algebra_of(step).parameters
                could_be = not parameters or {*parameters, *values.notation.definitions} & {*names(value)}
                if could_be and values.agree(value, values.step(step.name), step):
                    side.take(tree)
                    return step
        return None

    def _with_steps(self, tree: Expr) -> Expr:
        """A mean or variance that is a step of the working stands as that step, and so follows through."""
        if not isinstance(tree, Op) or is_explicit(tree):
            return tree
        if tree.name in MOMENTS:
            alike = (step for step in self.steps if moment_of(step) == tree.name)
            step = next((s for s in alike if self.model.equal(self.model.of(tree), self.model.step(s.name))), None)
            return step_of(step.name) if step else tree
        return Op(tree.name, tuple(map(self._with_steps, tree.args)))


def _titles(step: Step) -> set[str]:
    title = step.title.removeprefix("the ").replace("-", " ")
    return {step.name.replace("_", " "), title} - {""}
