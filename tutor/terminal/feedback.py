"""What is said about an answer, wherever it was typed."""

import unicodedata

from solutions.blocks import Output, literal
from tutor.marking.mark import Mark
from tutor.terminal.screen import Screen, Style


def style_of(mark: Mark) -> Style:
    return "good" if mark.full else "bad" if mark.verdict == "incorrect" else "note"


def show_reading(screen: Screen, read_as: str) -> None:
    if read_as:
        screen.say(f"Read as: {literal(read_as)}", "dim")


def show_unreadable(screen: Screen, text: str, reason: str, position: int | None, example: str) -> None:
    """Point at the place, say what is wrong there, and give an example."""
    if position is not None and text.strip():
        screen.show([Output(pointed(text, position, screen.width - 8))])
    screen.say(reason, "note")
    if literal(example) not in reason:
        screen.say(f"An example of what to type: {literal(example)}", "dim")


def pointed(text: str, position: int, width: int) -> str:
    """The line that holds `position`, cut to fit, over a caret."""
    before, after = text[:position].rpartition("\n")[2], text[position:].partition("\n")[0]
    before, after = ("".join(c if c.isprintable() else " " for c in side) for side in (before[-width:], after[:width]))
    while _columns(before) > width * 2 // 3:
        before = "..." + before[4:]
    while after and _columns(before + after) > width:
        after = after[:-1]
    return f"{before}{after}\n{' ' * _columns(before)}^"


def _columns(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
