"""A question, ready to print and mark."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from string import ascii_lowercase
from typing import Self

from problem_bank.catalogue import TypeLabel
from problem_bank.quantiles import tables_for
from problem_bank.sheet import Ask, Sheet, answerable
from solutions.blocks import Block, Equation
from solutions.errors import InputError, did_you_mean
from solutions.working.explain import formula_of
from solutions.working.replay import Route
from solutions.working.steps import Step
from tutor.questions.part import Part


class Question:
    """A pure function of its type and `data`. A question on one's own data has no `code`."""

    part_class = Part

    def __init__(self, code: str | None, entry: TypeLabel, sheet: Sheet, asks: Sequence[Ask] | None = None) -> None:
        self.code, self.type_label, self.sheet = code, entry, sheet
        self.type, self.topic, self.title = entry
        self.data, self.stem, self.working = sheet.data, sheet.stem, sheet.w
        self.style = sheet.style
        self.parts: list[Part] = []
        self._steps: list[Step] = []
        asks = sheet.asks if asks is None else asks
        figures = not any(ask.figure for ask in asks)
        for number, ask in enumerate(asks):
            names = [each.id for each in ask.results or [ask] if each.id in self.working.steps and not each.points]
            fresh = [step for step in self.working.leading_to(names) if step not in self._steps]
            label = ascii_lowercase[number % 26] * (number // 26 + 1)
            self.parts.append(self.part_class(ask, label, self.working, fresh, figures=figures))
            self._steps += fresh

    def __repr__(self) -> str:
        return f"<Question {self.code or self.type}: {', '.join(part.id for part in self.parts)}>"

    @property
    def marks(self) -> float:
        return sum(part.marks for part in self.parts)

    @cached_property
    def quantiles(self) -> list[Block]:
        """The extracts from statistical tables that the parts need."""
        return tables_for(self.working, self._steps)

    @property
    def formulas(self) -> list[Equation]:
        """For a formula sheet. A question with algebra has none, since its numbers come from the formulas derived."""
        if any(step.algebraic for step in self._steps):
            return []
        steps = (step for step in self._steps if step.printed and step.quantity.numeric and not step.lines)
        return [equation for step in steps if (equation := formula_of(self.working, step))]

    def part(self, name: str) -> Part:
        """The part with this id or label. Any other step of the working can be had too, worth one mark."""
        for found in ([p for p in self.parts if p.id == name], [p for p in self.parts if p.label == _bare(name)]):
            if found:
                return found[0]
        step = self.working.steps[name] if name in self.working.results else None
        if step and _is_markable(step):
            return self.part_class(self._plain_ask(step), "", self.working, [step])
        known = ", ".join(f"{part.label} ({part.id})" for part in self.parts)
        near = did_you_mean(name, [part.id for part in self.parts])
        raise InputError(f"{self.code or self.type} has no part {name[:40]!r}.{near}\nIts parts are {known}.")

    def points_along(self, part: Part, route: Route) -> Sequence[str]:
        """A written part's points for the figures that this route gives, if they can be worked out."""
        with suppress(ArithmeticError, LookupError, TypeError, ValueError):  # a student's figures can be anything
            for ask in self.sheet.along(route).asks:
                if ask.id == part.id and len(ask.points) == len(part.points):
                    return ask.points
        return part.points

    def guided(self) -> Self:
        """The same question with every step of the working asked."""
        parts = self.itemised().parts
        asked = {part.id for part in parts}
        asks: list[Ask] = []
        for part in parts:
            steps = [s for s in part.steps if s.printed and s.name not in asked and answerable(self.working, s.name)]
            first, *rest = [*map(self._plain_ask, filter(_is_markable, steps)), replace(part.ask, before=())]
            asks += [replace(first, before=part.ask.before), *rest]
        return type(self)(self.code, self.type_label, self.sheet, asks)

    def itemised(self) -> Self:
        """The same question with a part for each result of a whole task, for where answers go in boxes."""
        asks: list[Ask] = []
        for part in self.parts:
            if not part.ask.results:
                asks.append(part.ask)
                continue
            first, *rest = (replace(each.ask, prompt=f"Enter {each.ask.prompt}.") for each in part.results)
            asks += [replace(first, prompt=f"{part.ask.prompt} {first.prompt}", before=part.ask.before), *rest]
        return type(self)(self.code, self.type_label, self.sheet, asks)

    def select(self, marks: Mapping[str, float | None]) -> Self:
        """Only these parts, with new marks where they are given. What a dropped part says is kept for the next."""
        chosen = {self.part(name).id: value for name, value in marks.items()}
        if unasked := set(chosen).difference(part.id for part in self.parts):
            known = ", ".join(part.id for part in self.parts)
            raise InputError(f"{self.code or self.type} does not ask for {min(unasked)}. Its parts are {known}.")
        asks: list[Ask] = []
        said: list[Block] = []
        for part in self.parts:
            said += part.ask.before
            if part.id in chosen:
                value = chosen[part.id]
                asks.append(replace(part.ask, before=said, marks=part.marks if value is None else value))
                said = []
        return type(self)(self.code, self.type_label, self.sheet, asks)

    def _plain_ask(self, step: Step) -> Ask:
        if step.outcomes:
            return self.sheet.decision(step.name)
        return Ask(step.name, 1, f"Find {step.title or step.name}, ${step.symbol}$.")


def _bare(label: str) -> str:
    return label.strip().strip("()").lower()


def _is_markable(step: Step) -> bool:
    value = step.value
    while isinstance(value, list | tuple) and value:
        value = value[0]
    return isinstance(value, int | float) if step.quantity.numeric else value is not None
