"""Matching the keys and headings that people write to a method's fields."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches

from solutions.errors import InputError, did_you_mean
from solutions.fields import NUMERIC, Field
from tutor.files.cells import heading_key, quoted
from tutor.files.reading.field_cells import some

OPPOSITE_OF_EVENT = ("censored", "iscensored", "rightcensored", "cnsr", "alive", "survived", "删失", "是否删失", "截尾")
EITHER_WAY = ("cens", "censor", "censoring", "censorship", "censoringindicator", "censoringstatus")
"""Published data sets use these headings both with 1 for censored and with 1 for an event."""

_UNIT = re.compile(
    r"[\s_.,/-]+(?:in[\s_.]+)?(?:(?:hour|hr|day|week|wk|month|mo|year|yr|%)s?\.?|per [0-9, ]+)$", re.IGNORECASE
)
_NUMBER_OF = re.compile(r"^(?:number|no|num|n)[\s_.]+(?:of[\s_.]+)?", re.IGNORECASE)


def is_numeric(field: Field) -> bool:
    return field.kind in NUMERIC


class Names:
    """A method's fields. Beside an `event` column there is also `censored`, its opposite."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = {field.name: field for field in fields}
        columns = [field for field in fields if field.shape == "column"]
        self.event = next((field for field in columns if (field.name, field.kind) == ("event", "indicator")), None)
        beside = [field for field in columns if self.event and field.table == self.event.table]
        self.time = next((field for field in beside if field.name in ("time", "exit")), None)
        self.group = next((field for field in beside if self.time and field.kind == "label"), None)
        self.spread = next((field for field in fields if field.shape == "columns"), None)
        self.matrix = next((field for field in fields if field.shape == "matrix"), None)
        self.declared, self.labels = fields, [field for field in columns if field.kind == "label"]
        self.subjects = any(field.kind == "indicator" and field.required for field in columns)
        """Does the method take a row for each subject?"""
        self.judged = {"count", *["entry"] * ("time" in self.fields)} if self.subjects else set()
        """Fields that a heading alone does not settle, since a covariate may have the same one."""
        lists = [field for field in columns if field.required and is_numeric(field)]
        self.samples = lists if len({field.table for field in lists}) == len(lists) > 1 else []
        """The fields that take a separate list for each group."""
        self.is_contingency = bool(self.matrix) and len(self.labels) == len(fields) - 1 == 2
        self.cells = [field for field in fields if field.counts]
        """The fields that are cells of a cross-table."""
        self.row_label = self.labels[0].name if self.cells and self.labels else None
        """The field that names its strata or, if it is `by_level`, the levels of its exposure."""
        self.by_level = bool(self.row_label) and not any("exposure" in (field.counts or ()) for field in self.cells)
        self.counts_missing = any(None in (field.counts or {}).values() for field in self.cells)
        if self.event:
            censoring = (*OPPOSITE_OF_EVENT, *EITHER_WAY)
            synonyms = [name for name in self.event.synonyms if heading_key(name) not in censoring]
            self.fields["event"] = replace(self.event, synonyms=synonyms)
            self.fields["censored"] = replace(self.event, name="censored", optional=True, synonyms=censoring)
        self._declared = [field.name for field in fields]
        self._ranked: dict[str, tuple[int, Field]] = {}
        for field in self.fields.values():
            self._ranked[heading_key(field.name)] = (0, field)
        for field in self.fields.values():
            for name in field.synonyms:
                self._ranked.setdefault(heading_key(name, units=True), (2, field))
        for key, (rank, field) in list(self._ranked.items()):
            if len(key) > 2:
                self._ranked.setdefault(key[:-1] if key.endswith("s") else f"{key}s", (rank + 1, field))

    @property
    def headings(self) -> Iterable[str]:
        return self._ranked

    def ranked(self, heading: str) -> tuple[int, Field] | None:
        """The field that a heading means, with how loose the match is: 0 for the field's own name."""
        forms = (heading_key(heading, units=True), heading_key(heading), heading_key(_UNIT.sub("", heading[:200])))
        for key in forms:
            if key in self._ranked:
                return self._ranked[key]
        found = self._ranked.get(heading_key(_NUMBER_OF.sub("", heading)))
        return (4, found[1]) if found and is_numeric(found[1]) else None

    def find(self, key: str) -> Field | None:
        return found[1] if (found := self.ranked(key)) else None

    def takes_one_value(self, key: str) -> bool:
        return (field := self.find(key)) is not None and field.shape == "single" and not field.counts

    def hazard(self, key: str) -> str:
        """If a list under this name could change the answer, and is not used, what to do about it."""
        is_frequency = heading_key(key) in ("count", "counts", "freq", "frequency", "weights", "n")
        is_entry = "time" in self.fields and heading_key(key) in ("entry", "start", "tstart", "t0", "enter")
        if not (self.subjects and (is_frequency or is_entry)):
            return ""
        name = "count" if is_frequency else "entry"
        return f"Call it {name}, or remove it." if name in self.fields else "Give the data as a table, or remove it."

    def require(self, key: str, option: str) -> Field:
        if field := self.find(key):
            return field
        near = did_you_mean(key, self._declared)
        raise InputError(
            f"{option}: there is no field {quoted(key)}.{near}\nThe fields are {', '.join(self._declared)}."
        )

    def misspelt(self, key: str) -> str | None:
        """The field of which a key looks like a slip of the fingers."""
        key = key[:80].lower()
        near = get_close_matches(key, self._declared, n=1, cutoff=0.8)
        return next(iter(near or [name for name in self._declared if sorted(name) == sorted(key)]), None)

    def remedy(self, field: Field, headings: Sequence[str]) -> str:
        """How to supply a field, given the headings of the user's table if there is one."""
        typed = f"--set {field.name}{'.NAME' if field.shape == 'columns' else ''}=..."
        if not headings:
            return f"Give it with {typed}. To see a sample input, use --example."
        if field is self.event:
            typed = "--set event=1 if nobody is censored"
        return f"The file's columns are {some(headings)}. Use --column {field.name}=HEADING, or {typed}."
