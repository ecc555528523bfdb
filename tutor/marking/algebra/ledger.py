"""What has been found in a script."""

from dataclasses import dataclass, field

from solutions.formula.build import ONE, ZERO
from solutions.formula.tree import Expr, substitute
from solutions.working.steps import Step
from tutor.marking.algebra.sides import Side
from tutor.marking.algebra.values import algebra_of


@dataclass(frozen=True)
class Slip:
    side: Side
    before: Side | None
    step: Step | None
    """The step that it misstates, if it is not just unequal to the side before."""


@dataclass
class Ledger:
    """The target is the step that the part asks for."""

    slips: list[Slip] = field(default_factory=list)
    skipped: list[Side] = field(default_factory=list)
    """Sides that could not be read."""
    reached: set[str] = field(default_factory=set)
    """The steps that are stated in symbols, rightly or as they follow from a slip."""

    answers: list[Side] = field(default_factory=list)
    """Whatever in symbols is said to be the target, right or wrong."""
    offered: list[Side] = field(default_factory=list)
    """Sides that could be meant as the answer, but that cannot be checked or have no label."""
    ends: list[Side] = field(default_factory=list)
    """The last side of each chain."""
    last: list[Side] = field(default_factory=list)
    """The sides of the latest statement."""
    has_formulas: bool = False

    forms: list[Expr] = field(default_factory=list)
    """True forms of the target."""
    equations: list[tuple[Expr, Expr]] = field(default_factory=list)
    """True at the solution for an unknown."""
    identities: list[tuple[Expr | None, Expr]] = field(default_factory=list)
    """Other truths. One with no left side is said in words to be a derivative."""
    sets_up: bool = False
    """The student names a random variable of their own, and gives its variance."""
    verifies: bool = False
    """A step is worked out at the solution, and shown to be zero there."""

    @property
    def slipped(self) -> set[str]:
        return {slip.step.name for slip in self.slips if slip.step}


def without_constants(side: Side, step: Step) -> Expr:
    """With the value that changes nothing put for an arbitrary constant."""
    nothing = ONE if algebra_of(step).up_to == "factor" else ZERO
    return substitute(side.tree, dict.fromkeys(side.free, nothing))
