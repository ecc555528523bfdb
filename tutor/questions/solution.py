"""The worked solution to one's own data."""

from functools import cached_property
from typing import Any

from problem_bank.catalogue import TypeLabel
from solutions.blocks import Block
from solutions.formula.tree import Num, Op, Sym
from solutions.working import Working
from solutions.working.explain import displayed, explain


class Solution:
    def __init__(self, entry: TypeLabel, working: Working) -> None:
        self.type, self.title, self.summary, self._working = entry.name, entry.title, working.summary, working

    def __repr__(self) -> str:
        return f"<Solution {self.type}: {', '.join(self.values)}>"

    @cached_property
    def values(self) -> dict[str, Any]:
        """Each step's number, list, formula or conclusion. An undefined number is NaN."""
        found = {name: _plain(self._working[name]) for name in self._working.results}
        return {name: value for name, value in found.items() if value is not NotImplemented}

    @cached_property
    def blocks(self) -> list[Block]:
        return [*displayed(self._working.opening), *explain(self._working, list(self._working.steps.values()))]


def _plain(value: Any) -> Any:
    """As JSON can hold it, or NotImplemented for the likes of a fitted model."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Num | Sym | Op):
        from solutions.formula.typed import typed

        return typed(value)
    if not isinstance(value, list | tuple):
        return NotImplemented
    if set(map(type, value)) <= {int, float, str}:
        return list(value)
    items = [_plain(item) for item in value]
    return NotImplemented if any(item is NotImplemented for item in items) else items
