"""Greenwood's standard error and the three intervals built on it, for a whole column or for one time."""

from itertools import permutations

from solutions.shared.intervals import wald_interval
from solutions.working import LOG, POSITIVE, PROBABILITY, VARIANCE, Working
from solutions.working.substitution import MOST_TERMS

INTERVALS = {
    "plain": "That is the plain interval.",
    "log": "That is the interval from the log scale, as in R.",
    "log_log": "That is the log-log interval, as in Stata.",
}
WRONG_QUANTILE = "1.645 gives a 90% interval. A 95% interval leaves 2.5% in each tail."


def greenwood_terms(w: Working, at_risk: str = "at_risk") -> None:
    """Add the column `term`, from `deaths` and the named numbers at risk."""
    title = "each term of Greenwood's sum"
    w.step("term", f"deaths / ({at_risk} * ({at_risk} - deaths))", VARIANCE, "g_i", title)
    w.why("Each factor of the estimate is a binomial proportion, and adds this much to the variance of its log.")
    w.mistake("events_not_subtracted", f"deaths / {at_risk}^2", "One factor below the line is the number who survive.")
    w.mistake("one_factor_only", f"deaths / ({at_risk} - deaths)", "Divide by the number at risk as well.")


def greenwood_sum(w: Working, row: int, time: str) -> None:
    """Add `greenwood_sum_at`, the total of the terms down to this row."""
    rule = " + ".join(f"term[{i}]" for i in range(row + 1)) if row < MOST_TERMS else f"cumsum(term)[{row}]"
    formula = "" if row < MOST_TERMS else rf"g_1 + \dots + g_{{{row + 1}}}"
    w.step("greenwood_sum_at", rule, VARIANCE, f"G({time})", f"Greenwood's sum up to time {time}", formula=formula)
    w.why(f"Add the terms up to time {time}, which gives the variance of the log of the estimate.")
    w.mistake("last_term_only", f"term[{row}]", "That uses the latest term alone. Add all the earlier ones to it.")


def standard_error(w: Working, suffix: str, time: str) -> None:
    """Add `se` from `survival` and `greenwood_sum`, each with the suffix."""
    se, survival, total = (name + suffix for name in ("se", "survival", "greenwood_sum"))
    w.step(se, f"{survival} * sqrt({total})", VARIANCE, rf"\mathrm{{SE}}({time})", "the standard error of the estimate")
    w.why("By Greenwood's formula, the variance is the square of the estimate times that sum. Take its square root.")
    w.mistake("survival_factor_lost", f"sqrt({total})", "That is the standard error of the log of the estimate.")
    w.mistake("survival_not_squared", f"sqrt({survival} * {total})", "In the variance, the estimate is squared.")
    w.mistake("variance_for_se", f"{se}^2", "That is the variance. The standard error is its square root.")


def plain_interval(w: Working, suffix: str) -> None:
    """Add `plain_ci`, cut back to the range from 0 to 1."""
    survival, se = f"survival{suffix}", f"se{suffix}"
    limits = f"pm({survival}, 1.96 * {se})"
    w.step(f"plain_ci{suffix}", f"clip({limits}, 0, 1)", PROBABILITY, r"\mathrm{CI}", "the plain 95% interval")
    w.why("Go 1.96 standard errors either side of the estimate. A probability cannot pass 0 or 1, so stop there.")
    for name, margin, explanation in (
        ("variance_as_se", f"1.96 * {se}^2", "That multiplies 1.96 by the variance, not by its square root."),
        ("wrong_quantile", f"1.645 * {se}", WRONG_QUANTILE),
        ("no_quantile", se, "That is one standard error either side. Multiply it by the normal quantile."),
    ):
        w.mistake(name, f"clip(pm({survival}, {margin}), 0, 1)", explanation)
    w.convention("unclipped", limits, "A limit beyond 0 or 1 is usually cut back to it.")


def log_scale(w: Working, suffix: str, time: str) -> None:
    """Add `log_survival` and `se_log`, which the other two intervals start from."""
    survival, se = f"survival{suffix}", f"se{suffix}"
    w.step(f"log_survival{suffix}", f"log({survival})", LOG, rf"\log \hat S({time})", "the log of the estimate")
    w.why("Take the natural log of the estimate.")
    w.mistake("base_ten", f"log10({survival})", "That uses the log to base 10. Use the natural log (the ln key).")
    w.step(f"se_log{suffix}", f"{se} / {survival}", VARIANCE, f"u({time})", "the standard error of that log")
    w.why("The log's standard error is the estimate's divided by the estimate. It is the root of Greenwood's sum.")
    w.mistake("se_not_converted", se, "That uses the standard error of the estimate itself, not that of its log.")


def log_interval(w: Working, suffix: str) -> None:
    """Add `log_ci`, which is R's default."""
    limits = f"log_limits{suffix}"
    wald_interval(w, limits, f"log_survival{suffix}", se=f"se_log{suffix}")
    rule, title = f"clip(exp({limits}), 0, 1)", "the 95% interval from the log scale"
    w.step(f"log_ci{suffix}", rule, PROBABILITY, r"\mathrm{CI}_{\mathrm{log}}", title)
    w.why("Exponentiate both limits, stopping at 1. This is the interval that R gives by default.")
    w.mistake("log_scale", limits, "Those are the limits for the log of the probability. Exponentiate them.")
    w.convention("unclipped", f"exp({limits})", "A limit above 1 is usually cut back to it.")


def log_log_interval(w: Working, suffix: str, time: str) -> None:
    """Add `log_log_ci`, which is Stata's."""
    s, log, se_log, v, power = (n + suffix for n in ("survival", "log_survival", "se_log", "se_log_log", "power"))
    w.step(v, f"{se_log} / abs({log})", VARIANCE, f"v({time})", r"the standard error of $\log(-\log \hat S)$")
    w.why(r"For the standard error of $\log(-\log \hat S)$, divide again, by the size of the log.")
    w.mistake(
        "log_not_divided", se_log, r"That uses the standard error of $\log \hat S$. Divide it by $|\log \hat S|$."
    )
    w.step(power, f"exp(1.96 * {v})", POSITIVE.to_places(3), f"a({time})", "the power that gives the lower limit")
    w.why(r"Going 1.96 standard errors either way on that scale multiplies or divides $\log \hat S$ by this factor.")
    w.mistake("variance_as_se", f"exp(1.96 * {v}^2)", "That multiplies 1.96 by the variance, not by its square root.")
    w.mistake("wrong_quantile", f"exp(1.645 * {v})", WRONG_QUANTILE)
    rule, title = f"interval({s}^{power}, {s}^(1/{power}))", "the log-log 95% interval"
    w.step(f"log_log_ci{suffix}", rule, PROBABILITY, r"\mathrm{CI}_{\mathrm{loglog}}", title)
    w.why("So the limits are powers of the estimate, and always lie between 0 and 1. Stata gives this interval.")
    w.route(f"exp(-exp(pm(log(-{log}), 1.96 * {v})))")
    w.mistake(
        "log_log_scale",
        f"pm(log(-{log}), log({power}))",
        r"Those are the limits for $\log(-\log S)$. Turn each limit $x$ back with $\exp(-e^x)$.",
    )


def other_intervals(w: Working, suffix: str) -> None:
    """Recognise each of the three intervals where another is asked for."""
    for asked, other in permutations(INTERVALS, 2):
        w.convention(other, f"{other}_ci{suffix}", INTERVALS[other], step=f"{asked}_ci{suffix}")
