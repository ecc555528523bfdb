"""A table that a student has set out for themselves, turned into a line for each of its columns.

A row is known by its label, so extra rows (time 0, the censored times) do no harm, and a missing one leaves a gap.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solutions.formula.reading.characters import plain_characters
from solutions.formula.reading.unreadable import Unreadable
from tutor.marking.reading.quantities import read_quantity
from tutor.marking.reading.script import Side, depths, words_in
from tutor.marking.reading.statements import THOUSANDS

Line = tuple[int, Side]
Labels = Sequence[str | float]

_NUMBER = r"\d+(?:\.\d+)?"
_SIGN = re.compile(r"\s*([=*/×^])\s*|\s+([-+x])\s+(?=[\d(.])")
_TIMES = re.compile(
    rf"(?:for\s+)?(?:(?P<a>{_NUMBER})\s*(?:<=|≤|<)\s*t\s*(?:<=|≤|<)\s*{_NUMBER}|t\s*(?:>=|≥)\s*(?P<b>{_NUMBER})"
    rf"|\[\s*(?P<c>{_NUMBER})\s*,\s*(?:{_NUMBER}|∞|inf\w*)\s*\))"
    rf"|\A\s*[^\W\d][^\s=(]{{0,12}}\((?:t\s*=\s*)?(?P<d>{_NUMBER})\)"
)
"""A row's time, as the start of a range or as in S(3)."""
_PAIR = re.compile(r"[(\[]([^(),]+)(?:,| to )([^(),]+)[)\]]")
_GAP = "nan"


class _Row(NamedTuple):
    line: Line
    place: int | None
    """Among the labels, unless it is an extra row."""
    cells: list[str]


def in_columns(lines: Sequence[Line], labels: Labels) -> list[Line]:
    """The same lines, with each table on these rows replaced by its columns."""
    keys = [_key(label) for label in labels]
    found = _from_across(lines, keys)
    for table in list(_tables(found, keys)):
        rows = {row.place: row.cells for row in table if row.place is not None}
        width, (number, first) = min(map(len, rows.values())), table[0].line
        is_ragged = any(len(cells) > width for cells in rows.values())
        places = (*range(width * is_ragged), *range(-width, 0))  # which end lines up is not known
        columns = dict.fromkeys(tuple(rows[i][j] if i in rows else _GAP for i in range(len(keys))) for j in places)
        made = [(number, Side(first.start, f"column {'I' * j} = {', '.join(c)}")) for j, c in enumerate(columns, 1)]
        gone = [row.line for row in table if row.place is not None or _is_an_extra_row(row, width)]
        at = found.index(gone[0])
        found = [*found[:at], *made, *(_totals_apart(line) for line in found[at:] if line not in gone)]
    return found


def _is_an_extra_row(row: _Row, width: int) -> bool:
    """As opposed to a line of working just under the table."""
    text = row.line[1].text
    is_bare = re.match(r"\W*(?:t\s*=\s*)?\d", text) and len(words_in(text)) < 2
    return abs(len(row.cells) - width) < 2 and bool(is_bare or _TIMES.search(text))


def _totals_apart(line: Line) -> Line:
    number, side = line
    if not re.match(r"(?i)\W*(?:totals?|sums?)\b[^=]*\Z", side.text) or len(totals := _cells(side.text)) < 2:
        return line
    return number, Side(side.start, ", ".join(f"total {'I' * j} = {cell}" for j, cell in enumerate(totals, 1)))


def _key(label: str | float) -> str | float:
    return float(label) if re.fullmatch(_NUMBER, str(label)) else plain_characters(str(label)).lower()


def _tables(lines: Sequence[Line], keys: Labels) -> Iterator[list[_Row]]:
    """Runs of rows in order, which hold at least half of the labels."""
    runs: list[list[_Row]] = [[]]
    for line in lines:
        row, places = _row(line, keys), [each.place for each in runs[-1] if each.place is not None]
        if row is None or (row.place is not None and places and row.place < places[-1]):
            runs.append([])
        runs[-1] += [row] if row else []
    return (run for run in runs if len({row.place for row in run} - {None}) >= max(2, len(keys) / 2))


def _row(line: Line, keys: Labels) -> _Row | None:
    text = line[1].text.strip(" |")
    for name in sorted((key for key in keys if isinstance(key, str)), key=len, reverse=True):
        if found := re.match(rf"(?i)[^\d=]{{0,20}}?(?<!\w){re.escape(name)}(?!\w)", text):
            return _Row(line, keys.index(name), cells) if (cells := _cells(text[found.end() :])) else None
    if times := _TIMES.search(text):
        time = next(filter(None, times.groups()))
        text = f"{time} v{text[: times.start()]} v{text[times.end() :]}".replace("v ", " ")
    is_censored = re.match(rf"{_NUMBER}\+\s", text)
    key, *cells = _cells(text.replace("+", "", 1) if is_censored else text) or [""]
    if not (cells and re.fullmatch(_NUMBER, key)):
        return None
    return _Row(line, keys.index(float(key)) if float(key) in keys and not is_censored else None, cells)


def _cells(text: str) -> list[str]:
    """What each cell comes to. Words are passed over, and an interval is one cell."""
    text = _SIGN.sub(lambda sign: sign[1] or sign[2], THOUSANDS.sub(lambda x: x[0].replace(",", ""), text))
    inside = depths(text)
    cuts = [-1, *(gap.start() for gap in re.finditer(r"[\s,|:]", text) if inside[gap.start()] <= 0), len(text)]
    results = (text[a + 1 : b].rpartition("=")[2].rstrip(".") for a, b in pairwise(cuts))
    found = []
    for cell in results:
        pieces = list(pair.groups()) if (pair := _PAIR.fullmatch(cell)) else [cell]
        found += [", ".join(pieces)] * all(map(_is_a_number, pieces))
    return found


def _is_a_number(text: str) -> bool:
    try:
        return bool(re.match(r"\s*[-(.]*\d", text)) and read_quantity(text, None).value is not None
    except Unreadable:
        return False


def _from_across(lines: Sequence[Line], keys: Labels) -> list[Line]:
    """A table that runs across the page is in columns already, but its heading may have more times than ours."""
    found: list[Line] = []
    times: list[str | float] = []
    for number, side in lines:
        cells = _cells(side.text)
        if not times and len(keys) > 2 and [key for key in map(_key, cells) if key in keys] == list(keys):
            times = list(map(_key, cells)) if re.match(r"(?i)\W*(?:t|times?|event times?)(?![a-z])", side.text) else []
            found += [(number, side)] * (not times)
        elif times and len(cells) == len(times):
            ours = ", ".join(cells[times.index(key)] for key in keys)
            found.append((number, Side(side.start, f"row {'I' * len(found)} = {ours}")))
        else:
            found.append((number, side))
    return found
