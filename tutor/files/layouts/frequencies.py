"""Telling a column of frequencies from a measurement, and repeating rows for a method that takes no frequencies."""

import math
from collections import Counter
from functools import partial
from itertools import pairwise
from typing import Literal

from solutions.errors import InputError
from solutions.fields import MAX_ROWS
from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.frame import (
    Frame,
    filled,
    holds_codes,
    holds_counts,
    holds_numbers,
    is_counter,
    tell_rows_apart,
)
from tutor.files.reading.field_cells import FieldCells
from tutor.files.reading.numbers import rough_numbers

MOST_TABULATED = 5000
_ROW_NAMES = words.words("rownames rowname row index obs x n no nr v1 unnamed0") | {""}


def frequency(frame: Frame, *, factors: int = 0) -> FieldCells | None:
    """Claim the column that says how many subjects each row stands for. One that only might do stops the command.

    Beside a whole grid of exactly so many `factors`, a heading such as `x` is enough.
    """
    if "count" in frame.found or "count" in frame.typed:
        return frame.take("count")
    of_people = any(is_counter(column) and heading_key(column.heading) not in _ROW_NAMES for column in frame.free)
    verdicts = {c: _is_frequency(frame, c, of_people, factors) for c in frame.variables if holds_numbers(c)}
    if sure := frame.one_of("count", [column for column, verdict in verdicts.items() if verdict == "yes"]):
        said = f"Each row stands for as many subjects as {sure.name} says."
        frame.notes.append(f"{said} If not, use --ignore {sure.option}.")
        return frame.claim("count", sure)
    for column in [column for column, verdict in verdicts.items() if verdict == "perhaps"]:
        if not holds_counts(column):
            raise frame.doubt(column, "may hold weights, and only whole frequencies can be used", "Give frequencies")
        remedy = f"If it says how many subjects each row stands for, use --column count={column.option}"
        raise frame.doubt(column, "may hold frequencies", remedy)
    return None


def _is_frequency(frame: Frame, column: FieldCells, of_people: bool, factors: int) -> Literal["yes", "perhaps", "no"]:
    """A table that names each row's person is seldom one of frequencies, and one that is nearly a grid often is."""
    whole, headed = holds_counts(column), partial(words.is_one_of, column.heading)
    is_n = heading_key(column.heading) == "n"
    if whole and _numbers_rows(column):
        return "no"
    if headed(words.FREQUENCY) and (whole or 2 * sum(x % 1 == 0 for x in rough_numbers(column.cells)) > frame.size):
        is_measured = len(set(column.cells)) == frame.size > 15 and not _is_grid(frame, column)
        return "perhaps" if is_measured or (of_people and not headed(words.words("freq"))) else "yes"
    if headed(words.STATISTICAL_WEIGHT | {"freq"}) and not filled(column) <= {"0", "1"}:
        return "yes" if whole and not frame.names.spread and _fills(frame, column, 1) else "perhaps"
    if of_people:
        return "no"
    if headed(words.MAYBE_FREQUENCY) and whole:
        if _fills(frame, column, 4):
            return "yes" if is_n or not frame.names.spread or _is_grid(frame, column) else "perhaps"
        return "perhaps" if is_n and "0" not in column.cells else "no"
    if whole and not frame.names.time and _is_grid(frame, column):
        is_bare = len(_others(frame, column)) == factors and headed(words.words("x y f value"))
        return "yes" if is_bare or headed(words.WEIGHT) else "perhaps"
    if whole and not holds_codes(column) and _is_tabulated(frame, column):
        return "perhaps"
    return "perhaps" if headed(words.WEIGHT) and not _is_weighed(frame, column) else "no"


def _numbers_rows(column: FieldCells) -> bool:
    """Does it count up, perhaps from 1 again in each group, or lead the table with a different number in every row?"""
    values = rough_numbers(column.cells[:1000])
    steps = [after == before + 1 for before, after in pairwise(values) if after != 1]
    is_name = (
        column.number == 1 and len(set(values)) == len(values) > 8 and words.is_one_of(column.heading, words.PEOPLE)
    )
    return is_name or (len(steps) > max(2, 0.6 * len(values)) and all(steps))


def _others(frame: Frame, column: FieldCells) -> list[FieldCells]:
    return [other for other in frame.columns if other is not column and any(other.cells) and not is_counter(other)]


def _fills(frame: Frame, column: FieldCells, slack: float) -> bool:
    """Are the other columns those of a table of counts: no two rows alike, and not too many combinations absent?"""
    others = _others(frame, column)
    combinations = math.prod(len(set(other.cells)) for other in others)
    return combinations <= slack * frame.size and tell_rows_apart(others)


def _is_grid(frame: Frame, column: FieldCells) -> bool:
    if frame.size > MOST_TABULATED or len(set(column.cells)) < 3:
        return False
    return sum(len(set(other.cells)) > 1 for other in _others(frame, column)) > 1 and _fills(frame, column, 1.35)


def _is_tabulated(frame: Frame, column: FieldCells) -> bool:
    """Are no two rows alike in the other columns, although among subjects several pairs would be by chance?"""
    if not 1 < frame.size <= MOST_TABULATED or not tell_rows_apart(others := _others(frame, column)):
        return False
    pairs = math.comb(frame.size, 2)
    chances = (sum(math.comb(n, 2) for n in Counter(other.cells).values()) / pairs for other in others)
    return pairs * math.prod(chances) > 4


def _is_weighed(frame: Frame, column: FieldCells) -> bool:
    """Body weights have a unit, or lie well above 0 and within a few times each other, or stand among covariates."""
    values = [value for value in rough_numbers(column.cells) if value == value] or [0]
    if "(" in column.heading or (min(values) >= 15 and max(values) <= 8 * min(values)):
        return True
    if not holds_counts(column):
        return bool(frame.names.spread)
    return min(values) > 2 and not _fills(frame, column, 4)


def repeat_rows(frame: Frame) -> None:
    """Use up the frequencies by giving every subject a row."""
    frame.complete("count")
    column = frame.found.pop("count")[0]
    counts = frame.numbers(column)
    if not 0 < sum(counts) <= MAX_ROWS:
        raise InputError(f"{column.where} adds up to {sum(counts):,.0f} subjects. This type takes 1 to {MAX_ROWS:,}.")
    frame.keep([row for row, count in enumerate(counts) for _ in range(int(count))])
