"""Boxes and arrows on the page."""

import math
from collections.abc import Iterable
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from solutions.figures import Arrow, Diagram
from tutor.rendering.diagrams import column_pitch, is_flow_chart
from tutor.rendering.pictures.shapes import (
    BLACK,
    LINE,
    MIDDLE,
    WHITE,
    Drawing,
    Label,
    Line,
    Polygon,
    Shape,
    arrowhead,
    rectangle,
    text_width,
    wrapped,
)
from tutor.rendering.scales import Point

_STEPS = 24


class _Box(NamedTuple):
    x: float
    y: float
    half_width: float
    half_height: float
    lines: tuple[str, ...] = ()

    def holds(self, point: Point, margin: float = 0) -> bool:
        return (
            abs(point[0] - self.x) <= self.half_width + margin and abs(point[1] - self.y) <= self.half_height + margin
        )

    def outline(self, margin: float = 0) -> list[Point]:
        across, up = self.half_width + margin, self.half_height + margin
        corners = rectangle(self.x - across, self.y - up, self.x + across, self.y + up)
        return [*corners, corners[0]]


def draw_diagram(diagram: Diagram) -> Drawing:
    flow = is_flow_chart(diagram)
    boxes = _boxes(diagram, flow)
    paths = [_elbow(arrow, boxes) if flow else _route(arrow, diagram, boxes) for arrow in diagram.arrows]
    taken = [point for path in (*paths, *(box.outline() for box in boxes.values())) for point in _dots(path)]
    shapes: list[Shape] = []
    for arrow, path in zip(diagram.arrows, paths, strict=True):
        shapes += [Line([*path[:-1], _towards(path[-1], path[-2], 3)], width=0.75), arrowhead(path[-2], path[-1])]
        if arrow.label:
            middle = fmean(box.x for box in boxes.values()), fmean(box.y for box in boxes.values())
            shapes.append(_label(arrow.label, path, taken, middle))
    for box in boxes.values():
        x, y, _, _, lines = box
        shapes.append(Polygon(box.outline()[:4], WHITE, BLACK))
        first = y + MIDDLE - LINE * (len(lines) - 1) / 2
        shapes += [Label((x, first + LINE * index), text) for index, text in enumerate(lines)]
    return _cropped(shapes)


def _boxes(diagram: Diagram, flow: bool) -> dict[str, _Box]:
    lines = {node.name: tuple(wrapped(node.label, 170 if flow else 105)) for node in diagram.nodes}
    widths = {name: max(46, 1.04 * max(map(text_width, text)) + 16) for name, text in lines.items()}
    if widths and max(widths.values()) < 1.8 * min(widths.values()):
        widths = dict.fromkeys(widths, max(widths.values()))

    def gap(labels: list[str]) -> float:
        return max([24 if flow else 50, *(1.1 * text_width(label) + 30 for label in labels)])

    pitch = max(column_pitch(diagram, widths, gap), 0 if flow else 125 if len(diagram.arrows) < 6 else 150)
    boxes: dict[str, _Box] = {}
    top = 0.0
    for row in sorted({node.row for node in diagram.nodes}):
        nodes = [node for node in diagram.nodes if node.row == row]
        up = LINE * max(len(lines[node.name]) for node in nodes) / 2 + (5 if flow else 7)
        boxes |= {n.name: _Box(n.column * pitch, top + up, widths[n.name] / 2, up, lines[n.name]) for n in nodes}
        top += 2 * up + (26 if flow else 46 if len(diagram.arrows) < 6 else 76)
    return boxes


def _elbow(arrow: Arrow, boxes: dict[str, _Box]) -> list[Point]:
    """Straight down or across; or down and into the side of a box that a trunk passes; or down, across and down."""
    a, b = boxes[arrow.source], boxes[arrow.target]
    side = math.copysign(1, b.x - a.x)
    start, top = (a.x, a.y + a.half_height), (b.x, b.y - b.half_height)
    if a.y == b.y:
        return [(a.x + side * a.half_width, a.y), (b.x - side * b.half_width, b.y)]
    if a.x == b.x:
        return [start, top]
    below = min((box.y for box in boxes.values() if box.x == a.x and box.y > a.y), default=0)
    alone = sum(box.y == b.y for box in boxes.values()) == 1
    if below > b.y and alone and abs(b.x - a.x) > b.half_width + 8:
        return [start, (a.x, b.y), (b.x - side * b.half_width, b.y)]
    return [start, (a.x, top[1] - 13), (b.x, top[1] - 13), top]


