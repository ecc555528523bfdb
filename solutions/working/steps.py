"""The pieces of a working."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from solutions.blocks import Block
from solutions.formula.tree import Expr
from solutions.formula.values import Value
from solutions.working.quantities import Quantity
from solutions.working.rules import Rule

if TYPE_CHECKING:
    from solutions.working.notation import Algebraic

Display = Block | str | Callable[[], Block | str | Sequence[Block]]
"""A block or a paragraph, or a function that makes some only when they are printed."""


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows of a table. Column steps that share them are printed side by side."""

    heading: str
    labels: Sequence[str | float]
    cell: str = "{}"
    """How a prompt names one row, as in `$t = {}$`."""
    index: str = "i"
    """The subscript in the columns' symbols. An `i` is filled in with a row's number, any other with its label."""
    across: Sequence[str] = ()
    """The column labels of a matrix, whose symbols have the subscript `{ij}`."""
    ledger: bool = False
    """A table on these rows repeats every column that led to it, however many there are."""


@dataclass(frozen=True)
class Alternative:
    """Another way to do a step: a known mistake, or a recognised convention."""

    rule: Rule
    explanation: str


@dataclass(frozen=True)
class Outcome:
    """A conclusion that a decision can reach. It is printed as "Here {when}, so {then}." """

    when: str
    then: str


@dataclass(eq=False)
class Step:
    """A named value. One with no rule is given, and is never rounded."""

    name: str
    value: Value
    quantity: Quantity
    symbol: str
    """LaTeX."""
    title: str = ""
    """What a prompt calls it, as in "the crude odds ratio"."""
    rule: Rule | None = None
    rows: Rows | None = None
    ancestors: frozenset[str] = frozenset()
    why: str = ""
    formula: str = ""
    """LaTeX to print in place of the rule's formula."""
    fractions: bool = False
    undefined: str = ""
    """What to say when being undefined is an answer in itself, as in "not reached"."""
    hidden: bool = False
    mistakes: dict[str, Alternative] = field(default_factory=dict)
    conventions: dict[str, Alternative] = field(default_factory=dict)
    routes: list[Expr] = field(default_factory=list)
    """Other formulas for the same value, by which textbooks reach it."""
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)
    lines: Callable[[], Sequence[Block]] | None = None
    """Blocks to print in place of the formula, substitution and result."""
    extras: list[Display] = field(default_factory=list)
    algebraic: "Algebraic | None" = None
    """For a step whose value is a formula."""

    @property
    def printed(self) -> bool:
        return self.rule is not None and not self.hidden
