"""Options that several commands share."""

import click

from problem_bank.catalogue import STYLES

style_option = click.option(
    "--style",
    type=click.Choice(STYLES, case_sensitive=False),
    help="Small parts in order (steps), or whole tasks, comments and sketches (exam).",
)
