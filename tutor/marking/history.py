"""A student's earlier answers, as routes through the working for later ones to follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from solutions.formula.values import Value
from solutions.working import Working
from solutions.working.replay import Route
from solutions.working.rules import Rule
from tutor.marking.mark import Mark


@dataclass(frozen=True)
class Answered:
    """What can be carried forward from an answer. Cells that may not be followed through hold the right value."""

    value: Value
    right: bool
    leeway: list[float] = field(default_factory=list)
    rules: Mapping[str, Rule] = field(default_factory=dict)
    """The mistake or convention that explains it."""


Marked = tuple[Mark, Answered | None]
"""A mark, and what later parts may carry forward."""


class History:
    """The earlier answers that bear on one step."""

    def __init__(self, working: Working, target: str, answers: Mapping[str, Answered]) -> None:
        ancestors = working.steps[target].ancestors if target in working.steps else frozenset()
        self.answers = {name: answer for name, answer in answers.items() if name in ancestors}
        self.right = {name: answer.value for name, answer in self.answers.items() if answer.right}
        self.wrong = [name for name, answer in self.answers.items() if not answer.right]
        self.leeway = {name: answer.leeway for name, answer in self.answers.items() if answer.leeway}
        mistaken = (answer.rules for answer in answers.values() if not answer.right)
        self._carried = {name: rule for rules in mistaken for name, rule in rules.items() if name in ancestors}

    def right_route(self) -> Route | None:
        """From the student's right answers, as they rounded them."""
        return Route(self.right) if self.right else None

    def own_route(self) -> Route | None:
        """From all their answers, if any was wrong. A mistake already paid for is made again where it matters."""
        if not self.wrong and not self._carried:
            return None
        return Route({name: answer.value for name, answer in self.answers.items()}, self._carried)

    def wrong_routes(self) -> list[Route]:
        """Every way of using some of their wrong answers, since they may have been shown the right value of others."""
        right = self.right
        routes = [Route(rules=self._carried), Route(right, self._carried)] if self._carried else []
        for chosen in _subsets(self.wrong):
            values = {name: self.answers[name].value for name in chosen}
            routes += [Route({**right, **values}), Route(values)] if right else [Route(values)]
        own = self.own_route()
        return [own, *(route for route in routes if route != own)] if own else []


def _subsets(names: Sequence[str]) -> list[tuple[str, ...]]:
    sizes = range(len(names), 0, -1) if len(names) <= 4 else (len(names), len(names) - 1, 1)
    return [chosen for size in sizes for chosen in combinations(names, size)]
