"""What a platform will not mark as the tutor does, gathered for the lecturer."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from tutor.questions import CONCEPT, Part, Question


@dataclass
class Limits:
    """Under each heading, the things listed on each line."""

    found: dict[str, dict[str, list[str]]] = field(default_factory=dict)

    def add(self, heading: str, line: str, item: str) -> None:
        items = self.found.setdefault(heading, {}).setdefault(line, [])
        if item not in items:
            items.append(item)

    def unmarked(self, heading: str, q: Question, part: Part) -> None:
        if q.type == CONCEPT:
            self.add(heading, f"written cards on {q.topic}", str(q.code).partition(":")[2])
        else:
            self.add(heading, q.type, f"{part.id} ({part.takes.noun})")

    def let_in(self, q: Question, part: Part, mistakes: Iterable[str]) -> None:
        heading = "These known mistakes fall inside an accepted range, so they will earn full marks"
        for name in mistakes:
            self.add(heading, str(q.code), f"{name.replace('_', ' ')} in ({part.label})")

    def update(self, other: "Limits") -> None:
        for heading, lines in other.found.items():
            self.found.setdefault(heading, {}).update(lines)

    def lines(self) -> list[str]:
        result = []
        for heading, lines in self.found.items():
            result += ["", f"{heading}:", *(f"  {line}: {', '.join(items)}" for line, items in lines.items())]
        return result
