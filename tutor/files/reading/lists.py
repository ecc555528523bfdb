"""Splitting a list as a paper prints it into cells."""

import csv
import re

from solutions.errors import InputError
from solutions.fields import Field
from tutor.files.cells import quoted
from tutor.files.reading.field_cells import Reading
from tutor.files.reading.names import is_numeric

_FULL_WIDTH = str.maketrans({"，": ",", "、": ",", "；": ";", "：": ":"})
_BRACKETED = re.compile(r"c?\(([^()]*)\)|\[([^\[\]]*)\]|\{([^{}]*)\}")
_LOOSE_MARK = re.compile(r"(?<=\d) (?=[+*%](?:[,;\s]|$))|(?<=\d) (?=,)")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?[+*]?")
_TIMES = re.compile(r"[0-9.+*,; ]+")
_NAMED = re.compile(r"\s*([^:;,\n]+?)\s*:(.*)", re.DOTALL)


def split_list(field: Field, text: str, where: str, reading: Reading) -> list[str]:
    """Semicolons separate values if there are any; otherwise commas do and, between numbers, spaces."""
    text = text.translate(_FULL_WIDTH).strip().rstrip(",;")
    if bracketed := _BRACKETED.fullmatch(text):
        text = bracketed[bracketed.lastindex or 0].strip()
    if not text:
        raise InputError(f"{where} has no values.")
    if is_numeric(field) and ";" not in text:
        return _split_numbers(_LOOSE_MARK.sub("", text.removesuffix(".")), where, reading)
    separator = next((mark for mark in ";,\t\n" if mark in text), " ")
    if separator == " " and field.kind == "date" and re.search("[A-Za-z]", text):
        return [text]
    if separator == " " and field.kind == "label" and len(set(text.split())) == len(text.split()):
        return [text]  # A A B B is four labels, but "under 50" is one
    separator = separator.replace("\n", "\t")
    line = re.sub(r"[,;]?\s*[\r\n]\s*", separator, text)
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        raise InputError(
            f'{where} has a value that is far too long. Look for an unclosed quotation mark (").'
        ) from None


def _split_numbers(text: str, where: str, reading: Reading) -> list[str]:
    spaced = re.split(r",?\s+", text.replace(" and ", " "))
    joined = [token for token in spaced if "," in token]
    if not joined or reading.decimal == "comma":
        return spaced
    if len(spaced) > 1 and all(map(_THOUSANDS.fullmatch, joined)):
        return spaced
    cells = [cell for token in spaced for cell in token.split(",")]
    maybe_decimal = len(spaced) > 1 and "." not in text and all(token.count(",") == 1 for token in joined)
    if any(re.match(r"0\d", cell) for cell in cells) or (maybe_decimal and reading.decimal is None):
        raise InputError(
            f"{where}: in {quoted(text)} it is not clear which commas separate values.\n"
            "Put a space after each of those and drop the rest, or separate the values with semicolons."
        )
    return cells


def split_rows(text: str) -> list[str]:
    """A matrix's rows: `28,41,19; 44,35,12`."""
    return [row for row in re.split(r"[;\n]|\s/\s", text.translate(_FULL_WIDTH)) if row.strip()]


def named_lists(text: str) -> dict[str, str]:
    """The lists in `A: 2, 3+; B: 4, 5`, by name. Empty if the text is not of that form."""
    lists: dict[str, str] = {}
    for piece in split_rows(text):
        if named := _NAMED.fullmatch(piece):
            name = named[1]
            lists[name] = f"{lists[name]}, {named[2]}" if name in lists else named[2]
        elif not lists:
            return {}
        else:
            lists[name] += f";{piece}" if ";" in text else f" {piece}"
    return lists


def is_listed(text: str) -> bool:
    """Is a file only times, as a paper lists them: a named line for each group, or long lines with censoring marks?"""
    lines = [line for line in text[:5000].splitlines() if line.strip()]
    if not lines or len(text) > 5000 or not all(_TIMES.fullmatch(line.rpartition(":")[2]) for line in lines):
        return False
    return ":" in lines[0] or (
        len(re.findall(r"[0-9.]+", lines[0])) > 5 and len(lines) < 6 and bool(re.search("[+*]", text))
    )
