"""A matrix from a contingency table, with or without its labels and totals."""

from dataclasses import replace
from itertools import pairwise

from solutions.errors import InputError
from solutions.working.display import counted
from tutor.files.cells import heading_key, looks_numeric
from tutor.files.layouts.frame import Frame
from tutor.files.layouts.sides import are_opposites
from tutor.files.layouts.words import TOTAL, is_one_of, is_total, may_be_total, words
from tutor.files.reading.covariates import is_categorical, is_running
from tutor.files.reading.field_cells import FieldCells, Reading, column_entry, listed_entry, some
from tutor.files.reading.numbers import rough_numbers
from tutor.files.table_reader import FileTable

_SCALES = words("dose age year stage grade level group score week day centre center site class category parity")


def matrix_entries(frame: Frame) -> None:
    """Find the matrix's rows, and its labels if the method has fields for them: the rows' first, then the columns'."""
    names, table, notes = frame.names, frame.table, frame.notes
    assert names.matrix
    chosen, spare = ([c.number - 1 for c in each] for each in (frame.found.get(names.matrix.name, ()), frame.free))
    if not (chosen or spare):
        return
    headed = names.find(table.header[0]) is not None or not _header_is_data(table)
    if not headed:
        rows, numbers = [table.header, *table.rows], [table.header_number, *table.row_numbers]
        table = replace(table, header=[""] * len(table.header), rows=rows, row_numbers=numbers)
        spare = list(range(len(table.header)))
    worded = [i for i in spare if (i == 0 and _starts_with_labels(table, headed)) or _is_words(table.column(i))]
    labels = column_entry(table, worded[0]) if worded else None
    totals = [i for i in spare if is_total(table.header[i]) or _is_derived(table, i, set(spare) - set(worded))]
    for i in [i for i in totals if is_total(table.header[i]) and not chosen]:
        parts = [j for j in spare if j not in (*totals, *worded)]
        if any(
            0 <= whole < max(each, default=0)
            for whole, *each in (rough_numbers([row[j] for j in (i, *parts)]) for row in table.rows)
        ):
            remedy = (
                f"If it is data, use --column {names.matrix.name}={','.join(str(j + 1) for j in sorted([i, *parts]))}"
            )
            raise frame.doubt(column_entry(table, i), "is less than the counts beside it, so is no total", remedy)
    columns = chosen or [i for i in spare if i not in (*totals, *worded) and any(table.column(i))]
    if not columns:
        raise InputError(f"{table.name} has no columns of numbers for {names.matrix.name}. See --example.")
    row_names = list(labels.cells) if labels else table.column(0)
    square = sorted(table.header[i] for i in columns) == sorted(row_names)
    if square:
        columns.sort(key=lambda i: row_names.index(table.header[i]))
    found = {names.matrix.name: [_row(table, row, columns, square) for row in range(len(table.rows))]}
    headings = [table.header[i] for i in columns]
    notes.append(
        f"Read {names.matrix.name} from {table.name}: {counted(len(table.rows), 'row')}"
        + (f" ({some(labels.cells)})" if labels else "")
        + f" by {counted(len(columns), 'column')}"
        + (f" ({some(headings)})." if headed else ", with no headings.")
    )
    frame.free = [column for column in frame.free if column.number - 1 not in (*columns, *worded[:1])]
    frame.sources.pop(names.matrix.name, None)
    if names.is_contingency and not chosen and _ends_in_sums(found[names.matrix.name]):
        last = columns[-1] + 1
        raise InputError(
            f"{table.name}: column {last} is the sum of the others.\nIf it holds totals, use --ignore {last}. "
            f"If it is data, use --column {names.matrix.name}={','.join(str(i + 1) for i in columns)}."
        )
    across = listed_entry("", headings, f"{table.name}, headings") if headed and all(headings) else None
    for field, entry in zip(names.labels, (labels, across), strict=False):
        if entry and field.name not in (*frame.found, *frame.typed):
            found[field.name] = [entry]
    frame.found |= found


def _is_derived(table: FileTable, column: int, figures: set[int]) -> bool:
    """Percentages, or totals under a heading such as N."""
    heading = table.header[column]
    if "%" in heading or heading_key(heading) in ("percent", "percentage") or table.rows[0][column].endswith("%"):
        return True
    if len(figures) < 3 or not (may_be_total(heading) or is_one_of(heading, TOTAL)):
        return False
    rows = [rough_numbers([row[i] for i in (column, *figures - {column})]) for row in table.rows]
    return all(row[0] == sum(row[1:]) for row in rows)


def _header_is_data(table: FileTable) -> bool:
    corner, *rest = table.header
    levels = len(table.rows) > 1 and not looks_numeric(corner) and len(rest) > 1 and is_running(rest)
    return bool(corner) and all(map(looks_numeric, rest)) and not levels and not any(cell[-1] == "+" for cell in rest)


def _is_words(cells: list[str]) -> bool:
    return not any(map(looks_numeric, cells)) and not all(map(Reading().is_missing, cells))


def _starts_with_labels(table: FileTable, headed: bool) -> bool:
    cells = table.column(0)
    if is_categorical(cells) or sum(not cell[-1:].isdigit() or "-" in cell[1:] for cell in cells) > 1:
        return True
    values, across = rough_numbers(cells), [heading for heading in table.header[1:] if not is_total(heading)]
    is_scale = is_one_of(table.header[0], _SCALES) or (len(across) == 2 and are_opposites(across))
    if headed and is_scale and len(across) > 1 and all(low < high for low, high in pairwise(values)):
        return True
    return headed and (not table.header[0] or (len(table.header) > 2 and cells[0] in ("0", "1") and is_running(cells)))


def _row(table: FileTable, row: int, columns: list[int], square: bool) -> FieldCells:
    cells = [table.rows[row][i] for i in columns]
    if square and cells[row] in ("", "-", "–", "—"):
        cells[row] = "0"  # a table of moves between states leaves its diagonal blank
    return FieldCells("", cells, table.place(row), lambda i: table.place(row, columns[i]), separator=table.separator)


def _ends_in_sums(rows: list[FieldCells]) -> bool:
    return min(len(rows) + 1, len(rows[0].cells)) > 2 and all(
        sum(counts[:-1]) == counts[-1] for counts in (rough_numbers(row.cells) for row in rows)
    )
