"""Taking down a table's cells, one at a time or several to a line."""

from collections.abc import Sequence

from tutor.practice.cells import split_cells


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
