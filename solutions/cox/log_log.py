"""The graphical check of proportional hazards: two survival curves on the log-log scale."""

import math
from collections.abc import Sequence
from itertools import pairwise

from solutions.errors import DataError
from solutions.figures import Axis, Plot, Series
from solutions.working import LOG, RATIO, Field, Outcome, Rows, Working, call
from solutions.working.display import fixed

FIELDS = (
    Field("time", "positive", "times at which two survival curves are read", "column", optional=True),
    Field("survival_a", "probability", "the reference group's survival at each time", "column", optional=True),
    Field("survival_b", "probability", "the other group's survival at each time", "column", optional=True),
    Field("at", "positive", "one of the times, at which to estimate the hazard ratio", optional=True),
)
STEADY, CHANGING = 0.3, 0.5
"""A gap that varies by less than the first is called constant, and one that moves by more than the second is not."""
OUTCOMES = {
    "parallel": Outcome("the gap stays about the same", "proportional hazards is a reasonable assumption"),
    "narrowing": Outcome("the gap narrows, keeping its sign", "the effect fades and the hazards are not proportional"),
    "widening": Outcome("the gap widens, keeping its sign", "the effect grows and the hazards are not proportional"),
    "crossing": Outcome("the curves cross", "the effect reverses and the hazards are not proportional"),
}


def check_curves(w: Working) -> None:
    """If the data has curves, add `implied_ratio` and `conclusion`."""
    if all(w[field.name] is None for field in FIELDS):
        return
    row = _checked_row(w)
    w.constant("ratio_time", w["time"][row])
    w.constant("first", w["survival_a"][row], "S_A")
    w.constant("second", w["survival_b"][row], "S_B")
    for name, letter in (("first", "A"), ("second", "B")):
        w.step(f"{name}_hazard", f"-log({name})", LOG, f"H_{letter}", f"the cumulative hazard in group {letter}")
        w.why(f"Find group {letter}'s cumulative hazard at time {fixed(w['time'][row])}.")
    w.step("implied_ratio", "second_hazard / first_hazard", RATIO, r"\hat\psi", "the hazard ratio that this implies")
    w.why("If the hazards are proportional, the cumulative hazards are in the same ratio.")
    _wrong_ratios(w, "implied_ratio")

    w.given(Rows("Time $t_i$", w["time"], "$t = {}$"), survival_a="S_{Ai}", survival_b="S_{Bi}")
    w.step("gap", "log(-log(survival_b)) - log(-log(survival_a))", LOG, "g_i", "the gap between the curves")
    w.why("The vertical gap between the curves is the log of the ratio of the cumulative hazards.")
    w.decide("conclusion", _pattern, "what the plot shows", OUTCOMES)
    w.why(
        "Under proportional hazards the gap is constant, apart from noise. The curves need not be straight. "
        "This is a judgement by eye, not a test."
    )


def show_plot(w: Working) -> None:
    """For a full solution. A question has shown the plot already."""
    if "gap" in w.steps:
        w.show(lambda: plot(w), step="gap")


