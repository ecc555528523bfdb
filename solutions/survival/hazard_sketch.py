"""A hazard function at simple values of its parameters, with the points by which to judge a sketch of it."""

import math
from collections.abc import Callable
from itertools import count

from solutions.formula.calculus import resolved
from solutions.formula.numerics.floating import approximate
from solutions.survival.lifetime import POSITIVE, Lifetime, lifetime
from solutions.working import VARIANCE, Working

POINTS = 400
ROUGH = VARIANCE.to_figures(2)


def sketch_points(w: Working) -> None:
    """Add `sketch_values` of the parameters, the `sketch_curve`, and its start, turning points and end.

    `sketch_start` is infinite for a hazard that is unbounded near 0. There is no curve if it cannot be worked out.
    """
    model = lifetime(w["given"], w["formula"], w["upper"])
    simple, trial = count(1), model.trials()[0]
    values = {name: next(simple) if bounds == POSITIVE else trial[name] for name, bounds in model.ranges}
    hazard, survival = resolved(w["hazard"]), resolved(w["survival"])

    def height(t: float) -> float:
        return approximate(hazard, {**values, "t": t})

    end = _end(model, lambda t: approximate(survival, {**values, "t": t}))
    curve = [(t, height(t)) for t in (end * i / POINTS for i in range(1, POINTS + 1))]
    start = _start(height(1e-12 * end), height(1e-9 * end))
    is_drawn = not math.isnan(start) and all(math.isfinite(h) for _, h in curve)
    turns = [
        middle
        for (_, before), middle, (_, after) in zip(curve, curve[1:], curve[2:], strict=False)
        if w["shape"] != "constant" and (middle[1] - before) * (middle[1] - after) > 0
    ]
    w.constant("sketch_values", values)
    w.constant("sketch_curve", curve if is_drawn else [])
    w.hidden("sketch_start", lambda: start, ROUGH)
    w.hidden("sketch_times", lambda: [*(t for t, _ in turns), end], ROUGH)
    w.hidden("sketch_heights", lambda: [*(h for _, h in turns), curve[-1][1]], ROUGH)


def _end(model: Lifetime, survival: Callable[[float], float]) -> float:
    """A round time by which few are left."""
    if model.upper:
        return float(f"{0.92 * model.upper:.2g}")
    times = (step * 10.0**power for power in range(-4, 6) for step in (1, 1.5, 2, 3, 4, 5, 6, 8))
    return float(f"{next((t for t in times if survival(t) < 0.05), 1e6):.2g}")


def _start(earlier: float, early: float) -> float:
    """The limit at 0, from the heights at two very early times."""
    if math.isnan(earlier + early) or math.isclose(earlier, early, rel_tol=1e-3):
        return earlier
    return math.inf if earlier > early else 0
