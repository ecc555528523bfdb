"""Rates from person-time, with their ratio and their difference."""

from solutions.blocks import Table
from solutions.shared.counts import allow_split_limits
from solutions.shared.intervals import TEST_BASED, interval_conclusion, ratio_interval, wald_interval
from solutions.working import NUMBER, POSITIVE, RATIO, VARIANCE, Field, Method, Working
from solutions.working.display import counted, fixed

GROUPS = {"exposed": 1, "unexposed": 0}
FIELDS = (
    Field(
        "events_exposed",
        "count",
        "events in the exposed group",
        synonyms=("exposed events", "exposed cases"),
        counts={"exposure": 1, "outcome": 1},
    ),
    Field(
        "time_exposed",
        "positive",
        "person-time in the exposed group",
        synonyms=("exposed person-years",),
        counts={"exposure": 1},
        figure="person-time",
    ),
    Field(
        "events_unexposed",
        "count",
        "events in the other group",
        synonyms=("unexposed events", "unexposed cases"),
        counts={"exposure": 0, "outcome": 1},
    ),
    Field(
        "time_unexposed",
        "positive",
        "person-time in the other group",
        synonyms=("unexposed person-years",),
        counts={"exposure": 0},
        figure="person-time",
    ),
    Field("per", "positive", "rates are given per this much person-time", default=1000),
    Field("people_exposed", "count", "the size of the exposed group", optional=True),
    Field("people_unexposed", "count", "the size of the other group", optional=True),
)


def solve(w: Working) -> None:
    w.given(None, events_exposed="d_1", time_exposed="T_1", events_unexposed="d_0", time_unexposed="T_0", per="k")
    events, time = (w[f"{name}_exposed"] + w[f"{name}_unexposed"] for name in ("events", "time"))
    w.summary = f"{counted(events, 'event')} in {counted(time, 'unit')} of person-time"
    rows = [[f"{g.title()} ({i})", str(w[f"events_{g}"]), fixed(w[f"time_{g}"])] for g, i in GROUPS.items()]
    w.show(Table(["Group", "Events, $d$", "Person-time, $T$"], rows))

    for group, index in GROUPS.items():
        title = f"the rate in the {group} group, per {w['per']:,.12g}"
        w.step(f"rate_{group}", f"per * events_{group} / time_{group}", POSITIVE, f"r_{index}", title)
        w.why("A rate divides the events, $d$, by the total time at risk, $T$. Multiply by $k$ to give it per $k$.")
        w.mistake("unit_ignored", f"events_{group} / time_{group}", "That is per one unit of person-time. Scale it up.")
        if w[f"people_{group}"]:
            w.mistake(
                "people_for_time",
                f"per * events_{group} / people_{group}",
                "That divides by the number of people, who were followed for different times. Use the person-time.",
            )
    _ratio(w)
    _difference(w)


def _ratio(w: Working) -> None:
    w.step("rate_ratio", "rate_exposed / rate_unexposed", RATIO, r"\mathrm{IRR}", "the rate ratio")
    w.why("The incidence rate ratio divides the rate in the exposed by the rate in the unexposed.")
    w.mistake("inverted", "1 / rate_ratio", "That ratio is upside down: the rate in the unexposed goes underneath.")
    w.mistake(
        "ratio_of_counts",
        "events_exposed / events_unexposed",
        "That compares the numbers of events, but the groups were at risk for different total times.",
    )
    symbol, title = r"\mathrm{Var}(\log \mathrm{IRR})", "the variance of the log of the rate ratio"
    w.step("var_log_rate_ratio", "1/events_exposed + 1/events_unexposed", VARIANCE, symbol, title)
    w.why("Person-time is taken as fixed and the events as Poisson, so each log rate has variance one over its events.")
    only = "Only the numbers of events enter the variance of a log rate ratio."
    w.mistake("time_for_events", "1/time_exposed + 1/time_unexposed", f"That uses the person-time. {only}")
    w.mistake("rates_for_events", "1/rate_exposed + 1/rate_unexposed", f"That uses the rates. {only}")
    w.mistake("events_pooled", "1 / (events_exposed + events_unexposed)", "Take each group's reciprocal before adding.")
    for name, sign in (("time_subtracted", "-"), ("time_added", "+")):
        rule = f"var_log_rate_ratio {sign} (1/time_exposed + 1/time_unexposed)"
        w.mistake(name, rule, f"That treats the person-time as if it were a count of people. {only}")
    w.mistake(
        "se_for_variance", "sqrt(var_log_rate_ratio)", "That has a square root too many: the sum is the variance."
    )
    ratio_interval(w, "rate_ratio", variance="var_log_rate_ratio")
    allow_split_limits(w, "rate_ratio", "events_exposed", "events_unexposed", "(time_unexposed / time_exposed)")
    higher, lower = (f"the exposed have a {side} rate" for side in ("higher", "lower"))
    interval_conclusion(w, "conclusion", "rate_ratio_ci", 1, higher=higher, lower=lower)


def _difference(w: Working) -> None:
    title = f"the rate difference, per {w['per']:,.12g}"
    w.step("rate_difference", "rate_exposed - rate_unexposed", NUMBER, r"\mathrm{IRD}", title)
    w.why("The rate difference counts the extra events, where the ratio says only how many times as many there are.")
    w.mistake("reversed", "-rate_difference", "That subtracts the wrong way round: take away the unexposed rate.")
    rule = "per * sqrt(events_exposed / time_exposed^2 + events_unexposed / time_unexposed^2)"
    w.step("se_rate_difference", rule, VARIANCE, r"\mathrm{SE}(\mathrm{IRD})", "the standard error of the difference")
    w.why("A Poisson count's variance is its mean, so a rate $d/T$ has variance $d/T^2$. The two variances add.")
    wald_interval(w, "rate_difference_ci", "rate_difference", se="se_rate_difference")
    error = "per * sqrt((events_exposed + events_unexposed) / (time_exposed * time_unexposed))"
    w.convention("test_based", f"pm(rate_difference, 1.96 * {error})", TEST_BASED)


METHOD = Method(FIELDS, solve)
