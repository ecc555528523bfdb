"""The options with which a command takes the user's own data."""

import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from solutions.errors import InputError

if TYPE_CHECKING:
    from tutor.files.data import OwnData
    from tutor.files.source import Source


@dataclass(frozen=True)
class DataOptions:
    settings: Mapping[str, str]
    columns: Mapping[str, str]
    choices: Mapping[str, Any]
    """The arguments of `Reading`."""

    def __bool__(self) -> bool:
        """Was any of the options given?"""
        return bool(self.settings or self.columns or any(self.choices.values()))

    def read(self, type_name: str, file: "Path | str | Source | None" = None) -> "OwnData":
        """Show the result's `notes`, and give its `data` to the method inside `with result.located():`."""
        from problem_bank.catalogue import load
        from tutor.files.data import Reading, read_fields

        return read_fields(load(type_name).method.fields, file, self.settings, self.columns, Reading(**self.choices))


def _pairs(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in given:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals and value):
            raise click.BadParameter(f"{text[:40]!r} is not of the form {option.metavar}.")
        if key in pairs:
            raise click.BadParameter(f"{key[:40]!r} is given twice. Give all its values at once, with commas.")
        pairs[key] = value
    return pairs


def _row_numbers(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[int]:
    numbers = " ".join(given).replace(",", " ").split()
    if not all(re.fullmatch(r"[0-9]{1,9}", number) for number in numbers):
        raise click.BadParameter("give row numbers, as in 7,12.")
    return [int(number) for number in numbers]


def _pair_option(flag: str, name: str, metavar: str, help_text: str) -> Callable[[Any], Any]:
    return click.option(flag, name, metavar=metavar, multiple=True, callback=_pairs, help=help_text)


_OPTIONS = (
    _pair_option("--set", "settings", "KEY=VALUE", 'Type a field in, as in --set times="2+, 3, 5+".'),
    _pair_option("--column", "columns", "FIELD=HEADING", "Name a field's column, as in --column time=futime."),
    _pair_option("--code", "codes", "FIELD=VALUE", "The value that means yes, as in --code event=2."),
    click.option("--drop-missing", is_flag=True, help="Leave out rows that have a missing value."),
    click.option("--missing", metavar="VALUE", multiple=True, help="Another value that means missing, such as -99."),
    click.option("--skip-rows", metavar="N,N", multiple=True, callback=_row_numbers, help="Leave out these rows."),
    click.option(
        "--keep-rows", metavar="N,N", multiple=True, callback=_row_numbers, help="These are data, not totals."
    ),
    click.option("--ignore", metavar="HEADING,N", multiple=True, help="Leave out these columns."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, if 1,234 is unclear."),
    click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="The order, if 01/02/2024 is unclear."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet, or the R file's object."),
    click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1250."),
)
_CHOICES = (
    "codes",
    "drop_missing",
    "missing",
    "skip_rows",
    "keep_rows",
    "ignore",
    "decimal",
    "dates",
    "sheet",
    "encoding",
)


def data_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add `--set`, `--column` and the rest to a command, which receives them as one argument, `options`."""

    @wraps(command)
    def collected(*args: Any, **given: Any) -> None:
        choices = {name: given.pop(name) for name in _CHOICES}
        options = DataOptions(given.pop("settings"), given.pop("columns"), choices)
        command(*args, options=options, **given)

    for option in reversed(_OPTIONS):
        collected = option(collected)
    return collected


def typed_options(text: str) -> DataOptions:
    """The same options, typed in a box as they would be after a command."""
    found: list[DataOptions] = []
    command = click.command(add_help_option=False)(data_options(lambda options: found.append(options)))
    words = shlex.shlex(re.sub(r"(?<!\S)[–—]", "--", re.sub("[“”]", '"', text)), posix=True)  # as phones correct them
    words.whitespace_split, words.commenters, words.escape = True, "", ""
    try:
        command.invoke(command.make_context("options", list(words)))
    except ValueError:
        raise InputError("The options have a quotation mark that is not closed.") from None
    except click.ClickException as error:
        raise InputError(f"The options cannot be read. {error.format_message()}") from None
    return found[0]
