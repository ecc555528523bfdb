"""`tutor show`: one question."""

import json

import click

from problem_bank.catalogue import Style
from tutor.commands.options import style_option


@click.command()
@click.argument("code")
@click.option("--solution", is_flag=True, help="Add the answers, the working and the common mistakes.")
@style_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for other programs.")
def command(code: str, solution: bool, as_json: bool, style: Style | None) -> None:
    """Print the question that CODE names. A type alone gives a fresh question.

    \b
    Example:
      tutor show kaplan-meier:42 --solution
    """
    from tutor.progress.syllabus import fresh_code
    from tutor.questions import question
    from tutor.terminal.question_view import question_blocks, question_json
    from tutor.terminal.screen import Screen

    q = question(code if ":" in code else fresh_code(code), style=style)
    if as_json:
        click.echo(json.dumps(question_json(q, solution=solution), indent=2))
    else:
        Screen().show(question_blocks(q, solution=solution))
