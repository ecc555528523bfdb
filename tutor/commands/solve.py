"""`tutor solve`: the worked solution for the user's own data."""

import gc
import json
import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from solutions.blocks import Heading, Text, literal
from solutions.errors import InputError
from solutions.fields import Field, still_needed
from tutor.files.options import DataOptions, data_options

if TYPE_CHECKING:
    from tutor.files.data import OwnData
    from tutor.files.source import Source
    from tutor.questions import Solution

_DOCUMENTS = (".pdf", ".html", ".htm", ".tex", ".md")
_SHAPES = {"single": "One value", "column": "A list", "matrix": "Rows of values", "columns": "Named lists"}


class _Solve(click.Command):
    """`tutor solve TYPE --help` ends with the type's fields."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["solve.words"] = list(args)
        return super().parse_args(ctx, args)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from problem_bank.catalogue import type_names

        for name in [word for word in ctx.meta.get("solve.words", ()) if word in type_names()][:1]:
            with formatter.section(f"Fields of {name}"):
                formatter.write_dl([(field.name, _field_help(field)) for field in _fields(name)])


@click.command("solve", cls=_Solve, short_help="Work a solution for your own data.")
@click.argument("type_name", metavar="TYPE")
@click.argument("file", required=False)
@data_options
@click.option("--json", "as_json", is_flag=True, help="Print every value as JSON.")
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="Write .pdf, .html, .tex, .md or .json."
)
@click.option("--example", is_flag=True, help="Print a sample input to edit.")
def command(
    type_name: str, file: str | None, options: DataOptions, as_json: bool, output: Path | None, example: bool
) -> None:
    """Work the full solution for your own data, typed in or from FILE (- for standard input).

    FILE is CSV or other text, XLSX, JSON, or from Stata, SPSS or R. With no data, asks for each field.
    `tutor list` gives the types, and `tutor solve TYPE --help` a type's fields.

    \b
    Examples:
      tutor solve kaplan-meier --set times="2+, 3, 3, 5+, 6"
      tutor solve log-rank trial.xlsx -o solution.pdf
      tutor solve mantel-haenszel --example
    """
    from problem_bank.catalogue import entry

    type_name = entry(type_name).name
    if example:
        if file or options:
            raise InputError("--example takes no data. To save the sample, use -o FILE.")
        _give_example(type_name, as_json, output)
        return
    if output:
        _check_output(output, file, as_json)
    with _no_collections():
        own, solution = _solved(type_name, file, options)
        _report(own, solution, as_json, output)


@contextmanager
def _no_collections() -> Iterator[None]:
    """A large table is millions of objects with no cycles, which the garbage collector would search again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _fields(type_name: str) -> Sequence[Field]:
    from problem_bank.catalogue import load

    return load(type_name).method.fields


def _field_help(field: Field) -> str:
    from tutor.files.example import describe

    need = "" if field.required else ", optional" if field.default is None else f", by default {field.default}"
    also = f" Also called {', '.join(field.synonyms)}." if field.synonyms else ""
    return f"{_SHAPES[field.shape]}{need}: {describe(field)}.{also}"


def _give_example(type_name: str, as_json: bool, output: Path | None) -> None:
    from tutor.files import example, spreadsheet
    from tutor.files.safe import write_atomically

    fields = _fields(type_name)
    data = example.example_data(type_name, fields)
    rows, suffix = example.as_rows(fields, data), output.suffix.lower() if output else ""
    if output is None:
        click.echo(example.as_json(data) if as_json else spreadsheet.csv_text(rows), nl=False)
        return
    if output.exists():
        raise InputError(f"{output} exists already, and may hold your data. Choose another name for the sample.")
    if as_json or suffix == ".json":
        write_atomically(output, example.as_json(data).encode())
    elif suffix in (".csv", ".xlsx"):
        (spreadsheet.write_csv if suffix == ".csv" else spreadsheet.write_xlsx)(output, rows)
    else:
        raise InputError(f"A sample cannot be written as {output.name}. End the name in .csv, .xlsx or .json.")
    click.echo(f"Wrote {output}.")


def _check_output(output: Path, file: str | None, as_json: bool) -> None:
    suffix = output.suffix.lower()
    if as_json and suffix in _DOCUMENTS:
        raise InputError(f"--json cannot be written as {output.name}. End the name in .json, or drop --json.")
    if not as_json and suffix not in (*_DOCUMENTS, ".json"):
        raise InputError(f"A solution cannot be written as {output.name}. End it in .pdf, .html, .tex, .md or .json.")
    with suppress(OSError):
        if file and output.samefile(file):
            raise InputError(f"{output} holds your data. Choose another name for the solution.")


