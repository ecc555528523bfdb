"""One part of a question."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from problem_bank.sheet import Ask, Option
from solutions.blocks import Block, Table, Text
from solutions.figures import Figure
from solutions.working import Working
from solutions.working.explain import explain, hints
from solutions.working.steps import Step
from tutor.questions.kinds import Kind, Number, Task, kind_of
from tutor.questions.marks import shared_out


class Part:
    """`steps` are those of the working that this part needs and no earlier part did.

    Without `figures` its solution draws none, as when another part asks for the sketch.
    """

    def __init__(self, ask: Ask, label: str, working: Working, steps: Sequence[Step], *, figures: bool = True) -> None:
        self.ask, self.working, self.steps, self._figures = ask, working, steps, figures
        self.id, self.label, self.marks = ask.id, label, ask.marks
        self.options: Sequence[Option] = ask.options
        self.points = ask.points
        self.step = None if ask.points else working.steps.get(ask.id)

    def __repr__(self) -> str:
        return f"<Part ({self.label}) {self.id}: {self.kind}, marks {self.marks:g}>"

    @cached_property
    def takes(self) -> Kind:
        """The kind of answer that it takes."""
        if self.ask.results:
            return Task(self.ask, [each.takes for each in self.results if isinstance(each.takes, Number)])
        return kind_of(self.ask, self.step)

    @cached_property
    def results(self) -> Sequence["Part"]:
        """What a whole task calls for, each as a part with its share of the marks. Any other part is its own result."""
        found: list[Part] = []
        left, shares = list(self.steps), [result.marks for result in self.ask.results]
        if sum(shares) not in (0, self.marks):
            shares = [halves / 2 for halves in shared_out(2 * self.marks, shares)]
        for ask, marks in zip(self.ask.results, shares, strict=True):
            needed = self.working.leading_to([ask.id])
            found.append(
                type(self)(replace(ask, marks=marks), self.label, self.working, [s for s in left if s in needed])
            )
            left = [step for step in left if step not in needed]
        return found or [self]

    @property
    def kind(self) -> str:
        return self.takes.name

    @property
    def numeric(self) -> Step | None:
        """The step, if the answer is one or more numbers."""
        return self.step if self.step and self.step.quantity.numeric else None

    @property
    def symbolic(self) -> Step | None:
        """The step, if the answer is a formula or a derivation."""
        return self.step if self.step and self.step.algebraic and not self.options else None

    @property
    def prompt(self) -> str:
        return self.takes.prompt

    @property
    def blocks(self) -> list[Block]:
        return [*self.ask.before, Text(self.prompt)]

    @property
    def choices(self) -> list[str]:
        return [option.text for option in self.options]

    @property
    def cells(self) -> list[str]:
        return list(self.takes.cells)

    @property
    def table(self) -> Table | None:
        return self.takes.table

    @property
    def blanks(self) -> list[Block]:
        """The table to fill in, or the axes to draw on."""
        return [block for block in (self.takes.table, self.takes.axes) if block]

    @cached_property
    def answer(self) -> str:
        """The model answer, as a student would type it."""
        return self.takes.answer(self.steps)

    @property
    def shown(self) -> str:
        """The model answer as mark-up."""
        return self.takes.shown

    @cached_property
    def solution(self) -> list[Block]:
        working = [b for b in explain(self.working, self.steps) if self._figures or not isinstance(b, Figure)]
        return [*working, *self.takes.ending()]

    @cached_property
    def hints(self) -> list[list[Block]]:
        return [*(hints(self.working, self.steps or [self.step]) if self.step else []), *self.takes.last_hints()]
