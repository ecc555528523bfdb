"""Rows that are not data: units, remarks, totals and pooled results."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from solutions.errors import InputError
from solutions.fields import forms_of
from tutor.files.cells import looks_numeric, numbered, quoted
from tutor.files.header import width
from tutor.files.layouts.words import MEAN, STATISTICS, is_one_of, is_pooled, is_total, may_be_total
from tutor.files.reading.dates import possible_dates
from tutor.files.reading.field_cells import Reading
from tutor.files.reading.names import Names
from tutor.files.table_reader import FileTable

MOST_SEARCHED = 1000
"""A table with more rows than this is a list of subjects, with a total at its foot if anywhere."""
MOST_LABELS = 12
"""The label of a total is looked for in so many columns."""
MOST_QUOTED = 5
_UNIT = re.compile(r"\(.*\)|\[.*\]|(?:hour|day|week|month|year)s", re.IGNORECASE)
_FIGURE = re.compile(r"([0-9]{1,15}(?:\.[0-9]+)?)(?:\s*/\s*[0-9]+|\s*\(.*\))?")


def without_skipped_rows(table: FileTable, reading: Reading, notes: list[str]) -> FileTable:
    for option, numbers in (("--skip-rows", reading.skip_rows), ("--keep-rows", reading.keep_rows)):
        if numbers and (absent := set(numbers) - set(table.row_numbers)):
            raise InputError(f"{option}: {table.name} has no data in row {min(absent)}.")
    if not (skipped := set(reading.skip_rows)):
        return table
    notes.append(f"Left out {numbered(skipped)}, as asked.")
    return _without(table, [i for i, number in enumerate(table.row_numbers) if number in skipped])


def without_extra_rows(names: Names, table: FileTable, reading: Reading, notes: list[str]) -> FileTable:
    rows, extra = table.rows, []
    if len(rows) > 1 and _holds_units(rows[0]) and any(map(looks_numeric, rows[1])):
        extra.append(0)
    end = len(rows)
    while end > 1 and _is_footer(table, end - 1):
        extra.append(end := end - 1)
    if end <= MOST_SEARCHED:
        extra += _totals(names, table, [i for i in range(end) if i not in extra], reading)
    if names.samples:  # a spreadsheet's summaries, below its lists
        extra += [i for i in range(2, end) if len(rows[i]) > 2 and is_one_of(rows[i][0], STATISTICS) and not rows[0][0]]
    extra = sorted(i for i in set(extra) if table.row_numbers[i] not in reading.keep_rows)
    for i in extra[:MOST_QUOTED]:
        number = table.row_numbers[i]
        otherwise = f" If it is, use --keep-rows {number}." * any(map(looks_numeric, rows[i]))
        notes.append(f"Skipped row {number} ({quoted(_first(rows[i]))}), which is not data.{otherwise}")
    if others := extra[MOST_QUOTED:]:
        notes.append(f"Skipped {numbered(table.row_numbers[i] for i in others)} likewise.")
    return _without(table, extra)


def _without(table: FileTable, rows: Sequence[int]) -> FileTable:
    if not (gone := set(rows)):
        return table
    kept = [i for i in range(len(table.rows)) if i not in gone]
    return replace(table, rows=[table.rows[i] for i in kept], row_numbers=[table.row_numbers[i] for i in kept])


def _first(cells: Sequence[str]) -> str:
    return next(filter(None, cells), "")


def _holds_units(cells: Sequence[str]) -> bool:
    return any(cells) and all(_UNIT.fullmatch(cell) for cell in cells if cell)


def _is_footer(table: FileTable, row: int) -> bool:
    """Is this last row a row of totals, or a remark?"""
    cells, first = table.rows[row], _first(table.rows[row])
    if not first or any(first in above for above in table.rows[max(row - 49, 0) : row]) or possible_dates(first):
        return False
    if any(map(looks_numeric, cells)) or first[0].isdigit():
        return is_total(first)
    is_prose, apart = len(first.split()) > 2 or ":" in first, table.row_numbers[row] > table.row_numbers[row - 1] + 1
    return is_total(first) or (apart and " " in first) or (is_prose and width(cells) == 1)


def _totals(names: Names, table: FileTable, rows: list[int], reading: Reading) -> list[int]:
    """A label alone is believed only where the figures cannot be checked, as a pooled estimate's cannot."""
    labels = _labelled(table, rows)
    found, is_summary = [], not names.subjects
    has_means = bool(names.samples) and any(is_one_of(heading, MEAN) for heading in table.header)
    may_pool = has_means or bool(forms_of(names.cells))

    def is_summed(row: int) -> bool:
        label = labels[row]
        others = [i for i in rows if i not in labels or (labels[i] != label and not is_total(labels[i]))]
        if (overall := _adds_up(table, row, others)) or (may_pool and overall is None and is_pooled(label)):
            return True
        previous = max((i for i in labels if i < row), default=-1)
        cells = enumerate(table.rows[row][:MOST_LABELS])
        alike = ([i for i in others if table.rows[i][j] == cell] for j, cell in cells if cell)
        return any(_adds_up(table, row, parts) for parts in ([i for i in rows if previous < i < row], *alike))

    for label in dict.fromkeys(labels.values()):
        own = [i for i, text in labels.items() if text == label and table.row_numbers[i] not in reading.keep_rows]
        if len(own) > 2:  # a group of that name, unless all of its rows are sums: a few will be by chance
            summed = list(takewhile(is_summed, own))
            if is_total(label) and 1 < len(summed) < len(own):
                raise _not_a_sum(table, own[len(summed)], label)
            found += own if summed == own else []
            continue
        for row in own:
            is_claimed = is_total(label) and is_summary and any(map(looks_numeric, table.rows[row]))
            if is_summed(row) or (is_claimed and all(i in labels for i in rows if i > row)):
                found.append(row)
            elif is_claimed:
                raise _not_a_sum(table, row, label)
    last = rows[-1] if rows else 0
    unlabelled = len(rows) > 3 and last not in labels and table.row_numbers[last] not in reading.keep_rows
    if is_summary and unlabelled and _adds_up(table, last, rows[:-1], every=True):
        raise _doubt(table, last, "its figures are the sums of those above")
    return found


