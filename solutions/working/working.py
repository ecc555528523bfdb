"""The working: a method's named steps, from which its solution, hints and marking are all derived."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solutions.blocks import Block
from solutions.fields import Data, Field, validate
from solutions.formula.latex import symbol_latex
from solutions.formula.values import Value
from solutions.working.quantities import CHOICE, EXACT, Quantity
from solutions.working.rules import Rule, RuleSource, rule_for
from solutions.working.steps import Alternative, Display, Outcome, Rows, Step

Progress = Callable[[int, int], None]


class Working:
    """A solver calls `step`, and then `why`, `mistake`, `convention` and `show` to say more about that step.

    `w[name]` is the value of a step or of a field of the data.
    """

    def __init__(self, data: Data, progress: Progress | None = None) -> None:
        self.progress = progress
        self.steps = {name: Step(name, value, EXACT, symbol_latex(name)) for name, value in data.items()}
        self.exact: dict[str, Value] = dict(data)
        self.results: list[str] = []
        """The names that the solver added, as opposed to the data's."""
        self.opening: list[Display] = []
        """What a solution to one's own data prints before its first step."""
        self.summary = ""
        """The data in a few words, as in "42 subjects, 30 events"."""
        self.replays: dict[object, Any] = {}
        """The routes that have been replayed, which the parts of a question share."""
        self._latest: Step | None = None

    def __getitem__(self, name: str) -> Value:
        return self.exact[name]

    def given(self, rows: Rows | None = None, /, **symbols: str) -> None:
        """Give fields of the data their LaTeX symbols and, if they are columns, their rows."""
        for name, symbol in symbols.items():
            self.steps[name].symbol, self.steps[name].rows = symbol, rows

    def constant(self, name: str, value: Value, symbol: str = "", rows: Rows | None = None) -> None:
        """A value that is read straight off the data, and so is neither explained nor asked."""
        self._add(Step(name, value, EXACT, symbol or symbol_latex(name), rows=rows))

    def step(
        self,
        name: str,
        rule: RuleSource,
        quantity: Quantity,
        symbol: str,
        title: str,
        *,
        rows: Rows | None = None,
        formula: str = "",
        fractions: bool = False,
        undefined: str = "",
    ) -> Step:
        """Add a step. A column takes its `rows` from its inputs unless they are given.

        With `fractions`, it is also shown as an exact fraction wherever that is short.
        """
        step = self._evaluate(name, rule, quantity, symbol, title)
        step.formula, step.fractions, step.undefined = formula, fractions, undefined
        step.rows = rows or step.rows
        self._latest = step
        return step

    def hidden(self, name: str, rule: RuleSource, quantity: Quantity = EXACT) -> None:
        """Add a step that is never printed: a fitted model to take values from, or a figure only for `values`."""
        self._evaluate(name, rule, quantity, symbol_latex(name), "").hidden = True

    def decide(self, name: str, rule: RuleSource, title: str, outcomes: Mapping[str, Outcome]) -> None:
        """Add a conclusion. The rule returns a key of `outcomes`, or None if the data allow none."""
        self.step(name, rule, CHOICE, "", title).outcomes = outcomes

    def restate(self, field: str, value: Value) -> None:
        """Replace a field of the data before any step uses it, as when its rows are put in order."""
        self.steps[field].value = self.exact[field] = value

    def why(self, reason: str, *, step: str = "") -> None:
        """Explain the step. This is also its first hint, so it must not hold the result."""
        self._named(step).why = reason

    def amend(
        self, step: str = "", *, symbol: str = "", quantity: Quantity | None = None, hidden: bool = False
    ) -> None:
        """Change what a shared helper chose for a step, or keep it out of the solution."""
        target = self._named(step)
        target.symbol, target.quantity = symbol or target.symbol, quantity or target.quantity
        target.hidden |= hidden

    def print_as(self, blocks: Callable[[], Sequence[Block]]) -> None:
        """Print these in place of the step's formula, substitution and result."""
        self.latest.lines = blocks

    def results_only(self, step: str = "") -> None:
        """Print a column in its table, with no row worked out."""
        self._named(step).lines = list

    def rework(self, rule: RuleSource) -> None:
        """Give the step another rule for the same value, by which it is to follow through."""
        step = self.latest
        step.rule = self._checked(step.name, rule)
        step.ancestors = frozenset(earlier.name for earlier in self.leading_to(step.rule.inputs))

    def follows_from(self, *names: str) -> None:
        """Let the step follow through from these too, which only a convention of it uses."""
        self.latest.ancestors |= {self.steps[name].name for name in names}

    def mistake(self, name: str, rule: RuleSource, explanation: str, *, step: str = "") -> None:
        """Recognise a wrong way of doing the step, and explain it without giving the answer.

        The step's own name stands for its right value, as in `1/odds_ratio`. Mistakes that share a name are made
        together.
        """
        target = self._named(step)
        target.mistakes[name] = Alternative(self._checked(target.name, rule), explanation)

    def drop_mistake(self, name: str, *, step: str) -> None:
        """Withdraw a mistake that a shared helper added, where it is none or cannot be made."""
        del self.steps[step].mistakes[name]

    def convention(self, name: str, rule: RuleSource, note: str, *, step: str = "") -> None:
        """Recognise another right way of doing the step."""
        target = self._named(step)
        target.conventions[name] = Alternative(self._checked(target.name, rule), note)

    def route(self, formula: str, *, step: str = "") -> None:
        """Recognise another formula for the same value, so that working by it earns method marks and may be rounded."""
        target = self._named(step)
        target.routes += filter(None, [self._checked(target.name, formula).formula])

    def show(self, *displays: Display, step: str = "") -> None:
        """Print remarks, tables or figures after the step, or at the top if there is no step yet."""
        (self._named(step).extras if self._latest else self.opening).extend(displays)

    @property
    def latest(self) -> Step:
        if self._latest is None:
            raise LookupError("There is no step yet")
        return self._latest

    def leading_to(self, names: Iterable[str]) -> list[Step]:
        """These steps and all that they depend on, in order."""
        wanted = {ancestor for name in names for ancestor in (name, *self.steps[name].ancestors)}
        return [step for step in self.steps.values() if step.name in wanted]

    def _named(self, step: str) -> Step:
        return self.steps[step] if step else self.latest

    def _checked(self, name: str, source: RuleSource) -> Rule:
        rule = rule_for(name, source)
        for used in rule.inputs:
            if used not in self.steps or name in self.steps[used].ancestors:
                raise LookupError(f"A rule for {name} uses {used}, which is not an earlier step")
        return rule

    def _evaluate(self, name: str, source: RuleSource, quantity: Quantity, symbol: str, title: str) -> Step:
        if name in self.steps and self[name] is None and name not in self.results:
            del self.steps[name]  # a field that was left out gives way to the step that works it out
        if name in self.steps:
            raise LookupError(f"There is already a step or field called {name}")
        rule = self._checked(name, source)
        value = rule.calculate(self.exact)
        inputs = [self.steps[used] for used in rule.inputs]
        step = Step(name, value, quantity.suited_to(value), symbol, title, rule)
        step.ancestors = frozenset(rule.inputs).union(*[used.ancestors for used in inputs])
        if isinstance(value, list):
            step.rows = next((u.rows for u in inputs if u.rows and len(u.rows.labels) == len(value)), None)
        return self._add(step)

    def _add(self, step: Step) -> Step:
        self.steps[step.name], self.exact[step.name] = step, step.value
        self.results.append(step.name)
        return step


@dataclass(frozen=True)
class Method:
    """A statistical method: the data that it takes, and the solver that writes its working."""

    fields: Sequence[Field]
    solver: Callable[[Working], None]
    extension: Callable[[Working], None] | None = None
    """Slow steps, such as a bootstrap, that a full solution adds and a question never runs."""
    needs_data: bool = True
    """False for a method that makes its own data when it is given none."""

    def work(self, data: Mapping[str, Any], progress: Progress | None = None) -> Working:
        working = Working(validate(self.fields, data), progress)
        self.solver(working)
        return working

    def work_in_full(self, data: Mapping[str, Any], progress: Progress | None = None) -> Working:
        working = self.work(data, progress)
        if self.extension:
            self.extension(working)
        return working
