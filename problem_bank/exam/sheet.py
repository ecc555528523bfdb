"""The sheet on which a question is written in the exam style, from the same working as its steps."""

import math
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from itertools import groupby

from problem_bank import catalogue
from problem_bank.sheet import Ask, Sheet, answerable
from solutions.blocks import Block, Text
from solutions.figures import Figure
from solutions.formula.values import Value, cells
from solutions.working import Working
from solutions.working.display import fixed, number_markup, shown
from solutions.working.replay import MODEL, Route, replay

_UNDEFINED = "\0"
_INTERVAL = "the 95% confidence interval"


class Point:
    """One mark of a scheme: what earns it, and the sentences and equations of the model answer that do."""

    def __init__(self, credit: str, *model: str | Block) -> None:
        self.credit, self.model = credit, model

    @property
    def is_defined(self) -> bool:
        return not any(_UNDEFINED in text for text in (self.credit, *self.model) if isinstance(text, str))


class ExamSheet(Sheet):
    """It opens with the stem of the steps style, which is `steps`.

    A scheme takes its numbers and conclusions from `value`, `number` and `percent`, never from `w`. Writing it again
    along a student's route then gives the scheme for their own figures. Which parts and points there are must not
    depend on those three.
    """

    style = "exam"

    def __init__(self, name: str, steps: Sheet, route: Route = MODEL) -> None:
        super().__init__(steps.w, steps.data, steps.story)
        self.name, self.steps, self._route = name, steps, route
        self.stem += steps.stem
        import_module(f"problem_bank.exam.{catalogue.entry(name).topic}.{name}".replace("-", "_")).write(self)

    def along(self, route: Route) -> "ExamSheet":
        return ExamSheet(self.name, self.steps, route)

    def asked(self, part: str) -> bool:
        """Whether the steps style has this part, which tells a type's versions apart."""
        return any(ask.id == part for ask in self.steps.asks)

    def repeat(self, part: str) -> None:
        """Say what the steps style says just before this part."""
        self.show(*(block for ask in self.steps.asks if ask.id == part for block in ask.before))

    def add_steps(self, solver: Callable[[Working], None]) -> None:
        """Extend the working with steps that only this style asks for."""
        if self._route is MODEL:
            solver(self.w)

    def value(self, step: str) -> Value:
        return replay(self.w, step, self._route)

    def number(self, step: str, row: int | None = None) -> str:
        """A step's value, or one row of it, as the key gives it. A point is dropped if this is undefined."""
        value, of = self._cell(step, row), self.w.steps[step]
        return shown(of, value) if of.undefined or all(map(math.isfinite, cells(value))) else _UNDEFINED

    def percent(self, step: str, row: int | None = None) -> str:
        """A probability, as in 69.6%."""
        return f"{self.figure(100 * self._cell(step, row), 1)}%"

    @staticmethod
    def figure(number: float, places: int | None = None) -> str:
        """A number that a scheme works out from `value`."""
        return number_markup(fixed(number, places)) if math.isfinite(number) else _UNDEFINED

    def task(
        self,
        marks: Mapping[str, float],
        prompt: str,
        *,
        names: Mapping[str, str] | None = None,
        rules_out: Sequence[str] = (),
    ) -> None:
        """Set a whole calculation. `marks` has the numeric steps that it calls for, in the order of the working.

        The key and the feedback call each by its title, unless it is in `names`. The precision is added to the prompt.
        """
        titles = {step: self.w.steps[step].title for step in marks}
        if len(intervals := [step for step in marks if titles[step].startswith(_INTERVAL)]) == 1:
            titles[intervals[0]] = _INTERVAL
        results = [
            Ask(step, worth, (names or {}).get(step, titles[step]), rules_out=rules_out)
            for step, worth in marks.items()
            if answerable(self.w, step)
        ]
        if results:
            total = sum(result.marks for result in results)
            self._add(Ask(results[-1].id, total, prompt, rules_out=rules_out, results=results))

    def comment(self, name: str, prompt: str, *points: Point) -> None:
        """Ask for words, or for a proof that a person must read, with a mark for each point."""
        if made := [point for point in points if point.is_defined]:
            model = _paragraphs([piece for point in made for piece in point.model])
            self._add(Ask(name, len(made), prompt, points=[point.credit for point in made], model=model))

    def sketch(self, name: str, prompt: str, figure: Figure, *features: str) -> None:
        """Ask for a drawing of the figure, with a mark for each feature."""
        if shown := [feature for feature in features if _UNDEFINED not in feature]:
            self._add(Ask(name, len(shown), prompt, points=shown, model=[figure], figure=figure))

    def _cell(self, step: str, row: int | None) -> Value:
        return self.value(step) if row is None else self.value(step)[row]


def _paragraphs(pieces: Sequence[str | Block]) -> list[Block]:
    blocks: list[Block] = []
    for is_text, run in groupby(pieces, lambda piece: isinstance(piece, str)):
        together = list(run)
        blocks += [Text(" ".join(map(str, together)))] if is_text else [b for b in together if not isinstance(b, str)]
    return blocks
