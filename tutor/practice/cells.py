"""A table's cells, which a drill or exam takes as one text with semicolons between them."""

import re

_VALUE = re.compile(r"[-−+]?\.?\d(\S*[\d%])?")


def split_cells(line: str, cells: int) -> list[str]:
    """The values on a line. `1 - 1/8` and `0,5` are one value each, but `0.9 0.8` and `0.9,0.8` are two."""
    line = re.sub("[，、]", ", ", line.replace("；", ";")).rstrip("; ")
    if ";" in line:
        return [value.strip() for value in line.split(";") if value.strip()]
    inner = line.strip("()[], ")
    tight = "." in inner or inner.count(",") == cells - 1 > 1
    values = re.split(r"[,\s]+" if tight and ", " not in inner else r",?\s+", inner)
    if len(values) > 1 and all(map(_VALUE.fullmatch, values)):
        return values
    if len(values := line.split(", ")) == cells:
        return values
    return [line] if line else []


def unreadable_cell(text: str, position: int | None) -> tuple[int, str, int] | None:
    """The index and text of the cell of a column at which reading failed, and the position within it."""
    if position is None:
        return None
    index = text[:position].count(";")
    start = sum(len(cell) + 1 for cell in text.split(";")[:index])
    cell = text.split(";")[index]
    return index, cell.strip(), max(0, position - start - (len(cell) - len(cell.lstrip())))
