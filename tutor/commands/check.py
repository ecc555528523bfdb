"""`tutor check`: mark answers that were worked on paper."""

import json

import click


@click.command()
@click.argument("code")
@click.argument("answers", metavar="PART=ANSWER...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for other programs.")
def command(code: str, answers: tuple[str, ...], as_json: bool) -> None:
    """Mark answers to the question that CODE names, without giving the right ones away.

    PART is a label, such as a, or a part's id. Put quotes round an answer that has spaces or brackets.

    \b
    Example:
      tutor check mantel-haenszel:42 a=1.87 b="(1.2, 2.9)"
    """
    from tutor.questions import question
    from tutor.terminal.checking import checked, checked_json, show_checked
    from tutor.terminal.screen import Screen

    q = question(code)
    results = checked(q, answers)
    if as_json:
        click.echo(json.dumps(checked_json(q, results), indent=2))
    else:
        show_checked(Screen(), q, results)
