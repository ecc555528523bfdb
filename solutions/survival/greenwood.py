"""The standard error of a Kaplan-Meier estimate, its intervals, and a comparison of two curves at one time."""

from dataclasses import replace

from solutions.errors import DataError
from solutions.figures import Plot
from solutions.formula.values import is_defined
from solutions.shared.frequencies import FREQUENCY
from solutions.shared.significance import allow_other_order, z_test
from solutions.survival import greenwood_formula as greenwood
from solutions.survival.curves import survival_curve, survival_plot
from solutions.survival.risk_sets import AT, latest_row, one_sample, product_limit
from solutions.survival.sample import ENTRY, EVENT, TIME, Sample
from solutions.working import NUMBER, PROBABILITY, VARIANCE, Field, Method, Working
from solutions.working.display import fixed

FIELDS = (
    TIME,
    EVENT,
    AT,
    Field("other_survival", "probability", "a second group's estimate at that time, to compare with", optional=True),
    Field("other_se", "non-negative", "the standard error of the second group's estimate", optional=True),
    ENTRY,
    FREQUENCY,
)


def solve(w: Working) -> None:
    one_sample(w)
    product_limit(w)
    row = latest_row(w)
    at = fixed(w["reading_time"])
    w.step("survival_at", f"survival[{row}]", PROBABILITY, rf"\hat S({at})", f"the estimate at time {at}")
    w.why(f"The curve is flat between events, so use the latest event time up to {at}.")
    w.mistake("next_step", f"survival[{row + 1}]", "That is the estimate after the next event, which is yet to happen.")
    greenwood.greenwood_terms(w)
    greenwood.greenwood_sum(w, row, at)
    _intervals(w, "_at", at)
    w.show(lambda: _plot(w), step="se_at")
    if (w["other_survival"], w["other_se"]) != (None, None):
        _compare(w, at)
    _every_time(w)


def _intervals(w: Working, suffix: str, time: str) -> None:
    greenwood.standard_error(w, suffix, time)
    greenwood.plain_interval(w, suffix)
    greenwood.log_scale(w, suffix, time)
    greenwood.log_interval(w, suffix)
    greenwood.log_log_interval(w, suffix, time)
    greenwood.other_intervals(w, suffix)


def _compare(w: Working, at: str) -> None:
    for name in ("at", "other_survival", "other_se"):
        if w[name] is None:
            raise DataError(name, "is missing; a comparison needs at, other_survival and other_se")
    w.given(other_survival=rf"\hat S_2({at})", other_se=rf"\mathrm{{SE}}_2({at})")
    title = "the standard error of the difference"
    w.step("se_difference", "sqrt(se_at^2 + other_se^2)", VARIANCE, r"\mathrm{SE}_{\mathrm{diff}}", title)
    w.why("The two groups are independent, so the variances of their estimates add.")
    w.mistake("errors_added", "se_at + other_se", "Standard errors do not add. Square them, add, and take the root.")
    w.mistake("variance_as_se", "se_difference^2", "That uses the variance where its square root is needed.")
    w.mistake("one_error_only", "se_at", "That treats the second estimate as exact. Both are uncertain.")
    w.step("z", "(survival_at - other_survival) / se_difference", NUMBER, "z", "the test statistic")
    w.why("Divide the difference between the estimates by its standard error.")
    allow_other_order(w)
    z_test(w, "z", rejected=f"survival to time {at} differs between the groups")


def _every_time(w: Working) -> None:
    """The same working again as columns, of which only the results are printed."""
    start = len(w.results)
    w.step("greenwood_sum", "cumsum(term)", VARIANCE, "G(t_i)", "Greenwood's sum up to each event time")
    _intervals(w, "", "t_i")
    for name in w.results[start:]:
        w.why("", step=name)
        w.results_only(name)
        w.amend(name, hidden=not (name == "se" or name.endswith("_ci")))
    w.why("The same working at every event time gives these results.", step="se")


def _plot(w: Working) -> Plot:
    steps, *ticks = survival_curve(Sample.of(w))
    limits = [(1, 1), *(ci if is_defined(ci) else (0, 0) for ci in w["log_log_ci"])]
    lower, upper = zip(*limits, limits[-1], strict=True)
    description = "The Kaplan-Meier curve, with a band that joins the 95% log-log intervals at each time."
    return survival_plot([replace(steps, band=(lower, upper)), *ticks], description)


METHOD = Method(FIELDS, solve)
