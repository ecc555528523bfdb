"""The few shapes of which figures are drawn. Lengths are in points, from the top left."""

import math
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from tutor.rendering.metrics import markup_width
from tutor.rendering.scales import Point

BLACK, GREY, WHITE = "#000000", "#777777", "#ffffff"
SIZE = 9.0
"""The size of all type."""
LINE = 11.5
"""From one baseline to the next."""
MIDDLE = 3.0
"""From a baseline up to the middle of a digit."""


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str = BLACK
    width: float = 0.6
    dash: Sequence[float] = ()


class Polygon(NamedTuple):
    points: Sequence[Point]
    fill: str = BLACK
    outline: str = ""
    opacity: float = 1.0


class Circle(NamedTuple):
    centre: Point
    radius: float
    fill: str
    outline: str


class Label(NamedTuple):
    """One line of marked-up text, anchored on its baseline. A `turned` one reads upwards."""

    at: Point
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    bold: bool = False
    turned: bool = False


Shape = Line | Polygon | Circle | Label


class Drawing(NamedTuple):
    width: float
    height: float
    shapes: Sequence[Shape]


def text_width(markup: str) -> float:
    return SIZE * markup_width(markup)


def wrapped(markup: str, width: float) -> list[str]:
    """Marked-up text as lines, broken at its newlines and, where it is too wide, at spaces outside maths."""
    lines = []
    for paragraph in markup.split("\n"):
        lines.append("")
        for word in re.findall(r"(?:\\.|\$[^$]+\$|\S)+", paragraph):
            if lines[-1] and text_width(f"{lines[-1]} {word}") > width:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def arrowhead(tail: Point, tip: Point, length: float = 6.0) -> Polygon:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    barbs = [(tip[0] + length * math.cos(angle + t), tip[1] + length * math.sin(angle + t)) for t in (-0.36, 0.36)]
    return Polygon([tip, *barbs])


def number(value: float) -> str:
    """A length, as short as it can be written."""
    return f"{round(value, 2):zg}"
