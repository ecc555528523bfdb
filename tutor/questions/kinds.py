"""The kinds of answer that a part can take. What differs between them is here, and nothing else compares their names.

A new kind also needs a marker in `tutor.marking.grading`, unless a person marks it.
"""

import re
from collections.abc import Sequence
from typing import Literal

from problem_bank.sheet import Ask
from solutions.blocks import Block, Items, Table, Text, literal
from solutions.figures import Figure
from solutions.formula.values import Interval as Limits
from solutions.working.column_tables import blank_table
from solutions.working.display import cell_labels, counted, listed, shown, typed
from solutions.working.steps import Step

Entry = Literal["line", "cells", "lines", "text", "drawing"]
"""How a face takes an answer down. `lines` are checked as they come, and `text` only when it is handed in."""


class Kind:
    """One part's answer: how it is asked for, entered and printed."""

    name = ""
    """As `Part.kind` and set.json give it."""
    noun = ""
    thing = "answer"
    """What a marker has in front of them."""
    example = ""
    entry: Entry = "line"
    advice = ""
    """What to say under the prompt."""
    by_hand = False
    """A person marks it, against the part's points."""
    several = False
    """More than one option is right."""
    tries = 2
    """In a drill."""
    room = 13
    """Millimetres of space on paper, for each mark."""
    answer_line = 55
    """The length in millimetres of the line for the final answer, if there is one."""
    cells: Sequence[str] = ()
    limits: Sequence[str] = ()
    symbols: Sequence[str] = ()
    table: Table | None = None
    axes: Figure | None = None
    """Empty ones, to draw on."""
    ruled = False
    """Its space on paper is lined."""

    def __init__(self, ask: Ask) -> None:
        self.ask = ask

    @property
    def prompt(self) -> str:
        return self.ask.prompt

    @property
    def help(self) -> str:
        """What may be typed."""
        raise NotImplementedError

    def answer(self, steps: Sequence[Step]) -> str:
        """The model answer as a student would type it, given the steps that lead to it."""
        raise NotImplementedError

    @property
    def shown(self) -> str:
        """The model answer as mark-up."""
        raise NotImplementedError

    def ending(self) -> list[Block]:
        """What a solution prints after the working."""
        return [Text(f"Answer: {self.shown}", strong=True)]

    def last_hints(self) -> list[list[Block]]:
        """Those that follow the working's."""
        return []


class Number(Kind):
    name, example, asked_as = "number", "2.35 or 47/20", "your answer"

    def __init__(self, ask: Ask, step: Step) -> None:
        self.ask, self.step = ask, step

    @property
    def prompt(self) -> str:
        if not (precision := self.step.quantity.precision):
            return self.ask.prompt
        return (
            f"{self.ask.prompt} Give {self.asked_as} {'as a percentage, ' * self.step.quantity.percentage}{precision}."
        )

    @property
    def help(self) -> str:
        return (
            f"Answer as in {self.example}. Fractions and arithmetic are fine, such as 14/27 or exp(0.4 - 1.96*0.2). "
            "Working earns method marks: put semicolons between its lines."
        )

    def answer(self, steps: Sequence[Step]) -> str:
        return typed(self.step, self.step.value)

    @property
    def shown(self) -> str:
        return shown(self.step, self.step.value)


class Probability(Number):
    name, example = "probability", "0.125, 1/8 or 12.5%"


class Integer(Number):
    name, example = "integer", "17"


class Interval(Number):
    name, example, asked_as = "interval", "(1.25, 3.40) or 1.25 to 3.40", "the limits"
    limits = ("the lower limit", "the upper limit")


class Column(Number):
    name, example, asked_as = "column", "0.8, 0.64, 0.48", "each value"
    entry, room, answer_line = "cells", 10, 0

    def __init__(self, ask: Ask, step: Step) -> None:
        super().__init__(ask, step)
        if step.value:
            self.cells, self.table = cell_labels(step), blank_table(step)


class Formula(Kind):
    name, noun, example = "expression", "formula", "2a/(1 + b)^2"
    room, answer_line = 16, 95

    def __init__(self, ask: Ask, step: Step) -> None:
        assert step.algebraic is not None
        self.ask, self.step, self.algebraic = ask, step, step.algebraic
        self.symbols = list(step.algebraic.notation.symbols)

    @property
    def help(self) -> str:
        symbols = literal(", ".join(self.symbols))
        return f"Answer as in {self.example}. Use ^ for powers, and exp, log and sqrt. The symbols are {symbols}."

    def answer(self, steps: Sequence[Step]) -> str:
        from solutions.formula.typed import typed

        return typed(self.step.value)

    @property
    def shown(self) -> str:
        return f"${self.algebraic.stated_result(self.step.symbol, self.step.value)}$"


class Derivation(Formula):
    name = noun = "derivation"
    example = "y = 2a + a, then = 3a on a new line or after a semicolon"
    entry, room, answer_line = "lines", 18, 0

    def answer(self, steps: Sequence[Step]) -> str:
        from tutor.questions.model_derivation import model_lines

        return "; ".join(line for step in steps or [self.step] if step.printed for line in model_lines(step))


