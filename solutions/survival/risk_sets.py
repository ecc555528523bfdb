"""Deaths and numbers at risk at each event time, and the Kaplan-Meier product that is built on them."""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import repeat
from operator import sub

from solutions.errors import DataError
from solutions.formula.values import Value
from solutions.survival.sample import Sample, observed_sample
from solutions.working import COUNT, PROBABILITY, Field, Rows, Working
from solutions.working.display import fixed
from solutions.working.rules import Rule, RuleSource, rule_for

GROUP = Field(
    "group",
    "label",
    "the group that each subject belongs to",
    "column",
    synonyms=("groups", "arm", "treatment", "treat", "trt", "rx", "treatment group", "组别", "分组", "组"),
)
AT = Field("at", "non-negative", "the time at which to read the curve", optional=True, is_time=True)


def event_times(w: Working, sample: Sample, *, ledger: bool = False) -> Rows:
    """Add `event_time`, the distinct times at which events happen, and return the rows that they label."""
    times = sample.event_times
    rows = Rows("Time $t_i$", times, "$t = {}$", ledger=ledger)
    w.constant("event_time", times, "t_i", rows)
    w.summary = sample.summary
    return rows


def one_sample(w: Working) -> Sample:
    """Open the working of a single sample: list its times, and add `reading_time` and the risk sets."""
    sample = observed_sample(w)
    w.constant("reading_time", sample.exits.median_low if w["at"] is None else w["at"], "t")
    w.show(lambda: f"The times in order, with + marking the censored, are {sample.listed()}.{sample.notation}")
    rows = event_times(w, sample)
    count_events(w, rows, sample)
    count_at_risk(w, rows, sample)
    if sample.entry:
        _caution_on_entry(w, sample.entries[0])
    return sample


def _caution_on_entry(w: Working, first: float) -> None:
    if first:
        w.show(f"Nobody is seen before time {fixed(first)}, so every estimate is for someone who has reached it.")
    emptied = (t for t, r, d in zip(w["event_time"], w["at_risk"], w["deaths"], strict=True) if r == d)
    if (when := next(emptied, math.inf)) < max(w["time"]):
        w.show(
            f"Everyone at risk at time {fixed(when)} has the event, so the Kaplan-Meier estimate is 0 from then on, "
            "although others enter later. It is usual to start again from a time at which more are at risk."
        )


def count_events(w: Working, rows: Rows, sample: Sample, group: int = 0) -> None:
    """Add `deaths` for these subjects, or `deaths_2` if they are group 2 of several."""
    suffix, index, of = _naming(group)
    deaths, title = list(map(sample.deaths.get, w["event_time"], repeat(0))), f"the events at each time{of}"
    w.step(f"deaths{suffix}", lambda: deaths, COUNT, f"d_{index}", title, rows=rows)
    weighted = " A row counts as often as its frequency says, here and in the numbers at risk." * bool(sample.count)
    w.why(f"Count the events, $d_{index}$, at each event time{of}.{weighted * (group < 2)}")


def count_at_risk(w: Working, rows: Rows, sample: Sample, group: int = 0) -> None:
    """Add `lost` and `at_risk` likewise. A group's numbers are printed as counted, with no column for the lost."""
    suffix, index, of = _naming(group)
    n, deaths, lost, entered, at_risk = (name + suffix for name in ("n", "deaths", "lost", "entered", "at_risk"))
    times = w["event_time"]
    w.constant(n, sample.size, f"n{suffix}")

    def since(running: Callable[[Sequence[float]], list[int]]) -> Callable[[], list[int]]:
        def changes() -> list[int]:
            totals = running(times)
            return list(map(sub, totals, [0, *totals]))

        return changes

    if sample.entry:
        title = f"the number who have entered since the previous event time{of}"
        w.step(entered, since(sample.entries.before), COUNT, f"a_{index}", title, rows=rows)
        w.amend(hidden=bool(group))
        w.why(f"Count those who enter before each event time but not before the previous one, $a_{index}$.")
        too_soon = "Someone who enters at an event time is at risk only after it."
        w.mistake("entered_before_tied_death", since(sample.entries.up_to), too_soon)

    title = f"the number censored since the previous event time{of}"
    w.step(lost, since(sample.censorings.before), COUNT, f"c_{index}", title, rows=rows)
    w.amend(hidden=bool(group))
    w.why(f"Count those censored before each event time but not before the previous one, $c_{index}$.")
    w.mistake(
        "censored_before_tied_death",
        since(sample.censorings.up_to),
        "Someone censored at an event time is still at risk then: at a tie, events come first.",
    )

    left = f"prev({deaths}, 0)"
    carried = f"prev({at_risk}, 0) + {entered}" if sample.entry else f"prev({at_risk}, {n})"
    at_once = f"{f'cumsum({entered})' if sample.entry else n} - cumsum({left} + {lost})"  # the same, and far quicker
    rule = replace(rule_for(at_risk, f"{carried} - {left} - {lost}"), calculate=rule_for("", at_once).calculate)
    w.step(at_risk, replace(rule, formula=None) if group else rule, COUNT, f"r_{index}", f"the numbers at risk{of}")
    if sample.entry:
        w.why(f"The number at risk{of}, $r_{index}$, counts those who enter before $t_i$ and leave at $t_i$ or later.")
        w.mistake(
            "entry_ignored",
            f"prev({at_risk}, {n}) - {left} - {lost}",
            "That has everyone at risk from the start. Nobody could have been seen to have the event before entering.",
        )
    else:
        w.why(
            f"The number at risk{of}, $r_{index}$, counts its times, censored or not, that are $t_i$ or later."
            if group
            else "Everyone starts at risk, and stays so up to and including the time of their event or censoring."
        )
    w.mistake(
        "censored_never_removed",
        f"{carried} - {left}",
        "That keeps censored subjects in the risk set. They leave it once their time has passed.",
    )
    if not sample.entry:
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
