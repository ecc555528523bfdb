"""After a mock exam: the marks, and the marked script."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from solutions.blocks import literal
from tutor.marking.marked_script import MarkedQuestion, marked_script
from tutor.practice.events import Results
from tutor.questions.marks import out_of
from tutor.terminal.desk import Desk
from tutor.terminal.feedback import style_of


def show_results(desk: Desk, results: Results) -> None:
    screen = desk.screen
    for number, question in enumerate(results.questions, 1):
        screen.say()
        screen.say(f"Question {number}: {question.title}", "title")
        if question.code:
            screen.say(f"To try it again: tutor drill {question.code}", "dim")
        for part in question.parts:
            screen.say(part.verdict, style_of(part.mark) if part.mark else "dim", label=f"({part.label}) ")
            if part.answer:
                screen.say(f"The answer is {part.answer}", label="    ")
    desk.spaced([results.table])
    screen.say()
    screen.say(f"Score: {out_of(results.score, results.marks)} ({results.score / results.marks:.0%}).", "title")


def offer_script(desk: Desk, title: str, script: Sequence[MarkedQuestion]) -> None:
    """In a terminal, offer to save the PDF here, under a name that is not taken."""
    names = (Path(f"marked-script{f'-{number}' if number > 1 else ''}.pdf") for number in count(1))
    path = next(name for name in names if not name.exists())
    if desk.keyboard.interactive:
        desk.screen.say(f"Save your marked script, with worked solutions, as {path}?")
        try:
            if desk.keyboard.read("yes or no > ").lower() in ("y", "yes"):
                save_script(desk, title, script, path)
                return
        except (EOFError, KeyboardInterrupt):
            pass
        except OSError as error:
            desk.screen.say(literal(f"Cannot write {path}: {error.strerror}."), "bad")
    desk.screen.say(f"For your marked script, with worked solutions: tutor exam --last -o {path}", "dim")


def save_script(desk: Desk, title: str, script: Sequence[MarkedQuestion], path: Path) -> None:
    from tutor.files.safe import write_files
    from tutor.rendering.document import document

    write_files(document(f"{title}: marked script", marked_script(script), path.name), path.parent)
    desk.screen.say(literal(f"Wrote {path}."))
