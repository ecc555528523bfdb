"""One row of a printed Kaplan-Meier table, worked out from the row above it as printed."""

import math

from solutions.blocks import Output
from solutions.errors import DataError
from solutions.survival import greenwood_formula as greenwood
from solutions.survival.curves import survival_curve, survival_plot
from solutions.survival.printouts import Gaps, sts_cells, sts_list, survfit, survfit_cells
from solutions.survival.risk_sets import allow_other_medians
from solutions.survival.sample import Sample, Tally
from solutions.working import COUNT, EXACT, PROBABILITY, VARIANCE, Working
from solutions.working.display import fixed

FROM_COUNTS = "That works from the counts, not from the rounded figures in the row above, which is as good."


def read_curve(w: Working) -> None:
    stata = w["program"] == "sts"
    if not any(w["event"]):
        raise DataError("event", "every time is censored, so the estimate stays at 1 and there is nothing to list")
    rows = [row for row in Sample.of(w).tallies() if stata or row.deaths]
    i = _chosen_row(w, rows)
    w.constant("position", i)
    w.constant("reading_time", rows[i].time)
    w.constant("printout", (sts_cells if stata else survfit_cells)(w["time"], w["event"]))
    at = fixed(rows[i].time)
    w.show(lambda: printed(w), f"The row for time {at} follows from the one above it.")

    before = rows[i - 1] if i else Tally(0, len(w["time"]), 0, 0 if stata else len(w["time"]) - rows[0].at_risk, 1)
    (_at_risk if stata else _censored)(w, before, rows[i])
    _estimate(w, rows, i, at)
    _standard_error(w, rows, i, at)
    if i + 1 < len(rows) and 0 < rows[i + 1].survival < 1:
        _from_below(w, rows[i + 1], i + 1)
    greenwood.log_scale(w, "_at", at)
    greenwood.log_interval(w, "_at")
    greenwood.log_log_interval(w, "_at", at)
    greenwood.plain_interval(w, "_at")
    greenwood.other_intervals(w, "_at")
    _median(w, rows)


def printed(w: Working, gaps: Gaps = ()) -> Output:
    return (sts_list if w["program"] == "sts" else survfit)(w["printout"], gaps)


def _chosen_row(w: Working, rows: list[Tally]) -> int:
    """By default the third row with an event, or as near to it as leaves an estimate above 0."""
    if w["row"] is None:
        events = [i for i, row in enumerate(rows) if row.deaths]
        return ([i for i in events if rows[i].survival] or events)[:3][-1]
    if not 1 <= w["row"] <= len(rows):
        raise DataError("row", f"must be from 1 to {len(rows):,}, the number of rows in the output")
    if (first := next(i for i, row in enumerate(rows, 1) if row.deaths)) > w["row"]:
        raise DataError("row", f"the estimate is still 1 there, with no error to work out; give row {first} or later")
    return int(w["row"]) - 1


def _at_risk(w: Working, before: Tally, row: Tally) -> None:
    for name, symbol in (("at_risk", "r"), ("deaths", "d"), ("lost", "c")):
        w.constant(f"{name}_before", getattr(before, name), f"{symbol}_{{i-1}}")
    rule = "at_risk_before - deaths_before - lost_before"
    w.step("at_risk", rule, COUNT, "r_i", f"the number at risk at time {fixed(row.time)}")
    w.why("Beg. Total is the number at risk. Take the row above's Fail and Net Lost from its Beg. Total.")
    w.mistake("censored_never_removed", "at_risk + lost_before", "Those under Net Lost are censored, and leave too.")
    w.mistake("own_row_subtracted", f"at_risk_before - {row.deaths + row.lost}", "Use the row above's losses.")


def _censored(w: Working, before: Tally, row: Tally) -> None:
    w.constant("at_risk_before", before.at_risk, "r_{i-1}")
    w.constant("deaths_before", before.deaths, "d_{i-1}")
    w.constant("at_risk", row.at_risk, "r_i")
    title = f"the number censored between the row above and time {fixed(row.time)}"
    w.step("censored", "at_risk_before - deaths_before - at_risk", COUNT, "c", title)
    w.why("R lists no censored times. They show as a fall in n.risk beyond what the events above account for.")
    w.mistake("events_counted", "at_risk_before - at_risk", "Some of those who left had the event.")
    w.mistake("own_row_subtracted", f"at_risk_before - {row.deaths} - at_risk", "Use the row above's events.")


