"""`tutor export`: a question bank for Moodle, Canvas or Anki."""

import secrets
from pathlib import Path

import click

from problem_bank.catalogue import Style
from solutions.errors import InputError
from tutor.commands.options import style_option

_SUFFIXES = {"moodle": ".xml", "qti": ".zip", "anki": ".apkg"}
_NEXT = {
    "moodle": "In Moodle, import it from the question bank, in Moodle XML format.",
    "qti": "In Canvas, import it as course content of the type QTI .zip file.",
    "anki": "In Anki, choose File, then Import. Anki marks nothing: you compare your answer with the back of the card.",
}


@click.command()
@click.argument("format", type=click.Choice(list(_SUFFIXES), case_sensitive=False))
@click.argument("what", nargs=-1)
@click.option("-o", "--output", required=True, type=Path, metavar="FILE", help="The .xml, .zip or .apkg file to write.")
@click.option(
    "--variants", type=click.IntRange(1, 200), default=5, show_default=True, metavar="V", help="Questions of each type."
)
@click.option("--seed", type=click.IntRange(0), metavar="S", help="The same seed gives the same bank again.")
@style_option
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def command(
    format: str, what: tuple[str, ...], output: Path, variants: int, seed: int | None, force: bool, style: Style | None
) -> None:
    """Write a question bank for Moodle, Canvas (qti) or Anki.

    WHAT is any mix of topics, types and codes; none means the whole syllabus. Parts that the platform cannot mark are
    listed. Without --seed one is chosen, except for Anki, where it is 0 so that a new export updates the old deck.

    \b
    Examples:
      tutor export moodle survival --variants 20 -o survival.xml
      tutor export qti mantel-haenszel log-rank -o week-5.zip
      tutor export anki concepts -o cards.apkg
    """
    from solutions.working.display import counted
    from tutor.exports.bank import build
    from tutor.files.safe import write_atomically

    suffix = _SUFFIXES[format]
    _check_free(output, suffix, force)
    if seed is None:
        seed = 0 if format == "anki" else secrets.randbelow(10**6)
    bank = build(format, what, variants, seed, style)
    _check_free(output, suffix, force)  # a large bank takes long enough for the file to have appeared
    write_atomically(output, bank.content)
    held = [counted(n, noun) for n, noun in ((bank.questions, "question"), (bank.cards, "concept card")) if n]
    summary = f"Wrote {output} ({' and '.join(held)}{f', seed {seed}' * bool(bank.questions)})."
    click.echo("\n".join([summary, _NEXT[format], *bank.limits.lines()]))
    if output.suffix.lower() != suffix:
        click.echo(f"Warning: the importer expects a name that ends in {suffix}. Rename the file.", err=True)


def _check_free(output: Path, suffix: str, force: bool) -> None:
    if output.name == "-" or (output.exists() and not output.is_file()):
        raise InputError(f"{output} is not an ordinary file. Give -o a name such as bank{suffix}.")
    if blocking := next((parent for parent in output.parents if parent.is_file()), None):
        raise InputError(f"{blocking} is a file, not a folder. Give -o another name.")
    if output.exists() and not force:
        raise InputError(f"{output} already exists. Give -o another name, or add --force to replace it.")
