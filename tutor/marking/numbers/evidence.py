"""Which milestones a script shows. Chance must earn nothing, so a rough or bare number shows little."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from solutions.formula.build import is_op
from solutions.formula.tree import Op, names
from solutions.working.steps import Step
from tutor.marking.numbers.arithmetic import doubt, first_slip, literals, value_of
from tutor.marking.numbers.labels import is_an_error, names_it, qualifiers, suggests
from tutor.marking.numbers.milestones import Milestone, Milestones
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.statements import Statement

DRIFT = 0.002
"""The share by which a value may have been moved by rounding that the script does not show."""
ROUGH_DRIFT = 0.02
"""The same, before a line is called wrong."""
MOST_GUESSES = 2
MOST_STRAYS = 20
"""Working may hold this many long numbers that are not ours, or three for each that is, before none of it counts."""
_SCALES = (100, 1000, 100_000, 0.01, 0.001)


class Evidence:
    def __init__(self, statements: Sequence[Statement], milestones: Milestones) -> None:
        self.statements, self.milestones = statements, milestones
        self.hits = cache(self._hits)
        self.is_sound = cache(self._is_sound)

    def _hits(self, number: Typed, spare: float) -> list[Milestone]:
        value = value_of(number)
        spare += DRIFT * abs(value) * bool(spare) + 1e-9 * abs(value)
        found = [each for each in self.milestones.all if abs(each.value - value) <= spare]
        if not found and number.places:
            rounded = self.milestones.rounded.items()
            found = [each for each, values in rounded if any(abs(x - value) <= doubt(number) * 1.001 for x in values)]
        if found or spare > 0.01 * abs(value):
            return found
        scaled = (
            each
            for each in self.milestones.all
            if each.value % 1 and not (each.piece or each.step.name == self.milestones.target)
        )
        return [each for each in scaled if any(abs(each.value * by - value) <= spare for by in _SCALES)]

    def of(self, number: Typed) -> list[Milestone]:
        """The milestones that a number is, to its own precision. A whole number is only ever itself, or a large one."""
        exact = number.places == 0 and abs(value_of(number)) < 100
        return self.hits(number, 0.0 if exact else doubt(number))

    def knows(self, number: Typed, *, roughly: bool = True, target: bool = False, drift: float = ROUGH_DRIFT) -> bool:
        """Whether a number is given, or is one of the question's own other than its answer."""
        m, size = self.milestones, abs(value_of(number))
        spare = doubt(number) * (number.places != 0 or size >= 100) + 1e-9 * size
        if any(abs(abs(x) * by - size) <= spare for x in (*m.given, *m.elsewhere) for by in (1, 100)):
            return True
        others = [each for each in m.all if target or each.piece or each.step.name != m.target]
        if not set(others).isdisjoint(self.of(number)):
            return True
        return roughly and not set(others).isdisjoint(self.near(number, drift))

    def is_a_step(self, number: Typed) -> bool:
        """Whether a number is one of those on the way to the answer, to its own precision."""
        return self.knows(number, roughly=False) and bool(self.of(number))

    def near(self, number: Typed, drift: float = ROUGH_DRIFT) -> Iterator[Milestone]:
        """The milestones that rounding might have moved as far as this number, whatever its sign."""
        size = abs(value_of(number))
        spare = doubt(number) * (number.places != 0 or size >= 100) + (drift + 1e-9) * size
        for each, values in self.milestones.rounded.items():
            if each.value % 1 and any(min(values) - spare <= x <= max(values) + spare for x in (size, -size)):
                yield each

    def bears_out(self, statement: Statement) -> bool:
        """Whether its result is near the very milestone that its label suggests."""
        label = statement.label
        return all(
            any(
                _fits(label, each) or (each.piece and is_op(each.piece, "sqrt"))
                for each in (*self.of(x), *self.near(x))
            )
            for x in statement.result.numbers
        )

    def lacks_root(self, statement: Statement) -> bool:
        """Whether a variance is given as a standard error."""
        found = [each for x in statement.result.numbers for each in self.of(x)]
        is_variance = any(
            (not each.piece and "var" in qualifiers(each.step.title)) or (each.piece and is_op(each.piece, "square"))
            for each in found
        )
        return is_variance and is_an_error(statement.label) and not (statement.in_prose or self.bears_out(statement))

    def is_confirmed(self, statement: Statement) -> bool:
        """Sound, and not the value of one step under the name of another."""
        label, steps = statement.label, [step for step in self.milestones.steps if step.rule]
        named = [
            s for s in steps if names_it(label, s) or (label.lower() in ("var", "variance") and suggests(label, s))
        ]
        found = (each for x in statement.result.numbers for each in (*self.of(x), *self.near(x)))
        is_borne_out = any(each.step in named and not each.piece for each in found)
        return self.is_sound(statement) and (is_borne_out or not named) and not self.lacks_root(statement)

    def _is_sound(self, statement: Statement) -> bool:
        return first_slip(statement) is None and all(self.knows(x, target=True) for x in statement.result.numbers)

    def shown(self) -> Iterator[Milestone]:
        """From right substitutions, from the longer numbers that they use, and from values unless many are guessed."""
        guesses = [s for s in self.statements if not (s.worked or s.in_prose or self.is_sound(s))]
        guessing = len(guesses) > max(MOST_GUESSES, len(self.statements) // 2) or sum(s.bare for s in guesses) > 1
        for statement in () if self._is_a_scatter() else self.statements:
            for figure in statement.figures:
                if figure.worked:
                    used = [x for number in figure.numbers for x in literals(number) if (x.figures or 0) > 2]
                    signed = [*used, *(replace(x, value=-value_of(x)) for x in used)]
                    yield from (each for x in (*figure.numbers, *signed) if self._tells(x) for each in self.of(x))
                elif not guessing:
                    yield from (each for each in self._stated(statement, figure.numbers) if not _is_copied(each.step))

    def _is_a_scatter(self) -> bool:
        """Guesses may be dressed up as arithmetic."""
        numbers = (number for s in self.statements for figure in s.figures for number in figure.numbers)
        long = {abs(value_of(x)): x for number in numbers for x in literals(number) if (x.figures or 0) > 2}
        if len(long) <= MOST_STRAYS:
            return False
        ours = {frozenset(self.of(x)) or size for size, x in long.items() if self.knows(x, roughly=False, target=True)}
        return len(long) - len(ours) > max(MOST_STRAYS, 3 * len(ours))

    def _stated(self, statement: Statement, numbers: Sequence[Typed]) -> Iterator[Milestone]:
        """A list must be mostly one column, and a would-be answer close. A label lets a rough number count."""
        label, target = statement.label, self.milestones.working.steps[self.milestones.target]
        found = [(x, each) for x in numbers for each in self.of(x)]
        if len(numbers) > 2:
            listed = (x for s in self.statements for f in s.figures if len(f.numbers) > 2 for x in f.numbers)
            cells = {each for x in listed for each in self.of(x) if each.size >= len(numbers)}
            columns = Counter((each.step, each.piece) for each in cells)
            return (each for _, each in found if columns[each.step, each.piece] > max(len(numbers), each.size) / 2)
        is_loose = statement.in_prose and not any(suggests(label, each.step) for _, each in found)
        if not statement.worked and (is_loose or not label or names_it(label, target)):
            close = (
                (x, each) for x, each in found if abs(each.value - value_of(x)) <= doubt(x) < 0.005 * abs(each.value)
            )
            return (each for x, each in close if self._tells(x) and not each.piece)
        return (each for x, each in found if self._tells(x) or (each.size == 1 and _fits(label, each)))

    def _tells(self, number: Typed) -> bool:
        """Whether a number could hardly be a milestone by chance, or by being copied from the question."""
        size = abs(value_of(number))
        is_given = not number.expr and any(abs(abs(x) - size) <= 1e-9 * size for x in self.milestones.given)
        return not (
            is_given
            or doubt(number) > (0.2 if number.expr else 0.051) * size
            or (size in range(10) and len(literals(number)) < 4)
        )

    def steps_reached(self) -> tuple[set[str], set[str]]:
        """The steps that are shown whole or implied by a later one, and those on which a start has been made."""
        seen: dict[tuple[str, object], set[int]] = defaultdict(set)
        whole, begun = set[str](), set[str]()
        for each in self.shown():
            seen[each.step.name, each.piece].add(each.cell)
            begun.add(each.step.name)
            if len(seen[each.step.name, each.piece]) == each.size:
                whole.update(names(each.piece) if each.piece else [each.step.name])
        return {step.name for step in self.milestones.used(*whole)}, begun


def _fits(label: str, milestone: Milestone) -> bool:
    """Whether a label names the step, or names the root or square of a variance that is one."""
    return bool(qualifiers(label)) and not milestone.whole if milestone.piece else suggests(label, milestone.step)


def _is_copied(step: Step) -> bool:
    """Read off printed output, which takes no working."""
    rule = step.rule
    if rule is None or isinstance(step.value, list):
        return rule is None
    return rule.formula.name == "cell" if isinstance(rule.formula, Op) else not rule.inputs
