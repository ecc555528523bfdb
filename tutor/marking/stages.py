"""How a part's marks are shared among the stages of its working. Keys print the division that the marker uses."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

from solutions.formula.tree import walk
from solutions.formula.values import cells
from solutions.working.display import listed
from solutions.working.steps import Step
from tutor.questions import Part
from tutor.questions.marks import in_marks, shared_out

HALF = 0.5
LONG = 6
"""In a part of so many marks, a stage that fills more of a table gets more of them."""


@dataclass(frozen=True)
class Stage:
    steps: Sequence[Step]
    """Those that it covers. There are none in the stage for setting up a part of one step."""
    marks: float
    begun: bool = False
    """It has been earned only in part."""
    followed: bool = False
    """It has been earned by following soundly from a slip."""

    @property
    def title(self) -> str:
        titles = [step.title for step in self.steps]
        title = listed(titles) if len(titles) < 3 else f"the steps up to {titles[-1]}"
        return "a start on " * self.begun + (title or "the method")

    def covers(self, names: Collection[str]) -> bool:
        return any(step.name in names for step in self.steps)


def stages_of(part: Part) -> list[Stage]:
    """In half marks, with the answer last and worth a third or more.

    Counts that follow one another share a stage, and so do other neighbours where there are too few marks to go round.
    """
    last, halves = part.working.steps[part.id], int(part.marks / HALF)
    if halves < 2:
        return [Stage([last], part.marks)]
    earlier = [s for s in part.steps if s is not last and s.printed and (s.quantity.numeric or s.algebraic)]
    runs = [list(run) for _, run in groupby(earlier, lambda step: step.quantity.kind == "integer" or step)]
    spare = halves - math.ceil(halves / min(max(len(runs), 1) + 1, 3))
    count = min(len(runs), spare)
    cuts = [runs[i * len(runs) // count : (i + 1) * len(runs) // count] for i in range(count)]
    groups = [[step for run in cut for step in run] for cut in cuts] or [[]]
    if part.marks >= LONG:
        sizes = [math.sqrt(sum(len(cells(step.value)) for step in group) or 1) for group in groups]
        shares = [HALF * share for share in shared_out(spare, sizes)]
        return [*map(Stage, groups, shares), Stage([last], part.marks - HALF * spare)]
    each, left = divmod(spare, len(groups))
    heaviest = sorted(range(len(groups)), key=lambda i: (_effort(groups[i]), i), reverse=True)[:left]
    stages = [Stage(group, HALF * (each + (i in heaviest))) for i, group in enumerate(groups)]
    return [*stages, Stage([last], part.marks - HALF * spare)]


def in_halves(score: float, marks: float) -> float:
    """A score short of full, to the nearest half mark that is neither nothing nor everything."""
    return min(max(math.floor(score / HALF + 0.5) * HALF, HALF), marks - HALF) if marks > HALF else score


def earnings(stages: Sequence[Stage]) -> str:
    """A sentence on the stages that were earned, if any were."""
    right = [f"{stage.title} ({in_marks(stage.marks)})" for stage in stages if not stage.followed]
    followed = sum(stage.marks for stage in stages if stage.followed)
    earned = right + [f"carrying on soundly ({in_marks(followed)})"] * bool(followed)
    return f"You earn marks for {listed(earned)}." * bool(earned)


def _effort(steps: Sequence[Step]) -> int:
    return sum(len(list(walk(step.rule.formula))) if step.rule and step.rule.formula else 5 for step in steps)
