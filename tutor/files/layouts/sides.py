"""Which values of a two-sided factor mean yes: the exposed, the cases, the positive tests."""

import re
from collections.abc import Sequence

from solutions.errors import InputError
from tutor.files.cells import Labelled, looks_numeric
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame
from tutor.files.reading.field_cells import FieldCells, some
from tutor.files.reading.indicators import YES_OR_NO, coded, legend, word

MEANINGS = {
    "exposure": ("exposed or treated", "not"),
    "outcome": ("the outcome", "its absence"),
    "test": ("positive", "negative"),
    "disease": ("the disease", "its absence"),
    "complied": ("complying", "not"),
}
_SIGNED = re.compile(r"(?:^|\D)([+\-−–])(?:ve)?\)?$")
_AFFIRMED = words.YES.union(*(yes for yes, _ in words.SIDES.values()), ["smoker"])
_INITIALS = {"t": 1, "e": 1, "i": 1, "c": 0, "p": 0}


def is_negated(label: str, other: str = "") -> bool:
    """`other` is the label that it is set against."""
    sign, said = _SIGNED.search(label), words.tokens(label)
    if words.NEGATION.intersection(said) or (sign and sign[1] != "+"):
        return True
    shared = {token[:4] for token in said} & {token[:4] for token in (*words.tokens(other), *_AFFIRMED)}
    return bool(words.PERHAPS_NEGATION.intersection(said) and shared - words.PERHAPS_NEGATION)


def are_opposites(labels: Sequence[str]) -> bool:
    """Both must speak: beside `exposed`, a column `age` is not the unexposed."""
    first, second = labels
    stems = [set(words.tokens(label)) - words.NEGATION - words.PERHAPS_NEGATION for label in labels]
    if stems[0] == stems[1] and is_negated(first, second) != is_negated(second, first):
        return True
    return any({side(first, role), side(second, role)} == {0, 1} for role in words.SIDES)


def side(label: str, role: str) -> int | None:
    """1 or 0, if the label's own words say so."""
    if (plain := YES_OR_NO.get(word(label))) is not None or is_negated(label):
        return plain or 0
    said = set(words.tokens(label))
    for yes, no in ((words.YES, words.NO), words.SIDES.get(role, ((), ()))):
        if said.intersection(no) or said.intersection(yes):
            return int(not said.intersection(no))
    return 1 if _SIGNED.search(label) else None


def known_sides(levels: Sequence[str], role: str) -> dict[str, int | None]:
    """Of two words, one that is known settles the other. Two numbers, such as 1 and 2, settle nothing."""
    sides = {level: side(level, role) for level in levels}
    if len(levels) == 2 and not any(looks_numeric(level) or len(level) == 1 for level in levels):
        negated = list(map(is_negated, levels, levels[::-1]))
        if sum(negated) == 1:
            return {level: int(not no) for level, no in zip(levels, negated, strict=True)}
        known = [value for value in sides.values() if value is not None]
        if len(known) == 1:
            return {level: 1 - known[0] if value is None else value for level, value in sides.items()}
    return sides


def read_sides(
    frame: Frame, role: str, column: FieldCells, levels: Sequence[str], *, arms: bool = False
) -> dict[str, int]:
    """By `--code`, or by the labels. Of two `arms` side by side, the first is the treated unless they say otherwise."""
    if (code := frame.code(role, column.heading or role)) is not None:
        found: dict[str, int | None] = dict(coded(role, column, levels, code))
    else:
        found = known_sides(levels, role)
        stated = {text: value for text in words.tokens(column.heading) if (value := side(text, role)) is not None}
        if by_heading := legend(column.heading, stated, list(map(word, levels))):
            found = {level: by_heading.get(word(level)) for level in levels}
        codes: dict[str, float | None] = {level: level.code for level in levels if isinstance(level, Labelled)}
        if set(found.values()) == {None} and set(codes.values()) == {0, 1}:
            found = {level: int(codes.get(level) or 0) for level in levels}
        if arms and len(levels) == 2 and set(found.values()) != {0, 1}:
            reverse = _INITIALS.get(levels[0]) == 0 or list(levels) == ["2", "1"]
            found = dict(zip(levels, (0, 1) if reverse else (1, 0), strict=True))
    yes, no = MEANINGS.get(role, ("exposed", "not"))
    if None in found.values() or (len(levels) > 1 and len(set(found.values())) == 1):
        example = levels[0] if len(levels) == 2 and " " not in levels[0] and not looks_numeric(levels[0]) else "VALUE"
        raise InputError(
            f"{column.where}: the values are {some(levels)}.\n"
            f"Say which means {yes}, with --code {role}={example}. Separate several with commas."
        )
    sides = {level: value or 0 for level, value in found.items()}
    if any(level != str(value) for level, value in sides.items()):
        groups = [
            (some(level for level in levels if sides[level] == value), text) for value, text in ((1, yes), (0, no))
        ]
        said = "; ".join(f"{listed} is {text}" for listed, text in groups if listed)
        frame.notes.append(f"{column.where}: {said}." + f" To change that, use --code {role}=VALUE." * (code is None))
    return sides
