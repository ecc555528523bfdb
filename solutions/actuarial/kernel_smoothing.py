"""Kernel smoothing: a weighted average of the crude values, in which the nearest count most."""

from collections.abc import Callable
from dataclasses import dataclass

from solutions.actuarial.graduation_plot import graduation_plot
from solutions.blocks import Block
from solutions.errors import DataError
from solutions.working import POSITIVE, PROBABILITY, Field, Method, Outcome, Quantity, Rows, Working, call
from solutions.working.display import counted, fixed
from solutions.working.rules import Rule, rule_for


@dataclass(frozen=True)
class Kernel:
    name: str
    latex: str
    rule: Callable[[str], Rule]
    """Its heights, given the name of the step that holds the distances."""


def _formula(text: str) -> Callable[[str], Rule]:
    return lambda distance: rule_for("", text.format(u=distance))


def _box(reach: float) -> Callable[[str], Rule]:
    return lambda distance: call(lambda column: [0.5 * (u <= reach) for u in column], distance)


BEYOND = r"for $|u| \le 1$, and 0 otherwise"
KERNELS = {
    "normal": Kernel("normal", r"$K(u) = e^{-u^2/2}/\sqrt{2\pi}$", _formula("exp(-{u}^2 / 2) / sqrt(2*pi)")),
    "triangle": Kernel("triangular", f"$K(u) = 1 - |u|$ {BEYOND}", _formula("max(1 - {u}, 0)")),
    "box": Kernel("box", f"$K(u) = 0.5$ {BEYOND}", _box(1 + 1e-9)),
    "epanechnikov": Kernel("Epanechnikov", f"$K(u) = 0.75(1 - u^2)$ {BEYOND}", _formula("0.75 * max(1 - {u}^2, 0)")),
}
FIELDS = (
    Field("x", "number", "the ages, or other positions", "column", synonyms=("age", "ages")),
    Field("y", "number", "the crude value at each", "column", synonyms=("rate", "crude", "crude rate", "q", "qx")),
    Field("at", "number", "the age at which to smooth"),
    Field("bandwidth", "positive", "the bandwidth, in the units of x"),
    Field("kernel", "option", "the kernel", default="normal", options=tuple(KERNELS)),
    Field("other_bandwidth", "positive", "a second bandwidth to compare with", optional=True),
)
HEIGHT = POSITIVE.to_places(3)
SMOOTHED = Quantity(figures=4)
CURVE_POINTS = 80
MOST_ROWS_PLOTTED = 2000


def solve(w: Working) -> None:
    rows = Rows("$x_i$", w["x"], "$x = {}$")
    w.given(rows, x="x_i", y="y_i")
    w.given(at="x_0", bandwidth="b", other_bandwidth="b'")
    w.constant("points", len(w["x"]), "n")
    w.summary = f"{counted(w['points'], 'point')}, {KERNELS[w['kernel']].name} kernel"

    _heights(w, "", "")
    w.step("kernel_total", "sum(kernel_value)", HEIGHT, "T", "the total of the kernel values")
    w.why("The heights do not add up to 1, so find their total.")
    w.step("weight", "kernel_value / kernel_total", PROBABILITY, "w_i", "the weight of each point")
    w.why("Divide each height by the total. The weights then add up to 1, as those of an average must.")
    w.mistake("not_normalised", "kernel_value", "Those weights do not add up to 1. Divide the heights by their total.")
    w.mistake("divided_by_count", "kernel_value / points", "Divide by the total of the heights, not by their number.")
    w.step("share", "weight * y", SMOOTHED, "w_i y_i", "each weighted value")
    w.why("Multiply each crude value by its weight.")
    w.step("smoothed", "sum(share)", SMOOTHED, r"\hat y", "the smoothed value")
    w.why("The smoothed value is the weighted average of the crude values.")
    w.mistake("plain_mean", "mean(y)", "That is the plain mean, which treats near and far points alike.")
    w.mistake("averaged_twice", "smoothed / points", "The weights already add up to 1, so do not divide again.")
    if w["other_bandwidth"] not in (None, w["bandwidth"]):
        _second_bandwidth(w)
    w.show(lambda: _plot(w))


