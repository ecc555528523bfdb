"""The screen: blocks and messages, wrapped to its width and coloured if it is a terminal."""

import os
import shutil
import sys
from collections.abc import Iterable
from typing import Literal, TextIO

import click

from solutions.blocks import Block, Heading, Text
from tutor.rendering.console.lines import paragraph, plain_text
from tutor.rendering.plain import block_lines

Style = Literal["good", "bad", "note", "dim", "title"]
_COLOURS = {"good": "green", "bad": "red", "note": "yellow"}
_WIDEST, _NARROWEST, _REDIRECTED = 100, 30, 80


class Screen:
    """Writes to a stream, by default standard output, in whatever characters the stream can encode."""

    def __init__(self, stream: TextIO | None = None) -> None:
        self.stream = stream or sys.stdout
        self.encoding: str = getattr(self.stream, "encoding", None) or "utf-8"
        self.interactive: bool = self.stream.isatty()
        self.colour = self.interactive and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    @property
    def width(self) -> int:
        """Columns to fill: those of the window as it is now, or COLUMNS, but never too many to read across."""
        asked = self.interactive or "COLUMNS" in os.environ
        return max(_NARROWEST, min(_WIDEST, shutil.get_terminal_size().columns if asked else _REDIRECTED))

    def show(self, blocks: Iterable[Block], indent: int = 0) -> None:
        """Print blocks, with an empty line between each and the next."""
        lines: list[str] = []
        for block in blocks:
            bold = isinstance(block, Heading) or (isinstance(block, Text) and block.strong)
            style: Style | None = "title" if bold else None
            laid_out = block_lines(block, self.width - indent, self.encoding)
            lines += ["", *(self._styled((" " * indent + line).rstrip(), style) for line in laid_out)]
        self._write(lines[1:])

    def say(self, markup: str = "", style: Style | None = None, label: str = "") -> None:
        """Print a marked-up paragraph. A `label`, such as "(a) ", begins it, and later lines hang clear of it."""
        label = self.text(label)
        lines = paragraph(markup, self.width - len(label), self.encoding)
        margins = [label, *[" " * len(label)] * (len(lines) - 1)]
        self._write([self._styled((a + b).rstrip(), style) for a, b in zip(margins, lines, strict=True)])

    def text(self, markup: str) -> str:
        """Marked-up text as this screen would print it, unwrapped: for a prompt."""
        return plain_text(markup, self.encoding)

    def _styled(self, line: str, style: Style | None) -> str:
        if not (self.colour and style and line):
            return line
        return click.style(line, fg=_COLOURS.get(style), bold=style == "title" or None, dim=style == "dim" or None)

    def _write(self, lines: list[str]) -> None:
        if lines:
            click.echo("\n".join(lines), file=self.stream, color=self.colour)
