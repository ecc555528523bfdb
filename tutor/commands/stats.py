"""`tutor stats`: where the student stands."""

import json
import sys
from pathlib import Path

import click

from solutions.errors import InputError


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for other programs.")
@click.option("--csv", "export", metavar="FILE", help="Write every answer given to FILE, or with - print them.")
def command(as_json: bool, export: str | None) -> None:
    """Show your pace, mastery by topic, what is due, your most frequent mistakes and what to do next.

    \b
    Examples:
      tutor stats
      tutor stats --csv progress.csv
    """
    from solutions.working.display import counted
    from tutor.progress.database import Database, default_path
    from tutor.progress.record import Progress
    from tutor.progress.stats import answer_rows, whole_summary
    from tutor.rendering.plain import plain_text
    from tutor.terminal.screen import Screen
    from tutor.terminal.stats_view import stats_blocks

    progress = Progress(Database(default_path(), strict=True))
    if export is not None:
        from tutor.files.spreadsheet import csv_text, write_csv

        if as_json:
            raise InputError("Give --json or --csv, not both.")
        if export != "-" and Path(export).suffix.lower() != ".csv":
            raise InputError(f"{export!r} is not the name of a CSV file. End it with .csv, as in progress.csv.")
        rows = answer_rows(progress)
        if export == "-":
            click.echo(csv_text(rows), nl=False)
        else:
            write_csv(export, rows)
            click.echo(f"Wrote {counted(len(rows) - 1, 'answer')} to {export}.")
        return
    stats = whole_summary(progress)
    if as_json:
        stats["mistakes"] = [{**mistake, "remedy": plain_text(mistake["remedy"])} for mistake in stats["mistakes"]]
        click.echo(json.dumps(stats, indent=2))
    else:
        screen = Screen()
        screen.show(stats_blocks(stats, screen.width, "█░" if sys.stdout.encoding.lower().startswith("utf") else "#."))