class Choice(Kind):
    name, example = "choice", "A"
    room, answer_line = 0, 25
    help = "Answer with the letter of each option that you choose."

    def __init__(self, ask: Ask) -> None:
        self.ask = ask
        self.right = [option for option in ask.options if option.correct]
        self.wrong = [option for option in ask.options if not option.correct]
        if len(self.right) == len(self.wrong) == 1:
            self.tries = 1  # of two options, the other is right

    def answer(self, steps: Sequence[Step]) -> str:
        return ", ".join(option.letter for option in self.right)

    @property
    def shown(self) -> str:
        return " ".join(f"{option.letter}. {option.text}" for option in self.right)

    def ending(self) -> list[Block]:
        blocks: list[Block] = [Text(f"{o.letter}: " * self.several + o.reason) for o in self.right if o.outcome is None]
        blocks.append(Text(f"Answer: {listed([o.letter for o in self.right]) if self.several else self.shown}", True))
        misread = [option for option in self.wrong if option.outcome is None]
        if len(misread) == 1:
            return [*blocks, Text(f"Why not {misread[0].letter}? {misread[0].reason}")]
        reasons = Items([f"{option.letter}: {option.reason}" for option in misread])
        return [*blocks, Text("Why not the others?"), reasons] if misread else blocks

    def last_hints(self) -> list[list[Block]]:
        wrong = sorted(self.wrong, key=lambda option: option.outcome is not None)
        return [[Text(f"It is not {option.letter}. {option.reason}")] for option in wrong[:-1][:1]]


class MultipleChoice(Choice):
    name, example, several = "multi-choice", "A, C", True
    advice = "Type the letter of each, as in A C."

    @property
    def prompt(self) -> str:
        return self.ask.prompt + " Choose all that apply." * ("all that apply" not in self.ask.prompt)


class Task(Kind):
    """A whole calculation, with no help in setting it out. It may call for several results."""

    name, entry, room, answer_line = "task", "text", 14, 0
    help = "Give your working and label your results, as on paper. Type a table a row at a time."

    def __init__(self, ask: Ask, results: Sequence[Number]) -> None:
        self.ask, self.results = ask, results
        self.name = self.name if results[1:] else results[0].name
        self.example = "SE = sqrt(0.04) = 0.2; estimate = 2.35; CI = (1.96, 2.74)"

    @property
    def prompt(self) -> str:
        names: dict[str, list[str]] = {}
        for result in self.results:
            if precision := (quantity := result.step.quantity).precision:
                names.setdefault(", as a percentage," * quantity.percentage + f" {precision}", []).append(
                    result.ask.prompt
                )
        if [len(titles) for titles in names.values()] == [len(self.results)]:
            plural = len(self.results) > 1 or not isinstance(self.results[0].step.value, int | float)
            names = {precision: ["your answer" + "s" * plural] for precision in names}
        wanted = [listed(titles) + precision for precision, titles in names.items()]
        return self.ask.prompt + f" Round {', and '.join(wanted)}." * bool(wanted)

    def answer(self, steps: Sequence[Step]) -> str:
        if len(self.results) == 1:
            return self.results[0].answer(steps)
        return "; ".join(labelled(result.ask, result.answer(steps)) for result in self.results)

    @property
    def shown(self) -> str:
        if len(self.results) == 1:
            return self.results[0].shown
        return "; ".join(f"{result.ask.prompt.removeprefix('the ')}: {result.shown}" for result in self.results)


def labelled(result: Ask, answer: str) -> str:
    """A line that gives one result of a task. A semicolon would end it, so those of a matrix become commas."""
    from tutor.rendering.plain import plain_text

    name = re.sub(r" ?[=:;,.] ?", " ", plain_text(result.prompt)).removeprefix("the ")
    return f"{name} = {answer.replace(';', ',')}"


def unlabelled(answer: str) -> list[str]:
    """The results in a task's model answer, without their names."""
    return [result.partition(" = ")[2] for result in answer.split("; ")]


class Written(Kind):
    name = noun = "written"
    example, by_hand = "a few sentences", True
    entry: Entry = "text"
    advice = "You will mark this yourself."
    room, answer_line, ruled = 16, 0, True
    help = "Answer in your own words."
    thing, model_heading = "written answer", "A full answer"

    def answer(self, steps: Sequence[Step]) -> str:
        return self.shown

    @property
    def shown(self) -> str:
        return " ".join(self.ask.points)

    def ending(self) -> list[Block]:
        ask = self.ask
        model = [Text(f"{self.model_heading}:", strong=True), *ask.model] if ask.model else []
        each = "One mark for each of" if ask.marks == len(ask.points) else "The marks are shared equally among"
        lead = "One mark for this point:" if ask.marks == len(ask.points) == 1 else f"{each} these points:"
        return [*model, Text(lead), Items(ask.points)]

    def last_hints(self) -> list[list[Block]]:
        return [[Text(f"The mark scheme has {counted(len(self.ask.points), 'point')}.")]]


class Sketch(Written):
    name = noun = "sketch"
    example, entry, ruled = "done", "drawing", False
    advice = "Draw it on paper. You will compare it with the model figure."
    help = "Draw it on paper, and type done."
    thing, model_heading = "sketch", "The model figure"

    def __init__(self, ask: Ask) -> None:
        from tutor.rendering.axes import empty_axes

        assert ask.figure is not None
        self.ask, self.axes = ask, empty_axes(ask.figure)
        self.room = 0 if self.axes else 24


_OF_QUANTITY: dict[str, type[Number | Formula]] = {
    kind.name: kind for kind in (Number, Probability, Integer, Formula, Derivation)
}


def kind_of(ask: Ask, step: Step | None) -> Kind:
    if ask.options:
        return MultipleChoice(ask) if sum(option.correct for option in ask.options) > 1 else Choice(ask)
    if step is None:
        return Sketch(ask) if ask.figure else Written(ask)
    if isinstance(step.value, list):
        return Column(ask, step)
    return Interval(ask, step) if isinstance(step.value, Limits) else _OF_QUANTITY[step.quantity.kind](ask, step)
