"""Estimates of the hazard and the cumulative hazard."""

import math
from itertools import pairwise

from solutions.figures import Axis, Plot, Series
from solutions.shared.frequencies import FREQUENCY
from solutions.survival.curves import thinned
from solutions.survival.risk_sets import AT, latest_row, one_sample, product_limit
from solutions.survival.sample import ENTRY, EVENT, TIME
from solutions.working import EXACT, POSITIVE, PROBABILITY, VARIANCE, Method, Working
from solutions.working.display import fixed

FIELDS = (TIME, EVENT, AT, ENTRY, FREQUENCY)
MOST_TIED = 10**5
CUMULATIVE = POSITIVE.to_places(3)
APART = 0.05
LINK = r"Survival and the cumulative hazard are linked by $S(t) = e^{-H(t)}$."
NOT_KAPLAN_MEIER = "That is the Kaplan-Meier estimate. Work from the Nelson-Aalen estimate of the cumulative hazard."


def solve(w: Working) -> None:
    one_sample(w)
    row = latest_row(w)
    at = fixed(w["reading_time"])
    _nelson_aalen(w, row, at)
    _from_kaplan_meier(w, row, at)
    w.mistake(
        "kaplan_meier_instead",
        "cumulative_hazard_km",
        "That is minus the log of the Kaplan-Meier estimate. Nelson and Aalen add up the shares who have the event.",
        step="nelson_aalen",
    )
    w.mistake("kaplan_meier_instead", f"survival[{row}]", NOT_KAPLAN_MEIER, step="survival_at")
    _hazard(w, row, at)


def _nelson_aalen(w: Working, row: int, at: str) -> None:
    title = "the share of those at risk who have the event at each time"
    w.step("increment", "deaths / at_risk", PROBABILITY, "q_i", title, fractions=True)
    w.why("At each time, find the share of those at risk who have the event.")
    w.mistake("divided_by_survivors", "deaths / (at_risk - deaths)", "Divide by all those at risk, not the survivors.")
    w.mistake("ties_ignored", "1 / at_risk", "Where events are tied, all of them count.")
    w.convention(
        "ties_in_turn",
        lambda deaths, at_risk: list(map(_in_turn, deaths, at_risk)),
        "That takes tied events one after another, as Fleming and Harrington do.",
    )
    rule, title = "prev(nelson_aalen, 0) + increment", "the Nelson-Aalen estimate"
    w.step("nelson_aalen", rule, CUMULATIVE, r"\hat H(t_i)", title)
    w.why("The cumulative hazard is the hazard added up over time, so keep a running total.")
    w.mistake("no_running_total", "increment", "Those are the steps at each time alone. Add each to the total before.")

    title = f"the Nelson-Aalen estimate at time {at}"
    w.step("nelson_aalen_at", f"nelson_aalen[{row}]", CUMULATIVE, rf"\hat H({at})", title)
    w.why(f"The estimate is flat between events, so use the latest event time up to {at}.")
    w.mistake("next_step", f"nelson_aalen[{row + 1}]", "That includes the next event, which has not happened yet.")
    title = f"the estimate of survival to time {at} that follows from it"
    w.step("survival_at", "exp(-nelson_aalen_at)", PROBABILITY, rf"\tilde S({at})", title)
    w.why(LINK)
    _survival_mistakes(w, "nelson_aalen_at")


def survival_from_hazard(w: Working) -> None:
    """Add the survival to a time at which it cannot be mistaken for the cumulative hazard, as it can near 0.567."""
    times, hazards, row = w["event_time"], w["nelson_aalen"], latest_row(w)
    nearest = [*range(row, len(times)), *reversed(range(row))]
    chosen = next((i for i in nearest if abs(math.exp(-hazards[i]) - hazards[i]) > APART), row)
    w.constant("survival_time", w["reading_time"] if chosen == row else times[chosen])
    at, hazard = fixed(w["survival_time"]), f"nelson_aalen[{chosen}]"
    title = f"the estimate of survival to time {at}"
    w.step("survival_from_hazard", f"exp(-{hazard})", PROBABILITY, rf"\tilde S({at})", title)
    w.why(f"{LINK} Use the latest event time up to {at}.")
    _survival_mistakes(w, hazard)
    w.mistake("kaplan_meier_instead", f"survival[{chosen}]", NOT_KAPLAN_MEIER)


