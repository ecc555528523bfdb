"""Do a working again as a student might have: with their own values, another rule for a step, or rounding."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal

from solutions.formula.values import Value, cells, shaped_like
from solutions.working.rules import Carry, Rule
from solutions.working.steps import Step
from solutions.working.working import Working

Rounding = Callable[[Step, int, float], float]
"""What a student carries forward, given the step, the number of its cell and the cell's value."""


@dataclass(frozen=True)
class Route:
    """One way through a working. The default is the model solution's."""

    values: Mapping[str, Value] = field(default_factory=dict)
    """Steps whose value is taken as known."""
    rules: Mapping[str, Rule] = field(default_factory=dict)
    """Steps done in another way."""

    def with_rules(self, rules: Mapping[str, Rule]) -> "Route":
        return Route(self.values, {**self.rules, **rules})

    @cached_property
    def key(self) -> object:
        """Equal for routes that give the same results."""
        values = tuple([(name, *cells(value)) for name, value in self.values.items()])
        return values, tuple(self.rules.items())


MODEL = Route()
MOST_KEPT = 500


def alternatives(working: Working, target: str, kind: Literal["mistakes", "conventions"]) -> dict[str, dict[str, Rule]]:
    """Each mistake (or convention) that can affect the target, nearest first, with the rules that it swaps in."""
    found: dict[str, dict[str, Rule]] = {}
    for step in reversed(working.leading_to([target])):
        for name, alternative in getattr(step, kind).items():
            found.setdefault(name, {})[step.name] = alternative.rule
    return found


def replay(
    working: Working,
    target: str,
    route: Route = MODEL,
    rounding: Rounding | None = None,
    *,
    rounded: frozenset[str] | None = None,
    carry: Carry | None = None,
) -> Value:
    """The target's value by this route.

    `rounding` acts on the printed steps (or only those of `rounded`) before they are used, and so not on the target,
    except on what a running column carries from row to row. `carry` decides that instead, if it is given.
    """
    if carry or rounded is not None:
        return _Replay(working, route, rounding, rounded, (target, carry) if carry else None).result(target)
    return carried_values(working, route, rounding).result(target)


def carried_values(working: Working, route: Route, rounding: Rounding | None = None) -> "_Replay":
    """By name, what a student carries forward from each step."""
    key = route.key, rounding
    known: _Replay | None = working.replays.get(key)
    if known is None:
        if len(working.replays) >= MOST_KEPT:
            working.replays.clear()
        known = working.replays[key] = _Replay(working, route, rounding)
    return known


class _Replay(dict[str, Value]):
    """The values that are carried forward along a route, each worked out when it is first needed."""

    def __init__(
        self,
        working: Working,
        route: Route,
        rounding: Rounding | None,
        rounded: frozenset[str] | None = None,
        carry: tuple[str, Carry] | None = None,
    ) -> None:
        self.steps, self.route, self.rounding, self.carry = working.steps, route, rounding, carry
        self.rounded = frozenset(() if rounding is None else self.steps if rounded is None else rounded)
        self.changed = self.rounded.union(route.values, route.rules, carry[:1] if carry else ())
        self.results = dict(route.values)

    def result(self, name: str) -> Value:
        """The step's value before it is rounded."""
        if name not in self.results:
            step = self.steps[name]
            if step.rule is None or (name not in self.changed and self.changed.isdisjoint(step.ancestors)):
                return step.value
            self.results[name] = self._work_out(step, step.rule)
        return self.results[name]

    def __missing__(self, name: str) -> Value:
        value, step = self.result(name), self.steps[name]
        if self.rounding and self._rounds(step):
            value = shaped_like(value, [self.rounding(step, i, cell) for i, cell in enumerate(cells(value))])
        self[name] = value
        return value

    def _work_out(self, step: Step, right: Rule) -> Value:
        rule = self.route.rules.get(step.name, right)
        try:
            if step.name in rule.inputs:
                self[step.name] = right.calculate(self)
            return rule.run_down(self, self._carry(step)) if rule.run_down else rule.calculate(self)
        except (ArithmeticError, ValueError, IndexError, StopIteration):  # a student's values can be anything
            return shaped_like(step.value, [math.nan] * len(cells(step.value))) if step.quantity.numeric else None
        finally:
            self.pop(step.name, None)

    def _rounds(self, step: Step) -> bool:
        return step.name in self.rounded and step.printed and step.quantity.rounded

    def _carry(self, step: Step) -> Carry:
        if self.carry and self.carry[0] == step.name:
            return self.carry[1]
        return partial(self.rounding, step) if self.rounding and self._rounds(step) else lambda row, value: value
