"""How a part's marks are shared among the stages of its working. Keys print the division that the marker uses."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from solutions.formula.tree import walk
from solutions.working.steps import Step
from tutor.questions import Part

HALF = 0.5


@dataclass(frozen=True)
class Stage:
    steps: Sequence[Step]
    """Those that it covers. There are none in the stage for setting up a part of one step."""
    marks: float

    @property
    def title(self) -> str:
        return self.steps[-1].title if self.steps else "the method"

    def covers(self, names: Collection[str]) -> bool:
        return any(step.name in names for step in self.steps)


def stages_of(part: Part) -> list[Stage]:
    """In half marks, with the answer last. Where there are too few to go round, neighbouring steps share a stage."""
    last, halves = part.working.steps[part.id], int(part.marks / HALF)
    if halves < 2:
        return [Stage([last], part.marks)]
    earlier = [s for s in part.steps if s is not last and s.printed and (s.quantity.numeric or s.algebraic)]
    count = min(len(earlier), halves - 1)
    groups = [earlier[i * len(earlier) // count : (i + 1) * len(earlier) // count] for i in range(count)] or [[]]
    groups.append([last])
    each, spare = divmod(halves, len(groups))
    heaviest = sorted(range(len(groups)), key=lambda i: (_effort(groups[i]), i), reverse=True)[:spare]
    marks = [HALF * (each + (i in heaviest)) for i in range(len(groups) - 1)]
    return [Stage(*stage) for stage in zip(groups, [*marks, part.marks - sum(marks)], strict=True)]


def _effort(steps: Sequence[Step]) -> int:
    return sum(len(list(walk(step.rule.formula))) if step.rule and step.rule.formula else 5 for step in steps)