def few_readings(w: Working) -> None:
    """Add the log cumulative hazards at about four of the times, the ratio at one, and the pattern that they make."""
    size, row = len(w["time"]), w["time"].index(w["ratio_time"])
    kept = {0, size // 3, row, size - 1}
    kept = kept if len(kept) == 4 else kept | {2 * size // 3}
    w.constant("few_times", [w["time"][i] for i in sorted(kept)])
    rows = Rows("Time $t_i$", w["few_times"], "$t = {}$")
    for group in "AB":
        survival, name = f"few_{group.lower()}", f"log_hazard_{group.lower()}"
        w.constant(survival, [w[f"survival_{group.lower()}"][i] for i in sorted(kept)], f"S_{{{group}i}}", rows)
        title = f"the log cumulative hazards in group {group}"
        w.step(name, f"log(-log({survival}))", LOG.to_places(2), f"y_{{{group}i}}", title)
        w.why(rf"In group {group} the cumulative hazard is $-\log S$. Take its log at each time.")
        w.mistake("logged_once", f"-log({survival})", "Those are the cumulative hazards. Take their logs.")
        w.mistake("base_ten", f"log10(-log10({survival}))", "That uses logs to base 10. Use natural logs (the ln key).")
        w.mistake("risk_for_survival", f"log(-log(1 - {survival}))", "That uses $1 - S$ where it should use $S$.")
    i = sorted(kept).index(row)
    rule = f"exp(cell(log_hazard_b, {i}) - cell(log_hazard_a, {i}))"
    w.step("ratio_read", rule, RATIO, r"\hat C", "the ratio of the cumulative hazards")
    w.why(f"The difference between the logs at time {fixed(w['ratio_time'])} is the log of the ratio. Exponentiate it.")
    w.route("log(second) / log(first)")
    _wrong_ratios(w, "ratio_read")
    w.hidden("few_gaps", "log_hazard_b - log_hazard_a", LOG.to_places(2))
    w.decide("pattern", call(_pattern, "few_gaps"), "what the plot shows", OUTCOMES)
    w.amend(hidden=True)


def _wrong_ratios(w: Working, ratio: str) -> None:
    w.mistake("survival_ratio", "second / first", "That is a ratio of survival probabilities, not of hazards.")
    w.mistake("risk_ratio", "(1 - second) / (1 - first)", "That is the risk ratio, which lies nearer to 1.")
    w.mistake("inverted", f"1 / {ratio}", "That compares the groups the other way round.")
    w.mistake("log_scale", f"log({ratio})", "That is the gap on the log-log scale. Exponentiate it.")


def plot(w: Working, time_axis: str = "Time") -> Plot:
    curves = [[math.log(-math.log(s)) for s in w[column]] for column in ("survival_a", "survival_b")]
    return plot_of(w["time"], curves, Axis(time_axis), Axis(r"$\log(-\log \hat S(t))$"))


def plot_of(time: Sequence[float], curves: Sequence[Sequence[float]], across: Axis, up: Axis) -> Plot:
    names = "Group A", "Group B"
    series = [Series(time, y, "line", names[g], g) for g, y in enumerate(curves)]
    read = sorted({0, len(time) // 2, len(time) - 1})
    heights = [f"{names[g]}: {', '.join(fixed(y[i], 1) for i in read)}." for g, y in enumerate(curves)]
    times = ", ".join(fixed(time[i]) for i in read)
    description = f"Two rising curves on the log-log scale, with these heights at times {times}. {' '.join(heights)}"
    return Plot(series, across, up, description.replace(" -", " −"))


def _checked_row(w: Working) -> int:
    for name in ("time", "survival_a", "survival_b"):
        if w[name] is None:
            raise DataError(name, "is missing; a log-log plot needs time, survival_a and survival_b")
    times: list[float] = w["time"]
    if len(times) < 3:
        raise DataError("time", "needs at least 3 values, to show whether the curves are parallel")
    for row, (earlier, later) in enumerate(pairwise(times), 1):
        if later <= earlier:
            raise DataError("time", "must be later than the time before it", row)
    for name in ("survival_a", "survival_b"):
        for row, (before, value) in enumerate(pairwise([1, *w[name]])):
            if value in (0, 1):
                raise DataError(name, f"a survival of {value} has no log-log; leave this time out", row)
            if value > before:
                raise DataError(name, "is above the value before it, but survival cannot rise", row)
    if w["at"] is not None and w["at"] not in times:
        raise DataError("at", "must be one of the times given")
    return len(times) // 2 if w["at"] is None else times.index(w["at"])


def _pattern(gap: list[float]) -> str | None:
    """None where the gap varies, but with no clear trend."""
    third = max(len(gap) // 3, 1)
    early, late = (math.fsum(part) / third for part in (gap[:third], gap[-third:]))
    if max(gap) - min(gap) < STEADY:
        return "parallel"
    if min(gap) < -STEADY / 2 and max(gap) > STEADY / 2:
        return "crossing" if early * late < 0 and abs(late - early) > CHANGING else None
    if abs(abs(late) - abs(early)) > CHANGING:
        return "widening" if abs(late) > abs(early) else "narrowing"
    return None
