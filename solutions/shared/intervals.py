"""95% confidence intervals, with the mistakes that go with them, and what an interval lets one conclude."""

import math
import re
from dataclasses import replace

from solutions.formula.values import Interval
from solutions.shared.software import in_full
from solutions.working import LOG, RATIO, Outcome, Working, call

TEST_BASED = "That is Miettinen's test-based interval, which is sound while the effect is modest."
PROFILE = "Those are profile-likelihood limits, as R's confint gives for a logistic model."


def wald_interval(w: Working, name: str, estimate: str, *, variance: str = "", se: str = "", title: str = "") -> None:
    """Estimate ± 1.96 standard errors, given the step that holds either the variance or the standard error."""
    centre = w.steps[estimate]
    error, squared = (se, f"{se}^2") if se else (f"sqrt({variance})", variance)
    if se and "variance_as_se" in w.steps[se].mistakes:  # mistakes of one name are made together, so it is squared
        squared = se
    limits = replace(centre.quantity, kind="number", low=-math.inf, high=math.inf, tabulated=False, percentage=False)
    title = title or f"the 95% confidence interval for {centre.title}"
    w.step(name, f"pm({estimate}, 1.96 * {error})", limits, interval_symbol(centre.symbol), title)
    w.why("The estimate is roughly normal, so go 1.96 standard errors either side of it.")
    w.mistake(
        "variance_as_se",
        f"pm({estimate}, 1.96 * {squared})",
        "That multiplies 1.96 by the variance. The standard error is its square root.",
    )
    w.mistake(
        "wrong_quantile",
        f"pm({estimate}, 1.645 * {error})",
        "1.645 gives a 90% interval. A 95% interval leaves 2.5% in each tail.",
    )
    w.mistake(
        "no_quantile",
        f"pm({estimate}, {error})",
        "That is one standard error either side. Multiply it by the normal quantile.",
    )
    if centre.quantity.low == 0:
        factor = f"exp(1.96 * {error} / {estimate})"
        note = "That builds the interval on the log scale, which is also sound."
        w.convention("log_scale_interval", f"interval({estimate} / {factor}, {estimate} * {factor})", note)


def exponentiated_interval(w: Working, name: str, log_interval: str, ratio: str) -> None:
    """A ratio's interval from that of its log."""
    step = w.steps[ratio]
    title = f"the 95% confidence interval for {step.title}"
    w.step(name, f"exp({log_interval})", RATIO, interval_symbol(step.symbol), title)
    w.why("Exponentiate both limits to return to the scale of the ratio.")
    w.mistake("log_scale", log_interval, "Those are the limits for the log of the ratio. Exponentiate them.")
    w.mistake(
        "symmetric",
        f"pm({ratio}, (upper({log_interval}) - lower({log_interval})) / 2)",
        "The standard error is that of the log, so it cannot be added to the ratio itself. Work on the log scale.",
    )


def ratio_interval(w: Working, ratio: str, *, variance: str) -> None:
    """Add `log_RATIO`, `log_RATIO_ci` and `RATIO_ci`, given the step that holds the variance of the log."""
    step, log = w.steps[ratio], f"log_{ratio}"
    w.step(log, f"log({ratio})", LOG, rf"\log {step.symbol}", f"the log of {step.title}")
    w.why("A ratio has a skewed distribution, so its interval is built on the log scale.")
    w.mistake("base_ten", f"log10({ratio})", "That uses the log to base 10. Use the natural log (the ln key).")
    wald_interval(w, f"{log}_ci", log, variance=variance)
    exponentiated_interval(w, f"{ratio}_ci", f"{log}_ci", ratio)
    w.mistake(
        "powers_of_ten",
        f"{ratio} * 10^pm(0, 1.96 * sqrt({variance}))",
        "That takes logs and antilogs to base 10. The standard error is that of the natural log (the ln key).",
    )


def allow_test_based(w: Working, ratio: str, estimate: str, chi_square: str) -> None:
    """After `ratio_interval`, accept Miettinen's limits, given formulas in the counts for the ratio and its test."""
    rule = in_full(f"pm(log_{ratio}, 1.96 * log({estimate}) / sqrt({chi_square}))")
    w.convention("test_based", rule, TEST_BASED, step=f"log_{ratio}_ci")


def interval_conclusion(w: Working, name: str, interval: str, null: float, *, higher: str, lower: str) -> None:
    """Decide between `higher`, `lower` and `unclear`. The two texts finish "there is evidence that ..."."""
    outcomes = {
        "higher": Outcome(f"the whole interval lies above {null:g}", f"there is evidence that {higher}"),
        "lower": Outcome(f"the whole interval lies below {null:g}", f"there is evidence that {lower}"),
        "unclear": Outcome(f"the interval includes {null:g}", "the result is not significant at the 5% level"),
    }
    w.decide(name, call(lambda limits: side_of(limits, null), interval), "what the interval shows", outcomes)
    w.why(f"See whether the interval includes {null:g}{', the value that means no difference' * (null in (0, 1))}.")


def interval_symbol(symbol: str) -> str:
    return rf"\mathrm{{CI}}[{symbol}]" if re.search(r"[()]", symbol) else rf"\mathrm{{CI}}({symbol})"


def clear_of(interval: Interval, null: float, share: float = 0.05) -> bool:
    """For a generator: whether both limits are more than this share of the interval's width from the null value."""
    return all(abs(limit - null) > share * (interval.upper - interval.lower) for limit in interval)


def side_of(interval: Interval, null: float) -> str | None:
    if interval.lower != interval.lower:
        return None
    return "higher" if interval.lower > null else "lower" if interval.upper < null else "unclear"
