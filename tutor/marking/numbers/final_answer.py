"""Finding a script's final answer among its working and its remarks."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.values import Interval, cells
from solutions.working.steps import Step
from tutor.marking.numbers.arithmetic import agree, restates, uses, value_of
from tutor.marking.numbers.evidence import MOST_GUESSES, Evidence
from tutor.marking.numbers.labels import LOWER, UPPER, names_it, names_something_else
from tutor.marking.numbers.rules import Finding
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.statements import Figure, Statement

Judge = Callable[[Statement], Finding | None]
MOST_TRIED = 3
"""Where nothing says which is the answer, how many of the last results are tried as it."""


def hedged() -> Unreadable:
    return Unreadable("There is more than one final answer here. Give just the one that you mean.")


def final_answers(step: Step, evidence: Evidence, judge: Judge) -> list[Statement]:
    """The answer, or the few statements that may be it, the likeliest first. None are, if the script stops short."""
    statements = evidence.statements
    if isinstance(step.value, list):
        return _column(step, evidence)
    shaped = (
        list(_intervals(statements))
        if isinstance(step.value, Interval)
        else [s for s in statements if len(s.result.numbers) == 1]
    )

    def is_named(s: Statement) -> bool:
        return names_it(s.label, step)

    def is_other(s: Statement) -> bool:
        return all(evidence.knows(number, roughly=False) for number in s.result.numbers)

    def is_working(s: Statement) -> bool:
        """A result that a later line builds on is not offered as the answer."""
        later = statements[statements.index(s) + 1 :] if s in statements else []
        return any(uses(other, s) or (restates(other.result, s.result) and not other.offered) for other in later)

    for before, after in pairwise(shaped):
        if after.offered and not restates(after.result, before.result):
            raise hedged()
    candidates = [s for s in shaped if not names_something_else(s.label, step) or s is statements[-1]]
    rights = [s for s in candidates if (found := judge(s)) and found.share == 1]
    rights = [s for s in rights if s is candidates[-1] or is_named(s) or not is_other(s)] or [
        s for s in rights if not is_working(s) and all(map(is_other, candidates[candidates.index(s) :]))
    ]
    claims = [s for s in candidates if (is_named(s) or s.bare) and not is_working(s) and not is_other(s)]
    if rights:
        right = rights[-1]
        rivals = [s for s in candidates if s not in rights and not restates(s.result, right.result) and not is_other(s)]
        rivals = [s for s in rivals if s in claims or (not is_working(s) and _competes(s, right, judge))]
        if rivals and rivals[-1].worked and uses(rivals[-1], right):
            return rivals[-1:]
        unsound = [s for s in candidates if not (s.worked or s.in_prose or evidence.is_sound(s))]
        if rivals or (len(unsound) > MOST_GUESSES and not is_named(right) and right is not candidates[-1]):
            raise hedged()
        return [right]
    if len(claims) > 1 and not all(restates(claims[-1].result, s.result) for s in claims[:-1]):
        raise hedged()
    if named := [s for s in candidates if is_named(s) and not is_working(s)]:
        return named[-1:]
    unexplained = [s for s in candidates if not is_other(s) and not names_something_else(s.label, step)]
    return (unexplained or [s for s in candidates[-1:] if s.bare and s is statements[-1]])[::-1][:MOST_TRIED]


def _competes(statement: Statement, right: Statement, judge: Judge) -> bool:
    """Under the same label as the right answer, or as one more unlabelled sum that gives a known wrong answer."""
    if statement.in_prose or statement.label.lower() != right.label.lower():
        return False
    return bool(statement.label or ((found := judge(statement)) and found.mistake and not uses(statement, right)))


def _intervals(statements: Sequence[Statement]) -> Iterator[Statement]:
    """Limits on lines of their own are put together."""
    singles = [s for s in statements if len(s.result.numbers) == 1 and not s.in_prose]
    pairs = {}
    for first, second in pairwise(singles):
        lower, upper = sorted((first, second), key=lambda s: value_of(s.result.numbers[0]))
        labelled = bool(LOWER.search(lower.label) and UPPER.search(upper.label))
        if labelled or (second is statements[-1] and first.label == second.label and first.worked == second.worked):
            figure = Figure(
                f"{lower.result.text} to {upper.result.text}", [*lower.result.numbers, *upper.result.numbers], True
            )
            pairs[second] = Statement(
                LOWER.sub("", lower.label) + "limits",
                [figure],
                second.lines[-1:],
                in_prose=not labelled,
                parts=(lower, upper),
            )
    for statement in statements:
        if statement.result.is_interval or statement in pairs:
            yield pairs.get(statement, statement)


def _column(step: Step, evidence: Evidence) -> list[Statement]:
    """The last list of the right length, or else a result from each line, with blanks where the script stops short."""
    exact, statements = cells(step.value), evidence.statements

    def is_cell(number: Typed, index: int) -> bool:
        return any(each.step is step and not each.piece and each.cell == index for each in evidence.of(number))

    def is_ours(s: Statement) -> bool:
        own = any(is_cell(number, index) for number in s.result.numbers for index in range(len(exact)))
        return own or not (s.in_prose or all(evidence.knows(number, roughly=False) for number in s.result.numbers))

    results = [s for s in statements if is_ours(s) and not names_something_else(s.label, step)]
    lists = [s for s in results if len(s.result.numbers) == len(exact) > 1]
    if any(s.offered for s in results[1:]):
        raise hedged()
    written = [(number, s) for s in lists[-1:] or results for number in s.result.numbers]
    if len(written) > len(exact):
        written = [
            pair
            for pair, after in pairwise([*written, None])
            if pair
            and not (
                after
                and pair[1] is not after[1]
                and (uses(after[1], pair[1]) or agree(after[0], pair[0]))
                and not any(is_cell(pair[0], i) for i in range(len(exact)))
            )
        ]
    if len(written) > len(exact):
        found = [next((pair for pair in written if is_cell(pair[0], index)), None) for index in range(len(exact))]
        written = (
            [pair for pair in found if pair]
            if all(found) and len(written) <= 3 * len(exact)
            else written[-len(exact) :]
        )
    if not written:
        return []
    texts = [f"{value_of(x):.{max(x.places, 0)}f}" if x.places is not None else repr(x.value) for x, _ in written]
    figure = Figure("; ".join([*texts, *[""] * (len(exact) - len(texts))]) + ";", [x for x, _ in written])
    return [Statement("", [figure], [written[-1][1].lines[-1]], parts=tuple(dict.fromkeys(s for _, s in written)))]
