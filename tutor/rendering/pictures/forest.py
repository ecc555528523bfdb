"""A forest plot on the page: names, then squares and diamonds, then numbers."""

import math
from collections.abc import Iterator

from solutions.figures import Estimate, Forest
from tutor.rendering.pictures.plot import horizontal_axis
from tutor.rendering.pictures.shapes import (
    GREY,
    LINE,
    MIDDLE,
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
from tutor.rendering.scales import Scale, forest_numbers, forest_scale

_WIDTH, _ROW, _GAP, _INK = 190.0, 16.0, 16.0, "#12355b"


def draw_forest(forest: Forest) -> Drawing:
    scale, numbers = forest_scale(forest, 6), forest_numbers(forest)
    names = [wrapped(row.label, 120) for row in forest.rows]
    left = 1.1 * max((text_width(line) for lines in names for line in lines), default=0) + _GAP
    right = left + _WIDTH + _GAP + 1.15 * max(map(text_width, numbers), default=0)
    heaviest = max((row.weight for row in forest.rows if not row.pooled and row.weight > 0), default=1.0)
    shapes: list[Shape] = []
    top = 2.0
    for index, row in enumerate(forest.rows):
        top += 5 * (row.pooled != forest.rows[max(0, index - 1)].pooled)
        level = top + (_ROW + LINE * (len(names[index]) - 1)) / 2
        for line, text in enumerate(names[index]):
            shapes.append(Label((1, top + _ROW / 2 + MIDDLE + LINE * line), text, "start", row.pooled))
        shapes.append(Label((right - 1, level + MIDDLE), numbers[index], "end", row.pooled))
        shapes += _estimate(row, scale, left, level, heaviest)
        top += 2 * (level - top)
    null = scale.place(float(scale.log))
    guide = [Line([(left + _WIDTH * null, 0), (left + _WIDTH * null, top + 3)], GREY)] * (0 <= null <= 1)
    axis, height = horizontal_axis(scale, forest.x.label, left, _WIDTH, top + 3)
    return Drawing(right, height, [*guide, *shapes, *axis])


def _estimate(row: Estimate, scale: Scale, left: float, level: float, heaviest: float) -> Iterator[Shape]:
    """A square's area is in proportion to its weight. An interval that leaves the axis ends in an arrow."""
    if any(map(math.isnan, (row.lower, row.value, row.upper))):
        return
    lower, centre, upper = (left + _WIDTH * scale.clamp(value) for value in (row.lower, row.value, row.upper))
    if row.pooled:
        yield Polygon([(lower, level), (centre, level - 5), (upper, level), (centre, level + 5)], _INK)
    else:
        yield Line([(lower, level), (upper, level)], width=0.8)
        half = max(1.3, 5.2 * math.sqrt(max(0, row.weight / heaviest)))
        if 0 <= scale.place(row.value) <= 1:
            yield Polygon(rectangle(centre - half, level - half, centre + half, level + half), _INK)
    for limit, end in ((row.lower, lower), (row.upper, upper)):
        if not -1e-9 <= scale.place(limit) <= 1 + 1e-9:
            yield arrowhead((left + _WIDTH / 2, level), (end, level), 5)
