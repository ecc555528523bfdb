"""Sharing out a task's script among the results that it calls for."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from itertools import groupby, takewhile

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import Interval, cells
from solutions.working.steps import Step
from tutor.marking.history import History
from tutor.marking.numbers.arithmetic import doubt, restates, value_of
from tutor.marking.numbers.cells import TypedCells
from tutor.marking.numbers.evidence import DRIFT, Evidence
from tutor.marking.numbers.labels import LOWER, UPPER, is_called, likeness, names_it, qualifiers
from tutor.marking.numbers.milestones import Milestones
from tutor.marking.numbers.rules import Attempt, judged
from tutor.marking.numbers.second_look import numerals, right_answer_among
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.partings import parted, with_counts_in_figures, without_row_names
from tutor.marking.reading.script import Side, chains_of, lines_of
from tutor.marking.reading.statements import Figure, Statement, Statements
from tutor.marking.reading.tables import in_columns
from tutor.questions import Part

SMALL = 20
"""A count up to this turns up anywhere in a script, so it is an answer only as the result of a statement."""


class Shares:
    """A statement belongs to the result that its label names, or else that it is right for. The rest is working."""

    def __init__(self, part: Part, text: str, histories: Mapping[str, History]) -> None:
        self._working, self._histories = part.working, histories
        self._names = {result.id: result.ask.prompt.removeprefix("the ") for result in part.results}
        self._steps = [part.working.steps[name] for name in self._names]
        self._text = text
        self.chains = chains_of(self._lines(text))
        self._read = Statements(self.chains, wants_interval=any(map(_has_limits, self._steps)))
        self._on_the_way = [Evidence([], Milestones(part.working, name)) for name in self._names]
        self._owners: dict[Statement, Step] = {}
        self._labelled: list[Statement] = []
        self.stated: dict[Step, str] = {}
        """The last answer that is clearly labelled as each result."""
        self._take_in_order()
        for statement in self._read.all:
            self._drop_extra_rows(statement)
            if statement not in self._owners and (owner := self._named(statement) or self._by_value(statement)):
                self._owners[statement] = owner
        for step in self._steps:
            own = [statement for statement, owner in self._owners.items() if owner is step]
            for statement in _gathered(step, own):
                self.stated[step] = statement.result.text

    def is_claimed(self, step: Step) -> bool:
        return step in self._owners.values()

    def of(self, step: Step) -> Statements:
        """Its own statements and the working, as far as its last answer."""
        mine = [s for s in self._read.all if self._owners.get(s, step) is step]
        if any(s in self._labelled for s in mine):
            mine = [s for s in mine if s in self._labelled or s not in self._owners or s.bare]
        own = [s for s in mine if s in self._owners]
        if step is not self._steps[-1] and sum(len(s.result.numbers) for s in own) >= len(cells(step.value)):
            mine = mine[: mine.index(own[-1]) + 1]
        share = copy(self._read)
        share.all = [*mine, *_gathered(step, own)]
        return share

    def second_look(self, step: Step) -> str:
        """The right answer, if it is in the script, is not under another's name, and is not followed by a wrong one."""
        others = {
            (s.lines[-1], value_of(x)) for s in self._labelled if self._owners[s] is not step for x in s.result.numbers
        }
        lines = list(enumerate(lines_of(self._text), 1))
        written = [x for x in numerals(lines) if (x.line, value_of(x.number)) not in others]
        if step.quantity.kind == "integer" and not isinstance(step.value, list):
            results = {
                (s.lines[-1], value_of(s.result.numbers[-1])) for s in self._read.all if not s.result.numbers[2:]
            }
            written = [x for x in written if value_of(x.number) > SMALL or (x.line, value_of(x.number)) in results]
        found = right_answer_among(written, self._working, step)
        stated = [s.lines[-1] for s in self._labelled if self._owners[s] is step and step not in self._right_for(s)]
        if (
            not found
            or any(s.offered for s in self._read.all)
            or any(line > found[-1].line or step.quantity.kind == "integer" for line in stated)
        ):
            return ""
        return (" to " if isinstance(step.value, Interval) else "; ").join(x.text for x in found)

    def _lines(self, text: str) -> list[tuple[int, Side]]:
        lines = list(enumerate(lines_of(text), 1))
        tables = dict.fromkeys(step.rows for step in self._working.leading_to(self._names) if step.rows)
        for rows in tables:
            lines = in_columns(lines, rows.labels)

        def tidied(line: str) -> str:
            line = without_row_names(line, [label for rows in tables for label in rows.labels])
            if any(step.quantity.kind == "integer" and not isinstance(step.value, list) for step in self._steps):
                line = with_counts_in_figures(line)
            is_a_test = any(step.quantity.tabulated for step in self._steps)
            return parted(line, self._names.values(), has_critical_value=is_a_test) if self._steps[1:] else line

        return [(number, Side(side.start, tidied(side.text))) for number, side in lines]

    def _take_in_order(self) -> None:
        """Bare numbers that end the script, as many as are wanted, are the results in the order asked."""
        statements = self._read.all
        last = list(takewhile(lambda s: s.bare and len(s.figures) == 1, reversed(statements)))[::-1]
        numbers, sizes = [x for s in last for x in s.result.numbers], [len(cells(s.value)) for s in self._steps]
        if len(numbers) != sum(sizes) or any(s.offered for s in last):
            return
        del statements[-len(last) :]
        for step, size in zip(self._steps, sizes, strict=True):
            figure = _figure(numbers[:size], isinstance(step.value, Interval))
            statements.append(Statement("", [figure], last[-1].lines[-1:]))
            self._owners[statements[-1]], numbers = step, numbers[size:]

    def _drop_extra_rows(self, statement: Statement) -> None:
        """A running column may be listed from time 0, or with its value repeated at each censored time."""
        sizes = {len(step.value) for step in self._steps if isinstance(step.value, list)}
        numbers = list(statement.result.numbers)
        if len(numbers) > 2 and not statement.result.worked:
            statement.figures[-1] = _figure(numbers)  # with no heading
        if sizes and len(numbers) > max(*sizes, 2) and len(statement.figures) == 1:
            numbers = [next(run) for _, run in groupby(numbers, value_of)]
            numbers = numbers[value_of(numbers[0]) in (0, 1) :]
            statement.figures = [_figure(numbers)] if len(numbers) in sizes else statement.figures

    def _named(self, statement: Statement) -> Step | None:
        """A right number on the way is a wrong answer only under a result's full name, or if it is another result."""
        label = statement.label or statement.unit
        likely = {
            step: likeness(label, step, self._names[step.name])
            for step in self._steps
            if _fits(statement, step) and qualifiers(label) <= qualifiers(f"{step.title} {self._names[step.name]}")
        }
        most = max((count for count, _ in likely.values()), default=0)
        named, right = [step for step, (count, _) in likely.items() if count == most > 0], self._right_for(statement)
        by_own_name = [step for step in named if is_called(label, self._names[step.name])]
        if len(named := by_own_name or [step for step in named if step in right] or named) != 1:
            return None
        step = named[0]
        if step.quantity.kind == "integer" and step not in right and any(x.places for x in statement.result.numbers):
            return None  # it has yet to be rounded
        is_clear = likely[step][1] and (step in right or not right or len(label.strip()) > 1)
        is_working = any(all(map(evidence.is_a_step, statement.result.numbers)) for evidence in self._on_the_way)
        is_working &= not (by_own_name or (is_clear and names_it(label, step) and label[1:]))
        if step not in right and (not is_clear if right else is_working):
            return None
        if is_clear and len(statement.result.numbers) == len(cells(step.value)):
            self.stated[step] = statement.result.text
        if is_clear and not isinstance(step.value, list) and not _is_a_limit(statement, step):
            statement.label, statement.in_prose = "answer", False
            self._labelled.append(statement)
        return step

    def _by_value(self, statement: Statement) -> Step | None:
        if len(right := self._right_for(statement)) == 1:
            return right[0]
        repeats = (step for s, step in self._owners.items() if restates(statement.result, s.result))
        return next(repeats, None) if statement.bare and not right else None

    def _right_for(self, statement: Statement) -> list[Step]:
        return [step for step in self._steps if _fits(statement, step) and self._is_right(statement, step)]

    def _is_right(self, statement: Statement, step: Step) -> bool:
        numbers, exact = statement.result.numbers, cells(step.value)
        if len(numbers) < len(exact):
            return all(x.places != 0 and any(_is_about(x, value) for value in exact) for x in numbers)
        with suppress(Unreadable):
            found = judged(Attempt(self._working, TypedCells(step, statement.result.text), self._histories[step.name]))
            return found.share == 1 or (found.too_coarse and found.share > 0)
        return False


