"""A table's columns while they are reshaped, with the account of what has become of each."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from solutions.errors import InputError
from solutions.fields import MAX_MAGNITUDE, Field, Kind, forms_of, still_needed
from tutor.files.cells import Stored, heading_key, looks_numeric, quoted
from tutor.files.layouts.words import Words, is_derived, is_one_of, tokens
from tutor.files.reading.covariates import is_identifier, is_running
from tutor.files.reading.field_cells import FieldCells, Given, Reading, column_entry, joined, some
from tutor.files.reading.missing import gaps_in, rows_to_keep
from tutor.files.reading.names import Names
from tutor.files.reading.numbers import NumberReader, decimal_marks, is_number
from tutor.files.table_reader import FileTable

HEADINGS = "the headings"
"""The `origin` of a column that was made from the headings of others."""
ROW = "the rows of the file"
"""That of a column that keeps the rows of a wide table apart, even if their labels are the same."""
_NO_COUNT = re.compile(r"^-.|%|\.0*[1-9](?![0-9]*[eE]\+?[0-9])|,(?![0-9]{3}\b)0*[1-9]|^0,")


class UnplacedError(InputError):
    """No column could be told to be what a layout needs."""


class Frame:
    """Each column is `free` until it is `found` to be a field, or to have a role such as the exposure.

    A layout takes columns, and puts the fields that it makes from them among those found. Whatever is still free at
    the end is named as left out.
    """

    def __init__(
        self, names: Names, table: FileTable, named: Mapping[str, Sequence[int]], typed: Given, reading: Reading
    ) -> None:
        self.names, self.table, self.typed, self.reading = names, table, typed, reading
        self.found: Given = {key: [column_entry(table, i, named=True) for i in each] for key, each in named.items()}
        taken = {i for each in named.values() for i in each}
        columns = (column_entry(table, i) for i in range(len(table.header)) if i not in taken)
        self.free = [column for column in columns if column.heading or any(column.cells)]
        self.sources = {key: [column.name for column in columns] for key, columns in self.found.items()}
        """The headings that each field or role was read from."""
        self.left: list[str] = []
        """Columns that are set aside, each with its reason."""
        self.notes: list[str] = []
        self.codes = dict(reading.codes)
        """The `--code` options that no layout has used."""
        self.collapsed = False
        """The rows have been added up, so a free column can now give only a single value."""

    @property
    def size(self) -> int:
        return max((len(column.cells) for column in self.columns), default=0)

    @property
    def columns(self) -> list[FieldCells]:
        return [*(column for columns in self.found.values() for column in columns), *self.free]

    @property
    def variables(self) -> list[FieldCells]:
        """The free columns, other than identifiers and row counters."""
        return [column for column in self.free if any(column.cells) and not is_counter(column)]

    @property
    def headed(self) -> set[str]:
        """The fields that are typed, found, or named by a heading."""
        names = {*self.typed, *self.found, *(field.name for c in self.free if (field := self.names.find(c.heading)))}
        return names | {"event"} if self.names.event and "censored" in names else names

    @property
    def form(self) -> str | None:
        """The form of the data that is whole. One whose columns the user has named comes before any other."""
        named = [name for name, columns in self.found.items() if columns[0].named]
        wanted = [field for field in self.names.declared if field.name in named and field.forms]
        headed = self.headed
        whole = [form for form, fields in forms_of(self.names.declared).items() if headed.issuperset(fields)]
        chosen = [form for form in whole if all(form in field.forms for field in wanted)]
        return next(iter(chosen or whole), None)

    @property
    def is_plain(self) -> bool:
        """Is there a column for each field that is needed, with no other role named?"""
        fields = self.names.declared
        whole = not forms_of(fields) or self.form
        return bool(whole and not still_needed(fields, self.headed) and self.found.keys() <= self.names.fields.keys())

    def headed_by(self, known: Words) -> list[FieldCells]:
        return [column for column in self.free if is_one_of(column.heading, known)]

    def mentioning(self, known: Words) -> list[FieldCells]:
        """The free columns that have one of these words anywhere in their headings."""
        return [column for column in self.free if known.intersection(tokens(column.heading))]

    def one_of(self, role: str, columns: Sequence[FieldCells]) -> FieldCells | None:
        """Two columns that would serve equally well are not chosen between."""
        if any(column.cells != columns[0].cells for column in columns[1:]):
            raise InputError(
                f"{self.table.name}: the columns {some(column.heading for column in columns)} could each be {role}.\n"
                f"Choose one with --column {role}=HEADING, or by its number, as in --column {role}={columns[0].number}."
            )
        return columns[0] if columns else None

    def peek(self, name: str) -> FieldCells | None:
        """The column of a field: that found already, or else the one whose heading matches best."""
        if name in self.found:
            return self.found[name][0]
        ranks = [(found[0], c) for c in self.free if (found := self.names.ranked(c.heading)) and found[1].name == name]
        best = [column for rank, column in ranks if rank == min(rank for rank, _ in ranks)]
        named = [column for column in best if name == self.names.row_label and not is_running(column.cells)]
        return named[0] if named and forms_of(self.names.cells) else self.one_of(name, named or best)

    def claim(self, role: str, column: FieldCells) -> FieldCells:
        if column in self.free:
            self.free.remove(column)
            self.sources.setdefault(role, []).append(column.name)
        self.found[role] = [column]
        return column

    def take(
        self, role: str, *known: Words, fits: Callable[[FieldCells], bool] = lambda column: True
    ) -> FieldCells | None:
        """The column that the user named for a role, or else the one with the first kind of heading that any has."""
        if role in self.found:
            return self.found[role][0]
        for each in known:
            if column := self.one_of(role, list(filter(fits, self.headed_by(each)))):
                return self.claim(role, column)
        return None

    def leave(self, column: FieldCells, reason: str) -> None:
        self.free.remove(column)
        self.left.append(f"{column.name} ({reason})")

    def code(self, *keys: str) -> str | None:
        """Use up the `--code` that is given under any of these names."""
        wanted = set(map(heading_key, keys))
        return next((self.codes.pop(key) for key in list(self.codes) if heading_key(key) in wanted), None)

    def keep(self, rows: Sequence[int]) -> None:
        """Choose, order or repeat the rows of every column."""
        self.found = {key: [column.only(rows) for column in columns] for key, columns in self.found.items()}
        self.free = [column.only(rows) for column in self.free]

    def melt(self, sets: Sequence[Sequence[FieldCells]]) -> list[FieldCells]:
        """Make one column of each set, all equally many, with a row for each member in place of each row."""
        size, members = self.size, range(len(sets[0]))
        melted = {column for columns in sets for column in columns}
        self.found = {role: columns for role, columns in self.found.items() if melted.isdisjoint(columns[:1])}
        self.free = [column for column in self.free if column not in melted]
        self.keep([row for row in range(size) for _ in members])
        order = [row + size * i for row in range(size) for i in members]
        return [joined(columns).only(order) for columns in sets]

    def add_headings(self, like: FieldCells, labels: Sequence[str], heading: str = "") -> FieldCells:
        """After `melt`, add the free column that says which member each row came from."""
        cells, where = [*labels] * (len(like.cells) // len(labels)), f"{self.table.name}, headings"
        self.free.append(replace(like, heading=heading, cells=cells, where=where, origin=HEADINGS))
        return self.free[-1]

    def complete(self, *roles: str, labels: Iterable[str] = ()) -> None:
        """Stop at a missing value in any of these roles, or leave out its row if the user has asked for that."""
        columns = [(column, role in labels) for role in (*roles, *labels) for column in self.found.get(role, ())]
        if gapped := [(gaps, c) for c, is_label in columns if (gaps := gaps_in(c, self.reading, label=is_label))]:
            self.keep(rows_to_keep(gapped, self.reading, self.notes))

    def numbers(self, column: FieldCells, kind: Kind = "count") -> Sequence[float]:
        marks = decimal_marks([cell for other in self.columns for cell in other.cells[:200]])
        values = NumberReader(Field(column.heading, kind, ""), column, marks, self.reading, self.notes).read()
        for row, value in enumerate(values):
            if (value < 0 and kind != "number") or (kind == "count" and value % 1) or not abs(value) <= MAX_MAGNITUDE:
                wanted = "a count" if kind == "count" else "a number that is possible here"
                raise column.error(row, f"{quoted(column.cells[row])} is not {wanted}")
        return values

    def doubt(self, column: FieldCells, cause: str, remedy: str) -> InputError:
        """A column that could change the answer, and is not to be passed over."""
        otherwise = f"or leave it out with --ignore {column.option}"
        if self.names.spread:
            otherwise = (
                f"or choose the {self.names.spread.name} with --column {self.names.spread.name}=A,B, {otherwise}"
            )
        return InputError(f"{column.where} {cause}.\n{remedy}, {otherwise}.")


def figures(like: FieldCells, values: Iterable[float], heading: str | None = None) -> FieldCells:
    """Numbers that were worked out, in the places of a column's cells."""
    cells = [Stored(f"{value:.15g}", "number", value) for value in values]
    return replace(like, heading=like.heading if heading is None else heading, cells=cells)