def _survival_mistakes(w: Working, hazard: str) -> None:
    w.mistake("one_minus", f"1 - {hazard}", "The cumulative hazard is not a probability to be taken from 1.")
    w.mistake("distribution_function", f"1 - {w.latest.name}", "That is the chance of having had the event by then.")


def _in_turn(deaths: float, at_risk: float) -> float:
    return sum(1 / (at_risk - k) for k in range(int(deaths))) if deaths <= min(at_risk, MOST_TIED) else math.nan


def _from_kaplan_meier(w: Working, row: int, at: str) -> None:
    product_limit(w)
    symbol, title = r"\hat H_{\mathrm{KM}}", "the cumulative hazard from the Kaplan-Meier estimate"
    for name, survival, nelson_aalen, time, when in (
        ("cumulative_hazard_km", "survival", "nelson_aalen", "t_i", "at each event time"),
        ("cumulative_hazard_km_at", f"survival[{row}]", "nelson_aalen_at", at, f"at time {at}"),
    ):
        w.step(name, f"-log({survival})", CUMULATIVE, f"{symbol}({time})", f"{title} {when}")
        w.why(rf"Since $H(t) = -\log S(t)$, take minus the log of the Kaplan-Meier estimate {when}.")
        w.mistake("sign_lost", f"-{name}", "A cumulative hazard is never negative: it is minus the log.")
        w.mistake("base_ten", f"-log10({survival})", "That uses the log to base 10. Use the natural log (the ln key).")
        w.mistake("one_minus", f"1 - {survival}", "That is the chance of the event, not the cumulative hazard.")
        w.mistake("nelson_aalen_instead", nelson_aalen, "That is the Nelson-Aalen estimate. Start from Kaplan-Meier's.")
        w.show(*[lambda: _plot(w)] * (time == at))


def _hazard(w: Working, row: int, at: str) -> None:
    times, title = w["event_time"], "the time from each event time to the next"
    w.step("width", lambda event_time: [*(b - a for a, b in pairwise(event_time)), math.nan], EXACT, "w_i", title)
    w.why("Take the hazard as constant from each event time to the next. The last interval has no end, so no estimate.")
    w.mistake(
        "previous_interval",
        lambda: [*(b - a for a, b in pairwise([0, *times[:-1]])), math.nan],
        "That uses the time since the previous event. An interval starts at its event time and runs to the next.",
    )
    w.step("hazard", "deaths / (at_risk * width)", VARIANCE, r"\hat h(t_i)", "the hazard from each event time")
    w.why("A hazard is a rate, so divide the events by the number at risk and by the length of the interval.")
    w.mistake(
        "width_left_out", "deaths / at_risk", "That gives a probability. For a rate, divide by the interval's length."
    )
    w.mistake("width_multiplied", "deaths / at_risk * width", "Divide by the interval's length instead of multiplying.")
    note = "That finds the constant hazard that gives the same fall in survival, which is also sound."
    w.convention("from_survival", "-log(1 - deaths / at_risk) / width", note)
    undefined = "undefined" * (row == len(times) - 1)
    w.step("hazard_at", f"hazard[{row}]", VARIANCE, rf"\hat h({at})", f"the hazard at time {at}", undefined=undefined)
    w.why(f"Use the interval that holds time {at}.")
    w.mistake("next_interval", f"hazard[{row + 1}]", "That is the interval which starts at the next event.")


def staircase(w: Working, name: str, label: str = "", group: int = 0) -> Series:
    """An estimate of the cumulative hazard, as far as the last time."""
    times, values = [0, *w["event_time"]], [0, *(value for value in w[name] if value == value)]
    return thinned(Series([*times[: len(values)], max(w["time"])], [*values, values[-1]], "steps", label, group))


def _plot(w: Working) -> Plot:
    series = [staircase(w, "nelson_aalen", "Nelson-Aalen"), staircase(w, "cumulative_hazard_km", "Kaplan-Meier", 1)]
    description = "The two estimates of the cumulative hazard. They are close while many are at risk."
    return Plot(series, Axis("Time"), Axis(r"$\hat H(t)$"), description)


METHOD = Method(FIELDS, solve)