def _gathered(step: Step, own: Sequence[Statement]) -> list[Statement]:
    """A column that is given a row at a time. One value does for rows that are all the same."""
    numbers, exact = [x for statement in own for x in statement.result.numbers], cells(step.value)
    if not isinstance(step.value, list) or not own or len(own[-1].result.numbers) == len(exact):
        return []
    numbers *= len(exact) if len(numbers) == len(set(exact)) == 1 else 1
    return [Statement("answer", [_figure(numbers)], own[-1].lines[-1:])] * (len(numbers) == len(exact))


def _is_about(number: Typed, value: float) -> bool:
    return abs(value_of(number) - value) <= 2 * doubt(number) + DRIFT * abs(value)


def _has_limits(step: Step) -> bool:
    return isinstance(step.value[0] if isinstance(step.value, list) else step.value, Interval)


def _is_a_limit(statement: Statement, step: Step) -> bool:
    return _has_limits(step) and len(statement.result.numbers) == 1


def _fits(statement: Statement, step: Step) -> bool:
    """Whether it has the shape of the step's value, or of one row or limit of it."""
    figure = statement.result
    if _is_a_limit(statement, step):
        return bool(LOWER.search(statement.label) or UPPER.search(statement.label))
    if figure.is_interval and not _has_limits(step) and re.search(r"\A[(\[]| to |±", figure.text):
        return False
    return len(figure.numbers) in (len(cells(step.value)), 1 + _has_limits(step))


def _figure(numbers: Sequence[Typed], is_interval: bool = False) -> Figure:
    def text(x: Typed) -> str:
        if x.places is None or x.value is None:
            return repr(value_of(x))
        return f"{100 * x.value:.{max(x.places - 2, 0)}f}%" if x.percent else f"{x.value:.{max(x.places, 0)}f}"

    return Figure((" to " if is_interval else ", ").join(map(text, numbers)), numbers, is_interval)
