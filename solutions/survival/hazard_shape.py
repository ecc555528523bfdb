"""The shape of a hazard function, and the curves that show it."""

import math
from collections.abc import Mapping
from functools import lru_cache, partial
from itertools import groupby, pairwise

from solutions.figures import Axis, Plot, Series
from solutions.formula.calculus import resolved
from solutions.formula.numerics.floating import approximate
from solutions.formula.numerics.precise import evaluate
from solutions.formula.tree import Expr
from solutions.survival.lifetime import Lifetime
from solutions.working import Outcome, Working, call

SHAPES = {
    "constant": Outcome("the hazard does not depend on $t$", "the risk for those still at risk never changes"),
    "rising": Outcome("the hazard increases with $t$", "the risk for those still at risk keeps growing"),
    "falling": Outcome("the hazard decreases with $t$", "the risk for those still at risk keeps shrinking"),
    "humped": Outcome("the hazard rises to a peak and then falls", "the risk is greatest at an intermediate time"),
    "bathtub": Outcome("the hazard falls and then rises", "the risk is least at an intermediate time"),
    "dipping": Outcome("the hazard rises, falls and then rises again", "the risk has an early peak and a late climb"),
    "wavy": Outcome("the hazard turns several times", "the risk has no simple trend"),
    "depends": Outcome("the hazard's slope depends on the parameters", "the formula alone does not settle its shape"),
}
_BY_SLOPES = {
    (): "constant",
    (1,): "rising",
    (-1,): "falling",
    (1, -1): "humped",
    (-1, 1): "bathtub",
    (1, -1, 1): "dipping",
}


def hazard_shape(w: Working, model: Lifetime) -> None:
    w.decide("shape", call(partial(_shape, model), "hazard"), "the shape of the hazard", SHAPES)
    w.why("See how the hazard behaves for small and large $t$, and where its slope changes sign.")


def curves(w: Working, model: Lifetime) -> list[Plot]:
    """The survival function and the hazard, until few are left."""
    survival, hazard = resolved(w["survival"]), resolved(w["hazard"])
    end = next((t for t in model.times() if approximate(survival, {"t": t}) < 0.1), model.times()[-1])
    times = [min(end, 0.95 * (model.upper or math.inf)) * i / 80 for i in range(81)]
    plots = []
    for formula, symbol, name in ((survival, "$S(t)$", "survival function"), (hazard, "$h(t)$", "hazard")):
        points = [(t, y) for t in times if not math.isnan(y := approximate(formula, {"t": t}))]
        if points:
            x, y_values = zip(*points, strict=True)
            axis = Axis(symbol, (0, 1 if formula is survival else 1.1 * max(y_values) or 1))
            plots.append(Plot([Series(x, y_values)], Axis("Time"), axis, f"The {name} against time."))
    return plots


@lru_cache(maxsize=256)
def _shape(model: Lifetime, hazard: Expr | None) -> str | None:
    shapes = {_shape_at(model, resolved(hazard), values) for values in model.trials()} if hazard else {None}
    return shapes.pop() if len(shapes) == 1 else "depends"


def _shape_at(model: Lifetime, hazard: Expr, values: Mapping[str, float]) -> str | None:
    """Only changes that are larger than the error of working them out count."""
    heights = []
    for t in model.times():
        try:
            heights.append(evaluate(hazard, {**values, "t": t}))
        except ArithmeticError:
            continue
    rises = [(b.value - a.value, a.error + b.error) for a, b in pairwise(heights)]
    slopes = tuple(sign for sign, _ in groupby(1 if rise > 0 else -1 for rise, error in rises if abs(rise) > 2 * error))
    return _BY_SLOPES.get(slopes, "wavy") if rises else None
