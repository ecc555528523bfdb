"""`tutor exam`: a timed mock paper."""

import json
from pathlib import Path

import click

from problem_bank.catalogue import Style
from solutions.errors import InputError
from tutor.commands.options import style_option

_FORMATS = (".pdf", ".html", ".tex", ".md")


@click.command()
@click.argument("what", nargs=-1)
@click.option("--minutes", type=float, metavar="M", help="The time allowed: 60, or the paper's own.")
@click.option("--paper", metavar="FILE", help="Sit this paper file, or the built-in paper of this name.")
@click.option("--seed", type=click.IntRange(0, 10**12), metavar="S", help="Set the same paper every time.")
@style_option
@click.option("--new", is_flag=True, help="Start afresh, even if a paper is unfinished.")
@click.option("--last", is_flag=True, help="Show the marks for your last paper again.")
@click.option("-o", "--output", type=Path, metavar="FILE", help="Save the marked script: .pdf, .html, .tex or .md.")
def command(
    what: tuple[str, ...],
    minutes: float | None,
    paper: str | None,
    seed: int | None,
    style: Style | None,
    new: bool,
    last: bool,
    output: Path | None,
) -> None:
    """Sit a timed mock paper, which is marked at the end. If one is unfinished, carry on with it.

    WHAT is any mix of topics, types and codes (see tutor list). With none, the paper covers your course (see
    tutor course). With no seed, code or paper, the questions are in the exam style.

    \b
    Examples:
      tutor exam --minutes 30
      tutor exam survival cox --minutes 45 -o script.pdf
    """
    from tutor.practice.exam import Sitting, results
    from tutor.practice.exam_paper import MOST_MINUTES, last_marked_exam, set_exam, unfinished_exam
    from tutor.progress.database import Database, default_path
    from tutor.progress.record import Progress
    from tutor.terminal.desk import Desk
    from tutor.terminal.exam import ExamScreen
    from tutor.terminal.exam_results import offer_script, save_script, show_results

    described = bool(what) or (minutes, paper, seed, style) != (None, None, None, None)
    if minutes is not None and not 0 < minutes <= MOST_MINUTES:
        raise InputError(f"--minutes must be above 0 and at most {MOST_MINUTES}.")
    if what and paper is not None:
        raise InputError("A paper file names its own questions. Give --paper, or topics and types, but not both.")
    if last and (described or new):
        raise InputError("--last shows the paper that you have already sat, so it goes only with -o.")
    if output and output.suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot tell the format of {output}. End its name with one of {', '.join(_FORMATS)}.")
    desk, progress = Desk(), Progress(Database(default_path(), strict=last))
    if last:
        if not (exam := last_marked_exam(progress)):
            raise InputError("You have not finished a mock exam yet. Run tutor exam to sit one.")
        show_results(desk, results(exam.script()))
    else:
        # Stored exams are found by this text, so without --style it must stay as it has always been.
        request = json.dumps([what, minutes, paper, seed, *filter(None, [style])]) if described else None
        if new or not (exam := unfinished_exam(progress, request)):
            exam = set_exam(progress, what, minutes, paper, seed, style)
            exam.begin(request)
        ExamScreen(desk, Sitting(exam)).run()
    if exam.state == "marked" and output:
        save_script(desk, exam.title, exam.script(), output)
    elif exam.state == "marked":
        offer_script(desk, exam.title, exam.script())