def _heights(w: Working, prefix: str, prime: str, case: str = "", at: str = "at", width: str = "bandwidth") -> None:
    """`case` ends the steps' titles. `at` and `width` name the target and the bandwidth."""
    kernel, distance = KERNELS[w["kernel"]], f"{prefix}distance"
    w.step(distance, f"abs(x - {at}) / {width}", HEIGHT, f"u{prime}_i", f"each scaled distance{case}")
    w.why(f"Measure how far each point lies from the target{case}, in bandwidths.")
    w.mistake(f"{prefix}bandwidth_ignored", f"abs(x - {at})", "Divide each distance by the bandwidth first.")
    name, formula = f"{prefix}kernel_value", rf"K(u{prime}_i)" * (w["kernel"] == "box")
    w.step(name, kernel.rule(distance), HEIGHT, f"K{prime}_i", f"each kernel value{case}", formula=formula)
    w.why(f"Find the height of the {kernel.name} kernel at each distance: {kernel.latex}.")
    if w["kernel"] == "box":
        note = "That leaves out the points exactly one bandwidth away, as some books do."
        w.convention("open_box", _box(1 - 1e-9)(distance), note)
    elif w["kernel"] != "normal":
        uncut = f"1 - {distance}" if w["kernel"] == "triangle" else f"0.75 * (1 - {distance}^2)"
        w.mistake(f"{prefix}not_cut_off", uncut, "A kernel is never negative. Beyond one bandwidth it is 0.")
    if max(w[name]) < (1e-300 if w["kernel"] == "normal" else 1e-12):
        raise DataError(width, f"is too narrow to give any weight to a point from {w[at]:g}; widen it")


def _second_bandwidth(w: Working) -> None:
    _heights(w, "other_", "'", " with the second bandwidth", width="other_bandwidth")
    rule, title = "sum(other_kernel_value * y) / sum(other_kernel_value)", "the value with the second bandwidth"
    w.step("other_smoothed", rule, SMOOTHED, r"\hat y'", title)
    w.why("Weight the crude values by the new heights, and divide by the new total.")
    w.mistake("total_left_out", "sum(other_kernel_value * y)", "Divide by the total of the heights.")
    w.mistake("old_total", "sum(other_kernel_value * y) / kernel_total", "New heights need a new total.")
    outcomes = {
        "smoother": Outcome(
            "the second bandwidth is wider", "its curve is smoother, but follows the data less closely"
        ),
        "rougher": Outcome(
            "the second bandwidth is narrower", "its curve follows the data more closely, but is rougher"
        ),
    }
    wider = call(lambda first, second: "smoother" if second > first else "rougher", "bandwidth", "other_bandwidth")
    w.decide("effect", wider, "the effect of the second bandwidth", outcomes)
    w.why("The wider the kernel, the more ages each average draws on: chance evens out, but so do real features.")


def smooth_at_edge(w: Working) -> None:
    """Add the smoothed value at the last point, or at the first if the last is the target already."""
    w.constant("edge", min(w["x"]) if w["at"] == max(w["x"]) else max(w["x"]), "x_e")
    _heights(w, "edge_", "''", " at the end of the range", at="edge")
    rule = "sum(edge_kernel_value * y) / sum(edge_kernel_value)"
    w.step("edge_smoothed", rule, SMOOTHED, r"\hat y_e", "the smoothed value at the end of the range")
    w.why("There are points on one side only, so the heights have a new total. Divide by that.")
    w.mistake("total_left_out", "sum(edge_kernel_value * y)", "Divide by the total of the heights.")
    w.mistake("old_total", "sum(edge_kernel_value * y) / kernel_total", "New heights need a new total.")


def _plot(w: Working) -> list[Block]:
    low, high = min(w["x"]), max(w["x"])
    if low == high or w["points"] > MOST_ROWS_PLOTTED:
        return []
    heights, curves = KERNELS[w["kernel"]].rule("u").calculate, {}
    for bandwidth in filter(None, (w["bandwidth"], w["other_bandwidth"])):
        curve: tuple[list[float], list[float]] = [], []
        for at in (low + (high - low) * i / CURVE_POINTS for i in range(CURVE_POINTS + 1)):
            weights = heights({"u": [abs(x - at) / bandwidth for x in w["x"]]})
            if (total := sum(weights)) > 1e-12:
                curve[0].append(at)
                curve[1].append(sum(k * y for k, y in zip(weights, w["y"], strict=True)) / total)
        if curve[0]:
            curves[f"Bandwidth {fixed(bandwidth)}"] = curve
    return [graduation_plot((w["x"], w["y"]), curves, "$x$", "$y$")] if curves else []


METHOD = Method(FIELDS, solve)
