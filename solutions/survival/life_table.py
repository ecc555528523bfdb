"""The life-table (actuarial) estimate of survival, from counts in intervals."""

from bisect import bisect_right

from solutions.blocks import Table
from solutions.errors import DataError
from solutions.figures import Plot, Series
from solutions.survival import greenwood_formula as greenwood
from solutions.survival.curves import survival_plot
from solutions.working import COUNT, PROBABILITY, VARIANCE, Field, Method, Quantity, Rows, Working
from solutions.working.display import counted, fixed

FIELDS = (
    Field("start", "non-negative", "the time at which each interval starts", "column", synonyms=("from", "lower")),
    Field("end", "positive", "the time at which each interval ends", "column", synonyms=("to", "upper", "stop")),
    Field("entering", "count", "the number at risk when the first interval starts", synonyms=("n", "subjects")),
    Field("deaths", "count", "the events in each interval", "column", synonyms=("events", "died", "failures", "d")),
    Field("censored", "count", "the number censored in each interval", "column", synonyms=("withdrawn", "lost", "w")),
    Field("at", "non-negative", "the time at which to read the table", optional=True),
)


def solve(w: Working) -> None:
    rows = _intervals(w)
    sizes = (w["entering"], "subject"), (sum(w["deaths"]), "event"), (len(w["end"]), "interval")
    w.summary = ", ".join(counted(*size) for size in sizes)
    w.show(
        f"At the start, {w['entering']:,} are at risk. In each interval $d_i$ have the event and $c_i$ are censored."
    )
    _estimate(w, rows)

    end = w["end"]
    if w["at"] is not None and not end[0] <= w["at"] <= end[-1]:
        raise DataError("at", f"must lie between {fixed(end[0])} and {fixed(end[-1])}, the first and last ends")
    row = len(end) // 2 if w["at"] is None else bisect_right(end, w["at"]) - 1
    w.constant("reading_time", end[row] if w["at"] is None else w["at"], "t")
    at = fixed(w["reading_time"])
    w.step("survival_at", f"survival[{row}]", PROBABILITY, rf"\hat S({at})", f"the estimate at time {at}")
    w.why(f"Use the last interval that is complete by time {at}.")
    w.mistake("next_interval", f"survival[{row + 1}]", "That goes on to the end of the next interval.")

    greenwood.greenwood_terms(w, "effective_at_risk")
    greenwood.greenwood_sum(w, row, at)
    greenwood.standard_error(w, "_at", at)
    greenwood.plain_interval(w, "_at")
    spread = "pm(0, 1.96 * se_at / survival_at)"
    w.convention("log", f"min(survival_at * exp({spread}), 1)", greenwood.INTERVALS["log"])
    w.convention("log_log", f"survival_at^exp({spread} / log(survival_at))", greenwood.INTERVALS["log_log"])
    if row < len(end) - 1:
        _onwards(w, at, fixed(end[-1]))
    w.hidden("greenwood_sum", "cumsum(term)", VARIANCE)
    greenwood.standard_error(w, "", "t_i")
    w.why("The same working gives the standard error at the end of every interval.")
    w.results_only()


def _intervals(w: Working) -> Rows:
    """Check that the intervals join up and that nobody leaves twice, and keep in order those that anyone enters."""
    order = sorted(range(len(w["start"])), key=w["start"].__getitem__)
    left, reached = w["entering"], min(w["start"])
    if not left:
        raise DataError("entering", "must be above 0")
    entered = []
    for row in order:
        start, end, leaving = w["start"][row], w["end"][row], w["deaths"][row] + w["censored"][row]
        if end <= start:
            raise DataError("end", f"must be later than the interval's start, {fixed(start)}", row)
        if start != reached:
            raise DataError("start", f"must be {fixed(reached)}, where the interval before it ends", row)
        if leaving > left:
            raise DataError("deaths", f"{leaving:,} have the event or are censored, but only {left:,} are left", row)
        entered += [row] * (left > 0)
        left, reached = left - leaving, end
    if len(entered) < len(order):
        w.show(f"Nobody is left at time {fixed(w['end'][entered[-1]])}, so the later intervals are left out.")
    order = entered
    rows = Rows("Interval", [f"{fixed(w['start'][row])}–{fixed(w['end'][row])}" for row in order])
    for name in ("start", "end", "deaths", "censored"):
        w.restate(name, [w[name][row] for row in order])
    w.given(rows, deaths="d_i", censored="c_i")
    return rows


