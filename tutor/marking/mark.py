"""The result of marking one answer."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["correct", "follow-through", "partial", "incorrect", "unreadable"]


@dataclass(frozen=True)
class Mark:
    """A verdict with its score. `feedback` is marked-up text that never gives the answer away."""

    verdict: Verdict
    score: float
    out_of: float
    feedback: str = ""
    mistake: str | None = None
    """The name of the recognised mistake, if there is one."""
    read_as: str = ""
    """How a formula, or arithmetic, was read."""
    position: int | None = None
    """Where in the text an unreadable answer went wrong."""
    too_coarse: bool = False
    """Right, but given to fewer places than asked."""
    bad_line: int | None = None
    """The first line of working that went wrong, counted from 1."""
    stages: tuple[str, ...] = ()
    """The titles of the stages that earned method marks."""
    unfinished: bool = False
    """The working stops before it gives a final answer."""
    settled: tuple[str, ...] = ()
    """A task's results that have earned their marks, as lines that a second try can start from."""
    bad_cell: int | None = None
    """The first wrong entry of a table, counted from 1 along its rows."""

    @classmethod
    def awarded(cls, score: float, out_of: float, feedback: str) -> "Mark":
        """A mark that a person gave."""
        return cls("correct" if score == out_of else "partial" if score else "incorrect", score, out_of, feedback)

    @property
    def full(self) -> bool:
        return self.verdict in ("correct", "follow-through")
