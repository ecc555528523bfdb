"""Splitting text into rows of cells, whichever separator it uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import chain, islice

from solutions.errors import InputError
from tutor.files.aligned import aligned_rows, is_boxed
from tutor.files.cells import Row, cleaned, looks_numeric, numbered
from tutor.files.header import SEARCHED_ROWS, header_position, recognised, width

MOST_ALIGNED = 20_000
UNSPLIT = "\x1f"
SEPARATORS = {
    "\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "，": "full-width commas",
    "；": "full-width semicolons", " ": "spaces",
}  # fmt: skip

_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_RULE = re.compile(r":?-{3,}:?")
_COMMENT = re.compile(r"[\r\n] *(?:#(?!N/A|NULL!|DIV/|VALUE!|REF!|NUM!| of )|!|//|%[ %]|\*[ *])", re.MULTILINE)
_BETWEEN = re.compile(r"[,;|\t]")
_UNTIDY = re.compile(r"""[^!-&(-<>-~\r\n]""")
_END = "\x1e"


def without_comments(text: str, expected: Collection[str], notes: list[str]) -> str:
    """Empty the lines that start with a comment mark, but keep a last one above the data if it holds the headings."""
    if not _COMMENT.search(f"\n{text}"):
        return text
    lines = text.splitlines(keepends=True)
    marked = [i for i, line in enumerate(lines) if _COMMENT.match(f"\n{line}")]
    plain = sorted({i for i, line in enumerate(lines) if line.strip()}.difference(marked))
    for i in [i for i in marked if not plain or i < plain[0]][-1:]:
        bare = lines[i].lstrip().lstrip("#!%*/")
        is_heading = bare[:1] in ",;\t" and bare.strip(",;\t\r\n")
        if is_heading or (plain and _heads(bare, lines[plain[0]], expected)):
            lines[i] = lines[i] if is_heading else bare.lstrip(" ")
            marked.remove(i)
    if not plain or (
        len(marked) >= len(plain)
        and marked[0] > plain[-1]
        and len(plain) < 4
        and recognised(_cells_of(lines[plain[-1]]), expected)
    ):
        return text  # every row starts with one, as in a column of #1, #2
    for i in marked:
        lines[i] = "\n"
    if marked:
        notes.append(f"Skipped the comments in {numbered(i + 1 for i in marked)}.")
    return "".join(lines)


def _cells_of(line: str) -> list[str]:
    return [cell.strip() for cell in _BETWEEN.split(line)] if _BETWEEN.search(line) else line.split()


def _heads(line: str, below: str, expected: Collection[str]) -> bool:
    cells, data = _cells_of(line), _cells_of(below)
    return len(cells) == len(data) and recognised(cells, expected) > 0 == recognised(data, expected)


def split_text(name: str, text: str, expected: Collection[str]) -> tuple[str, Iterator[Row]]:
    """The separator, and the rows that are not empty."""
    if declared := _DECLARATION.match(text):
        return declared[1], _rows(name, text[declared.end() :], declared[1])
    if len(text) < MOST_ALIGNED and is_boxed(text) and (aligned := aligned_rows(text)):
        return " ", iter(aligned)
    sample = text.lstrip("\r\n")[:100_000]
    candidates = [separator for separator in SEPARATORS if separator in sample]
    best = max([UNSPLIT, *candidates], key=lambda separator: _fit(name, sample, separator, expected))
    is_output = text.lstrip().startswith("Call:")  # R's, whose commas part nothing
    if (best == UNSPLIT or is_output) and len(text) < MOST_ALIGNED and (aligned := aligned_rows(text)):
        return " ", iter(aligned)
    return best, _rows(name, text, best)


def _rows(name: str, text: str, separator: str) -> Iterator[Row]:
    """Rows are numbered as a spreadsheet shows them, so a quoted line break does not start a new one."""
    lines = chain(io.StringIO(text, newline=None), [_END])
    below = text[text.find("\n") + 1 :]
    is_tidy = (
        bool(below) and not _UNTIDY.search(below.replace(separator, ",")) and (separator in ",;" or '"' not in below)
    )
    number = 0
    try:
        for number, raw in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True), 1):
            if raw == [_END]:
                return
            if raw and raw[-1].endswith(_END):
                raise InputError(f'{name}, row {number}: a quotation mark (") is never closed. Close or remove it.')
            cells = raw if is_tidy and number > 1 else list(map(cleaned, raw))
            if any(cells) and not (separator == "|" and all(_RULE.fullmatch(cell) for cell in cells if cell)):
                yield number, cells
    except csv.Error:
        raise InputError(
            f'{name}, row {number + 1}: a cell is far too long. Look for a quotation mark (") that is never closed.'
        ) from None


def _fit(name: str, sample: str, separator: str, expected: Collection[str]) -> tuple[bool, int, float]:
    """How well a separator explains the text: (is it possible?, headings recognised, share of regular rows)."""
    rows: list[Row] = []
    with suppress(InputError):  # the sample may end inside a quotation; the rows before it are evidence enough
        rows.extend(islice(_rows(name, sample, separator), SEARCHED_ROWS))
    if not rows:
        return separator == UNSPLIT, 0, 0
    header, *body = (cells for _, cells in rows[header_position(rows, expected) :])
    hits = recognised(header, expected)
    if separator == UNSPLIT:
        split_heading = any(mark in header[0] for mark in SEPARATORS if mark != " ")
        return True, 0 if split_heading else hits, 1.1 if hits and not split_heading else 0.3
    if len(header) < 2:
        return False, 0, 0
    if separator == " ":
        regular = {width(cells) - width(header) for cells in body} in ({0}, {1})
        numeric = all(any(map(looks_numeric, cells)) for cells in body)
        return regular and numeric, hits, 0.4
    lengths = Counter(len(cells) - len(header) for cells in body)
    return True, hits, (1 + lengths[0] + 0.9 * lengths[1]) / (1 + len(body))
