"""Reading yes/no columns, and the several ways in which people record censoring."""

import re
import unicodedata
from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import heading_key, quoted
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
    return text if re.search("[0-9]", text) else heading_key(text, units=True) or text


def read_indicator(name: str, entry: FieldCells, code: str | None, notes: list[str]) -> list[int]:
    """1s and 0s. For `event` and `censored` alike, 1 is an event."""
    words = {cell: word(cell) for cell in dict.fromkeys(entry.cells)}
    is_event = name in ("event", "censored")
    key = "event" if is_event else name
    meanings = _usual_meanings(name, entry, words) if code is None else _coded(key, entry, words, code)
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
    return [meanings[words[cell]] for cell in entry.cells]


def _coded(name: str, entry: FieldCells, words: dict[str, str], code: str) -> dict[str, int]:
    wanted = {word(code)} if word(code) in words.values() else {word(part.strip()) for part in code.split(",")}
    if absent := wanted - set(words.values()):
        raise InputError(f"--code {name}: {entry.where} has no {some(absent)}. Its values are {some(sorted(words))}.")
    return {text: int(text in wanted) for text in words.values()}


def _usual_meanings(name: str, entry: FieldCells, words: dict[str, str]) -> dict[str, int]:
    heading, is_event = heading_key(entry.heading), name in ("event", "censored")
    opposite = is_event and (name == "censored" or heading in OPPOSITE_OF_EVENT)
    meanings = {text: value ^ opposite for text, value in YES_OR_NO.items()}
    meanings |= _FATES if is_event else _FATES | _ROLES | {word(name): 1}
    if legend := _legend(entry.heading, meanings):
        unstated = set(words.values()) - set(legend)
        if len(set(legend.values())) == 1 and len(unstated) == 1 and all(map(str.isdecimal, unstated)):
            legend[unstated.pop()] = 1 - next(iter(legend.values()))
        return {text: value for text, value in meanings.items() if not text.isdecimal()} | legend
    if is_event and heading in EITHER_WAY and not entry.named and set(words.values()) & set(YES_OR_NO):
        raise InputError(
            f"{entry.where}: under this heading, some data sets use 1 for an event and others for censored.\n"
            f"Say which means an event, with {' or '.join(f'--code event={code}' for code in sorted(words)[::-1][:2])}."
        )
    return meanings


def _legend(heading: str, meanings: dict[str, int]) -> dict[str, int]:
    """The coding that a heading such as `Status (0 = dead)` states."""
    pairs = [sorted(map(word, pair)) for pair in _LEGEND.findall(heading[:200])]
    return {code: meanings[text] for code, text in pairs if code.isdecimal() and text in meanings}


def is_marked(cell: str) -> bool:
    return len(cell) > 1 and cell.endswith(_CENSORING_MARKS)


def split_marks(entry: FieldCells) -> tuple[FieldCells, list[int]]:
    """Times such as `5+` without their marks, and 0 for each that had one."""
    events = [int(not is_marked(cell)) for cell in entry.cells]
    cells = [cell if event else cell[:-1].rstrip() for cell, event in zip(entry.cells, events, strict=True)]
    return replace(entry, cells=cells), events
