"""A drawing as a Typst box, whose labels are set in the document's own type."""

from collections.abc import Callable

from tutor.rendering.pictures.shapes import SIZE, Circle, Drawing, Label, Line, Polygon, Shape, number

_ALIGN = {"start": 0, "middle": 0.5, "end": 1}


def typst(drawing: Drawing, inline: Callable[[str], str]) -> str:
    """A call to `tutor-drawing`, in templates/base/blocks.typ."""
    shapes = ",\n  ".join(_shape(shape, inline) for shape in drawing.shapes)
    return f"tutor-drawing({number(drawing.width)}pt, {number(drawing.height)}pt, {SIZE:g}pt,\n  {shapes})"


def _shape(shape: Shape, inline: Callable[[str], str]) -> str:
    if isinstance(shape, Label):
        text = f"strong[{inline(shape.text)}]" if shape.bold else f"[{inline(shape.text)}]"
        x, y = map(number, shape.at)
        return f"tutor-label({x}pt, {y}pt, {_ALIGN[shape.anchor]}, {-90 * shape.turned}deg, {text})"
    if isinstance(shape, Circle):
        x, y = (number(value - shape.radius) for value in shape.centre)
        look = f'fill: rgb("{shape.fill}"), stroke: 0.6pt + rgb("{shape.outline}")'
        return f"move(dx: {x}pt, dy: {y}pt, circle(radius: {shape.radius}pt, {look}))"
    points = ", ".join(f"({number(x)}pt, {number(y)}pt)" for x, y in shape.points)
    match shape:
        case Line(_, colour, width, dash):
            dashes = f", dash: ({', '.join(f'{length}pt' for length in dash)})" * bool(dash)
            return f'tutor-line((paint: rgb("{colour}"), thickness: {width}pt{dashes}), {points})'
        case Polygon(_, fill, outline, opacity):
            stroke = f'0.6pt + rgb("{outline}")' if outline else "none"
            return f'polygon(fill: rgb("{fill}{round(255 * opacity):02x}"), stroke: {stroke}, {points})'
