"""Reading dates, without ever guessing whether 01/02/2024 is in January."""

import re
from contextlib import suppress
from datetime import date

from tutor.files.cells import quoted
from tutor.files.reading.field_cells import FieldCells

_MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november",
    "december",
)  # fmt: skip
_CLOCK = re.compile(r"[T ]\d{1,2}:\d\d.*")
_PIECE = re.compile(r"([0-9]{1,8})(?:st|nd|rd|th)?|([a-z]+)")


def possible_dates(cell: str) -> dict[str, date]:
    """The date that a cell would be under each order, `dmy` and `mdy`, that fits it."""
    pieces = [number or word for number, word in _PIECE.findall(_CLOCK.sub("", cell[:60]).lower())]
    if len(pieces) == 1 and len(pieces[0]) == 8:
        pieces = [pieces[0][:4], pieces[0][4:6], pieces[0][6:]]
    if len(pieces) != 3:
        return {}
    first, second, third = pieces
    if first.isdecimal() and len(first) == 4:
        orders = dict.fromkeys(("dmy", "mdy"), (first, second, third))
    elif first.isalpha() or second.isalpha():
        orders = dict.fromkeys(("dmy", "mdy"), (third, first, second) if first.isalpha() else (third, second, first))
    else:
        orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
        if "." in cell[:3]:  # nobody who writes 1.2.2024 puts the month first
            orders["mdy"] = orders["dmy"]
    found = {}
    for order, (year, month, day) in orders.items():
        by_name = [i for i, name in enumerate(_MONTHS, 1) if len(month) > 2 and name.startswith(month)]
        with suppress(ValueError):
            if len(year) == 4:
                found[order] = date(int(year), by_name[0] if by_name else int(month), int(day))
    return found


def date_orders(entries: list[FieldCells]) -> set[str]:
    """The orders that fit every date given."""
    cells = {cell for entry in entries for cell in entry.cells}
    return {"dmy", "mdy"}.intersection(*filter(None, map(possible_dates, cells)))


def read_dates(entry: FieldCells, orders: set[str], notes: list[str]) -> list[str]:
    known: dict[str, str] = {}
    for index, cell in enumerate(entry.cells):
        if cell in known:
            continue
        possible = possible_dates(cell)
        dates = {day for order, day in possible.items() if order in orders or not orders}
        if not dates:
            raise entry.error(index, f"{quoted(cell)} is not a date", "Write it as 2024-03-31, with the year in full.")
        if len(dates) > 1:
            remedy = "Say which comes first, the day or the month, with --dates dmy or --dates mdy."
            raise entry.error(index, f"{quoted(cell)} could be {min(dates)} or {max(dates)}", remedy)
        if len(set(possible.values())) > 1:
            notes.append(f"Dates were read with the {'day' if 'dmy' in orders else 'month'} first.")
        known[cell] = dates.pop().isoformat()
    return [known[cell] for cell in entry.cells]
