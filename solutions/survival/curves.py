"""Drawing Kaplan-Meier curves."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from operator import mul

from solutions.figures import Axis, Plot, Series
from solutions.survival.sample import Sample

MOST_DRAWN = 500


def survival_curve(sample: Sample, label: str = "", group: int = 0) -> list[Series]:
    """The steps of the estimate, as far as the last time, with a tick wherever someone is censored."""
    times = sample.event_times
    shares = [(r - d) / r for r, d in zip(sample.at_risk(times), map(sample.deaths.__getitem__, times), strict=True)]
    heights = list(accumulate(shares, mul, initial=1.0))
    steps = Series([0, *times, max(sample.time)], [*heights, heights[-1]], "steps", label, group)
    censored = list(dict.fromkeys(sample.censorings.values))
    censored = censored[:: 1 + len(censored) // MOST_DRAWN]
    ticks = Series(censored, [heights[bisect_right(times, t)] for t in censored], "ticks", group=group)
    return [steps, ticks] if censored else [steps]


def thinned(series: Series) -> Series:
    """A long monotone curve, with only the points at which it has moved far enough to be seen."""
    if len(series.x) <= MOST_DRAWN:
        return series
    kept = {0, len(series.x) - 1}
    for values in (series.x, series.y):
        first, sign = values[0], 1 if values[-1] >= values[0] else -1
        marks = (sign * (first + (values[-1] - first) * i / MOST_DRAWN) for i in range(MOST_DRAWN))
        kept.update(min(bisect_left(values, mark, key=partial(mul, sign)), len(values) - 1) for mark in marks)

    def only(values: Sequence[float]) -> list[float]:
        return [values[i] for i in sorted(kept)]

    band = series.band and (only(series.band[0]), only(series.band[1]))
    return replace(series, x=only(series.x), y=only(series.y), band=band)


def survival_plot(series: Sequence[Series], description: str) -> Plot:
    ticks = " Ticks mark censoring." * any(each.style == "ticks" for each in series)
    return Plot(list(map(thinned, series)), Axis("Time"), Axis(r"$\hat S(t)$", (0, 1)), description + ticks)
