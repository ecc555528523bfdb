"""Which style of question a student has reached in a type: steps until it is mastered, and then exam."""

from dataclasses import dataclass, replace

from problem_bank.catalogue import Style
from tutor.progress.memory import FADING

MASTERED_FROM = 0.8
POOR_BELOW = 0.5
SLIPS_TO_GO_BACK = 2


@dataclass(frozen=True)
class Standing:
    """A row of the table `styles`. The gap between the two thresholds keeps a middling student where they are."""

    item: str
    style: Style = "steps"
    earned: float = 0
    weight: float = 0
    """With `earned`, a mean of the shares of whole questions, in which earlier ones fade."""
    slips: int = 0
    """How many poor questions there have been in a row."""
    moved: bool = False
    """Whether the latest question changed the style."""

    def after(self, share: float) -> "Standing":
        """After a whole question, of whose marks this share was earned without help."""
        earned, weight = share + FADING * self.earned, 1 + FADING * self.weight
        slips = self.slips + 1 if share < POOR_BELOW else 0
        style = self.style
        if round(min(share, earned / weight), 6) >= MASTERED_FROM:
            style = "exam"
        elif slips >= SLIPS_TO_GO_BACK:
            style = "steps"
        return replace(self, style=style, earned=earned, weight=weight, slips=slips, moved=style != self.style)
