"""The shape of a model's hazard, sketched and put into words."""

import math
from itertools import pairwise

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.times import time_axis
from solutions.figures import Axis, Plot, Series
from solutions.formula.latex import latex, symbol_latex
from solutions.survival.hazard_functions import weibull_form
from solutions.survival.hazard_sketch import sketch_points
from solutions.working.display import fixed, listed

SHAPES = {
    "constant": ("stays the same", "events strike by chance, with no wear and no recovery"),
    "rising": ("keeps rising", "the causes of the event build up, as with ageing or a condition that progresses"),
    "falling": ("keeps falling", "those at highest risk have the event early, or the danger fades with recovery"),
    "humped": (
        "rises to a peak and then falls",
        "trouble takes time to develop, and those who get past that stage are the more robust",
    ),
    "bathtub": ("falls and then rises", "an early danger passes, and later on other causes build up"),
    "dipping": (
        "rises to a peak, falls back and then rises again",
        "a period of early danger passes, and later on other causes build up",
    ),
    "wavy": ("rises and falls several times", "the danger comes in cycles, or from several causes in turn"),
    "depends": (
        "follows a course that depends on the parameters",
        "its causes build up, which makes a hazard rise, or those at highest risk go early, which makes it fall",
    ),
}
"""What the rate does, and a cause that would finish "That could happen if ..."."""


def shape_points(q: ExamSheet) -> list[Point]:
    w, s = q.w, q.story
    if w["shape"] is None:
        return []
    trend, cause = SHAPES[w["shape"]]
    form = weibull_form(w["cumulative_hazard"])
    if w["shape"] == "depends" and form:
        power = latex(form[1])
        trend = f"rises if ${power} > 1$, falls if ${power} < 1$ and stays the same if ${power} = 1$"
    risk = f"among {s.subjects} who are still {s.free}, the rate of {s.events} {trend}"
    return [
        Point(f"Trend: {risk}.", f"Over time, {risk}."),
        Point(f"Cause: any that fits this shape. For example, {cause}.", f"That could happen if {cause}."),
    ]


def sketch_hazard(q: ExamSheet) -> None:
    w = q.w
    q.add_steps(sketch_points)
    if not (curve := w["sketch_curve"]):
        return
    start, (end, _) = w["sketch_start"], curve[-1]
    times, heights = zip(*([(0, start), *curve[3::4]] if math.isfinite(start) else curve[3::4]), strict=True)
    axis = Axis("$h(t)$", (0, 1.25 * max(heights) or 1))
    values = listed([f"${symbol_latex(name)} = {fixed(value)}$" for name, value in w["sketch_values"].items()])
    q.sketch(
        "curve",
        f"Sketch the hazard function up to $t = {fixed(end)}${f', taking {values}' * bool(values)}.",
        Plot([Series(times, heights)], time_axis(q.story), axis, "The hazard function."),
        "It is unbounded as $t$ nears 0."
        if math.isinf(start)
        else f"It starts at {'about ' * bool(start)}{q.number('sketch_start')} when $t = 0$.",
        _course(q),
    )


def _course(q: ExamSheet) -> str:
    w = q.w
    if w["shape"] == "constant":
        return "It is a horizontal line."
    heights = [w["sketch_start"], *w["sketch_heights"]]
    legs = [
        f"{'rises' if after > before else 'falls'} to about {q.number('sketch_heights', i)} "
        + (f"near $t$ = {q.number('sketch_times', i)}" if i < len(heights) - 2 else "at the end")
        for i, (before, after) in enumerate(pairwise(heights))
    ]
    return f"It {', then '.join(legs[:4])}{', and so on' * (len(legs) > 4)}."