def _route(arrow: Arrow, diagram: Diagram, boxes: dict[str, _Box]) -> list[Point]:
    """From edge to edge: straight, beside the arrow that returns if there is one, or bowed to miss a box."""
    a, b = boxes[arrow.source], boxes[arrow.target]
    if a is b:
        edge = a.y - a.half_height
        turns = (math.pi * step / _STEPS for step in range(_STEPS + 1))
        return [(a.x - 10 * math.cos(turn), edge - 18 * math.sin(turn)) for turn in turns]
    shift = 4.5 * _returns(arrow, diagram)
    others = [box for box in boxes.values() if box is not a and box is not b]
    for bow in (0, 40, -40, 70, -70, 110, -110, 0):
        curve = _curve(a, b, shift, bow)
        if not any(box.holds(point, 5) for box in others for point in curve):
            break
    free = [index for index, point in enumerate(curve) if not a.holds(point) and not b.holds(point)] or [1]
    first, last = _edge(a, curve[free[0] - 1], curve[free[0]]), _edge(b, curve[free[-1] + 1], curve[free[-1]])
    return [first, *curve[free[0] + 1 : free[-1]], last] if bow else [first, last]


def _returns(arrow: Arrow, diagram: Diagram) -> bool:
    return any((other.source, other.target) == (arrow.target, arrow.source) for other in diagram.arrows)


def _normal(start: Point, end: Point) -> Point:
    """The unit vector to the left of the way from start to end."""
    length = math.dist(start, end) or 1
    return (end[1] - start[1]) / length, (start[0] - end[0]) / length


def _curve(a: _Box, b: _Box, shift: float, bow: float) -> list[Point]:
    nx, ny = _normal((a.x, a.y), (b.x, b.y))
    shares = [step / _STEPS for step in range(_STEPS + 1)]
    offsets = [shift + 4 * bow * t * (1 - t) for t in shares]
    return [
        (a.x + t * (b.x - a.x) + d * nx, a.y + t * (b.y - a.y) + d * ny) for t, d in zip(shares, offsets, strict=True)
    ]


def _edge(box: _Box, inside: Point, outside: Point) -> Point:
    for _ in range(10):
        middle = _towards(inside, outside, math.dist(inside, outside) / 2)
        inside, outside = (middle, outside) if box.holds(middle) else (inside, middle)
    return outside


def _towards(start: Point, end: Point, distance: float) -> Point:
    share = min(1.0, distance / (math.dist(start, end) or 1))
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _label(text: str, path: list[Point], taken: list[Point], middle: Point) -> Label:
    """Beside the arrow and clear of all that is drawn: if it can be, halfway along and on the outer side."""
    nx, ny = _normal(path[0], path[-1])
    across, dots = text_width(text) / 2, _dots(path)
    clearance = 2.5 + abs(nx) * across + abs(ny) * 5.5
    costs = {}
    for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8):
        x, y = dots[int(share * len(dots))]
        for side in (clearance, -clearance):
            area = _Box(x + side * nx, y + side * ny, across, 5)
            inwards = side * (nx * (x - middle[0]) + ny * (y - middle[1] - 1)) < 0
            costs[area] = 3 * sum(area.holds(point, 1.5) for point in taken) + inwards + 4 * abs(share - 0.5)
    best = min(costs, key=costs.__getitem__)
    taken += _dots(best.outline(3))
    return Label((best.x, best.y + MIDDLE - 0.7), text)


def _dots(path: list[Point]) -> list[Point]:
    """Points along a path, two apart or less."""
    return [_towards(a, b, step) for a, b in pairwise(path) for step in range(0, int(math.dist(a, b)) + 1, 2)]


def _extent(shape: Shape) -> Iterable[Point]:
    if isinstance(shape, Label):
        (x, y), half = shape.at, text_width(shape.text) / 2 + 2
        return [(x - half, y - 10), (x + half, y + 5)]
    return shape.points if isinstance(shape, Line | Polygon) else ()


def _cropped(shapes: list[Shape]) -> Drawing:
    xs, ys = zip(*[point for shape in shapes for point in _extent(shape)] or [(0, 0)], strict=True)
    left, top = min(xs) - 2, min(ys) - 2
    moved: list[Shape] = []
    for shape in shapes:
        if isinstance(shape, Label):
            moved.append(shape._replace(at=(shape.at[0] - left, shape.at[1] - top)))
        elif isinstance(shape, Line | Polygon):
            moved.append(shape._replace(points=[(x - left, y - top) for x, y in shape.points]))
    return Drawing(max(xs) + 2 - left, max(ys) + 2 - top, moved)
