"""Deaths and numbers at risk at each event time, and the Kaplan-Meier product that is built on them."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from solutions.errors import DataError
from solutions.figures import Axis, Plot, Series
from solutions.formula.values import Value
from solutions.working import COUNT, PROBABILITY, Field, Rows, Working
from solutions.working.display import counted, fixed
from solutions.working.rules import Rule, RuleSource, rule_for

TIME = Field(
    "time",
    "non-negative",
    "the time of each subject's event or censoring",
    "column",
    synonyms=(
        *("times", "t", "survival time", "follow-up", "duration", "futime", "days", "weeks", "months", "years"),
        *("follow-up time", "time to event", "time to death", "时间", "生存时间", "随访时间"),
    ),
)
EVENT = Field(
    "event",
    "indicator",
    "1 for an event and 0 for a censored time",
    "column",
    synonyms=(
        *("events", "status", "death", "died", "dead", "failure", "delta", "relapse", "outcome"),
        *("vital status", "event observed", "event indicator", "状态", "结局", "事件", "死亡"),
    ),
)
GROUP = Field(
    "group",
    "label",
    "the group that each subject belongs to",
    "column",
    synonyms=("groups", "arm", "treatment", "treat", "trt", "rx", "treatment group", "组别", "分组", "组"),
)
AT = Field("at", "non-negative", "the time at which to read the curve", optional=True)


def event_times(w: Working, *, ledger: bool = False) -> Rows:
    """Add `event_time`, the distinct times at which events happen, and return the rows that they label."""
    times = sorted({time for time, event in zip(w["time"], w["event"], strict=True) if event})
    rows = Rows("Time $t_i$", times, "$t = {}$", ledger=ledger)
    w.constant("event_time", times, "t_i", rows)
    w.summary = f"{counted(len(w['time']), 'subject')}, {counted(sum(w['event']), 'event')}"
    return rows


def one_sample(w: Working) -> None:
    """Open the working of a single sample: list its times, and add `reading_time` and the risk sets."""
    time = w["time"]
    w.constant("reading_time", sorted(time)[(len(time) - 1) // 2] if w["at"] is None else w["at"], "t")
    w.show(f"The times in order, with + marking the censored, are {times_as_listed(time, w['event'])}.")
    rows = event_times(w)
    count_events(w, rows, time, w["event"])
    count_at_risk(w, rows, time, w["event"])


def count_events(w: Working, rows: Rows, time: Sequence[float], event: Sequence[int], group: int = 0) -> None:
    """Add `deaths` for these subjects, or `deaths_2` if they are group 2 of several."""
    suffix, index, of = _naming(group)
    died = Counter(t for t, e in zip(time, event, strict=True) if e)
    title = f"the events at each time{of}"
    w.step(f"deaths{suffix}", lambda: [died[t] for t in w["event_time"]], COUNT, f"d_{index}", title, rows=rows)
    w.why(f"Count the events, $d_{index}$, at each event time{of}.")


def count_at_risk(w: Working, rows: Rows, time: Sequence[float], event: Sequence[int], group: int = 0) -> None:
    """Add `lost` and `at_risk` likewise. A group's numbers are printed as counted, with no column for the lost."""
    suffix, index, of = _naming(group)
    censored = sorted(t for t, e in zip(time, event, strict=True) if not e)
    n, deaths, lost, at_risk = (name + suffix for name in ("n", "deaths", "lost", "at_risk"))
    w.constant(n, len(time), f"n{suffix}")

    before, up_to = ([0, *(count(censored, t) for t in w["event_time"])] for count in (bisect_left, bisect_right))
    title = f"the number censored since the previous event time{of}"
    w.step(lost, lambda: [b - a for a, b in pairwise(before)], COUNT, f"c_{index}", title, rows=rows)
    w.amend(hidden=bool(group))
    w.why(f"Count those censored before each event time but not before the previous one, $c_{index}$.")
    w.mistake(
        "censored_before_tied_death",
        lambda: [b - a for a, b in pairwise(up_to)],
        "Someone censored at an event time is still at risk then: at a tie, events come first.",
    )

    left = f"prev({deaths}, 0)"
    rule = rule_for(at_risk, f"prev({at_risk}, {n}) - {left} - {lost}")
    w.step(at_risk, replace(rule, formula=None) if group else rule, COUNT, f"r_{index}", f"the numbers at risk{of}")
    w.why(
        f"The number at risk{of}, $r_{index}$, counts its times, censored or not, that are $t_i$ or later."
        if group
        else "Everyone starts at risk, and stays so up to and including the time of their event or censoring."
    )
    w.mistake(
        "censored_never_removed",
        f"prev({at_risk}, {n}) - {left}",
        "That keeps censored subjects in the risk set. They leave it once their time has passed.",
    )
    w.mistake(
        "censored_dropped",
        f"prev({at_risk}, sum({deaths})) - {left}",
        "That leaves censored subjects out from the start. They are at risk until they are censored.",
    )
    w.mistake(
        "at_risk_after_events",
        f"{at_risk} - {deaths}",
        "That counts those left after each time. Those who have the event then were at risk of it.",
    )


