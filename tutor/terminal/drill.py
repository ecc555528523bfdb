"""A drill at the terminal: lines become commands, and events are printed."""

from collections.abc import Sequence

from solutions.blocks import literal
from tutor.practice import events
from tutor.practice.cells import unreadable_cell
from tutor.practice.drill import Drill
from tutor.questions.marks import figure, in_marks, out_of
from tutor.terminal.cells import CellForm
from tutor.terminal.desk import Desk, command_in
from tutor.terminal.feedback import show_unreadable, style_of

WELCOME = "Welcome! Type an answer, or hint, solution, skip, help or quit."
COMMANDS = {
    "hint": "A nudge. Ask again for a bigger one. Hints cost no marks.",
    "solution": "Give up this part and see it worked.",
    "skip": "Give up this part and move on.",
    "why": "The working for the part before this one.",
    "question": "Show the question again.",
    "next": "Leave this question for another.",
    "help": "Show this list.",
    "quit": "Stop and see your score. So does Ctrl-D.",
}
"""All but `help` are the drill's methods of these names."""


class DrillScreen:
    def __init__(self, desk: Desk, drill: Drill) -> None:
        self._desk, self._screen, self._drill = desk, desk.screen, drill
        self._form: CellForm | None = None
        self._said = ""

    def run(self) -> None:
        self._screen.say(WELCOME)
        try:
            self._show(self._drill.next())
            while self._drill.stage != "over":
                self._show(self._pause() if self._drill.stage == "between" else self._turn())
        except (EOFError, KeyboardInterrupt):
            self._show(self._drill.quit())

    def _pause(self) -> list[events.Event]:
        """Wait, so that the feedback is not scrolled away before it has been read."""
        if not self._desk.keyboard.interactive:
            return self._drill.next()
        self._screen.say()
        self._screen.say("Press Enter for the next question, or type solution or quit.", "dim")
        command = command_in(self._desk.keyboard.read("> "), COMMANDS) or "next"
        return [] if command == "help" else self._obey(command)

    def _turn(self) -> list[events.Event]:
        desk, drill, label = self._desk, self._drill, ""
        if drill.stage == "self-marking":
            label = "points"
        elif desk.entry == "cells":
            self._form = self._form or desk.cell_form()
            label = self._form.label
        elif desk.by_lines:
            label = f"line {len(drill.lines) + 1}"
        line = desk.keyboard.read(f"{label} > " if label else "> ")
        if command := command_in(line, COMMANDS):
            return self._obey(command)
        if drill.stage == "self-marking":
            return [] if (points := desk.ticks_in(line)) is None else drill.tick(points)
        if self._form:
            return self._fill(self._form, line)
        if desk.by_lines:
            return drill.rub_out() if line.lower() == "back" else drill.add_line(line)
        return drill.submit(line)

    def _fill(self, form: CellForm, line: str) -> list[events.Event]:
        if complaint := form.take(line):
            return [events.Notice(complaint)]
        if not form.done:
            return []
        self._form = self._desk.cell_form(form.text)
        return self._drill.submit(form.text)

    def _obey(self, command: str) -> list[events.Event]:
        if command == "help":
            self._desk.show_help(COMMANDS)
            self._screen.say(
                "Stuck? Type a line of working, such as SE = 0.2, to have it checked without using a try.", "dim"
            )
            return []
        caused: list[events.Event] = getattr(self._drill, command)()
        if command in ("solution", "skip", "next"):
            self._form = None
        return caused

    def _show(self, caused: Sequence[events.Event]) -> None:
        desk, screen = self._desk, self._screen
        for event in caused:
            match event:
                case events.QuestionBegun():
                    desk.show(event)
                    desk.keyboard.meanwhile(self._drill.prepare)
                case events.NotRead(text, reason, position) if self._form and (cell := unreadable_cell(text, position)):
                    show_unreadable(screen, cell[1], reason, cell[2], "0.25 or 1/4")
                    self._form = desk.cell_form(text, only=min(cell[0], len(desk.part.cells) - 1))
                case events.Hint(number, of, blocks):
                    screen.say(f"Hint {number} of {of}", "note")
                    screen.show(blocks, indent=2)
                case events.LineTaken(feedback):
                    screen.say(feedback if feedback != self._said else "Go on.", "dim")
                    self._said = feedback
                case events.Marked():
                    self._tell(event)
                case events.TryAgain():
                    screen.say(
                        "Have another go, or type hint." + " Enter keeps a cell as it is." * bool(self._form), "dim"
                    )
                    for number, line in enumerate(self._drill.lines, 1):
                        screen.say(literal(line), "dim", label=f"line {number}   ")
                case events.SelfMarked(score, marks):
                    screen.say(f"Self-marked. [{figure(score)} of {in_marks(marks)}]", "note")
                case events.QuestionEnded(score, marks):
                    screen.say()
                    screen.say(f"That question: {out_of(score, marks)}.", "title")
                case events.DrillEnded():
                    self._sum_up(event)
                case _:
                    desk.show(event)

    def _tell(self, marked: events.Marked) -> None:
        mark, self._said = marked.mark, ""
        self._form = None if marked.final else self._form
        earned = f" [{figure(marked.score)} of {in_marks(mark.out_of)}]" * marked.final
        self._screen.say(f"{marked.verdict}.{earned}", style_of(mark))
        if mark.feedback:
            self._screen.say(mark.feedback)
        if marked.answer:
            self._screen.say(f"From the right earlier values, the answer is {marked.answer}")

    def _sum_up(self, end: events.DrillEnded) -> None:
        screen = self._screen
        score, marks = sum(q.score for q in end.questions), sum(q.marks for q in end.questions)
        screen.say()
        screen.say(f"Score: {out_of(score, marks)}" + (f" ({score / marks:.0%})." if marks else "."), "title")
        if coded := [q for q in end.questions if q.code]:
            screen.say("To try a question again:")
            commands = [f"tutor drill {q.code}" + " --guided" * end.guided for q in coded]
            column = min(max(map(len, commands)), screen.width - 22)
            for command, q in zip(commands, coded, strict=True):  # unwrapped, so that each can be copied
                print(f"  {command:<{column}}  {out_of(q.score, q.marks) if q.begun else 'not begun'}")
        if not end.saved:
            screen.say("These answers could not be saved.", "note")
        elif marks:
            screen.say("Your progress is saved. See it with: tutor stats", "dim")
