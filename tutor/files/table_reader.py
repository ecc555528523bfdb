"""The one table reader: CSV, TSV and XLSX as people save them, for data, rosters and answer sheets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter
from pathlib import Path

from solutions.errors import InputError
from solutions.fields import MAX_ROWS
from tutor.files.cells import Row, heading_key, looks_numeric, quoted
from tutor.files.delimited import SEPARATORS, split_text, without_comments
from tutor.files.header import SEARCHED_ROWS, first_of_data, header_position, width
from tutor.files.source import Source, read_source

MAX_CELLS = 10_000_000


@dataclass(frozen=True)
class FileTable:
    """Trimmed text cells under their headings. A workbook's cell that was not text is a `cells.Stored`."""

    name: str
    """What messages call the file."""
    header: Sequence[str]
    """As written. A column of row names has the heading ""."""
    rows: Sequence[Sequence[str]]
    """None is empty, and each is as long as the header."""
    row_numbers: Sequence[int]
    """Each row's number as a spreadsheet shows it."""
    notes: Sequence[str] = ()
    """Plain sentences on anything that had to be judged, to be shown to the user."""
    separator: str = ""
    """Empty for a workbook."""
    header_number: int = 1
    above: Sequence[Row] = ()
    """The rows that were skipped on the way to the header."""
    spans: Sequence[str] = ()
    """For each column, the title over its heading, once a table with two rows of headings has been tidied."""

    def find(self, *names: str) -> int | None:
        """The column of the first of `names` that is a heading, whatever its case, punctuation or units."""
        for name in names:
            for units in (True, False):
                key = heading_key(name, units=True)
                found = [i for i, heading in enumerate(self.header) if key == heading_key(heading, units=units)]
                if len(found) > 1:
                    both = " and ".join(quoted(self.header[i]) for i in found[:2])
                    raise InputError(f"{self.name} has two columns for {name}: {both}. Rename or remove one.")
                if found:
                    return found[0]
        return None

    def column(self, position: int) -> list[str]:
        return list(map(itemgetter(position), self.rows))

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or a cell is, for a message: `trial.csv, row 7, column 'Status'`."""
        place = f"{self.name}, row {self.row_numbers[row]}"
        if column is None:
            return place
        return f"{place}, column {quoted(self.header[column]) if self.header[column] else column + 1}"


def read_table(
    path: Path | str, *, expect: Iterable[str] = (), sheet: str | None = None, encoding: str | None = None
) -> FileTable:
    """Read a file, or standard input for `-`.

    `expect` lists headings that the table may have. They single out the header, the separator and the sheet.
    """
    return parse_table(read_source(path), expect=expect, sheet=sheet, encoding=encoding)


def parse_table(
    source: Source,
    *,
    expect: Iterable[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    data: bool = False,
    numbered: bool = False,
) -> FileTable:
    """`read_table`, for content that is already in hand.

    A file of `data` may have comment lines and, if its columns are to be named by number, may have no headings.
    """
    if source.package:
        from tutor.files.packages import read_package

        return read_package(source, sheet, encoding)
    expected = {heading_key(name) for name in expect} - {""}
    if source.is_zip:
        from tutor.files.workbook import read_sheet

        separator = ""
        rows, notes = read_sheet(source, sheet, expected)
    else:
        text, notes = source.text(encoding)
        if text.lstrip()[:9].lower().startswith(("<!doctype", "<html", "<?xml", "<table", "{\\rtf")):
            raise source.unreadable("a web page or a formatted document")
        if data:
            text = without_comments(text, expected, notes)
        separator, found = split_text(source.name, text, expected)
        rows = list(islice(found, MAX_ROWS + SEARCHED_ROWS + 1))
        if separator in SEPARATORS and separator not in ",\t":
            notes.append(f"Columns are separated by {SEPARATORS[separator]}.")
    if not any(cell.strip(",;") for _, cells in rows for cell in cells):
        raise InputError(f"{source.name} is empty. It needs a row of headings, then the data.")
    if numbered and (start := first_of_data(rows)) is not None:
        notes.append(f"There are no headings: the data starts in row {rows[start][0]}.")
        rows.insert(start, (rows[start][0] - 1, [""] * max(width(cells) for _, cells in rows[start:])))
    else:
        start = header_position(rows, expected)
    return _tabulate(source, rows, start, separator, notes)


def _tabulate(source: Source, rows: list[Row], start: int, separator: str, notes: list[str]) -> FileTable:
    (header_number, header), body = rows[start], rows[start + 1 :]
    if len(body) > MAX_ROWS:
        raise source.too_long()
    if start:
        title = next(cell for cell in rows[0][1] if cell)
        said = (
            f"The headings are in row {header_number}. Skipped what is above them"
            if any(header)
            else "Skipped what is above"
        )
        notes.append(f"{said} ({quoted(title)}).")
    if separator and _has_unheaded_row_names(header, body, source):
        header = ["", *header]
        notes.append("The first column has no heading, and was taken as row names.")
    size = width(header)
    size = max([size, *(width(cells) for _, cells in body if len(cells) > size)])
    if separator and size > len(header):
        number, cells = next(row for row in body if width(row[1]) > len(header))
        raise InputError(
            f"{source.name}, row {number}: {width(cells)} cells under {len(header)} headings. "
            f"Put quotation marks round any cell that contains {quoted(separator)}, or add the missing heading."
        )
    if size * len(body) > MAX_CELLS:
        raise InputError(f"{source.name} has more than {MAX_CELLS:,} cells, which is the limit. Remove some columns.")
    margin = next(i for i in range(size) if any(cells[i : i + 1] not in ([], [""]) for _, cells in rows[start:]))

    def fitted(cells: list[str]) -> list[str]:
        return cells if len(cells) == size and not margin else (cells + [""] * (size - len(cells)))[margin:size]

    kept = [row for row in body if row[1] != header]  # joined files repeat their headings
    if len(kept) < len(body):
        notes.append("Skipped rows that repeat the headings.")
    cells_by_row, numbers = list(map(itemgetter(1), kept)), list(map(itemgetter(0), kept))
    if margin or set(map(len, cells_by_row)) != {size}:
        cells_by_row = list(map(fitted, cells_by_row))
    above = [(number, fitted(cells)) for number, cells in rows[:start]]
    return FileTable(source.name, fitted(header), cells_by_row, numbers, notes, separator, header_number, above)


def _has_unheaded_row_names(header: list[str], body: list[Row], source: Source) -> bool:
    """R's write.table gives its row names no heading. Stray decimal commas must not be mistaken for that."""
    if not body or any(len(cells) != len(header) + 1 for _, cells in body) or not any(row[1][-1] for row in body):
        return False
    names = [cells[0] for _, cells in body]
    counted = names == [str(i) for i in range(1, len(names) + 1)]
    in_quotes = f'\n"{names[-1]}"'.encode() in source.content
    numeric_data = not any(map(looks_numeric, names)) and all(looks_numeric(cells[1]) for _, cells in body)
    return len(set(names)) == len(names) and (counted or in_quotes or numeric_data)
