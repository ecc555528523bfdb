"""Reading labels, so that one group typed in two ways is not taken for two."""

import re
import unicodedata
from collections import Counter
from difflib import SequenceMatcher

from tutor.files.cells import Labelled, quoted
from tutor.files.reading.field_cells import FieldCells, some

MOST_COMPARED = 30
_WHOLE = re.compile(r"(?<=[0-9])\.0$")


def read_labels(entry: FieldCells, notes: list[str]) -> list[str]:
    """`Drug.` is `Drug`, and so in a table are `drug` and `DRUG`. The first spelling stands, without stray marks."""
    counts, first = Counter(entry.cells), dict[str, str]()
    for cell in sorted(counts, key=lambda cell: cell != _trimmed(cell)):
        first.setdefault(_key(cell, bool(entry.row_numbers)), cell if isinstance(cell, Labelled) else str(cell))
    spelt = {cell: first[_key(cell, bool(entry.row_numbers))] for cell in counts}
    if changed := [cell for cell, label in spelt.items() if cell != label]:
        notes.append(f"{entry.where}: read {some(changed)} as {some(spelt[cell] for cell in changed)}.")
    for rare in first.values() if len(first) <= MOST_COMPARED else ():
        for usual in first.values():
            if counts[rare] <= 2 < counts[usual] and _is_slip(rare, usual):
                notes.append(
                    f"{entry.where}: {quoted(rare)} is a group of its own. If it is {quoted(usual)}, correct it."
                )
    return list(map(spelt.__getitem__, entry.cells))


def _trimmed(cell: str) -> str:
    return cell.rstrip(".,;:!?_ ").lstrip(",;:_ ") or cell


def _key(cell: str, loosely: bool) -> str:
    text = _trimmed(cell)
    if not loosely:
        return text
    text = _WHOLE.sub("", unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"(?<=[^\W\d_])[\s_-]+(?=[^\W\d_])", "", " ".join(text.split()))


def _is_slip(rare: str, usual: str) -> bool:
    """`Placbo` is, but `Drug B` beside `Drug A` is not, nor `untreated` beside `treated`."""
    if not (rare.isalpha() and usual.isalpha()) or rare.casefold().endswith(usual.casefold()):
        return False
    return SequenceMatcher(None, rare[:60].casefold(), usual[:60].casefold()).ratio() >= 0.75
