"""Records of single lives: when each came under observation, when it left, and whether it left by dying."""

from dataclasses import replace

from solutions.errors import DataError
from solutions.survival.sample import EVENT
from solutions.working import Field, Rows, Working

ENTRY = Field(
    "entry",
    "non-negative",
    "the age at which each life came under observation",
    "column",
    optional=True,
    synonyms=("start", "entry age", "age at entry", "entered", "a"),
)
EXIT = Field(
    "exit",
    "non-negative",
    "the age at which observation of each life ended",
    "column",
    synonyms=("end", "stop", "exit age", "age at exit", "left", "time"),
)
DIED = replace(EVENT, about="1 if the life died at exit, and 0 if not")


def lives(w: Working) -> Rows:
    """Check the records, and add `entered`: the entries, which are all 0 if none is given."""
    entries = w["entry"] or [0] * len(w["exit"])
    for row, (entry, end) in enumerate(zip(entries, w["exit"], strict=True)):
        if end < entry:
            raise DataError("exit", f"{end:g} is before this life's entry at {entry:g}", row)
    rows = Rows("Life", range(1, len(entries) + 1), "life {}")
    w.given(rows, exit="t_i", event=r"\delta_i")
    w.constant("entered", entries, "a_i", rows)
    return rows