def _labelled(table: FileTable, rows: list[int]) -> dict[int, str]:
    """The rows whose label may be a total's, or that carry on below one with their first cell empty."""
    labels: dict[int, str] = {}
    for before, row in pairwise([-1, *rows]):
        cells, above = table.rows[row], labels.get(before, "")
        carried = above if above and not cells[0] and above == _above(table, row) else ""
        if label := next((cell for cell in cells[:MOST_LABELS] if cell[:1].isalpha() and may_be_total(cell)), carried):
            labels[row] = label
    return labels


def _above(table: FileTable, row: int) -> str:
    return next((table.rows[i][0] for i in range(row - 1, -1, -1) if table.rows[i][0]), "")


def _adds_up(table: FileTable, row: int, parts: Sequence[int], *, every: bool = False) -> bool | None:
    """Are the row's figures the sums of the parts', in two columns at least? None if it has no two counts to check.

    With `every`, each of its other figures must lie among the parts', as an overall rate does.
    """
    sums, others, counts = 0, [], 0
    for j, cell in enumerate(table.rows[row]):
        found = [_FIGURE.fullmatch(text.replace(",", "")) for text in (cell, *(table.rows[i][j] for i in parts))]
        if len(found) > 1 and all(found) and not (j == 0 and _counts_rows(table, [*parts, row])):
            whole, *each = (float(match[1]) for match in found if match)
            counts += whole.is_integer()
            if whole > 1 and math.isclose(whole, math.fsum(each)):
                sums += 1
            else:
                others.append(min(each) < whole < max(each))
    alone = sum(map(looks_numeric, table.rows[row])) == 1 and not every
    if len(parts) > 1 and sums > 1 - alone:
        return not every or (all(others) and len(others) < sums)
    return False if counts > 1 else None


def _counts_rows(table: FileTable, rows: Sequence[int]) -> bool:
    return [table.rows[i][0] for i in rows] == [str(n) for n in range(1, len(rows) + 1)]


def _not_a_sum(table: FileTable, row: int, label: str) -> InputError:
    return _doubt(table, row, f"{quoted(label)} looks like a total, but is not the sum of other rows")


def _doubt(table: FileTable, row: int, cause: str) -> InputError:
    number = table.row_numbers[row]
    remedy = f"If it is a total, use --skip-rows {number}. If it is data, use --keep-rows {number}."
    return InputError(f"{table.place(row)}: {cause}.\n{remedy}")
