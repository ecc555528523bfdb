"""Named columns, such as covariates: which spare columns to take, and how categories become numbers."""

import re
from collections.abc import Sequence

from tutor.files.cells import Labelled, heading_key, quoted
from tutor.files.reading.dates import possible_dates
from tutor.files.reading.field_cells import FieldCells, Reading, some
from tutor.files.reading.indicators import YES_OR_NO, read_indicator, word
from tutor.files.reading.labels import read_labels
from tutor.files.reading.numbers import are_plain, is_number

MAX_CATEGORIES = 10

_IDENTIFIER = re.compile(
    r"(?:(?:subject|subj|patient|pat|pt|person|participant|case|record|row|obs|observation|study|sample|serial|seq|"
    r"individual|animal|usubj|student|hospital|[pus])?(?:id|no|nr|num|number|name)s?|"
    r"subject|patient|person|participant|individual|record|row|rownames|obs|index|unnamed\d*|编号|序号|姓名|)"
)
_ENDS_IN_ID = re.compile(r"(?:[\s_.-](?i:id)|[a-z](?:ID|Id))$")
_REMARK = re.compile(r"(?:note|comment|remark)s?|备注")


def is_running(cells: Sequence[str]) -> bool:
    """Do the cells count 1, 2, 3... from some start?"""
    start = int(cells[0]) if cells and cells[0].isdecimal() and len(cells[0]) < 10 else None
    return start is not None and all(cell.lstrip("0") == str(i).lstrip("0") for i, cell in enumerate(cells, start))


def _is_shuffled_count(cells: Sequence[str]) -> bool:
    """Each of 1 to n once, as subjects' numbers are in a file that has been sorted by something else."""
    return len(cells) > 20 and str(len(cells)) in cells and set(cells) == set(map(str, range(1, len(cells) + 1)))


def is_identifier(heading: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(heading_key(heading)) or _ENDS_IN_ID.search(heading))


def is_categorical(cells: Sequence[str]) -> bool:
    """Mostly words. A column of numbers with a slip in it is not, so that the slip is reported."""
    if cells and isinstance(cells[0], Labelled):
        return True
    if are_plain(cells):
        return not cells
    numbers = set(filter(is_number, set(cells)))
    return 2 * sum(cell in numbers for cell in cells) < len(cells)


def reason_to_leave(entry: FieldCells, reading: Reading, *, alone: bool) -> str:
    """Why a spare column should not be taken unasked; empty if it should."""
    missing = reading.missing_among(entry.cells)
    cells = [cell for cell in entry.cells if cell not in missing] if missing else entry.cells
    is_figure = heading_key(entry.heading) in ("number", "num") and 2 * len(set(cells)) < len(cells)  # as of tumours
    counts_rows = (not alone and len(cells) > 2 and is_running(cells)) or _is_shuffled_count(cells)
    if (is_identifier(entry.heading) and not is_figure) or counts_rows:
        return "an identifier"
    if len(set(cells)) < 2:
        return "never varies"
    if _REMARK.fullmatch(heading_key(entry.heading)):
        return "text"
    if is_categorical(cells):
        if possible_dates(cells[0]):
            return "dates"
        if len(set(cells)) > min(MAX_CATEGORIES, max(len(cells) - 1, 2)):
            return "text"
    return ""


def read_categories(entry: FieldCells, code: str | None, notes: list[str]) -> dict[str, list[int]]:
    """A 1/0 column for each category but the first, by code or in alphabetical order, as R makes them."""
    labels = entry.cells if code is not None else read_labels(entry, notes)
    spellings = {cell.casefold(): cell for cell in reversed(list(dict.fromkeys(labels)))}
    codes = {cell.code if isinstance(cell, Labelled) else None for cell in spellings.values()}
    if code is not None or codes == {0, 1} or all(word(text) in YES_OR_NO for text in spellings):
        return {entry.heading: read_indicator(entry.heading, entry, code, notes, by_codes=codes == {0, 1})}
    if not 1 < len(spellings) <= MAX_CATEGORIES:
        limits = f"Give numbers, or from 2 to {MAX_CATEGORIES} categories."
        raise entry.error(0, f"{quoted(entry.cells[0])} is not a number", limits)
    baseline, *others = sorted(spellings, key=lambda text: (getattr(spellings[text], "rank", 0), text))
    notes.append(
        f"{entry.where}: {some(spellings[text] for text in others)} compared with {quoted(spellings[baseline])}. "
        f"To choose what counts as 1, use --code {entry.heading}=VALUE."
    )
    return {f"{entry.heading} {spellings[text]}": [int(cell.casefold() == text) for cell in labels] for text in others}
