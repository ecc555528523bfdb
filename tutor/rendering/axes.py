"""The axes of a figure with nothing on them, for a student to draw on."""

from dataclasses import replace

from solutions.figures import Axis, Figure, Forest, Plot
from tutor.rendering.scales import Scale, forest_scale, plot_scales


def empty_axes(figure: Figure) -> Figure | None:
    """A forest plot keeps the names of its rows. A diagram has no axes."""
    description = "Empty axes, to draw on."
    if isinstance(figure, Plot):
        x, y = plot_scales(figure, 8, 6)
        return Plot([], _fixed(figure.x, x), _fixed(figure.y, y), description)
    if isinstance(figure, Forest):
        nothing = float("nan")
        rows = [replace(row, value=nothing, lower=nothing, upper=nothing, weight=1) for row in figure.rows]
        return Forest(rows, _fixed(figure.x, forest_scale(figure, 6)), description, show_numbers=False)
    return None


def _fixed(axis: Axis, scale: Scale) -> Axis:
    return replace(axis, limits=(scale.start, scale.end))
