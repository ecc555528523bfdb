"""The Kaplan-Meier estimate of a survival function."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from solutions.shared.frequencies import FREQUENCY
from solutions.survival.curves import survival_curve, survival_plot
from solutions.survival.risk_sets import AT, allow_other_medians, one_sample, product_limit, value_at
from solutions.survival.sample import ENTRY, EVENT, TIME
from solutions.working import COUNT, EXACT, PROBABILITY, Method, Rows, Working
from solutions.working.display import fixed

FIELDS = (TIME, EVENT, AT, ENTRY, FREQUENCY)
INTERPOLATED = "That interpolates. The estimate is a step function, which stays level until the next event."
HALF = 0.5 + 1e-11  # a product that is exactly one half may come out a hair above it


def solve(w: Working) -> None:
    sample = one_sample(w)
    ordered, size, at = sample.exits, sample.size, w["reading_time"]
    if not w["event_time"]:
        w.preface("There are no events, so the estimate stays at 1 for as long as anyone is followed.")
    product_limit(w)
    if not sample.entry:
        w.mistake(
            "censored_as_deaths",
            lambda event_time: [1 - gone / size for gone in ordered.up_to(event_time)],
            "That treats censored times as events. A censored subject leaves the risk set without lowering the curve.",
        )
    w.show(lambda: survival_plot(survival_curve(sample), "The Kaplan-Meier curve, which steps down at each event."))

    def read_off(event_time: list[float], survival: list[float]) -> float:
        estimate = value_at(at, event_time, survival)
        return estimate if at <= ordered[-1] or estimate == 0 else math.nan

    title, beyond = f"the estimate at time {fixed(at)}", "undefined" if at > ordered[-1] else ""
    w.step("survival_at", read_off, PROBABILITY, rf"\hat S({fixed(at)})", title, fractions=True, undefined=beyond)
    w.why(f"The curve is flat between events, as far as the last time: use the latest event time up to {fixed(at)}.")
    w.mistake(
        "interpolated",
        lambda event_time, survival: _interpolate(at, [0, *event_time], [1, *survival]),
        INTERPOLATED,
    )
    w.mistake(
        "next_step",
        lambda event_time, survival: survival[bisect_right(event_time, at)],
        "That is the estimate after the next event, which has not happened yet.",
    )

    w.step("median", _median, EXACT, r"\hat t_{0.5}", "the median survival time", undefined="not reached")
    w.why("The median is the first time at which the estimate is 0.5 or less.")
    w.mistake(
        "interpolated",
        lambda event_time, survival: _interpolate(-0.5, [-1, *(-s for s in survival)], [0, *event_time]),
        "That interpolates. The curve drops in steps, so the median is one of the event times.",
    )
    w.mistake(
        "median_of_times",
        lambda: (ordered[size // 2] + ordered[(size - 1) // 2]) / 2,
        "That is the middle of the recorded times, which treats censored times as events.",
    )
    allow_other_medians(w, lambda event_time, survival: zip(event_time, survival, strict=True))
    if not sample.entry:
        _empirical(w, size - ordered.up_to([at])[0], at)


def _empirical(w: Working, beyond: int, at: float) -> None:
    w.step("beyond", lambda: beyond, COUNT, "m", f"the times beyond {fixed(at)}")
    w.why(f"If every time were an event, survival would be the share of times beyond {fixed(at)}. Count them.")
    w.step("empirical", "beyond / n", PROBABILITY, rf"\tilde S({fixed(at)})", "the empirical estimate", fractions=True)
    w.mistake("distribution_function", "1 - empirical", "That is the share of times up to then, not beyond.")
    w.show("This is never above the Kaplan-Meier estimate, since it takes each censoring for an event.")


def second_reading(w: Working) -> None:
    """Add the estimate at the reading time and at a second, on the same step of the curve if there is room."""
    at, last = w["reading_time"], max(w["time"])
    start = max((t for t in w["event_time"] if t <= at), default=0)
    end = min((t for t in w["event_time"] if t > at), default=last)
    second = next((t for t in (at + 1, at - 1) if start <= t < end), (at + end) / 2 if at < end else at - 1)
    w.constant("second_time", second)
    times = sorted((at, second))

    def read_off(event_time: list[float], survival: list[float]) -> list[float]:
        estimates = [value_at(t, event_time, survival) for t in times]
        return [s if t <= last or s == 0 else math.nan for t, s in zip(times, estimates, strict=True)]

    rows, title = Rows("Time", times, "$t = {}$"), "the estimates at the two times"
    w.step("survival_at_both", read_off, PROBABILITY, r"\hat S(t)", title, rows=rows, fractions=True)
    w.why("The curve is flat between events, so at any time use the estimate at the latest event up to then.")
    w.mistake(
        "interpolated",
        lambda event_time, survival: [_interpolate(t, [0, *event_time], [1, *survival]) for t in times],
        INTERPOLATED,
    )


def _median(event_time: Sequence[float], survival: Sequence[float]) -> float:
    return next((t for t, s in zip(event_time, survival, strict=True) if s <= HALF), math.nan)


def _interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    right = bisect_right(xs, x)
    return ys[right - 1] + (ys[right] - ys[right - 1]) * (x - xs[right - 1]) / (xs[right] - xs[right - 1])


METHOD = Method(FIELDS, solve)
