"""A drawing as TikZ, so that a LaTeX document needs no other file."""

from collections.abc import Callable

from tutor.rendering.pictures.shapes import LINE, SIZE, Circle, Drawing, Label, Line, Polygon, Shape, number
from tutor.rendering.scales import Point

_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def tikz(drawing: Drawing, inline: Callable[[str], str]) -> str:
    font = f"\\fontsize{{{SIZE:g}}}{{{LINE:g}}}\\selectfont"
    return "\n".join(
        [
            f"\\begin{{tikzpicture}}[x=1pt, y=-1pt, line width=0.6pt, inner sep=0pt, font={font}]",
            f"\\useasboundingbox (0,0) rectangle {_at((drawing.width, drawing.height))};",
            *(_shape(shape, inline) for shape in drawing.shapes),
            "\\end{tikzpicture}",
        ]
    )


def _at(point: Point) -> str:
    return f"({number(point[0])},{number(point[1])})"


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}" if red or green or blue else "black"


def _shape(shape: Shape, inline: Callable[[str], str]) -> str:
    match shape:
        case Label(at, text, anchor, bold, turned):
            words = f"\\textbf{{{inline(text)}}}" if bold else inline(text)
            return f"\\node[anchor={_ANCHORS[anchor]}{', rotate=90' * turned}] at {_at(at)} {{{words}}};"
        case Circle(centre, radius, fill, outline):
            return f"\\path[fill={_colour(fill)}, draw={_colour(outline)}] {_at(centre)} circle[radius={radius}pt];"
        case Line(points, colour, width, dash):
            pattern = " ".join(f"{('on', 'off')[index % 2]} {length}pt" for index, length in enumerate(dash))
            look = f"draw={_colour(colour)}, line width={width}pt" + f", dash pattern={pattern}" * bool(dash)
            return f"\\path[{look}] {' -- '.join(map(_at, points))};"
        case Polygon(points, fill, outline, opacity):
            look = f"fill={_colour(fill)}" + f", fill opacity={opacity}" * (opacity < 1)
            look += f", draw={_colour(outline)}" if outline else ""
            return f"\\path[{look}] {' -- '.join(map(_at, points))} -- cycle;"
