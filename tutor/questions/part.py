"""One part of a question."""

from collections.abc import Sequence
from functools import cached_property

from problem_bank.sheet import Ask, Option
from solutions.blocks import Block, Table, Text
from solutions.working import Working
from solutions.working.explain import explain, hints
from solutions.working.steps import Step
from tutor.questions.kinds import Kind, kind_of


class Part:
    """`steps` are those of the working that this part needs and no earlier part did."""

    def __init__(self, ask: Ask, label: str, working: Working, steps: Sequence[Step]) -> None:
        self.ask, self.working, self.steps = ask, working, steps
        self.id, self.label, self.marks = ask.id, label, ask.marks
        self.options: Sequence[Option] = ask.options
        self.points = ask.points
        self.step = working.steps.get(ask.id)

    def __repr__(self) -> str:
        return f"<Part ({self.label}) {self.id}: {self.kind}, marks {self.marks:g}>"

    @cached_property
    def takes(self) -> Kind:
        """The kind of answer that it takes."""
        return kind_of(self.ask, self.step)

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
        return [*explain(self.working, self.steps), *self.takes.ending()]

    @cached_property
    def hints(self) -> list[list[Block]]:
        return [*(hints(self.working, self.steps or [self.step]) if self.step else []), *self.takes.last_hints()]
