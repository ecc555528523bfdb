"""A plot on the page. Groups differ in dashes and markers as well as colour, so it reads in black and white."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from solutions.figures import Plot, Series
from tutor.rendering.pictures.shapes import (
    GREY,
    LINE,
    MIDDLE,
    WHITE,
    Circle,
    Drawing,
    Label,
    Line,
    Polygon,
    Shape,
    rectangle,
    text_width,
    wrapped,
)
from tutor.rendering.scales import Point, Scale, band_runs, bar_spacing, paths, plot_scales, points

_WIDTH, _HEIGHT, _OFFSET, _TICK = 290.0, 160.0, 5.0, 3.0
_COLOURS = ("#12355b", "#b5400a", "#1b7a5a", "#7b3f8c", "#555555", "#8a6d00")
_GRID = "#bbbbbb"
_DASHES = ((), (5, 2.5), (1.2, 1.8), (6, 2, 1.2, 2), (10, 3), (3, 1.5, 1, 1.5, 1, 1.5))
_GUIDE_DASHES = ((3, 2.5), (1, 2), (6, 2, 1, 2))


@dataclass(frozen=True)
class _Frame:
    left: float
    top: float
    x: Scale
    y: Scale

    def at(self, point: Point) -> Point:
        return self.left + _WIDTH * point[0], self.top + _HEIGHT * (1 - point[1])


def draw_plot(plot: Plot) -> Drawing:
    x, y = plot_scales(plot, 8, 6)
    titles = wrapped(plot.y.label, _HEIGHT + 10)
    left = LINE * len(titles) + max((text_width(text) for _, text in y.labels()), default=0) + _OFFSET + _TICK + 10
    legend, legend_height = _legend(plot, left)
    frame = _Frame(left, legend_height + 8, x, y)
    axis, height = horizontal_axis(x, plot.x.label, left, _WIDTH, frame.top + _HEIGHT + _OFFSET)
    shapes = [shape for series in plot.series for shape in _band(series, frame)]
    shapes += [] if plot.series else _grid(frame)
    for series in sorted(plot.series, key=lambda series: series.style not in ("bars", "guide")):
        shapes += _bars(plot, series, frame) if series.style == "bars" else _series(series, frame)
    return Drawing(left + _WIDTH + 18, height, [*shapes, *axis, *_vertical_axis(frame, titles), *legend])


def horizontal_axis(scale: Scale, title: str, left: float, width: float, level: float) -> tuple[list[Shape], float]:
    """The axis, and how far down its title reaches."""
    shapes: list[Shape] = [Line([(left, level), (left + width, level)])]
    for place, text in scale.labels():
        across = left + place * width
        shapes += [Line([(across, level), (across, level + _TICK)]), Label((across, level + 13), text)]
    titles = wrapped(title, width + 30)
    shapes += [Label((left + width / 2, level + 27 + LINE * i), text) for i, text in enumerate(titles)]
    return shapes, level + 21 + LINE * len(titles)


def _vertical_axis(frame: _Frame, titles: list[str]) -> Iterator[Shape]:
    across = frame.left - _OFFSET
    yield Line([(across, frame.top), (across, frame.top + _HEIGHT)])
    for place, text in frame.y.labels():
        level = frame.at((0, place))[1]
        yield Line([(across - _TICK, level), (across, level)])
        yield Label((across - _TICK - 2.5, level + MIDDLE), text, "end")
    for index, text in enumerate(titles):
        yield Label((LINE * (index + 1), frame.top + _HEIGHT / 2), text, turned=True)


def _grid(frame: _Frame) -> list[Shape]:
    """For empty axes: a line at each tick, and a fainter one half-way to the next."""
    shapes: list[Shape] = []
    for scale, turn in ((frame.x, 1), (frame.y, -1)):
        ticks = [place for place, _ in scale.labels()]
        halves = [] if scale.log else [(a + b) / 2 for a, b in pairwise(ticks)]
        for place in (*ticks, *halves):
            ends = [frame.at((place, end) if turn > 0 else (end, place)) for end in (0, 1)]
            shapes.append(Line(ends, _GRID, 0.4 if place in ticks else 0.2))
    return shapes


def _colour(series: Series) -> str:
    return _COLOURS[series.group % len(_COLOURS)]


def _band(series: Series, frame: _Frame) -> Iterator[Shape]:
    for run in band_runs(series, frame.x, frame.y):
        lower, upper = ([frame.at((edge[0], edge[side])) for edge in run] for side in (1, 2))
        if series.style == "points":
            yield from (Line(ends, _colour(series)) for ends in zip(lower, upper, strict=True))
        else:
            yield Polygon(_thinned(lower) + _thinned(upper)[::-1], _colour(series), opacity=0.14)


def _thinned(path: list[Point]) -> list[Point]:
    """The path without points too near the last to be seen, so that a large cohort makes a small file."""
    kept = path[:1]
    for point in path[1:-1]:
        if math.dist(point, kept[-1]) > 0.2:
            kept.append(point)
    return kept + path[-1:]


def _series(series: Series, frame: _Frame) -> list[Shape]:
    if series.style in ("points", "ticks"):
        spots = (frame.at(point) for point in points(series, frame.x, frame.y))
        return [_marker(series, spot) for spot in {(round(x), round(y)): (x, y) for x, y in spots}.values()]
    return [_line(series, _thinned(list(map(frame.at, path)))) for path in paths(series, frame.x, frame.y)]


def _line(series: Series, path: list[Point]) -> Line:
    if series.style == "guide":
        return Line(path, GREY, 0.6, _GUIDE_DASHES[series.group % len(_GUIDE_DASHES)])
    return Line(path, _colour(series), 1.15, _DASHES[series.group % len(_DASHES)])


def _marker(series: Series, centre: Point) -> Shape:
    (x, y), colour = centre, _colour(series)
    fill = WHITE if series.group % 2 else colour
    if series.style == "ticks":
        return Line([(x, y - 3), (x, y + 3), centre, (x - 3, y), (x + 3, y)], colour, 0.8)  # a cross shows at a drop
    if series.group % 6 < 2:
        return Circle(centre, 2.2, fill, colour)
    if series.group % 6 < 4:
        return Polygon([(x, y - 3), (x + 2.7, y + 1.8), (x - 2.7, y + 1.8)], fill, colour)
    return Polygon(rectangle(x - 2, y - 2, x + 2, y + 2), fill, colour)


def _bars(plot: Plot, series: Series, frame: _Frame) -> list[Shape]:
    """Bars of several groups stand side by side."""
    groups = sorted({other.group for other in plot.series if other.style == "bars"})
    width = 0.9 * bar_spacing(plot) / len(groups)
    offset = width * (groups.index(series.group) - len(groups) / 2)
    shapes: list[Shape] = []
    for x, y in zip(series.x, series.y, strict=True):
        if y and not math.isnan(y):
            top = frame.at((frame.x.clamp(x + offset), frame.y.clamp(y)))
            shapes.append(_bar(series, top, frame.at((frame.x.clamp(x + offset + width), frame.y.clamp(0)))))
    return shapes


def _bar(series: Series, corner: Point, opposite: Point) -> Polygon:
    opacity = (0.55, 0.12, 0.9, 0.3)[series.group % 4]
    return Polygon(rectangle(*corner, *opposite), _colour(series), _colour(series), opacity)


def _legend(plot: Plot, left: float) -> tuple[list[Shape], float]:
    """A key above the plot, where it can hide nothing, and its height."""
    shapes: list[Shape] = []
    x, y = left, 7.0
    for series in {series.label: series for series in plot.series if series.label}.values():
        lines = wrapped(series.label, _WIDTH - 20)
        width = 24 + max(map(text_width, lines))
        if x > left and x + width > left + _WIDTH + 10:
            x, y = left, y + LINE + 1
        if series.style == "bars":
            shapes.append(_bar(series, (x + 8, y - 3.5), (x + 19, y + 3.5)))
        elif series.style in ("points", "ticks"):
            shapes.append(_marker(series, (x + 15, y)))
        else:
            shapes.append(_line(series, [(x, y), (x + 20, y)]))
        shapes += [Label((x + 24, y + MIDDLE + LINE * i), text, "start") for i, text in enumerate(lines)]
        x, y = x + width + 14, y + LINE * (len(lines) - 1)
    return shapes, y + 8 if shapes else 0
