"""Values given by key: typed after `--set`, or held in JSON or TOML."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from solutions.errors import InputError
from solutions.fields import MAX_ROWS, Field
from tutor.files.cells import Stored
from tutor.files.reading.field_cells import FieldCells, Given, Reading, listed_entry, some, stacked
from tutor.files.reading.lists import named_lists, split_list, split_rows
from tutor.files.reading.names import Names

_QUALIFIED = re.compile(r"([^.:\[]+)[.:\[]\s*(.+?)\]?")


def typed_entries(names: Names, settings: Mapping[str, Any], reading: Reading, notes: list[str]) -> Given:
    """`time.A=...` is one group's times, and `covariates.age=...` one of several named columns."""
    values: dict[str, tuple[str, Any]] = {}
    parts: dict[str, dict[str, Any]] = {}
    strangers = [key for key in settings if not names.find(key) and not _part_of(names, key)]
    for key, value in settings.items():
        if key in strangers:
            parts.setdefault(_home_of(names, key, strangers, settings).name, {})[key] = value
        elif part := _part_of(names, key):
            parts.setdefault(part[0].name, {})[part[1]] = value
        elif (name := names.require(key, "--set").name) in values:
            raise InputError(f"--set {values[name][0]} and --set {key} both give {name}. Keep one.")
        else:
            values[name] = (key, _parsed(value))
    for name in parts.keys() & values.keys():
        raise InputError(f"--set gives {name} both whole and in parts ({some(parts[name])}). Keep one form.")
    values |= {name: (name, lists) for name, lists in parts.items()}
    given: Given = {}
    for name, (key, value) in values.items():
        found = value_entries(names, names.fields[name], key, value, f"--set {key}", reading, notes)
        for twice in found.keys() & given.keys():
            raise InputError(f"--set gives {twice} twice: lists that have names need no separate {twice}.")
        given |= {name: [replace(entry, typed=True) for entry in entries] for name, entries in found.items()}
    return given


def _part_of(names: Names, key: str) -> tuple[Field, str] | None:
    match = _QUALIFIED.fullmatch(key)
    field = names.find(match[1]) if match else None
    if match and field and field.shape == "columns":
        return field, match[2]
    if match and field and names.time and names.group and field.name in (names.time.name, names.group.name):
        return names.time, match[2]
    return None


def _home_of(names: Names, key: str, strangers: list[str], settings: Mapping[str, Any]) -> Field:
    """A list under a name of the user's own is a covariate, or a group's times, unless it looks like a slip."""
    is_list = isinstance(settings[key], list) or re.search(r"[,;\s]", str(settings[key]).strip())
    if names.time and names.group and len(strangers) > 1 and not any(names.find(k) is names.time for k in settings):
        numbered = key.lower().startswith((names.time.name, names.group.name))
        if numbered or not names.misspelt(key):
            return names.time
    if names.spread and is_list and not names.misspelt(key):
        return names.spread
    return names.require(key, "--set")


def _parsed(value: Any) -> Any:
    """Text that is JSON for a list or for named lists stands for them."""
    if isinstance(value, str) and value.lstrip().startswith(("[", "{")):
        try:
            return json.loads(value)
        except (ValueError, RecursionError):
            return value
    return value


def value_entries(
    names: Names, field: Field, key: str, value: Any, where: str, reading: Reading, notes: list[str]
) -> Given:
    """The entries that one key's value gives: its field's and, for times listed by group, the groups' too."""

    def entry(heading: str, items: Any, where: str) -> FieldCells:
        return listed_entry(heading, _cells(field, _parsed(items), where, reading), where)

    by_group = field is names.time and names.group is not None
    if isinstance(value, str) and (by_group or field.shape == "columns"):
        value = named_lists(value) or value
    if field.shape == "matrix":
        rows = split_rows(value) if isinstance(value, str) else value
        if not isinstance(rows, list | tuple) or not rows:
            raise InputError(f"{where} must be a list of rows, such as 28,41,19; 44,35,12.")
        return {field.name: [entry(key, row, f"{where}, row {i}") for i, row in enumerate(rows, 1)]}
    if isinstance(value, Mapping) and value and (by_group or field.shape == "columns"):
        lists = {str(name): entry(str(name), items, f"{where}.{name}") for name, items in value.items()}
        notes.append(f"Took {some(lists)} as {'groups' if by_group else field.name}.")
        if names.group and by_group:
            times, groups = stacked(lists, where)
            return {field.name: [times], names.group.name: [groups]}
        return {field.name: list(lists.values())}
    if field.shape == "columns":
        raise InputError(
            f"{where} must name each list, as in --set {field.name}.age=61,54,70.\n"
            f"To choose among a file's columns, use --column {field.name}=age,sex."
        )
    if field.shape == "single":
        one = value[0] if isinstance(value, list) and len(value) == 1 else value
        return {field.name: [listed_entry(key, [cell_of(one, where)], where)]}
    return {field.name: [entry(key, value, where)]}


def _cells(field: Field, value: Any, where: str, reading: Reading) -> list[str]:
    if isinstance(value, str):
        return split_list(field, value, where, reading)
    items = value if isinstance(value, list | tuple) else [value]
    if len(items) > MAX_ROWS:
        raise InputError(f"{where} has {len(items):,} values; the limit is {MAX_ROWS:,}.")
    return [cell_of(item, where) for item in items]


def cell_of(value: Any, where: str) -> str:
    """A JSON or TOML value as a table's cell."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool | str | date):
        return str(value).strip().encode(errors="replace").decode()
    if isinstance(value, int | float):
        return Stored(repr(value), "number", value)
    raise InputError(f"{where} has a list or a dictionary where one value should be.")
