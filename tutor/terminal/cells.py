"""Taking down a table's cells, one at a time or several to a line."""

import re
from collections.abc import Sequence

_VALUE = re.compile(r"[-−+]?\.?\d(\S*[\d%])?")


class CellForm:
    """An empty line keeps a cell as it was `before`. With `only`, just that cell is asked again."""

    def __init__(self, labels: Sequence[str], before: str = "", only: int | None = None) -> None:
        self._labels, self._only = labels, only
        self._cells = [*map(str.strip, before.split(";")), *[""] * len(labels)][: len(labels)]
        self.at, self._end = (0, len(labels)) if only is None else (only, only + 1)

    @property
    def kept(self) -> str:
        return "" if self.at == self._only else self._cells[self.at]

    @property
    def label(self) -> str:
        return self._labels[self.at].ljust(max(map(len, self._labels))) + (f" [{self.kept[:24]}]" if self.kept else "")

    @property
    def done(self) -> bool:
        return self.at >= self._end

    @property
    def text(self) -> str:
        return "; ".join(self._cells) if any(self._cells) else ""

    def take(self, line: str) -> str:
        """Fill in what the line holds, or say why it cannot be."""
        size, line = len(self._cells), line or self.kept
        if line.lower() == "back":
            self.at = max(self.at - 1, 0)
        elif len(values := split_cells(line, size)) == size:
            self._cells, self.at = values, size
        elif len(values) > size - self.at:
            return f"That is {len(values)} values, but only {size - self.at} can go here."
        else:
            self._cells[self.at : self.at + len(values)] = values
            self.at += len(values)
        return ""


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
