"""Blocks as HTML. templates/base/blocks.css styles them; `render_for_lms` needs no style sheet."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from html import escape as _escape

from markupsafe import Markup

from solutions.blocks import Block, Equation, Heading, Items, Output, Table, Text, pieces
from tutor.rendering.console.lines import plain_text
from tutor.rendering.equations import ROOM, displayed
from tutor.rendering.maths.latex import latex
from tutor.rendering.maths.mathml import mathml
from tutor.rendering.maths.parse import parse
from tutor.rendering.paper_tables import Cell, SetTable, set_tables
from tutor.rendering.text import printable

Inline = Callable[[str], str]
_MATHS_AND_PUNCTUATION = re.compile(r"(\(?)<math\b.*?</math>([,.;:?)]*)", re.S)
_RULE = "border-{}:1px solid;"


def escape(text: str) -> Markup:
    """Plain text, safe between tags or in a quoted attribute."""
    return Markup(_escape(printable(text)))


@lru_cache(maxsize=8192)
def inline(markup: str) -> Markup:
    """Marked-up text, with its maths as MathML."""
    html = "".join(mathml(parse(part)) if is_maths else _words(part) for is_maths, part in pieces(markup))
    return Markup(_MATHS_AND_PUNCTUATION.sub(_unbroken, html))


def _unbroken(match: re.Match[str]) -> str:
    """Browsers would otherwise start a line with the comma after a formula."""
    return f'<span class="unbroken">{match[0]}</span>' if match[1] or match[2] else match[0]


def inline_for_lms(markup: str) -> str:
    r"""Marked-up text, with its maths between \( and \) for a platform's MathJax."""
    return "".join(
        rf"\({_lms_maths(latex(parse(part)))}\)" if is_maths else _words(part).replace("\\", "<span>\\</span>")
        for is_maths, part in pieces(markup)
    )


def _words(text: str) -> str:
    return _escape(printable(text), quote=False).replace("\n", "<br>")


def _lms_maths(source: str) -> str:
    """Double braces are parted, since Anki would take them for a field."""
    return _escape(source, quote=False).replace("}}", "} }").replace("}}", "} }").replace("{{", "{ {")


def render(blocks: Iterable[Block], level: int = 3, share: float = 1) -> Markup:
    """Blocks with MathML and inline SVG, for this share of the width of a page. Headings are at the given level."""
    parts = []
    for block in blocks:
        if isinstance(block, Equation):
            parts.append(f'<div class="equation">{mathml(displayed(block, ROOM * share), display=True)}</div>')
        elif isinstance(block, Heading | Text | Items | Table | Output):
            parts.append(_prose(block, inline, level, share))
        else:
            from tutor.rendering import figures  # slow to load in a browser, and most questions have none

            parts.append(f"<figure>{figures.svg(block)}</figure>")
    return Markup("\n".join(parts))


def render_for_lms(blocks: Iterable[Block], image_prefix: str = "") -> tuple[str, dict[str, bytes]]:
    """HTML for Moodle, Canvas or Anki, and the PNG files that it shows as `image_prefix` + name.

    A file is named after what it shows, so those of several calls can share a folder.
    """
    from tutor.rendering import figures

    parts, files = [], {}
    for block in blocks:
        if isinstance(block, Equation):
            parts.append(rf"<p>\[{_lms_maths(latex(displayed(block)))}\]</p>")
        elif isinstance(block, Heading | Text | Items | Table | Output):
            parts.append(_prose(block, inline_for_lms, 4))
        else:
            name = figures.file_name(block, "png")
            files[name] = figures.png(block)
            source, words = _escape(image_prefix + name), escape(plain_text(block.description))
            parts.append(
                f'<p><img src="{source}" alt="{words}" width="{figures.pixels(block)}" style="max-width:100%"></p>'
            )
    return "\n".join(parts), files


def _prose(block: Heading | Text | Items | Table | Output, text: Inline, level: int, share: float = 1) -> str:
    match block:
        case Heading():
            return f"<h{level}>{text(block.text)}</h{level}>"
        case Text():
            return f"<p><strong>{text(block.text)}</strong></p>" if block.strong else f"<p>{text(block.text)}</p>"
        case Items():
            return f"<ul>{''.join(f'<li>{text(item)}</li>' for item in block.items)}</ul>"
        case Table():
            return "\n".join(_table(part, text) for part in set_tables(block, share))
        case Output():
            lines = _escape(printable(block.text.expandtabs()).strip("\n"), quote=False)
            return f'<pre class="output">{lines}</pre>'


def _table(part: SetTable, text: Inline) -> str:
    table, bare = part.table, text is inline_for_lms

    def cell(tag: str, content: str, align: str = "center", rule: str = "", span: int = 1) -> str:
        look = f'style="text-align:{align};padding:0.2em 0.7em;{rule and _RULE.format(rule)}"'
        look = look if bare else 'class="left"' * (align == "left")
        spanning = f'colspan="{span}"' * (span > 1)
        return f"<{' '.join(filter(None, (tag, spanning, look)))}>{content}</{tag}>"

    def row(index: int) -> str:
        rule = "top" * (index == len(table.rows))
        cells = zip(part.body[index], part.aligns, strict=True)
        return f"<tr>{''.join(cell('td', _content(item, text, bare), align, rule) for item, align in cells)}</tr>"

    spans = "".join(cell("th", text(heading), span=count) for heading, count in table.spans)
    header = "".join(cell("th", text(h), align, "bottom") for h, align in zip(table.header, part.aligns, strict=False))
    head = f'<tr class="spans">{spans}</tr>' * bool(spans) + f"<tr>{header}</tr>" * bool(header)
    rows = [row(index) for index in range(len(part.body))]
    body, totals = "".join(rows[: len(table.rows)]), "".join(rows[len(table.rows) :])
    look = f' style="border-collapse:collapse;margin:0.8em 0;{_RULE.format("top")}{_RULE.format("bottom")}"' * bare
    return (
        f'<div class="table"><table{look}>'
        + f"<caption>{text(table.caption)}</caption>" * bool(table.caption)
        + f"<thead>{head}</thead>" * bool(head)
        + f"<tbody>{body}</tbody>"
        + f'<tbody class="totals">{totals}</tbody>' * bool(totals)
        + "</table></div>"
    )


def _content(cell: Cell, text: Inline, bare: bool) -> str:
    if cell.text is None:
        return "______" if bare else '<span class="blank"></span>'
    if cell.before or cell.after:
        return f'<span style="padding:0 {cell.after:g}ch 0 {cell.before:g}ch">{text(cell.text)}</span>'
    return text(cell.text)
