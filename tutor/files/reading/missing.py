"""Missing values: stop at the first, or leave out their rows when asked to."""

from solutions.errors import InputError
from solutions.fields import Field
from solutions.working.display import counted
from tutor.files.cells import numbered, quoted
from tutor.files.reading.field_cells import FieldCells, Given, Reading
from tutor.files.reading.names import Names
from tutor.files.reading.numbers import is_number


def complete_rows(names: Names, given: Given, reading: Reading, notes: list[str]) -> Given:
    tables: dict[str, list[str]] = {}
    for name, entries in given.items():
        field = names.fields[name]
        if field.shape in ("column", "columns"):
            tables.setdefault(field.table, []).append(name)
            continue
        for entry in entries:
            if gaps := _gaps(field, entry, reading):
                raise entry.error(gaps[0], "the value is missing", "Fill it in.")
    complete = dict(given)
    for members in tables.values():
        entries = [entry for name in members for entry in given[name]]
        _check_lengths(entries)
        gapped = [
            (gaps, entry)
            for name in members
            for entry in given[name]
            if (gaps := _gaps(names.fields[name], entry, reading))
        ]
        if gapped:
            kept = rows_to_keep(gapped, reading, notes)
            complete |= {name: [entry.only(kept) for entry in given[name]] for name in members}
    return complete


def _gaps(field: Field, entry: FieldCells, reading: Reading) -> list[int]:
    is_label = field.kind == "label" or (field.shape == "columns" and not any(map(is_number, entry.cells)))
    return [row for row in gaps_in(entry, reading, label=is_label) if entry.cells[row] not in field.options]


def gaps_in(entry: FieldCells, reading: Reading, *, label: bool) -> list[int]:
    missing = reading.missing_among(entry.cells, label=label)
    return [i for i, cell in enumerate(entry.cells) if cell in missing] if missing else []


def _check_lengths(entries: list[FieldCells]) -> None:
    for entry in entries:
        if not entry.cells:
            raise InputError(f"{entry.where} has no values.")
        if len(entry.cells) != len(entries[0].cells):
            raise InputError(
                f"{entry.where} has {counted(len(entry.cells), 'value')}, but {entries[0].where} has "
                f"{len(entries[0].cells):,}. They must be equally long."
            )


def rows_to_keep(gapped: list[tuple[list[int], FieldCells]], reading: Reading, notes: list[str]) -> list[int]:
    dropped = {row for gaps, _ in gapped for row in gaps}
    (first, *_), entry = min(gapped, key=lambda pair: pair[0][0])
    numbers = {entry.row_numbers[row] for row in dropped} if entry.row_numbers else set()
    rows = counted(len(numbers or dropped), "row")
    if len(dropped) == len(entry.cells):
        raise entry.error(first, "the value is missing, and no row is complete", "Fill in the gaps.")
    if not reading.drop_missing:
        shown = f" ({quoted(entry.cells[first])})" if entry.cells[first] else ""
        remedy = f"Fill it in, or use --drop-missing to leave out the {rows} with a missing value."
        raise entry.error(first, f"the value is missing{shown}", remedy)
    which = f": {numbered(numbers)}" if numbers else f", starting at {entry.place(first)}"
    notes.append(f"Left out {rows} with a missing value{which}.")
    return [row for row in range(len(entry.cells)) if row not in dropped]
