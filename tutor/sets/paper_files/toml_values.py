"""Checked look-ups in a table of a paper file. A key that is left out gives an empty value."""

from collections.abc import Mapping, Sequence
from typing import Any

from problem_bank.catalogue import STYLES, Style
from solutions.errors import InputError, did_you_mean

MOST_MARKS = 1000


def only_keys(table: Mapping[str, Any], known: Sequence[str]) -> None:
    for key in table:
        if key not in known:
            remedy = did_you_mean(key, known) or f" The settings here are {', '.join(known)}."
            raise InputError(f"there is no setting {key[:40]!r}.{remedy}")


def text(table: Mapping[str, Any], key: str) -> str:
    value = table.get(key, "")
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f'{key} must be text in quotes, as in {key} = "...".')
    return " ".join(str(value).split())


def texts(table: Mapping[str, Any], key: str) -> list[str]:
    """One text or a list of them."""
    value = table.get(key, [])
    values = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) and item.strip() for item in values):
        raise InputError(f'{key} must be text in quotes, or a list such as ["one", "two"].')
    return [item.strip() for item in values]


def flag(table: Mapping[str, Any], key: str) -> bool:
    value = table.get(key, False)
    if not isinstance(value, bool):
        raise InputError(f"{key} must be true or false, without quotes.")
    return value


def marks(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= MOST_MARKS:
        raise InputError(f"marks must be a number above 0 and at most {MOST_MARKS}, as in marks = 12 or {{ a = 3 }}.")
    return value


def style_in(table: Mapping[str, Any]) -> Style | None:
    name = text(table, "style").lower()
    if name and name not in STYLES:
        raise InputError(f"there is no style {name[:40]!r}. Use {' or '.join(STYLES)}.")
    return next((style for style in STYLES if style == name), None)
