"""Adding up a long table into the cells that a method's fields count."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from solutions.errors import InputError
from solutions.fields import Field, Kind, forms_of
from tutor.files.cells import Labelled, heading_key, quoted
from tutor.files.layouts import words
from tutor.files.layouts.frame import HEADINGS, ROW, Frame, figures
from tutor.files.layouts.sides import read_sides, side
from tutor.files.reading.field_cells import FieldCells, listed_entry
from tutor.files.reading.indicators import coded
from tutor.files.reading.labels import read_labels
from tutor.files.reading.missing import gaps_in, rows_to_keep

FIGURES = {"person-time": words.PERSON_TIME, "mean": words.MEAN, "sd": words.SD, "total": words.TOTAL}
_KINDS: dict[str, Kind] = {"person-time": "non-negative", "mean": "number", "sd": "non-negative"}
_PIECE = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?|[^0-9]+")
Sides = tuple[int | None, ...]


def fill_cells(
    frame: Frame, cells: Sequence[Field], roles: Sequence[str], label: str | None, *, arms: bool = False
) -> None:
    """Give each field the sum over the rows that it counts, for each value of the `label` if there is one."""
    numeric = [key for key in ("count", "events", *FIGURES) if key in frame.found]
    frame.complete(*numeric, labels=[label] if label and ROW not in frame.found else [])
    sides = _sides(frame, cells, roles, arms)
    values = {key: frame.numbers(frame.found.pop(key)[0], _KINDS.get(key, "count")) for key in numeric}
    labelling = frame.found.pop(label or "", [])
    titles = joined_labels(frame, labelling) if labelling else [""] * len(sides)
    keys = frame.found.pop(ROW)[0].cells if ROW in frame.found else titles
    rows: dict[tuple[str, Sides], list[int]] = defaultdict(list)
    for row, key in enumerate(zip(keys, sides, strict=True)):
        rows[key].append(row)
    if values.keys() - {"person-time"} and (repeats := next((each for each in rows.values() if len(each) > 1), None)):
        if label and not labelling:
            raise frame.found[roles[0]][0].error(
                repeats[1],
                f"this group has had a row already, and no column names the {label}",
                f"Add one, or name it with --column {label}=HEADING.",
            )
        _account_for(frame, repeats, labelling or frame.found[roles[0]], "mean" in values)

    order, title = list(dict.fromkeys(keys)), dict(zip(keys, titles, strict=True))
    groups = _reference_first(frame, order, bool(numeric)) if frame.names.by_level else [[key] for key in order]
    names, ones = [", ".join(title[key] for key in group) for group in groups], [1] * len(sides)
    for field in cells:
        figure, counts = (
            values.get("events" if field.figure == "count" else field.figure, ones),
            values.get("count", ones),
        )
        kinds = [kind for kind in set(sides) if _is_counted(field, roles, kind)]
        chosen = [[row for key in group for kind in kinds for row in rows.get((key, kind), ())] for group in groups]
        sums = [math.fsum(figure[row] * counts[row] for row in each) for each in chosen]
        frame.found[field.name] = [figures(_places(frame, field.name, names), sums)]
    if label and labelling and all(names):
        frame.found[label] = [listed_entry("", names, frame.table.name)]
    for role in roles:
        del frame.found[role]
    frame.collapsed = True


def _places(frame: Frame, field: str, names: Sequence[str]) -> FieldCells:
    where = f"{frame.table.name}, {field}"
    return FieldCells("", (), where, lambda i: f"{where} for {quoted(names[i])}" if names[i] else where)


def _sides(frame: Frame, cells: Sequence[Field], roles: Sequence[str], arms: bool) -> list[Sides]:
    """Each row's side of each factor. A missing value is None, and is allowed only where no field needs it."""
    columns = []
    for role in roles:
        column = frame.found[role][0]
        labels = read_labels(column, frame.notes)
        absent = {labels[row] for row in gaps_in(column, frame.reading, label=True)}
        if frame.names.counts_missing:
            absent |= {text for text in set(labels) if heading_key(text) in words.UNKNOWN}
        levels = [text for text in dict.fromkeys(labels) if text not in absent]
        meaning = read_sides(frame, role, column, levels, arms=arms and column.origin == HEADINGS)
        columns.append(list(map(meaning.get, labels)))
    sides: list[Sides] = list(zip(*columns, strict=True))
    lacking = {kind: _lacks(cells, roles, kind) for kind in set(sides)}
    gapped = [
        ([row for row, kind in enumerate(sides) if lacking[kind] == role], frame.found[role][0])
        for role in roles
        if role in lacking.values()
    ]
    if "complied" in roles and {kind[roles.index("complied")] for kind in sides if kind[0] == 0} >= {0, 1}:
        cause = "varies among the controls, but the method takes it that none of them could have the treatment"
        raise InputError(f"{frame.found['complied'][0].where} {cause}.\nIf none did, leave their cells empty.")
    if not gapped:
        return sides
    frame.keep(kept := rows_to_keep(gapped, frame.reading, frame.notes))
    return [sides[row] for row in kept]


