"""Figures that stand side by side for each arm, as in `event.e, n.e, event.c, n.c`, turned into a row for each arm."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from tutor.files.cells import heading_key
from tutor.files.layouts import words
from tutor.files.layouts.frame import Frame, figures, filled, holds_numbers
from tutor.files.reading.field_cells import FieldCells, some

_STEMS = (
    words.EVENTS | words.NON_EVENTS | words.TOTAL | words.MEAN | words.SD | words.PERSON_TIME | words.AT_RISK
) | words.words("censored status yes no missing se")
_GLUED_ARMS = ("ctrl", "ctl", "trt", "exp", "con", "ti", "ci", "t", "c", "e")
_METAFOR = {"a": ("events", "1"), "b": ("nonevents", "1"), "c": ("events", "2"), "d": ("nonevents", "2")}
_FILLER = words.words("group arm in on of the among")
_PAIRS = {
    re.compile(r"([0-9][0-9, ]*?)\s*(?:/|out of|of)\s*([0-9][0-9, ]*?)(?:\s*\(.*\))?"): ("events", "total"),
    re.compile(r"([-−]?[0-9.,]+)\s*(?:±|\+/-)\s*([0-9.,]+)"): ("mean", "sd"),
}
_MEAN_AND_SD = re.compile(r"([-−]?[0-9.,]+)\s*\(([0-9.,]+)\)")
_SHARE = re.compile(r"[\s,]*(?:\bn\b\s*)?\(%\)")
_WITH_SHARE = re.compile(r"([0-9][0-9, ]*?)\s*\(\s*[0-9.,]+\s*%\s*\)")


def split_pairs(frame: Frame) -> None:
    """Make two columns of `12/50` or of `5.1 ± 0.4`, and drop the percentage from `12 (24%)`."""
    for column in list(frame.free):
        cells, said = filled(column), words.tokens(column.heading)
        if not cells or holds_numbers(column):
            continue
        if all(map(_WITH_SHARE.fullmatch, cells)):
            frame.free[frame.free.index(column)] = _part(column, _WITH_SHARE, 1, _SHARE.sub("", column.heading))
            frame.notes.append(f"{column.where}: read the counts, and not the percentages in brackets.")
            continue
        patterns = _PAIRS | ({_MEAN_AND_SD: ("mean", "sd")} if "sd" in said else {})
        for pattern, stems in patterns.items():
            if all(map(pattern.fullmatch, cells)) and (stems[0] == "events" or "sd" in said):
                _split_pair(frame, column, pattern, stems)


def _split_pair(frame: Frame, column: FieldCells, pattern: re.Pattern[str], stems: tuple[str, str]) -> None:
    """A heading such as `cases/controls` says that the second figure is no total."""
    said, under = words.tokens(column.heading), "".join(words.tokens(column.heading.partition("/")[2])[:1])
    if stems[0] == "events" and under and under not in words.TOTAL:
        if not (under in words.NON_EVENTS or under in words.NEGATION or under in words.PERHAPS_NEGATION):
            return
        stems, said = ("events", "nonevents"), words.tokens(re.sub(r"\w+ ?/.*", "", column.heading))
    arm = " ".join(token for token in said if token not in _STEMS or token in ("e", "t", "controls")) or column.span
    at, example = frame.free.index(column), some([min(filled(column))])
    frame.free[at : at + 1] = [replace(_part(column, pattern, i, stem), span=arm) for i, stem in enumerate(stems, 1)]
    frame.notes.append(f"{column.where}: read cells such as {example} as {' and '.join(stems)}.")


def _part(column: FieldCells, pattern: re.Pattern[str], group: int, heading: str) -> FieldCells:
    cells = [match[group] if (match := pattern.fullmatch(cell)) else cell for cell in column.cells]
    return replace(column, heading=heading, cells=cells, origin=column.name)


def melt_arms(frame: Frame) -> FieldCells | None:
    """Give each arm its own rows, with one column for each figure. The new column of arms is returned, and is free."""
    candidates = [
        column for column in frame.columns if (holds_numbers(column) or column.span) and "%" not in column.heading
    ]
    headings = Counter(heading_key(column.heading) for column in candidates)
    titled = {c: ("".join(_words(c)), c.span) for c in candidates if c.span and headings[heading_key(c.heading)] > 1}
    known = {column: split for column in candidates if (split := titled.get(column) or _split(column))}
    by_stem: dict[str, dict[str, None]] = {}
    for stem, arm in known.values():
        by_stem.setdefault(stem, {})[arm] = None
    # The arms are those that most figures have in common, with the totals as the best witness.
    choices = [(stem, each) for stem, each in by_stem.items() if len(each) > 1]
    ranks = [(sum(other.keys() >= each.keys() for _, other in choices), stem in words.SIZE) for stem, each in choices]
    arms = list(choices[ranks.index(max(ranks))][1]) if choices else []
    splits = {
        column: split
        for column in candidates
        if (split := titled.get(column) or _split_by(column, arms) or known.get(column))
    }
    grid: dict[str, dict[str, FieldCells]] = {}
    for column, (stem, arm) in splits.items():
        grid.setdefault(stem, {}).setdefault(arm, column)
    stems = {stem: [by_arm[arm] for arm in arms] for stem, by_arm in grid.items() if by_arm.keys() >= set(arms)}
    if len(arms) < 2 or len(stems) < 2:
        return None

    roles = {columns[0]: role for role, columns in frame.found.items()}
    for (stem, columns), melted in zip(stems.items(), frame.melt(list(stems.values())), strict=True):
        origin = ", ".join(dict.fromkeys(column.name for column in columns))
        frame.free.append(new := replace(melted, heading=stem, span="", origin=origin))
        for role in [roles[column] for column in columns if column in roles]:
            del frame.sources[role]
            frame.claim("events" if role in ("a", "c", "outcome") else role, new)
    return frame.add_headings(replace(new, named=False), arms)


def _words(column: FieldCells) -> list[str]:
    return [token for token in words.tokens(column.heading) if token not in _FILLER]


def _split(column: FieldCells) -> tuple[str, str] | None:
    """The figure and the arm that a heading names."""
    said = _words(column)
    if len(said) > 2 and said[-1] == "i" and said[-2].isdecimal():
        said.pop()
    if len(said) == 1 and (said[0][1:] in ("", "i")) and said[0][0] in _METAFOR:
        return _METAFOR[said[0][0]]
    if "".join(said) in _STEMS:
        return None
    cuts = [(said[:n], said[n:]) for n in range(1, len(said))]
    ways = [(stem, arm) for start, end in cuts for stem, arm in ((start, end), (end, start)) if "".join(stem) in _STEMS]
    if ways:
        stem, arm = max(ways, key=lambda way: len("".join(way[0])))
        return "".join(stem), " ".join(arm)
    glued = (
        (rest, arm)
        for arm in _GLUED_ARMS
        for text in said[:1]
        for rest in (text.removesuffix(arm), text.removeprefix(arm))
    )
    return next(((rest, arm) for rest, arm in glued if len(said) == 1 and rest in _STEMS), None)


def _split_by(column: FieldCells, arms: Sequence[str]) -> tuple[str, str] | None:
    """Once the arms are known, so is a figure with a name of its own, as in `Aspirin strokes`."""
    said = " ".join(_words(column))
    for arm in sorted(arms, key=len, reverse=True):
        if said.endswith(f" {arm}") or said.startswith(f"{arm} "):
            stem = said.removesuffix(arm) if said.endswith(f" {arm}") else said.removeprefix(arm)
            return stem.replace(" ", ""), arm
    return None


def sds_from_errors(frame: Frame) -> None:
    """Beside a mean and a size, a standard error gives the standard deviation."""
    errors, sizes = frame.headed_by(words.words("se sem standarderror")), frame.headed_by(words.SIZE)
    if len(errors) == len(sizes) == 1 and frame.headed_by(words.MEAN) and not frame.headed_by(words.SD):
        pairs = zip(frame.numbers(errors[0], "non-negative"), frame.numbers(sizes[0]), strict=True)
        sds = figures(errors[0], [se * math.sqrt(size) for se, size in pairs], "sd")
        frame.free[frame.free.index(errors[0])] = replace(sds, origin=errors[0].name)
        frame.notes.append("Each standard deviation was found as the standard error times the root of the size.")