def _naming(group: int) -> tuple[str, str, str]:
    """What follows a step's name, the subscript of its symbol, and what follows its title."""
    return (f"_{group}", f"{{{group}i}}", f" in group {group}") if group else ("", "i", "")


def product_limit(w: Working) -> None:
    """Add `conditional` and `survival` to the risk sets."""
    title = "the chance of getting past each time, for those at risk"
    w.step("conditional", "(at_risk - deaths) / at_risk", PROBABILITY, "p_{i}", title, fractions=True)
    w.why("At each time, find the share of those at risk who do not have the event.")
    w.mistake(
        "event_probability",
        "1 - conditional",
        "That uses the share who have the event. Survival needs those who do not.",
    )

    title = "the Kaplan-Meier estimate"
    w.step("survival", "prev(survival, 1) * conditional", PROBABILITY, r"\hat S(t_i)", title, fractions=True)
    w.why("To survive beyond a time is to get past it and every earlier one, so keep a running product.")
    w.mistake(
        "no_running_product",
        "conditional",
        "That uses the chance at each time alone. Multiply each by the estimate before.",
    )


def latest_row(w: Working) -> int:
    """The row of the latest event time up to `reading_time`, for methods that have nothing to say before the first."""
    times, at, last = w["event_time"], w["reading_time"], max(w["time"])
    if not times:
        raise DataError("event", "every time is censored, so survival is estimated as 1 and the hazard as 0 throughout")
    if w["at"] is None and at < times[0]:
        w.constant("reading_time", times[0], "t")
    elif at < times[0]:
        raise DataError("at", f"nothing happens before the first event; give a time of {fixed(times[0])} or more")
    elif at > last:
        raise DataError("at", f"nobody is followed for that long; give a time of {fixed(last)} or less")
    return bisect_right(times, w["reading_time"]) - 1


class Tally(NamedTuple):
    """What happens at one time."""

    time: float
    at_risk: int
    deaths: int
    lost: int
    survival: float


def tallies(time: Sequence[float], event: Sequence[int]) -> list[Tally]:
    """The Kaplan-Meier table with no working shown, and with a row for every time, censored or not."""
    ended, died = Counter(time), Counter(t for t, e in zip(time, event, strict=True) if e)
    rows, at_risk, survival = [], len(time), 1.0
    for t in sorted(ended):
        survival *= (at_risk - died[t]) / at_risk
        rows.append(Tally(t, at_risk, died[t], ended[t] - died[t], survival))
        at_risk -= ended[t]
    return rows


def allow_other_medians(w: Working, curve: RuleSource) -> None:
    """Where a curve rests at exactly 0.5, books differ on which time in that stretch is the latest step, the median.

    `curve` gives each event time with the estimate there.
    """
    points = rule_for("", curve)

    def placed(share: float) -> Rule:
        def median(values: Mapping[str, Value]) -> float:
            start, *later = [point for point in points.calculate(values) if point[1] < 0.5 + 1e-11] or [(math.nan, 0)]
            if not math.isclose(start[1], 0.5):
                return float(start[0])
            end = later[0][0] if later else max(w["time"]) if share < 1 else math.nan
            return float(start[0] * (1 - share) + end * share)

        return Rule(points.inputs, median)

    rests = "The curve rests at exactly 0.5, and that is"
    w.convention("midpoint", placed(0.5), f"{rests} the middle of the stretch, as in R.")
    w.convention("first_below_half", placed(1), f"{rests} when it first falls lower.")


def value_at(at: float, times: Sequence[float], values: Sequence[float], start: float = 1) -> float:
    """A step function's value: that at the latest time up to and including `at`."""
    row = bisect_right(times, at)
    return values[row - 1] if row else start


def survival_curve(time: Sequence[float], event: Sequence[int], label: str = "", group: int = 0) -> list[Series]:
    """The steps of the estimate, as far as the last time, with a tick wherever someone is censored."""
    rows = tallies(time, event)
    corners, censored = [*(row for row in rows if row.deaths), rows[-1]], [row for row in rows if row.lost]
    steps = Series([0, *(r.time for r in corners)], [1, *(r.survival for r in corners)], "steps", label, group)
    ticks = Series([r.time for r in censored], [r.survival for r in censored], "ticks", group=group)
    return [steps, ticks] if censored else [steps]


def survival_plot(series: Sequence[Series], description: str) -> Plot:
    ticks = " Ticks mark censoring." * any(each.style == "ticks" for each in series)
    return Plot(series, Axis("Time"), Axis(r"$\hat S(t)$", (0, 1)), description + ticks)


def times_as_listed(time: Sequence[float], event: Sequence[int]) -> str:
    """In order, as a paper prints them: 2+, 3, 3, 5+. A long list is cut short."""
    ordered = sorted(zip(time, event, strict=True), key=lambda pair: (pair[0], -pair[1]))
    items = [fixed(t) + "+" * (not e) for t, e in ordered[:60]]
    return ", ".join(items) + (f", and {len(ordered) - 60:,} more" if len(ordered) > 60 else "")
