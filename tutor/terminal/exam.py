"""A mock exam at the terminal: lines become commands, and events are printed."""

import math
import re
from collections.abc import Sequence

from solutions.blocks import Text, literal
from solutions.working.display import counted
from tutor.practice import events
from tutor.practice.exam import Sitting
from tutor.questions.marks import in_marks
from tutor.terminal.cells import CellForm
from tutor.terminal.desk import Desk, command_in
from tutor.terminal.exam_results import show_results

COMMANDS = {
    "skip": "Go on to the next part, keeping any answer. So does Enter.",
    "back": "Go back a part.",
    "next": "Go on to the next question.",
    "go 2b": "Go to any question or part, to answer it or change your answer.",
    "clear": "Rub out your answer to this part.",
    "list": "Show what you have answered so far.",
    "question": "Show the question again.",
    "time": "Show the time left.",
    "finish": "Hand the paper in to be marked.",
    "help": "Show this list.",
    "quit": "Stop the clock and leave. Run tutor exam to carry on.",
}
_NOT_IN_EXAMS = dict.fromkeys(("hint", "solution"), "")
_GO = re.compile(r"go(?: ?to)? ?(?:q(?:uestion)?)? ?([0-9]{1,3})? ?\(?((?<![a-z])[a-z]{1,2})?\)?")