def _estimate(w: Working, rows: Rows) -> None:
    rule = "prev(at_risk, entering) - prev(deaths, 0) - prev(censored, 0)"
    w.step("at_risk", rule, COUNT, "n_i", "the number at risk at the start of each interval", rows=rows)
    w.why("Those who start an interval are those who started the one before, less its events and its censored.")
    w.mistake(
        "censored_never_removed",
        "prev(at_risk, entering) - prev(deaths, 0)",
        "That keeps the censored at risk in later intervals. They leave, as do those who have the event.",
    )
    title = "the effective number at risk in each interval"
    w.step("effective_at_risk", "at_risk - censored / 2", Quantity(low=0), "r_i", title)
    w.why("If censoring is spread evenly over an interval, those censored are at risk for half of it on average.")
    w.mistake("censored_not_halved", "at_risk - censored", "That takes off all of the censored. Take off half of them.")
    w.mistake("censored_ignored", "at_risk", "That takes off none of the censored. Take off half of them.")
    w.mistake(
        "deaths_halved",
        "at_risk - (censored + deaths) / 2",
        "That takes off half of the events too, as for a rate. For a probability, take off half of the censored only.",
    )
    title = "the chance of the event in each interval, for those who start it"
    w.step("death_probability", "deaths / effective_at_risk", PROBABILITY, "q_i", title)
    w.why("Divide each interval's events by its effective number at risk.")
    w.mistake("survival_for_death", "1 - death_probability", "That uses the chance of getting through the interval.")
    rule, title = "(1 - death_probability) * prev(survival, 1)", "the estimate at the end of each interval"
    w.step("survival", rule, PROBABILITY, r"\hat S(t_i)", title)
    w.why("To be free of the event at $t_i$, the end of an interval, is to get through it and every earlier one.")
    w.mistake("no_running_product", "1 - death_probability", "Those are the chances for each interval alone. Multiply.")
    w.mistake(
        "probabilities_added",
        "prev(survival, 1) - death_probability",
        "Each interval's chance applies only to those who reach it, so multiply instead of subtracting.",
    )
    w.show(lambda: _plot(w))


def _onwards(w: Working, at: str, end: str) -> None:
    title = f"the chance of getting from time {at} to time {end}"
    w.step("onward_survival", "survival[-1] / survival_at", PROBABILITY, rf"\Pr(T > {end} \mid T > {at})", title)
    w.why(f"For someone who has reached time {at}, divide by the chance of getting that far.")
    w.mistake("not_conditioned", "survival[-1]", "That is the chance from the start of follow-up.")
    w.mistake("subtracted", "1 - (survival_at - survival[-1])", "The drop in the curve must be scaled to those left.")


def counts(w: Working, *header: str) -> Table:
    rows = zip(w["start"], w["end"], w["deaths"], w["censored"], strict=True)
    return Table(header, [[f"{fixed(start)}–{fixed(end)}", str(d), str(c)] for start, end, d, c in rows])


def _plot(w: Working) -> Plot:
    times = [w["start"][0], *w["end"]]
    x, y = zip(*((t, s) for t, s in zip(times, [1, *w["survival"]], strict=True) if s == s), strict=True)
    return survival_plot([Series(x, y), Series(x, y, "points")], "The life-table estimate at the end of each interval.")


METHOD = Method(FIELDS, solve)
