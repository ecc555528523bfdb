"""Finding a script's final answer among its working and its remarks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import Interval, cells
from solutions.working.steps import Step
from tutor.marking.numbers.arithmetic import agree, doubt, restates, uses, value_of
from tutor.marking.numbers.evidence import MOST_GUESSES, Evidence
from tutor.marking.numbers.labels import LOWER, UPPER, names_it, names_something_else, qualifiers
from tutor.marking.numbers.rules import Finding
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.statements import Figure, Statement

Judge = Callable[[Statement], Finding | None]
MOST_TRIED = 3
"""Where nothing says which is the answer, how many of the last results are tried as it."""
HEDGED = "There is more than one final answer here. Give just the one that you mean."


def final_answers(step: Step, evidence: Evidence, judge: Judge) -> list[Statement]:
    """The answer, or the few statements that may be it, the likeliest first. None are, if the script stops short."""
    for before, after in pairwise(evidence.statements):
        if after.offered and _form(after) == _form(before) and not restates(after.result, before.result):
            raise Unreadable(HEDGED)
    if isinstance(step.value, list):
        return _column(step, evidence)
    search = _Search(step, evidence, judge)
    return [search.settled(right)] if (right := search.right_answer()) else search.wrong_answers()


def _form(statement: Statement) -> list[tuple[bool, bool]]:
    """A percentage, or a fraction, after "or" is more likely the answer in other words than another answer."""
    return [(x.percent, x.places == 0) for x in statement.result.numbers]


class _Search:
    def __init__(self, step: Step, evidence: Evidence, judge: Judge) -> None:
        self.step, self.evidence, self.judge, self.all = step, evidence, judge, evidence.statements
        singles = [s for s in self.all if len(s.result.numbers) == 1]
        shaped = _intervals(step, evidence, singles) if isinstance(step.value, Interval) else singles
        self.candidates = [s for s in shaped if not names_something_else(s.label, step) or s is self.all[-1]]

    def right_answer(self) -> Statement | None:
        """A right value that is also one of the numbers on the way may be just that, if the script goes on."""
        goes_on = False
        for s in reversed(self.candidates):
            if (found := self._right(s)) is None:
                goes_on |= not (s.in_prose or self._is_other(s))
                continue
            is_followed = goes_on or (bool(found.feedback) and s is not self.candidates[-1])
            is_working = self._is_other(s) and (is_followed or (bool(s.label) and self._is_a_coincidence(s)))
            if self._is_named(s) or not is_working:
                return s
        return None

    def settled(self, right: Statement) -> Statement:
        """The right answer, unless the script goes on from it to another, or offers another beside it."""
        others = [s for s in self.candidates if not (self._right(s) or restates(s.result, right.result))]
        rivals = [s for s in others if self._competes(s, right)]
        is_named, last = self._is_named(right), self.candidates[-1]
        if rivals == [last] and (uses(last, right) or (right.label not in ("", last.label) and not is_named)):
            return last
        guesses = [s for s in others if not (s.worked or s.in_prose or self.evidence.is_sound(s))]
        if rivals or (len(guesses) > MOST_GUESSES and not is_named and right is not last):
            raise Unreadable(HEDGED)
        return right

    def wrong_answers(self) -> list[Statement]:
        ends = [s for s in self.candidates if not self._is_built_on(s)]
        claims = [s for s in ends if (self._is_named(s) or s.bare) and not self._is_other(s)]
        if any(a.label.lower() == b.label.lower() and not restates(b.result, a.result) for a, b in pairwise(claims)):
            raise Unreadable(HEDGED)
        named = [s for s in claims if s.label] or [s for s in ends[-1:] if self._is_named(s)]
        unexplained = [
            s for s in self.candidates if not (self._is_other(s) or names_something_else(s.label, self.step))
        ]
        closing = [
            s for s in ends if not (s.label or s.worked) and ((s.bare and s in claims) or self._is_recognised(s))
        ]
        closing = closing or [s for s in ends if s.bare and s is self.all[-1]]
        return named[-1:] or closing[:1] or unexplained[::-1][:MOST_TRIED]

    def _is_recognised(self, s: Statement) -> bool:
        return bool((found := self.judge(s)) and (found.mistake or found.share))

    def _competes(self, s: Statement, right: Statement) -> bool:
        """As a bare number that is not on the way, as the answer again, or as a sum that gives a known wrong one."""
        if s.in_prose or self._is_built_on(s):
            return False
        if s.bare or (s.unit and s.unit == right.unit and not s.label):
            is_before = self.candidates.index(s) < self.candidates.index(right)
            return not (is_before and all(map(self.evidence.of, s.result.numbers)))
        if s.label or right.label:
            return (self._is_named(s) or s.label.lower() == right.label.lower()) and not self._is_other(s)
        numbers = s.result.numbers
        is_an_attempt = self._is_recognised(s) and all(x.places != 0 for x in numbers)
        return is_an_attempt and not (all(map(self.evidence.of, numbers)) or uses(s, right))

    def _is_a_coincidence(self, s: Statement) -> bool:
        """Whether it is a number on the way more exactly than it is the answer."""
        number, answer = s.result.numbers[0], cells(self.step.value)[0]
        gap = abs(value_of(number) - answer)
        return gap > doubt(number) and any(
            abs(each.value - value_of(number)) < gap for each in self.evidence.of(number)
        )

    def _right(self, s: Statement) -> Finding | None:
        return found if (found := self.judge(s)) and found.share == 1 else None

    def _is_named(self, s: Statement) -> bool:
        return names_it(s.label, self.step)

    def _is_other(self, s: Statement) -> bool:
        return all(self.evidence.knows(number, roughly=False) for number in s.result.numbers)

    def _is_built_on(self, s: Statement) -> bool:
        later = self.all[self.all.index(s) + 1 :] if s in self.all else []
        return any(uses(other, s) or (not other.worked and restates(other.result, s.result)) for other in later)


def _intervals(step: Step, evidence: Evidence, singles: Sequence[Statement]) -> Iterator[Statement]:
    """Limits on lines of their own are put together, if they are labelled as limits, are ours, or end the script."""
    pairs, statements = {}, evidence.statements
    for first, second in pairwise(s for s in singles if not s.in_prose):
        lower, upper = sorted((first, second), key=lambda s: value_of(s.result.numbers[0]))
        labelled = bool(LOWER.search(lower.label) and UPPER.search(upper.label))
        are_ours = all(
            any(each.step is step and not each.piece for each in evidence.near(s.result.numbers[0]))
            for s in (lower, upper)
        )
        end_it = second is statements[-1] and first.worked == second.worked and not uses(second, first)
        if labelled or are_ours or (end_it and not any(qualifiers(s.label) for s in (first, second))):
            limits = Figure(
                f"{lower.result.text} to {upper.result.text}", [*lower.result.numbers, *upper.result.numbers]
            )
            label = f"{LOWER.sub('', lower.label)} limits"
            pairs[second] = Statement(label, [limits], second.lines[-1:], in_prose=not labelled, parts=(lower, upper))
    return (pairs.get(s, s) for s in statements if s.result.is_interval or s in pairs)


def _column(step: Step, evidence: Evidence) -> list[Statement]:
    """The last lists of the right length, or else a result from each line, with blanks where the script stops short."""
    size = len(cells(step.value))

    def places(number: Typed) -> list[int]:
        return [each.cell for each in evidence.of(number) if each.step is step and not each.piece]

    def is_ours(s: Statement, after: Statement | None) -> bool:
        numbers = s.result.numbers
        if names_something_else(s.label, step) or any(map(places, numbers)):
            return not names_something_else(s.label, step)
        is_working = after and is_long and (uses(after, s) or agree(after.result.numbers[0], numbers[0]))
        return not (s.in_prose or is_working or all(evidence.knows(number, roughly=False) for number in numbers))

    lists = [
        s for s in evidence.statements if len(s.result.numbers) == size > 1 and not names_something_else(s.label, step)
    ]
    offers = [
        s
        for s in lists
        if not all(any(each.step is not step or each.piece for each in evidence.of(x)) for x in s.result.numbers)
    ]
    if any(a.label == b.label and not (a.worked or restates(b.result, a.result)) for a, b in pairwise(offers)):
        raise Unreadable(HEDGED)
    if offers or (lists := [s for s in lists if s.bare or all(map(places, s.result.numbers))]):
        return (offers or lists)[::-1][:MOST_TRIED]
    is_long = sum(len(s.result.numbers) for s in evidence.statements) > size
    results = [s for s, after in pairwise([*evidence.statements, None]) if s and is_ours(s, after)]
    written = [(number, s) for s in results for number in s.result.numbers]
    found = {cell: pair for pair in written for cell in places(pair[0])}
    if size < len(written) <= 3 * size and len(found) == size:
        written = [found[cell] for cell in range(size)]
    if not (written := written[-size:]):
        return []
    texts = [repr(x.value) if x.places is None else f"{value_of(x):.{max(x.places, 0)}f}" for x, _ in written]
    figure = Figure("; ".join([*texts, *[""] * (size - len(texts))]) + ";", [x for x, _ in written])
    return [Statement("", [figure], written[-1][1].lines[-1:], parts=tuple(dict.fromkeys(s for _, s in written)))]