def _is_counted(field: Field, roles: Sequence[str], sides: Sides) -> bool:
    return all(sides[roles.index(role)] == wanted for role, wanted in (field.counts or {}).items())


def _lacks(cells: Sequence[Field], roles: Sequence[str], sides: Sides) -> str | None:
    """The factor without which it cannot be told whether some field counts these subjects."""
    known: Mapping[str, int | None] = dict(zip(roles, sides, strict=True))
    if any(None in (field.counts or {}).values() and _is_counted(field, roles, sides) for field in cells):
        return None
    possible = (f.counts or {} for f in cells if all(known[r] in (None, side) for r, side in (f.counts or {}).items()))
    return next((role for counts in possible for role in counts if known[role] is None), None)


def _account_for(frame: Frame, repeats: list[int], labelling: Sequence[FieldCells], are_means: bool) -> None:
    """Counts may be added over a factor that is not wanted. Means may not, nor two trials that share an author."""
    label = frame.names.row_label
    varying = [column.name for column in frame.variables if len({column.cells[row] for row in repeats}) > 1]
    if are_means or (forms_of(frame.names.declared) and not labelling[0].named):
        remedy = f"If it takes more than one column to tell the rows apart, name them, as in --column {label}=A,B."
        raise labelling[0].error(repeats[1], f"this {label} has had a row for the same group already", remedy)
    frame.notes.append(f"Added up the rows of each cell{', over ' * bool(varying)}{', '.join(varying)}.")


def joined_labels(frame: Frame, columns: Sequence[FieldCells]) -> list[str]:
    """One label for each row, from one column or from the combinations of several."""
    labels = [read_labels(column, frame.notes) for column in columns]
    return labels[0] if len(labels) == 1 else [", ".join(row) for row in zip(*labels, strict=True)]


def in_their_order(levels: Sequence[str]) -> list[str]:
    """As a program would list them: by their codes, or alphabetically with numbers by size."""

    def place(level: str) -> list[tuple[int, float, str]]:
        if isinstance(level, Labelled):
            return [(0, level.rank, "")]
        return [(0, float(x), "") if x[0] in "0123456789" else (1, 0, x) for x in _PIECE.findall(level.casefold())]

    return sorted(levels, key=place)


def _reference_first(frame: Frame, levels: list[str], in_order: bool) -> list[list[str]]:
    """The levels of an exposure. A table's own order stands, unless a later level is plainly the unexposed."""
    levels = levels if in_order else in_their_order(levels)
    if (code := frame.code("exposure", "level")) is not None:
        exposed = coded("exposure", listed_entry("", levels, f"{frame.table.name}, the exposure"), levels, code)
        groups = [[x for x in levels if not exposed[x]], *([x] for x in levels if exposed[x])]
        return list(filter(None, groups))
    reference = next(filter(words.is_reference, levels), levels[-1] if is_exposed_first(levels) else levels[0])
    frame.notes.append(f"Took {quoted(reference)} as the unexposed. To name the exposed, use --code exposure=VALUE.")
    return [[reference], *([level] for level in levels if level != reference)]


def is_exposed_first(levels: Sequence[str]) -> bool:
    return (
        len(levels) == 2
        and side(levels[0], "exposure") == 1 != side(levels[1], "exposure")
        and not levels[0].isdecimal()
    )
