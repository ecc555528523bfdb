"""A figure as SVG or PNG, or as Typst or TikZ for a document to draw itself."""

import hashlib
from collections.abc import Callable

from markupsafe import Markup

from solutions.figures import Figure, Forest, Plot
from tutor.rendering.console.lines import plain_text
from tutor.rendering.pictures import svg as svg_writer
from tutor.rendering.pictures import tikz as tikz_writer
from tutor.rendering.pictures import typst as typst_writer
from tutor.rendering.pictures.diagram import draw_diagram
from tutor.rendering.pictures.forest import draw_forest
from tutor.rendering.pictures.plot import draw_plot
from tutor.rendering.pictures.shapes import Drawing

_PPI = 180


def drawing(figure: Figure) -> Drawing:
    if isinstance(figure, Plot):
        return draw_plot(figure)
    return draw_forest(figure) if isinstance(figure, Forest) else draw_diagram(figure)


def svg(figure: Figure) -> Markup:
    """An `svg` element, to put in a page or save as a file. Its title is the figure's description."""
    return Markup(svg_writer.svg(drawing(figure), plain_text(figure.description)))


def typst(figure: Figure, inline: Callable[[str], str]) -> str:
    return typst_writer.typst(drawing(figure), inline)


def tikz(figure: Figure, inline: Callable[[str], str]) -> str:
    return tikz_writer.tikz(drawing(figure), inline)


def png(figure: Figure) -> bytes:
    from tutor.rendering.pdf import compile_png
    from tutor.rendering.templates import environment

    return compile_png(environment("typst").get_template("base/figure.typ").render(figure=figure), _PPI)


def pixels(figure: Figure) -> int:
    """The width at which to show its PNG."""
    return round(drawing(figure).width * svg_writer.ZOOM)


def file_name(figure: Figure, suffix: str) -> str:
    """A name that only figures that look the same share."""
    return f"figure-{hashlib.sha256(svg(figure).encode()).hexdigest()[:16]}.{suffix}"