def summed(frame: Frame, columns: Sequence[FieldCells]) -> list[float]:
    """Counts of those who leave, of which a table may have several kinds, and may leave a 0 blank."""
    zeroed = [replace(c, cells=["0" if cell in ("", "-", "–") else cell for cell in c.cells]) for c in columns]
    return [sum(row) for row in zip(*map(frame.numbers, zeroed), strict=True)]


def filled(column: FieldCells) -> set[str]:
    """The distinct values, other than the missing."""
    return set(column.cells) - Reading().missing_among(column.cells, label=True)


def holds_numbers(column: FieldCells) -> bool:
    """Mostly, so that a slip is reported and does not change what the column is taken for."""
    cells = [cell for cell in column.cells[:200] if not Reading().is_missing(cell)]
    return 2 * sum(looks_numeric(cell) or is_number(cell) for cell in cells) > len(cells)


def holds_counts(column: FieldCells) -> bool:
    return holds_numbers(column) and not (is_derived(column.heading) or any(map(_NO_COUNT.search, column.cells[:200])))


def holds_codes(column: FieldCells) -> bool:
    """Does it hold nothing but 0 and 1, or 1 and 2, in more rows than chance would explain?"""
    values = {cell.removesuffix(".0") for cell in filled(column)}
    return len(column.cells) > 2 and (values <= {"0", "1"} or values <= {"1", "2"})


def is_counter(column: FieldCells) -> bool:
    """An identifier, or the row names that R writes."""
    key, cells = heading_key(column.heading), column.cells
    if column.origin == ROW:
        return True
    if key in ("no", "number", "num", "nr"):  # also a count, or the opposite of Yes
        return (column.number == 1 and len(set(cells)) == len(cells)) or (len(cells) > 3 and is_running(cells))
    if key and is_identifier(column.heading):
        return len(set(cells[:1000])) > min(2, len(cells) - 1)
    return column.heading in ("", "X", "N", "V1") and len(cells) > 2 and cells[0] in ("0", "1") and is_running(cells)


def tell_rows_apart(columns: Sequence[FieldCells]) -> bool:
    return bool(columns) and len(set(zip(*(column.cells for column in columns), strict=False))) == len(columns[0].cells)
