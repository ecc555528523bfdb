"""`tutor mark`: mark a class's answers."""

from pathlib import Path

import click

from tutor.sets.front import FORMATS

_MOST_PROBLEMS = 15


@click.command()
@click.argument("folder", type=Path, metavar="DIR")
@click.argument("answers", type=Path, nargs=-1, required=True)
@click.option("--review", "reviews", type=Path, multiple=True, metavar="FILE", help="A review file, filled in.")
@click.option(
    "--format",
    type=click.Choice(FORMATS, case_sensitive=False),
    default="html",
    show_default=True,
    help="Of the feedback pages and the class report.",
)
def command(folder: Path, answers: tuple[Path, ...], reviews: tuple[Path, ...], format: str) -> None:
    """Mark a class: a gradebook, feedback for each student, and a class report.

    ANSWERS is a CSV or XLSX file, or several: DIR/answers.xlsx filled in, or one with the columns paper, question,
    part and answer. Written and unreadable answers go to DIR/review.csv. Fill it in and run the command again.

    \b
    Example:
      tutor mark exam exam/answers.xlsx
    """
    from tutor.classes.run import mark_class
    from tutor.questions.marks import figure
    from tutor.sets.storing.set_file import set_folder

    folder = set_folder(folder)
    marked = mark_class(folder, answers, reviews, format)
    for note in marked.notes:
        click.echo(note, err=True)
    count, report = len(marked.totals), folder / f"report.{format}"
    mean = sum(marked.totals) / count
    click.echo(f"Marked {count} script{'s' * (count != 1)}: mean {mean:.1f} out of {figure(marked.out_of)}.")
    click.echo(f"Wrote {folder / 'marks.csv'}, {report} and feedback pages in {folder / 'feedback'}.")
    if marked.kept:
        click.echo(f"The earlier marks.csv had been edited, so it is kept as {marked.kept}.")
        click.echo("Its edits are not in the new one. To change a mark for good, add a row to a review file.")
    for problem in marked.problems[:_MOST_PROBLEMS]:
        click.echo(problem)
    if len(marked.problems) > _MOST_PROBLEMS:
        click.echo(f"There are {len(marked.problems) - _MOST_PROBLEMS} more things to check, at the end of {report}.")
    for name, waiting in marked.waiting.items():
        click.echo(f"{waiting} answer{'s await' if waiting != 1 else ' awaits'} review in {folder / name}.")
    if marked.waiting:
        click.echo("Give each a mark under awarded, or retype it under corrected. Then run this command again.")
