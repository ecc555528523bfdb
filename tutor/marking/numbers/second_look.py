"""A second look through a task's script for a right result, in whatever words or layout, before marks are lost."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from solutions.formula.values import Interval, cells
from solutions.working import Working
from solutions.working.band import band
from solutions.working.replay import MODEL, Route, alternatives, replay
from solutions.working.steps import Step
from tutor.marking.numbers.arithmetic import value_of
from tutor.marking.numbers.evidence import DRIFT, Evidence
from tutor.marking.numbers.milestones import Milestones
from tutor.marking.numbers.tolerance import widened
from tutor.marking.reading.numerals import Typed, distance
from tutor.marking.reading.quantities import read_quantity
from tutor.marking.reading.script import Side
from tutor.marking.reading.statements import THOUSANDS

_NUMERAL = re.compile(r"(?<![\w.^/])(?P<sign>(?<!\))-)?(?P<size>\d{0,15}\.?\d{1,15}(?:e-?\d\d?)?)(?P<per> ?%)?")
_DOWNWARDS = re.compile(r"(?i)\b(?:fall|lower\b|less|fewer|decreas|declin|reduc|drop)")
MOST_RIVALS = 1
"""Unexplained numbers of about a result's size, beside it, after it or alone. With more, finding it may be luck."""
_NEAR = 0.03
"""Another method's rounding band is worked out only if the script comes this close to its value."""


class Written(NamedTuple):
    line: int
    text: str
    number: Typed
    among_words: bool


def numerals(lines: Sequence[tuple[int, Side]]) -> list[Written]:
    """Every number in the script, in order. In "6.83 lower" it may stand for its negative too."""
    found = []
    for line, side in lines:
        among_words = bool(re.search(r"[^\W\d]", side.text))
        for match in _NUMERAL.finditer(THOUSANDS.sub(lambda x: x[0].replace(",", ""), side.text)):
            texts = [match[0], *[f"-{match[0]}"] * bool(not match["sign"] and _DOWNWARDS.search(side.text))]
            found += [Written(line, text, read_quantity(text, None), among_words) for text in texts]
    return found


def right_answer_among(written: Sequence[Written], working: Working, step: Step) -> list[Written]:
    """The step's value, by our method or an accepted one, if it is all there and could hardly be so by chance."""
    if found := _among(written, working, step, MODEL):
        return found
    given = [_on_scale(x, step) for x in written if x.number.places]
    for rules in alternatives(working, step.name, "conventions").values():
        value = replay(working, step.name, route := Route(rules=rules))
        is_about = all(any(math.isclose(x, cell, rel_tol=_NEAR) for x in given) for cell in cells(value))
        if is_about and (found := _among(written, working, step, route)):
            return found
    return []


def _among(written: Sequence[Written], working: Working, step: Step, route: Route) -> list[Written]:
    ranges, exact = band(working, step.name, route), cells(replay(working, step.name, route))
    limits = [widened(step, ranges, i) for i in range(len(ranges))]
    fitting = [[x for x in written if low <= _on_scale(x, step) <= high] for low, high in limits]
    if not all(fitting):
        return []
    if isinstance(step.value, list):
        return _in_any_order(fitting, step) or _in_step(written, fitting) or _once_for_all(written, fitting, exact)
    evidence = Evidence([], Milestones(working, step.name))
    if isinstance(step.value, Interval):
        found = [[a, b] for a, b in product(*fitting) if _are_limits(a, b, written)]
    else:
        found = [[x] for x in fitting[0] if not _is_on_the_way(x, evidence, step, exact[0])]
    if not found:
        return []
    rivals = {
        x.text
        for x in written
        if (x.number.places or (step.quantity.kind == "integer" and not x.among_words))
        and (x.line >= found[-1][0].line or not x.among_words)
        and any(distance(_on_scale(x, step), value) < 2 for value in exact)
        and x not in found[-1]
        and not evidence.knows(x.number, target=True, drift=DRIFT)
    }
    return found[-1] if len(rivals) <= MOST_RIVALS else []


def _are_limits(a: Written, b: Written, written: Sequence[Written]) -> bool:
    """One follows the other, either at once or as the result of a calculation on the same line."""
    gap = written.index(b) - written.index(a)
    return gap == 1 or (gap > 1 and a.line == b.line and bool(a.number.places and b.number.places))


def _is_on_the_way(x: Written, evidence: Evidence, step: Step, exact: float) -> bool:
    """Whether it is as well explained by an earlier number of the working, which only happens to be near."""
    others = [each for each in evidence.of(x.number) if each.step is not step and not math.isclose(each.value, exact)]
    return any(each.step.quantity.kind != "integer" or each.value == value_of(x.number) for each in others)


def _in_step(written: Sequence[Written], fitting: Sequence[Sequence[Written]]) -> list[Written]:
    """A column whose cells follow one another, or alternate with another's."""
    for stride, start in product((1, 2), range(len(written))):
        run = list(written[start::stride][: len(fitting)])
        is_telling = len(run) == len(fitting) and (len(run) > 3 or (len(run) > 1 and run[0].number.places))
        if is_telling and all(x in cell for x, cell in zip(run, fitting, strict=True)):
            return run
    return []


def _once_for_all(
    written: Sequence[Written], fitting: Sequence[Sequence[Written]], exact: list[float]
) -> list[Written]:
    """As in "both are 0.313": the rows are the same, and the line has no other decimal but a median's 0.5."""
    x = fitting[0][-1]
    decimals = {each.text.lstrip("-") for each in written if each.line == x.line and each.number.places} - {"0.5"}
    return [x] * len(exact) if decimals == {x.text.lstrip("-")} and len(set(exact)) == 1 < len(exact) else []


def _in_any_order(fitting: Sequence[Sequence[Written]], step: Step) -> list[Written]:
    """Small counts turn up anywhere, so a column of those is not looked for in this way."""
    chosen = list(_nearest(fitting, step))
    is_telling = len({x.text for x in chosen if x.number.places}) >= max(2, len(chosen) / 2)
    return chosen if is_telling else []


def _nearest(fitting: Sequence[Sequence[Written]], step: Step) -> Iterator[Written]:
    for candidates, exact in zip(fitting, cells(step.value), strict=True):
        yield min(candidates, key=lambda x: abs(_on_scale(x, step) - exact))


def _on_scale(x: Written, step: Step) -> float:
    return value_of(x.number) * (100 if step.quantity.percentage and x.number.percent else 1)
