"""Which layouts suit a method, judged from its fields alone, and the roles that a user may name for them."""

from collections.abc import Callable

from solutions.errors import InputError, did_you_mean
from solutions.fields import forms_of
from tutor.files.cells import heading_key, quoted
from tutor.files.layouts import words
from tutor.files.layouts.contingency import contingency_table
from tutor.files.layouts.cross_tables import cross_table
from tutor.files.layouts.estimates import estimates_with_limits
from tutor.files.layouts.frame import Frame, UnplacedError, holds_numbers
from tutor.files.layouts.life_tables import life_table
from tutor.files.layouts.samples import separate_samples
from tutor.files.layouts.subjects import subject_rows
from tutor.files.reading.names import Names

OTHER_HEADINGS = (
    words.AT_RISK | words.FREQUENCY | words.words("exposure outcome cases controls events total start stop")
)
"""Headings that mark a table's first row, besides the method's own."""


def reshaped(fresh: Callable[[], Frame]) -> Frame:
    """The table with a column found for each field that its layout hides."""
    frame = fresh()
    names = frame.names
    try:
        for layout in _layouts(names):
            layout(frame)
    except UnplacedError:
        begun = fresh().headed - frame.typed.keys() - {field.name for field in names.labels}
        has_roles = frame.sources.keys() - {names.row_label} or not (names.cells and forms_of(names.declared))
        if len(begun) < 2 and has_roles:
            raise
        return fresh()  # the method's own columns are mostly there, and the one that is missing will be named
    if names.cells and not frame.collapsed:
        for column in frame.headed_by(words.FREQUENCY - words.PEOPLE):
            raise frame.doubt(column, "may hold frequencies", "Give each row as often as it occurs")
    if "group" in names.fields and not names.subjects:
        _check_one_population(frame)
    return frame


def _check_one_population(frame: Frame) -> None:
    """Age groups that start again are a second population, unless they are the other sex."""
    rows = frame.peek("group")
    for column in frame.variables if rows and len(set(rows.cells)) < len(rows.cells) else ():
        if not holds_numbers(column) and column is not rows and heading_key(column.heading) not in ("sex", "gender"):
            raise frame.doubt(column, "may tell several populations apart", "Keep one's rows with --skip-rows")


def _layouts(names: Names) -> list[Callable[[Frame], None]]:
    suited = {
        estimates_with_limits: {"estimate", "lower", "upper"} <= names.fields.keys(),
        cross_table: bool(names.cells),
        contingency_table: names.is_contingency,
        separate_samples: bool(names.samples),
        life_table: _takes_intervals(names),
        subject_rows: names.subjects,
    }
    return [layout for layout, suits in suited.items() if suits]


def _takes_intervals(names: Names) -> bool:
    return {"start", "end", "entering", "deaths", "censored"} <= names.fields.keys()


def roles(names: Names) -> dict[str, str]:
    """What `--column` may name besides the fields, with the role or field that each stands for."""
    found: list[str] = []
    also: dict[str, str] = {}
    if names.cells:
        found += [role for field in names.cells for role in (*(field.counts or ()), field.figure)]
        found += ["events", "total"] if "outcome" in found else ["pair", "exposure", "outcome"] * ("control" in found)
        found += ["missing"] * names.counts_missing
        also = {"group": "exposure", "time": "person-time"} if "person-time" in found else {}
        also |= {"exposure" if names.by_level else "stratum": names.row_label} if names.row_label else {}
    if names.is_contingency:
        found += ["row", "column", "count", "events", "total"]
    if names.samples:
        found += ["value", "group", "count"]
    if _takes_intervals(names):
        found, also = ["time", "count"], {"interval": "start", "at risk": "entering"}
    if names.subjects:
        found += ["count", *["at risk", "group"] * ("time" in names.fields), *["total"] * ("pair" in names.fields)]
        also = {"start": "entry", "stop": "time"} if {"entry", "time"} <= names.fields.keys() else {}
        also |= {"stratum": "pair", "set": "pair"} if "pair" in names.fields else {}
        found = [role for role in found if role == "count" or not names.find(role)]
    return {role: role for role in found} | also


def column_key(names: Names, key: str, text: str) -> tuple[str, bool]:
    """The role or field that `--column KEY=TEXT` names, and whether it may have several columns."""
    known = roles(names)
    role = {heading_key(name): role for name, role in known.items()}.get(heading_key(key))
    if role and not (role == "count" and "," in text and names.matrix):
        return role, role in (names.row_label, "row", "column", "missing")
    if field := names.find(key):
        is_added = field.name == "censored" and _takes_intervals(names)
        return field.name, field.shape in ("columns", "matrix") or field.name == names.row_label or is_added
    choices = list(dict.fromkeys([*(field.name for field in names.declared), *known]))
    near = did_you_mean(key, choices)
    raise InputError(f"--column: there is no field {quoted(key)}.{near}\nThe fields are {', '.join(choices)}.")
