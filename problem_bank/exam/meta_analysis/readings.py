"""The points that comments on a review share."""

from collections.abc import Sequence

from problem_bank.exam.schemes import difference_size, interval_verdict, ratio_size
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.meta_analysis.reviews import affected
from solutions.formula.values import Interval
from solutions.meta_analysis.trials import measure_of, trial_names
from solutions.working.display import capital, listed

INTERPRET = (
    "Interpret the results of the separate trials, saying which are significant at the 5% level. Then interpret the "
    "result of all the trials combined."
)
MOST_NAMED = 12
BORDERLINE = 0.01
"""Rounding can put a limit on the wrong side of no effect if it is as near as this."""


def pooled_size(q: ExamSheet, step: str) -> Point:
    groups = f"with {q.story.the_treatment}", "with the control"
    if measure_of(q.w).is_ratio:
        return ratio_size(q, step, affected(q), *groups)
    return difference_size(q, step, affected(q), *groups, q.story.unit)


def pooled_verdict(q: ExamSheet, interval: str, effect: str = "an effect") -> Point:
    return interval_verdict(q, interval, measure_of(q.w).null, f"{effect} of {q.story.the_treatment}")


def each_trial(q: ExamSheet, intervals: Sequence[Interval], lean: str = "") -> Point:
    """Which trials are significant alone. `lean` is a sentence about their estimates."""
    null, trials = measure_of(q.w).null, list(zip(trial_names(q.w), intervals, strict=True))
    clear = [name for name, ci in trials if ci.lower > null or ci.upper < null]
    close = [name for name, ci in trials if _is_borderline(ci, null)]
    if not clear:
        finding = f"every trial's interval includes {null}, so none is significant at the 5% level on its own"
    elif len(clear) == len(trials):
        finding = f"every trial's interval excludes {null}, so each is significant at the 5% level on its own"
    else:
        finding = f"the result is significant at the 5% level, with an interval that excludes {null}, "
        finding += f"only in {_named(clear)}"
    either = f" Either reading will do for {_named(close)}, on the borderline." if 0 < len(close) <= MOST_NAMED else ""
    caveat = ["A trial that is not significant may simply be too small to show an effect."] * (len(clear) < len(trials))
    return Point(f"The trials: {finding}.{either}", *filter(None, [lean]), f"{capital(finding)}.", *caveat)


def _is_borderline(limits: Interval, null: int) -> bool:
    return any(abs(limit - null) < BORDERLINE * min(1, limits.upper - limits.lower) for limit in limits)


def _named(trials: Sequence[str]) -> str:
    return f"trial{'s' * (len(trials) > 1)} {listed(trials)}" if len(trials) <= MOST_NAMED else "some trials"
