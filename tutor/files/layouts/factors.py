"""Finding which column is each factor of a cross-table: the exposure, the outcome, the strata."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from tutor.files.cells import looks_numeric
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, UnplacedError, filled, holds_numbers
from tutor.files.reading.field_cells import FieldCells, some

MOST_LEVELS = 12
"""A column with more values than this is not taken for a two-sided factor because of a word among them."""


def labels_filled_down(frame: Frame) -> None:
    """A printed table names each stratum once: beside its first row, or in a row to itself."""
    columns = frame.columns
    if not columns or frame.size > 1000:
        return
    first = min(columns, key=lambda column: column.number)
    titles = [row for row in range(frame.size) if not any(c.cells[row] for c in columns if c is not first)]
    if titles[:1] == [0] and len(titles) > 1 and len(columns) > 1:
        cells = _carried([cell * (row in titles) for row, cell in enumerate(first.cells)])
        frame.free.insert(0, replace(first, heading="stratum", cells=cells, origin="the rows of titles", named=False))
        frame.keep([row for row in range(frame.size) if row not in titles])
        return
    for column in columns:
        starts = [row for row, cell in enumerate(column.cells) if cell]
        lengths = {end - start for start, end in pairwise([*starts, frame.size])}
        if starts[:1] != [0] or min(lengths) < 2 or (column is not first and holds_numbers(column)):
            continue
        frame.notes.append(f"{column.where}: an empty cell was read as the label above it.")
        whole = replace(column, cells=_carried(column.cells))
        for each in (frame.free, *frame.found.values()):
            each[:] = [whole if other is column else other for other in each]


def _carried(cells: Sequence[str]) -> list[str]:
    carried: list[str] = []
    for cell in cells:
        carried.append(cell or carried[-1])
    return carried


def place_factors(frame: Frame, roles: Sequence[str], label: str | None) -> None:
    """By the words in a column, then by its heading, and last by its being the only one left.

    `label` is the field, if any, that names the rows of the result.
    """
    for role, code in frame.codes.items():  # --code exposure=Male also says which column that is
        holding = [column for column in frame.variables if code in column.cells and not looks_numeric(code)]
        if role in roles and role not in frame.found and len(holding) == 1 and len(frame.variables) <= len(roles):
            frame.claim(role, holding[0])
    showing = {role: [c for c in frame.variables if _mentions(c, words.FACTOR_LEVELS.get(role, ()))] for role in roles}
    headings = {role: words.FACTOR_HEADINGS.get(role, ()) for role in roles}
    for role in [role for role in roles if role not in frame.found]:
        others = [column for other in roles if other != role for column in showing[other]]
        headed = [
            column for known in headings[role][:1] for column in frame.headed_by(known) if _has_few_levels(column)
        ]
        if column := frame.one_of(role, [c for c in frame.free if c in (*showing[role], *headed) and c not in others]):
            frame.claim(role, column)
    for role in roles:
        frame.take(role, *headings[role][1:], fits=_has_few_levels)
    for column in filter(_has_few_levels, frame.variables):
        partly = [role for role in roles if headings[role] and headings[role][0] & set(words.tokens(column.heading))]
        if len(partly) == 1 and partly[0] not in frame.found and len(frame.variables) <= len(roles):
            frame.claim(partly[0], column)
    if label and (column := frame.peek(label)):
        frame.claim(label, column)

    absent = [role for role in roles if role not in frame.found]
    spare = [column for column in frame.variables if not frame.names.takes_one_value(column.heading)]
    needs_label = bool(label and label not in frame.found)
    if len(absent) == 1 and needs_label and len(spare) == 2:
        spare = [column for column in spare if len(filled(column)) == 2]
    if len(absent) == 1 and len(spare) == 1 and _has_few_levels(spare[0]):
        frame.claim(absent.pop(), spare[0])
    if absent:
        raise unplaced(frame, absent)


def place_label(frame: Frame, label: str, *, only_names: bool) -> None:
    """The one column that is left. If it `only_names` rows that are apart already, the first of words will do."""
    spare = [column for column in frame.variables if not frame.names.takes_one_value(column.heading)]
    if not spare and frame.found.keys() & {"count", "mean"}:
        spare = [column for column in frame.free if column.heading and 1 < len(set(column.cells)) < frame.size]
    if only_names:
        spare = [column for column in spare if not holds_numbers(column)][:1] or spare
    if label not in frame.found and len(spare) == 1:
        frame.claim(label, spare[0])


def unplaced(frame: Frame, roles: Sequence[str]) -> UnplacedError:
    options = " ".join(f"--column {role}=HEADING" for role in roles)
    columns = some((heading or f"column {i}" for i, heading in enumerate(frame.table.header, 1)), 20)
    return UnplacedError(
        f"{frame.table.name}: cannot tell which column gives the {' and which the '.join(roles)}. It has {columns}.\n"
        f"Use {options}, with a heading or a column's number. To see a sample input, use --example."
    )


def _has_few_levels(column: FieldCells) -> bool:
    return len(filled(column)) <= MOST_LEVELS and not (holds_numbers(column) and words.is_derived(column.heading))


def _mentions(column: FieldCells, telling: Collection[str]) -> bool:
    levels = filled(column)
    return len(levels) <= 3 and any(token in telling for level in levels for token in words.tokens(level))
