"""`tutor drill`: interactive practice."""

from typing import TYPE_CHECKING

import click

from solutions.errors import InputError
from tutor.commands.data_options import DataOptions, data_options

if TYPE_CHECKING:
    from tutor.practice.playlist import Playlist


@click.command()
@click.argument("what", nargs=-1)
@click.option("-n", "count", type=click.IntRange(1, 10_000), metavar="N", help="Stop after N questions.")
@click.option("--seed", type=click.IntRange(0, 10**12), metavar="S", help="Ask the same questions every time.")
@click.option("--guided", is_flag=True, help="Ask every step of the working.")
@click.option("--mistakes", is_flag=True, help="Go back to the types where your mistakes recur.")
@click.option("--data", "file", metavar="FILE", help="Ask one type on your own data. The options below go with it.")
@data_options
def command(
    what: tuple[str, ...],
    count: int | None,
    seed: int | None,
    guided: bool,
    mistakes: bool,
    file: str | None,
    options: DataOptions,
) -> None:
    """Practise one part at a time, with feedback, hints and worked solutions.

    WHAT is any mix of topics, types and codes (see tutor list). With none, you get what is due, then what you
    find hard, then something new.

    \b
    Examples:
      tutor drill survival -n 3
      tutor drill kaplan-meier:42 --guided
      tutor drill log-rank --data trial.csv
    """
    from tutor.practice.drill import Drill
    from tutor.practice.playlist import mistakes_playlist, playlist
    from tutor.progress.database import Database, default_path
    from tutor.progress.record import Progress
    from tutor.terminal.desk import Desk
    from tutor.terminal.drill import DrillScreen

    own_data = file is not None or bool(options)
    if mistakes + own_data + (seed is not None) > 1:
        raise InputError("Each of --mistakes, --seed and --data chooses the questions. Give only one of them.")
    progress = Progress(Database(default_path()))
    if own_data:
        questions = _own_question(what, file, options)
    else:
        questions = mistakes_playlist(what, progress, count) if mistakes else playlist(what, progress, count, seed)
    if questions.length == 0:
        click.echo("You have no mistakes to put right here. Run tutor to practise.")
    else:
        DrillScreen(Desk(), Drill(questions, progress, guided=guided)).run()


def _own_question(what: tuple[str, ...], file: str | None, options: DataOptions) -> "Playlist":
    from tutor.practice.playlist import Playlist, Upcoming

    if len(what) != 1 or ":" in what[0]:
        raise InputError("Your own data needs one question type, as in: tutor drill kaplan-meier --data times.csv")
    if file == "-":
        raise InputError("A drill reads your answers from standard input, so give --data the name of a file.")
    own = options.read(what[0], file)
    upcoming = Upcoming(what[0], "your own data", own.data)
    with own.located():
        upcoming.draw()
    for note in own.notes:
        click.echo(note)
    return Playlist(iter([upcoming]), 1)
