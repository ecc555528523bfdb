"""The `tutor` command. Each subcommand is the `command` of the module of its name, loaded when it is called."""

import os
import sys
from importlib import import_module
from typing import Any

import click

from solutions.errors import InputError, did_you_mean

COMMANDS = (
    "web", "drill", "exam", "course", "stats", "list", "show", "check", "solve", "glossary", "worksheet", "key",
    "mark", "export", "site",
)  # fmt: skip
_FILES = ("file", "paper", "roster", "export")
"""Parameters that may name a file, whose bytes must stay as they are."""


class _Text(click.types.StringParamType):
    """Under a plain ASCII locale an accent arrives as raw bytes, which are taken to be UTF-8."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return str(value).encode(errors="surrogateescape").decode(errors="replace")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            from problem_bank.catalogue import topics, type_names

            drills = [f"drill {name}" for name in (*topics(), *type_names())]
            near = did_you_mean(cmd_name, COMMANDS) or did_you_mean(cmd_name.partition(":")[0], drills)
            raise InputError(f"There is no command {cmd_name[:40]!r}.{near} See tutor --help.")
        command: click.Command = import_module(f"tutor.commands.{cmd_name}").command
        for parameter in command.params:
            if parameter.type is click.STRING and parameter.name not in _FILES:
                parameter.type = _Text()
        return command


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="biostat-exam-tutor")
@click.pass_context
def cli(ctx: click.Context) -> None:
    """Exam practice for medical statistics. With no command, starts a drill.

    \b
    Example:
      tutor drill survival -n 3
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(import_module("tutor.commands.drill").command)


def main() -> None:
    """Run the command line: 0 when it did its job, 2 for bad usage or input, 1 otherwise."""
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        sys.exit(cli.main(prog_name="tutor", standalone_mode=False))
    except InputError as error:
        _fail(str(error), 2)
    except click.UsageError as error:
        _fail(f"{error.format_message()}\nSee {error.ctx.command_path if error.ctx else 'tutor'} --help.", 2)
    except click.ClickException as error:
        _fail(error.format_message(), 1)
    except (click.Abort, KeyboardInterrupt):
        _fail("Interrupted.", 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}.", 1)


def _fail(message: str, status: int) -> None:
    click.echo(f"Error: {message}", err=True)
    sys.exit(status)