def _estimate(w: Working, rows: list[Tally], i: int, at: str) -> None:
    w.constant("deaths", rows[i].deaths, "d_i")
    w.constant("survival_before", float(w["printout"]["survival"][i - 1]) if i else 1, r"\hat S_{i-1}")
    w.step("conditional", "(at_risk - deaths) / at_risk", PROBABILITY, "p_i", "the share who get past that time")
    w.why(f"Of those at risk at time {at}, find the share who do not have the event.")
    w.mistake("event_probability", "1 - conditional", "That uses the share who have the event, not those who do not.")
    if w["program"] == "sts":
        rule = f"(at_risk - deaths - {rows[i].lost}) / at_risk"
        w.mistake("censored_as_deaths", rule, "Those under Net Lost are censored, and do not lower the estimate.")
    w.step("survival_at", "survival_before * conditional", PROBABILITY, rf"\hat S({at})", f"the estimate at time {at}")
    w.why("The estimate is a running product, so multiply the one in the row above by that share.")
    w.mistake("no_running_product", "conditional", "That is the chance at that time alone. Use the row above too.")
    w.convention("from_counts", lambda conditional: conditional * (rows[i - 1].survival if i else 1), FROM_COUNTS)


def _standard_error(w: Working, rows: list[Tally], i: int, at: str) -> None:
    earlier = [row for row in rows[:i] if row.deaths]
    w.constant("se_before", float(w["printout"]["se"][i - 1]) if earlier else 0, r"\mathrm{SE}_{i-1}")
    title = "Greenwood's sum as far as the row above"
    w.step("sum_before", "(se_before / survival_before)^2", VARIANCE, "G_{i-1}", title)
    w.why("A standard error is the estimate times the root of Greenwood's sum, so the row above gives the sum so far.")
    w.mistake("sum_not_recovered", "se_before^2", "Divide the standard error above by its estimate before squaring.")
    w.convention("from_counts", lambda: math.fsum(d / (r * (r - d)) for _, r, d, _, _ in earlier), FROM_COUNTS)
    rule = "sum_before + deaths / (at_risk * (at_risk - deaths))"
    w.step("greenwood_sum_at", rule, VARIANCE, f"G({at})", f"Greenwood's sum up to time {at}")
    w.why("Add this row's term.")
    w.mistake("last_term_only", "greenwood_sum_at - sum_before", "That uses this row's term alone, not the whole sum.")
    greenwood.standard_error(w, "_at", at)


def _from_below(w: Working, row: Tally, i: int) -> None:
    survival, se = (float(w["printout"][column][i]) for column in ("survival", "se"))
    left, note = row.at_risk - row.deaths, "That works back from the row below, which is as good."
    w.convention("from_below", lambda: survival * row.at_risk / left, note, step="survival_at")
    total = (se / survival) ** 2 - row.deaths / (row.at_risk * left)
    w.convention("from_below", lambda: total, note, step="greenwood_sum_at")


def _median(w: Working, rows: list[Tally]) -> None:
    above = [row for row in rows if row.survival > 0.5 + 1e-11]
    median = rows[len(above)].time if len(above) < len(rows) else math.nan
    w.step("median", lambda: median, EXACT, r"\hat t_{0.5}", "the median survival time", undefined="not reached")
    w.why("Read down the estimates to the first that is 0.5 or less. The median is the time in that row.")
    w.mistake("last_above_half", lambda: above[-1].time, "The estimate in that row is still above 0.5.")
    w.mistake(
        "half_at_risk",
        lambda: next(row.time for row in rows if 2 * row.at_risk <= len(w["time"])),
        "That is when half have left the risk set, some of them by censoring. Use the estimates of survival.",
    )
    allow_other_medians(w, lambda: [(row.time, row.survival) for row in rows if row.deaths])
    w.show(lambda: survival_plot(survival_curve(Sample.of(w)), "The Kaplan-Meier curve of the whole output."))