class ExamScreen:
    def __init__(self, desk: Desk, sitting: Sitting) -> None:
        self._desk, self._screen, self._sitting = desk, desk.screen, sitting
        self._form: CellForm | None = None
        self._lines: list[str] = []
        self._at_the_end = self._typing = False

    def run(self) -> None:
        """Until the paper has been marked, or the student leaves."""
        sitting = self._sitting
        try:
            self._show(sitting.start())
            while sitting.stage not in ("marked", "left"):
                self._show(self._self_mark() if sitting.stage == "self-marking" else self._turn())
        except (EOFError, KeyboardInterrupt):
            self._show([] if sitting.stage in ("marked", "left") else sitting.leave())

    def _turn(self) -> list[events.Event]:
        desk, sitting = self._desk, self._sitting
        checking = sitting.stage == "checking"
        entry = "line" if checking else desk.entry
        form = self._form if entry == "cells" else None
        by_lines = not checking and desk.by_lines
        label = f"{form.label} " if form else f"line {len(self._lines) + 1} " * by_lines
        if checking and not self._at_the_end:
            self._screen.say("That is the end of the paper. Type finish to hand it in, or go 2b to return to a part.")
        self._at_the_end = checking
        try:
            line = desk.keyboard.read(lambda: f"[{self._time_left()}] {label}> ", lambda: not sitting.seconds_left)
        except EOFError:
            if checking and not desk.keyboard.interactive:
                return sitting.finish()
            raise
        going, command = _GO.fullmatch(line.lower()), command_in(line, COMMANDS | _NOT_IN_EXAMS)
        under_way = form.at > 0 if form else by_lines and self._typing and bool(self._lines)
        if going:
            return sitting.go(int(going[1]) if going[1] else None, going[2])
        if command and not (command == "back" and under_way):
            return sitting.check_time() or self._obey(command)
        if checking:
            self._at_the_end = False
            return sitting.check_time()
        if form:
            return self._fill(form, command or line)
        return self._add_line(command or line) if by_lines else sitting.submit(line)

    def _fill(self, form: CellForm, line: str) -> list[events.Event]:
        """The column is saved after every line. An empty cell leaves the rest as they are."""
        if not (line or form.kept):
            return self._sitting.submit(form.text)
        if complaint := form.take(line):
            return [events.Notice(complaint), *self._sitting.check_time()]
        return self._sitting.submit(form.text) if form.done else self._sitting.keep(form.text)

    def _add_line(self, line: str) -> list[events.Event]:
        if not line:
            return self._sitting.submit("\n".join(self._lines))
        self._typing = True
        self._lines = self._lines[:-1] if line == "back" else [*self._lines, line]
        return self._sitting.keep("\n".join(self._lines))

    def _obey(self, command: str) -> list[events.Event]:
        sitting = self._sitting
        if command in ("skip", "back", "next", "clear", "question"):
            self._at_the_end = False
        match command:
            case "help":
                self._desk.show_help(COMMANDS, at_a_part=sitting.stage == "answering")
            case "time":
                self._screen.say(f"You have {self._time_left()}.")
            case "hint" | "solution":
                self._screen.say("There are no hints or solutions until the paper is marked.", "note")
            case _ if command != "finish" or self._sure():
                caused: list[events.Event] = getattr(
                    sitting, {"list": "overview", "quit": "leave"}.get(command, command)
                )()
                return caused
        return []

    def _sure(self) -> bool:
        if not (self._sitting.blanks and self._desk.keyboard.interactive and self._sitting.stage == "answering"):
            return True
        self._screen.say(f"You have not answered {counted(self._sitting.blanks, 'part')}. Hand in anyway?", "note")
        return self._desk.keyboard.read("yes or no > ").lower() in ("y", "yes", "finish")

    def _self_mark(self) -> list[events.Event]:
        line = self._desk.keyboard.read("points > ")
        if command_in(line, {"quit": ""}):
            return self._sitting.leave()
        return [] if (points := self._desk.ticks_in(line)) is None else self._sitting.tick(points)

    def _show(self, caused: Sequence[events.Event]) -> None:
        desk, screen = self._desk, self._screen
        for event in caused:
            desk.show(event)
            match event:
                case events.PaperOpened(title, questions, marks, resumed):
                    screen.say(literal(title), "title")
                    screen.say(f"{counted(questions, 'question')}, {in_marks(marks)}, {self._time_left()}.")
                    if resumed:
                        screen.say("Carrying on where you left off. To start afresh instead: tutor exam --new", "note")
                    screen.say("Nothing is marked until the end.")
                    screen.say("Type an answer, or skip, back, go 2b, list, finish, help or quit.")
                case events.PartAsked(answer=answer):
                    self._start_from(answer)
                    self._typing = False
                    if answer:
                        advice = "Add to it, or type clear to start again." * bool(self._lines)
                        screen.say(f"Your answer so far: {_one_line(answer)}", "note")
                        screen.show([Text(advice)] if advice else [])
                case events.NotRead(text):
                    self._start_from(text)
                    if self._lines:
                        screen.say("Your lines have been kept. Add to them, or type back, clear or skip.", "note")
                case events.Overview(answers):
                    desk.show_list(((place, _one_line(text, screen.width - 10)) for place, text in answers), column=4)
                    screen.say()
                case events.TimeUp():
                    screen.say("Time is up.", "title")
                case events.Results():
                    show_results(desk, event)
                case events.PaperLeft(saved=False):
                    screen.say("This paper could not be saved, so it cannot be resumed.", "note")
                case events.PaperLeft(handed_in=True):
                    screen.say("That leaves out written answers that you have yet to mark. To carry on: tutor exam")
                case events.PaperLeft():
                    screen.say("Your answers are saved and the clock has stopped. To carry on: tutor exam")

    def _start_from(self, answer: str) -> None:
        """A long answer is added to. Any other is replaced."""
        self._form = self._desk.cell_form(answer)
        self._lines = answer.splitlines() if self._desk.entry == "text" and "\n" in answer else []

    def _time_left(self) -> str:
        seconds = math.ceil(self._sitting.seconds_left)
        return f"{math.ceil(seconds / 60)} min left" if seconds >= 60 else f"{seconds} s left"


def _one_line(answer: str, most: int = 500) -> str:
    text = "; ".join(answer.splitlines()) or "(not answered)"
    return literal(text if len(text) <= most else text[: most - 3] + "...")
