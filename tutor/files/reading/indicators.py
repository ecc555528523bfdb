"""Reading yes/no columns, and the several ways in which people record censoring."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import Labelled, heading_key, quoted
from tutor.files.reading.field_cells import FieldCells, some
from tutor.files.reading.names import EITHER_WAY, OPPOSITE_OF_EVENT


def _meanings(yes: str, no: str) -> dict[str, int]:
    return dict.fromkeys(yes.split(), 1) | dict.fromkeys(no.split(), 0)


YES_OR_NO = _meanings("1 true t yes y 是 wahr vrai ja oui sí", "0 false f no n 否 falsch faux nein non")
_FATES = _meanings(
    "dead died death deceased event failed failure relapse relapsed recurrence observed uncensored 死亡 复发",
    "alive living survived censored censor cens lost withdrawn withdrew noevent losttofollowup "
    "存活 生存 删失 截尾 失访",
)
_ROLES = _meanings("case treated treatment active exposed positive", "control placebo untreated unexposed negative")
_LEGEND = re.compile(r"(\w+)\s*[=:]\s*(\w+)")
_CENSORING_MARKS = ("+", "*", "＋", "＊", "⁺", "∗")


def word(cell: str) -> str:
    """A cell in the form in which it is looked up: `1.0` is `1`, and `Lost to follow-up` is one word."""
    text = unicodedata.normalize("NFKC", cell).strip("'").lower()
    if re.fullmatch(r"[+-]?[0-9.,]+", text):
        return re.sub(r"[.,]0*$", "", text.removeprefix("+"))
    return text if re.search(r"[0-9]|[+\-−]$", text) else heading_key(text, units=True) or text


def read_indicator(
    name: str, entry: FieldCells, code: str | None, notes: list[str], *, by_codes: bool = False
) -> list[int]:
    """1s and 0s. For `event` and `censored` alike, 1 is an event. Labels outrank codes, unless `by_codes`."""
    words = {cell: word(cell) for cell in dict.fromkeys(entry.cells)}
    is_event = name in ("event", "censored")
    key = "event" if is_event else name
    if code is None:
        meanings = _usual_meanings(name, entry, words)
        meanings |= _by_codes(name, entry, words, {} if by_codes else meanings)
    else:
        meanings = {words[cell]: side for cell, side in coded(key, entry, list(words), code).items()}
    for cell, text in words.items():
        if text not in meanings:
            numbered = len(words) == 2 and all(map(str.isdecimal, words.values()))
            choices = " or ".join(f"--code {key}={code}" for code in (sorted(words)[::-1] if numbered else ["VALUE"]))
            raise entry.error(
                entry.cells.index(cell),
                f"{quoted(cell)} is not 1 or 0, and the values are {some(sorted(words))}",
                f"Say which of them means {'an event' if is_event else 'yes'}, with {choices}.",
            )
    if any(text != str(meanings[text]) for text in words.values()):
        sides = zip((1, 0), ("an event", "censored") if is_event else ("yes", "no"), strict=True)
        read = {side: [cell for cell, text in words.items() if meanings[text] == value] for value, side in sides}
        notes.append(
            f"{entry.where}: {'; '.join(f'{some(cells)} is {side}' for side, cells in read.items() if cells)}."
        )
    return list(map({cell: meanings[text] for cell, text in words.items()}.__getitem__, entry.cells))


def _by_codes(name: str, entry: FieldCells, words: dict[str, str], known: dict[str, int]) -> dict[str, int]:
    """Where a value label is not a known word, what the codes behind the labels say, if the known words agree."""
    codes: dict[str, str] = {c: f"{c.code:g}" for c in words if isinstance(c, Labelled) and c.code is not None}
    if len(codes) < len(words) or known.keys() >= set(words.values()):
        return {}
    coding = _usual_meanings(name, entry, codes)
    found = {words[cell]: coding[code] for cell, code in codes.items() if code in coding}
    return found if len(found) == len(words) and all(known.get(text, x) == x for text, x in found.items()) else {}


def coded(name: str, entry: FieldCells, levels: Sequence[str], code: str) -> dict[str, int]:
    """1 for the levels that `--code` names, by their labels or by the codes behind those, and 0 for the rest."""
    spellings = {level: {word(level)} for level in levels}
    for level, known in spellings.items():
        if isinstance(level, Labelled) and level.code is not None:
            known.add(f"{level.code:g}")
    every = set().union(*spellings.values())
    wanted = {word(code)} if word(code) in every else {word(part.strip()) for part in code.split(",")}
    if absent := wanted - every:
        raise InputError(f"--code {name}: {entry.where} has no {some(absent)}. Its values are {some(sorted(levels))}.")
    return {level: int(bool(known & wanted)) for level, known in spellings.items()}


def _usual_meanings(name: str, entry: FieldCells, words: dict[str, str]) -> dict[str, int]:
    heading, is_event = heading_key(entry.heading), name in ("event", "censored")
    opposite = is_event and (name == "censored" or heading in OPPOSITE_OF_EVENT)
    meanings = {text: value ^ opposite for text, value in YES_OR_NO.items()}
    meanings |= _FATES if is_event else _FATES | _ROLES | {word(name): 1}
    if stated := legend(entry.heading, meanings, words.values()):
        return {text: value for text, value in meanings.items() if not text.isdecimal()} | stated
    if is_event and heading in EITHER_WAY and not entry.named and set(words.values()) & set(YES_OR_NO):
        raise InputError(
            f"{entry.where}: under this heading, some data sets use 1 for an event and others for censored.\n"
            f"Say which means an event, with {' or '.join(f'--code event={code}' for code in sorted(words)[::-1][:2])}."
        )
    return meanings


def legend(heading: str, meanings: Mapping[str, int], values: Iterable[str]) -> dict[str, int]:
    """The coding that a heading such as `Status (0 = dead)` states, and that it implies for one other value."""
    pairs = [sorted(map(word, pair)) for pair in _LEGEND.findall(heading[:200])]
    stated = {code: meanings[text] for code, text in pairs if code.isdecimal() and text in meanings}
    unstated = set(values) - set(stated)
    if len(set(stated.values())) == 1 and len(unstated) == 1 and all(map(str.isdecimal, unstated)):
        stated[unstated.pop()] = 1 - next(iter(stated.values()))
    return stated


def is_marked(cell: str) -> bool:
    return len(cell) > 1 and cell.endswith(_CENSORING_MARKS)


def split_marks(entry: FieldCells) -> tuple[FieldCells, list[int]]:
    """Times such as `5+` without their marks, and 0 for each that had one."""
    events = [int(not is_marked(cell)) for cell in entry.cells]
    cells = [cell if event else cell[:-1].rstrip() for cell, event in zip(entry.cells, events, strict=True)]
    return replace(entry, cells=cells), events
