"""Where the student sits: a screen, a keyboard, and the showing of the events that drills and exams share."""

from collections.abc import Iterable, Mapping, Sequence

from solutions.blocks import Block, Text, literal
from tutor.practice import events
from tutor.questions.marks import in_marks
from tutor.terminal.cells import CellForm
from tutor.terminal.feedback import show_reading, show_unreadable
from tutor.terminal.keyboard import Keyboard
from tutor.terminal.screen import Screen
from tutor.terminal.ticks import ticked

_TYPED_AND_PIPED = {
    "cells": ("One cell at a time, or all on one line.", "Give the cells on one line."),
    "lines": ("One line at a time. An empty line hands it in.", "Separate your lines with ;"),
    "text": ("Use as many lines as you need. An empty line hands it in.", "Type it on one line."),
    "drawing": ("Then type done.",) * 2,
}
_BACK = {
    "cells": " Between cells, back returns to the one before.",
    **dict.fromkeys(("lines", "text"), " Between lines, back rubs out the last."),
}


class Desk:
    part: events.PartAsked
    """The one that is on the screen."""

    def __init__(self) -> None:
        self.screen, self.keyboard = Screen(), Keyboard()
        self._points = 0

    @property
    def entry(self) -> str:
        """How the part's answer is taken down. From a pipe it is always one line."""
        return self.part.entry if self.keyboard.interactive else "line"

    @property
    def by_lines(self) -> bool:
        return self.entry in ("lines", "text")

    def cell_form(self, before: str = "", only: int | None = None) -> CellForm:
        return CellForm([self.screen.text(label) for label in self.part.cells], before, only)

    def show(self, event: events.Event) -> None:
        screen = self.screen
        match event:
            case events.QuestionBegun():
                screen.say()
                screen.say("─" * screen.width, "dim")
                screen.say(f"Question {event.number}{f' of {event.of}' * bool(event.of)}: {event.title}", "title")
                screen.say(", ".join(filter(None, [in_marks(event.marks), event.code, event.note])), "dim")
                self.spaced(event.blocks)
            case events.PartAsked():
                self._show_part(event)
            case events.Shown(blocks, worked):
                self.spaced(blocks, 2 * worked)
            case events.Notice(text):
                screen.say(text, "note")
            case events.ReadAs(text):
                show_reading(screen, text)
            case events.NotRead(text, reason, position):
                show_unreadable(screen, text, reason, position, self.part.example)
            case events.SchemeShown():
                self._show_scheme(event)

    def spaced(self, blocks: Sequence[Block], indent: int = 0) -> None:
        """Blocks, under an empty line."""
        if blocks:
            self.screen.say()
            self.screen.show(blocks, indent)

    def show_list(self, entries: Iterable[tuple[str, str]], column: int = 0) -> None:
        self.screen.say()
        for label, text in entries:
            self.screen.say(text, label=f"  {label:<{column}} ")

    def show_help(self, commands: Mapping[str, str], *, at_a_part: bool = True) -> None:
        self.show_list(commands.items(), max(map(len, commands)) + 1)
        self.spaced([Text(self.part.help + _BACK.get(self.part.entry, ""))] if at_a_part else [])
        self.screen.say()

    def ticks_in(self, line: str) -> set[int] | None:
        """The points of the scheme on the screen that a line names. If it names none, they are asked for again."""
        if (points := ticked(line, self._points)) is None:
            self._ask_for_ticks()
        return points

    def _show_part(self, part: events.PartAsked) -> None:
        self.part = part
        self.spaced(part.lead)
        self.screen.say()
        self.screen.say(f"{part.prompt} [{in_marks(part.marks)}]", label=f"({part.label}) " * bool(part.label))
        if part.options:
            self.show_list((f"{letter}.", text) for letter, text in part.options)
        self.spaced(part.blanks)
        if part.options or part.blanks:
            self.screen.say()
        how = _TYPED_AND_PIPED.get(part.entry, ("", ""))[not self.keyboard.interactive]
        if advice := f"{part.advice} {how}".strip():
            self.screen.say(advice, "dim")

    def _show_scheme(self, scheme: events.SchemeShown) -> None:
        self._points = len(scheme.points)
        if scheme.prompt:
            self.screen.say()
            self.screen.say(scheme.prompt, label=f"{scheme.label} ")
        if scheme.model:
            self.spaced([Text("A full answer:"), *scheme.model], indent=2)
        if scheme.answer:
            self.spaced([Text(f"You wrote: {literal(' '.join(scheme.answer.splitlines()))}")], indent=2)
        self.screen.say()
        self.screen.say("Mark your answer yourself. A full answer makes these points:")
        self.show_list((f"{number}.", point) for number, point in enumerate(scheme.points, 1))
        self.screen.say()
        self._ask_for_ticks()

    def _ask_for_ticks(self) -> None:
        self.screen.say("Which did you make? Type their numbers, or all, or none.", "note")


def command_in(line: str, commands: Mapping[str, str]) -> str | None:
    """The command that a line is, if it is one. None is a single letter, since those are options and symbols."""
    word = line.lower().lstrip(":/").rstrip(".!")
    word = {"?": "help", "？": "help", "exit": "quit", "hints": "hint"}.get(word, word)
    return word if word in commands else None
