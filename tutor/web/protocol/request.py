"""What every handler is given: whom it serves, and a request whose fields are checked as they are taken."""

import json
from dataclasses import dataclass, field
from typing import Any, TypeVar

from problem_bank.catalogue import STYLES, Style
from solutions.errors import InputError
from tutor.progress.record import Progress
from tutor.rendering.text import printable

Json = dict[str, Any]
T = TypeVar("T")

LONGEST_TEXT = 20_000
MOST_LIVE = 8
_NARROWEST, _PAGE = 14, 33
"""Ems. `_PAGE` is the width for which equations and tables are laid out on paper."""


@dataclass
class Student:
    progress: Progress
    offered: tuple[str, ...]
    live: dict[str, Any] = field(default_factory=dict)
    """The latest drills and mocks, by id. It only saves time: any of them can be taken up again."""

    def hold(self, name: str, session: T) -> T:
        self.live.pop(name, None)
        self.live[name] = session
        if len(self.live) > MOST_LIVE:
            del self.live[next(iter(self.live))]
        return session


@dataclass(frozen=True)
class Request:
    fields: Json

    @classmethod
    def read(cls, message: str) -> "Request":
        try:
            fields = json.loads(message)
        except (ValueError, RecursionError):
            fields = None
        if not isinstance(fields, dict):
            raise InputError("A request must be a JSON object.")
        return cls(fields)

    def get(self, name: str, kind: type[T], default: T) -> T:
        value = self.fields.get(name)
        if value is None:
            return default
        if not isinstance(value, kind):
            raise InputError(f"The request's {name} is of the wrong kind.")
        return value

    def text(self, name: str, longest: int = LONGEST_TEXT) -> str:
        """Safe to print and to store. Tabs are kept, since they part a pasted table's columns."""
        if len(text := self.get(name, str, "")) > longest:
            raise InputError(f"That is too long: the limit is {longest:,} characters.")
        return "\t".join(map(printable, text.split("\t")))

    def items(self, name: str, kind: type[T]) -> list[T]:
        values: list[T] = self.get(name, list, [])
        if len(values) > 1000 or not all(isinstance(value, kind) for value in values):
            raise InputError(f"The request's {name} is of the wrong kind.")
        return values

    @property
    def style(self) -> Style | None:
        return next((style for style in STYLES if style == self.text("style")), None)

    @property
    def share(self) -> float:
        """How much of a page's width the screen has."""
        return min(max(self.get("ems", int, _PAGE), _NARROWEST), _PAGE) / _PAGE