def _solved(type_name: str, file: str | None, options: DataOptions) -> tuple["OwnData", "Solution"]:
    from problem_bank.catalogue import load

    source: str | Source | None = file
    if file is None and load(type_name).method.needs_data and _wants_more(_fields(type_name), options):
        if sys.stdin.isatty():
            return _interviewed(type_name, options)
        source = _piped(type_name, options)
    return _solve(type_name, source, options)


def _wants_more(fields: Sequence[Field], options: DataOptions) -> bool:
    """Is data still to come, from the keyboard or a pipe? A pipe is not waited for if lists were typed."""
    from tutor.files.data import Reading, read_fields

    if not options.settings:
        return any(field.required or (field.shape != "single" and field.default is None) for field in fields)
    given = read_fields(
        fields, None, options.settings, None, Reading(decimal=options.choices["decimal"], drop_missing=True)
    ).data
    absent = [field for field in still_needed(fields, given) if field.required]
    if sys.stdin.isatty():
        return bool(absent)
    return any(field.shape != "single" for field in absent) and not any(
        isinstance(v, list | dict) for v in given.values()
    )


def _piped(type_name: str, options: DataOptions) -> "Source | None":
    from tutor.files.source import read_source

    source = read_source("-")
    if not source.content.strip() and not options.settings:
        raise InputError(
            f"No data was given. Name a file, or use --set with {', '.join(f.name for f in _fields(type_name))}.\n"
            f"To see a sample input, run tutor solve {type_name} --example."
        )
    return source if source.content.strip() else None


def _interviewed(type_name: str, options: DataOptions) -> tuple["OwnData", "Solution"]:
    from tutor.files.data import FieldError, Reading
    from tutor.terminal.interview import Interview
    from tutor.terminal.screen import Screen

    fields, screen = _fields(type_name), Screen(sys.stderr)
    interview = Interview(fields, dict(options.settings), Reading(**options.choices), screen)
    interview.ask_all()
    while True:
        screen.say()
        try:
            return _solve(type_name, None, replace(options, settings=interview.settings))
        except FieldError as error:
            at_fault = [field for field in fields if field.name == error.field]
            if not at_fault:
                raise
            screen.say(literal(str(error).partition("\n")[0].replace("--set ", "")), "bad")
            interview.ask(at_fault[0])


def _solve(type_name: str, source: "str | Source | None", options: DataOptions) -> tuple["OwnData", "Solution"]:
    from tutor.questions import solve

    own = options.read(type_name, source)
    with own.located(), _progress_bar() as progress:
        return own, solve(type_name, own.data, progress)


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """A bar on standard error that appears only once a method reports progress."""
    with ExitStack() as stack:
        bars: dict[int, Any] = {}

        def progress(done: int, total: int) -> None:
            if total not in bars:
                stack.close()
                bars.clear()
                bars[total] = stack.enter_context(
                    click.progressbar(length=total, label="Working", file=sys.stderr, width=0)
                )
            bars[total].update(done - bars[total].pos)

        yield progress if sys.stderr.isatty() else None


def _report(own: "OwnData", solution: "Solution", as_json: bool, output: Path | None) -> None:
    from tutor.files.safe import write_atomically, write_files
    from tutor.terminal.screen import Screen

    read = own.account(solution.summary)
    if output is None and as_json:
        click.echo(_json(own, solution))
    elif output is None:
        Screen().show([Heading(solution.title), *read, *solution.blocks])
    else:
        if as_json or output.suffix.lower() == ".json":
            write_atomically(output, f"{_json(own, solution)}\n".encode())
        else:
            from tutor.rendering.document import document

            write_files(document(solution.title, [*read, *solution.blocks], output.name), output.parent)
        Screen().show([*read, Text(literal(f"Wrote {output}."))])


def _json(own: "OwnData", solution: "Solution") -> str:
    content = {
        "values": solution.values,
        "type": solution.type,
        "title": solution.title,
        "summary": solution.summary,
        "notes": own.notes,
        "data": own.data,
    }
    return json.dumps(_plain(content), allow_nan=False)


def _plain(value: Any) -> Any:
    """JSON has no NaN or infinity, so an undefined value becomes null."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if not isinstance(value, list | tuple):
        return value
    types = set(map(type, value))
    is_plain = types <= {int, str} or (types <= {int, float} and math.isfinite(sum(value)))
    return value if is_plain else [_plain(item) for item in value]
