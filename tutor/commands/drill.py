"""`tutor drill`: interactive practice."""

import sys
from typing import TYPE_CHECKING

import click

from problem_bank.catalogue import Style
from solutions.errors import InputError
from tutor.commands.options import style_option
from tutor.files.options import DataOptions, data_options

if TYPE_CHECKING:
    from tutor.practice.playlist import Playlist

FIRST_RUN = "To keep to your own course and exam date, run tutor course."


@click.command()
@click.argument("what", nargs=-1)
@click.option("-n", "count", type=click.IntRange(1, 10_000), metavar="N", help="Stop after N questions.")
@click.option("--seed", type=click.IntRange(0, 10**12), metavar="S", help="Ask the same questions every time.")
@style_option
@click.option("--guided", is_flag=True, help="Ask every step of the working.")
@click.option("--mistakes", is_flag=True, help="Go back to the types where your mistakes recur.")
@click.option("--data", "file", metavar="FILE", help="Ask one type on your own data. The options below go with it.")
@data_options
def command(
    what: tuple[str, ...],
    count: int | None,
    seed: int | None,
    style: Style | None,
    guided: bool,
    mistakes: bool,
    file: str | None,
    options: DataOptions,
) -> None:
    """Practise one part at a time, with feedback, hints and worked solutions.

    WHAT is any mix of topics, types and codes (see tutor list). With none, you get what is due, then what you
    find hard, then something new, all from your course (see tutor course). A type moves to the exam style once you
    have mastered its steps.

    \b
    Examples:
      tutor drill survival -n 3
      tutor drill kaplan-meier:42 --guided
      tutor drill log-rank --style exam
      tutor drill log-rank --data trial.csv
    """
    from tutor.practice.drill import Drill
    from tutor.practice.playlist import mistakes_playlist, playlist
    from tutor.progress.course import Course, stored_course
    from tutor.progress.database import Database, default_path
    from tutor.progress.record import Progress
    from tutor.terminal.desk import Desk
    from tutor.terminal.drill import DrillScreen
    from tutor.terminal.screen import Screen

    own_data = file is not None or bool(options)
    if mistakes + own_data + (seed is not None) > 1:
        raise InputError("Each of --mistakes, --seed and --data chooses the questions. Give only one of them.")
    progress = Progress(Database(default_path()))
    if own_data:
        questions = _own_question(what, file, options, style)
    elif mistakes:
        questions = mistakes_playlist(what, progress, count, style, guided=guided)
    else:
        questions = playlist(what, progress, count, seed, style, guided=guided)
    if questions.length == 0:
        click.echo("You have no mistakes to put right here. Run tutor to practise.")
        return
    desk, course = Desk(), None if what or seed is not None else stored_course(progress)
    if course == Course() and not progress.memories():
        Screen(sys.stderr).say(FIRST_RUN, "dim")
    DrillScreen(desk, Drill(questions, progress, guided=guided)).run()
    if course and course.deadline:
        from tutor.terminal.course_view import after_a_drill

        if line := after_a_drill(course.deadline.pace(progress.memories(), progress.clock())):
            desk.screen.say(line, "dim")


def _own_question(what: tuple[str, ...], file: str | None, options: DataOptions, style: Style | None) -> "Playlist":
    from tutor.practice.playlist import Playlist, Upcoming

    if len(what) != 1 or ":" in what[0]:
        raise InputError("Your own data needs one question type, as in: tutor drill kaplan-meier --data times.csv")
    if file == "-":
        raise InputError("A drill reads your answers from standard input, so give --data the name of a file.")
    own = options.read(what[0], file)
    upcoming = Upcoming(what[0], "your own data", own.data, style)
    with own.located():
        upcoming.draw()
    for note in own.notes:
        click.echo(note)
    return Playlist(iter([upcoming]), 1)
