"""Drawing Kaplan-Meier curves."""

from collections.abc import Sequence

from solutions.figures import Axis, Plot, Series
from solutions.survival.sample import Sample


def survival_curve(sample: Sample, label: str = "", group: int = 0) -> list[Series]:
    """The steps of the estimate, as far as the last time, with a tick wherever someone is censored."""
    rows = sample.tallies()
    corners, censored = [*(row for row in rows if row.deaths), rows[-1]], [row for row in rows if row.lost]
    steps = Series([0, *(r.time for r in corners)], [1, *(r.survival for r in corners)], "steps", label, group)
    ticks = Series([r.time for r in censored], [r.survival for r in censored], "ticks", group=group)
    return [steps, ticks] if censored else [steps]


def survival_plot(series: Sequence[Series], description: str) -> Plot:
    ticks = " Ticks mark censoring." * any(each.style == "ticks" for each in series)
    return Plot(series, Axis("Time"), Axis(r"$\hat S(t)$", (0, 1)), description + ticks)
