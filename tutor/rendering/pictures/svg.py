"""A drawing as SVG. It has no ids and no style sheet, so any number can share a page."""

from html import escape

from solutions.blocks import pieces
from tutor.rendering.maths.parse import parse
from tutor.rendering.maths.tree import Accent, Row, Scripts, kind_of, primes
from tutor.rendering.maths.unicode import unicode
from tutor.rendering.pictures.shapes import SIZE, Circle, Drawing, Label, Line, Polygon, Shape, number
from tutor.rendering.text import printable

_FONT = "'Latin Modern Roman','STIX Two Text',Cambria,'Times New Roman',serif"
ZOOM = 1.55
"""Pixels to a point, so that labels are as large beside a screen's text as beside a page's."""


def svg(drawing: Drawing, description: str) -> str:
    width, height = number(drawing.width), number(drawing.height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {width} {height}"'
        f' width="{drawing.width * ZOOM / 17:.1f}em" height="{drawing.height * ZOOM / 17:.1f}em">'
        f'<title>{escape(description)}</title><rect width="{width}" height="{height}" fill="#fff"/>'
        f'<g font-family="{_FONT}" font-size="{SIZE:g}">{"".join(map(_shape, drawing.shapes))}</g></svg>'
    )


def _shape(shape: Shape) -> str:
    if isinstance(shape, Label):
        x, y = map(number, shape.at)
        look = ' font-weight="bold"' * shape.bold + f' transform="rotate(-90 {x} {y})"' * shape.turned
        return f'<text x="{x}" y="{y}" text-anchor="{shape.anchor}"{look}>{_label(shape.text)}</text>'
    if isinstance(shape, Circle):
        x, y = map(number, shape.centre)
        look = f'fill="{shape.fill}" stroke="{shape.outline}" stroke-width=".6"'
        return f'<circle cx="{x}" cy="{y}" r="{shape.radius}" {look}/>'
    points = " ".join(f"{number(x)},{number(y)}" for x, y in shape.points)
    match shape:
        case Line(_, colour, width, dash):
            dashes = f' stroke-dasharray="{" ".join(map(number, dash))}"' * bool(dash)
            return f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>'
        case Polygon(_, fill, outline, opacity):
            look = f' stroke="{outline}" stroke-width=".6"' * bool(outline) + f' fill-opacity="{opacity}"' * (
                opacity < 1
            )
            return f'<polygon points="{points}" fill="{fill}"{look}/>'


def _label(markup: str) -> str:
    return "".join(_maths(parse(part)) if is_maths else escape(printable(part)) for is_maths, part in pieces(markup))


def _maths(row: Row, tight: bool = False) -> str:
    """Italic letters and real scripts. A row with anything taller, such as a fraction, is set as in the terminal."""
    if not all(kind_of(node) or isinstance(node, Accent | Scripts) for node in row):
        return escape(unicode(row, tight))
    text = ""
    for place, node in enumerate(row):
        before, own = unicode(row[:place], tight), unicode((node,), tight)
        added = unicode(row[: place + 1], tight)[len(before) :]
        spaced = added.startswith(" ") and not (place and kind_of(row[place - 1]) == kind_of(node) == "letter")
        text += "\u00a0" * spaced
        if isinstance(node, Scripts) and not primes(node.sup):
            text += _maths(node.base) + _script(node.sub, "-25%") + _script(node.sup, "40%")
        elif kind_of(node) == "letter" or (isinstance(node, Accent) and list(map(kind_of, node.body)) == ["letter"]):
            text += f'<tspan font-style="italic">{escape(own)}</tspan>'
        else:
            text += escape(own)
    return text


def _script(row: Row, shift: str) -> str:
    return f'<tspan font-size="75%" baseline-shift="{shift}">{_maths(row, tight=True)}</tspan>' * bool(row)
