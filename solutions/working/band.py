"""The range of results that careful rounding can reach, by our steps or by a textbook's."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

from solutions.formula.calculate import calculate as calculated
from solutions.formula.tree import Op, names
from solutions.formula.values import Value, cells, shaped_like
from solutions.working.pieces import pieces, spread
from solutions.working.quantities import magnitude, round_half_up
from solutions.working.replay import MODEL, MOST_KEPT, Route, replay
from solutions.working.rounding import FEWEST_PLACES, careful, habitual_results
from solutions.working.rules import Rule
from solutions.working.steps import Step
from solutions.working.working import Working

Range = tuple[float, float]
Leeway = Mapping[str, Sequence[float]]
Pushes = Mapping[tuple[str, int], int]
"""For a step's cell, 1 to round it as far up as it can go, or -1 as far down."""

MOST_CELLS = 400
"""Beyond this many intermediate numbers nobody is working by hand, and only one precision throughout is tried."""


def band(working: Working, target: str, route: Route = MODEL, leeway: Leeway | None = None) -> list[Range]:
    """For each number of the target, the range reached when each number on the way is kept or carefully rounded.

    `leeway` says how far each number of a step in `route.values` may lie from the value given there. Every
    intermediate number is pushed down and up alone, to see which way it moves each result; then all are pushed
    together towards each extreme.
    """
    key = "band", target, route.key, tuple((name, *spare) for name, spare in (leeway or {}).items())
    if key not in working.replays:
        if len(working.replays) >= MOST_KEPT:
            working.replays.clear()
        working.replays[key] = _Band(working, target, route, leeway or {}).ranges()
    return list(working.replays[key])


class _Band:
    def __init__(self, working: Working, target: str, route: Route, leeway: Leeway) -> None:
        self.working, self.target, self.route, self.leeway = working, target, route, leeway
        self.steps = [step for step in working.leading_to([target]) if step.printed and step.quantity.rounded]
        self.is_rounded = working.steps[target].quantity.rounded
        self._spreads: dict[object, tuple[Value, Value]] = {}

    def ranges(self) -> list[Range]:
        centre = cells(replay(self.working, self.target, self.route))
        quantity = self.working.steps[self.target].quantity
        if not quantity.rounded and quantity.kind != "integer":  # an observed time can jump, but takes no value between
            return [(number, number) for number in centre]
        reached = [centre, *map(cells, habitual_results(self.working, self.target, self.route))]
        places = [
            (step.name, cell)
            for step in self.steps
            if step.name != self.target or (step.rule and step.rule.run_down)
            for cell in range(len(cells(step.value)))
        ]
        if len(places) <= MOST_CELLS:
            effects = [(self._pushed({place: -1}), self._pushed({place: 1})) for place in places]
            plans = {
                (side, *(_direction(down[i] * side, middle * side, up[i] * side) for down, up in effects))
                for i, middle in enumerate(centre)
                for side in (-1, 1)
            }
            for side, *plan in plans:
                last = {(self.target, cell): side for cell in range(len(centre))}
                reached.append(self._pushed(last | dict(zip(places, plan, strict=True))))
            reached += [result for pair in effects for result in pair]
        columns = ([x for x in column if x == x] for column in zip(*reached, strict=False))
        return [(min(column, default=math.nan), max(column, default=math.nan)) for column in columns]

    def _pushed(self, pushes: Pushes) -> list[float]:
        def rounding(step: Step, cell: int, value: float) -> float:
            if not (direction := pushes.get((step.name, cell))):
                return value
            spare = self.leeway[step.name][cell] if step.name in self.leeway else 0
            return _extremes(value + direction * spare, step.quantity.log_scale, self.is_rounded)[direction > 0]

        moved = frozenset(name for name, _ in pushes)
        rules = {step.name: rule for step in self.steps if step.name in moved and (rule := self._inside(step, pushes))}
        return cells(replay(self.working, self.target, self.route.with_rules(rules), rounding, rounded=moved))

    def _inside(self, step: Step, pushes: Pushes) -> Rule | None:
        """The step's rule with its pieces rounded, so as to push each cell its own way."""
        rule = self.route.rules.get(step.name, step.rule)
        formula = rule.formula if rule and not rule.run_down and not step.lines else None
        if not (rule and isinstance(formula, Op) and (pieces(formula) or formula.name == "exp" or step.routes)):
            return None

        def calculate(values: Mapping[str, Value]) -> Value:
            plain = rule.calculate(values)
            if rule.inputs != names(formula) and plain != calculated(formula, values):
                return plain  # it has left its printed formula, to follow the student's own
            used = (name for each in (formula, *step.routes) for name in names(each))
            key = step.name, *(cell for name in used for cell in cells(values[name]))
            if key not in self._spreads:
                others = step.routes * (rule is step.rule and not self.route.values and not self.route.rules)
                self._spreads[key] = spread(formula, others, values, partial(_inner_extremes, step.name == self.target))
            options = zip(cells(plain), *map(cells, self._spreads[key]), strict=False)
            return shaped_like(
                plain, [(x, high, low)[pushes.get((step.name, i), 0)] for i, (x, low, high) in enumerate(options)]
            )

        return Rule(rule.inputs, calculate)


def _direction(down: float, middle: float, up: float) -> int:
    """Which push raises the result.

    Where only one has any effect and it lowers the result, the other is taken: it may have an effect once the
    numbers before it have moved.
    """
    return 1 if up > down else -1 if down > up else int(up > middle)


@lru_cache(maxsize=8192)
def _extremes(value: float, log_scale: bool, hundreds: bool) -> Range:
    """The lowest and highest that careful rounding, or none, can make of a printed value.

    Only with `hundreds` may a number in the hundreds lose its decimals, since it may be about to be rounded up.
    """
    if not value or not math.isfinite(value):
        return value, value
    size = magnitude(value)
    options = [value, *(careful(value, places, log_scale) for places in range(FEWEST_PLACES, max(5, 4 - size) + 1))]
    options += [round_half_up(value, 2 - size)] * (size == 1 or (size > 1 and hundreds))  # to three figures
    return min(options), max(options)


@lru_cache(maxsize=8192)
def _inner_extremes(is_asked: bool, value: float, figures: int) -> Range:
    """The same for a piece of a formula, which keeps two figures at least if the formula gives the answer itself."""
    if not math.isfinite(value) or value == round(value):
        return value, value
    size = magnitude(value)
    fewest = max(min(FEWEST_PLACES, 2 - size), max(figures, 1 + is_asked) - 1 - size)
    options = [value, *(careful(value, places, False) for places in range(fewest, fewest + 3))]
    return min(options), max(options)
