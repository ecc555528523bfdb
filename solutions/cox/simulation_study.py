"""The performance of an estimator over simulated data sets: from a table of replicates, or by running a study."""

from functools import partial

from solutions.cox.design_comparison import SETTINGS, compare_designs
from solutions.distributions import normal_cdf
from solutions.errors import DataError
from solutions.formula.values import Interval
from solutions.working import (
    COUNT,
    LOG,
    NUMBER,
    PROBABILITY,
    RATIO,
    VARIANCE,
    Field,
    Method,
    Outcome,
    Rows,
    Working,
    call,
)
from solutions.working.display import counted

TABLE = (
    Field("estimate", "number", "each replicate's estimate; leave out to run a study", "column", optional=True),
    Field("se", "positive", "its standard error", "column", optional=True, synonyms=("standard error", "std err")),
    Field("true_value", "number", "the value that the data were simulated from", optional=True, synonyms=("truth",)),
)
AGREEING = 0.9, 1.1
"""The ratios of the mean standard error to the standard deviation between which the two are taken to agree."""


def solve(w: Working, agreeing: tuple[float, float] = AGREEING) -> None:
    missing = [field for field in TABLE if w[field.name] is None]
    if len(missing) == len(TABLE):
        return
    if missing:
        raise DataError(missing[0].name, "is missing. A table of replicates needs estimate, se and true_value")
    if len(w["estimate"]) < 2:
        raise DataError("estimate", "needs at least two replicates")
    w.summary = counted(len(w["estimate"]), "replicate")
    w.given(Rows("Replicate", range(1, len(w["estimate"]) + 1), "replicate {}"), estimate=r"\hat\beta_i", se="s_i")
    w.given(true_value=r"\beta")
    w.constant("runs", len(w["estimate"]), "R")
    _bias_and_spread(w)
    _judge_errors(w, *agreeing)
    _coverage(w)


def _bias_and_spread(w: Working) -> None:
    w.step("mean_estimate", "mean(estimate)", LOG, r"\bar\beta", "the mean of the estimates")
    w.why("The mean over the replicates stands in for the expected value of the estimator.")
    w.step("bias", "mean_estimate - true_value", LOG, r"\mathrm{Bias}", "the bias")
    w.why("Bias is how far the estimates lie from the true value on average, with its sign.")
    w.mistake(
        "reversed", "-bias", "That is the true value less the mean. Bias is positive when estimates are too high."
    )
    w.mistake("mean_only", "mean_estimate", "That is the mean of the estimates. Subtract the true value.")
    w.mistake("absolute", "mean(abs(estimate - true_value))", "That drops the signs. Errors either way should cancel.")

    w.step("square", "(estimate - mean_estimate)^2", VARIANCE, "q_i", "the squared deviations from the mean")
    w.why("Square each estimate's distance from the mean of the estimates.")
    w.step("sd", "sqrt(sum(square) / (runs - 1))", VARIANCE, r"\mathrm{SD}", "the standard deviation of the estimates")
    w.why("The spread of the estimates over the replicates shows how much the estimator really varies.")
    w.mistake(
        "sd_for_se",
        "mean(se)",
        "That is the mean of the reported standard errors, which is what the method claims. The SD is what happened.",
    )
    w.mistake(
        "se_of_mean",
        "sd / sqrt(runs)",
        "That is the standard error of the mean of the estimates. The spread of one estimate does not shrink with $R$.",
    )
    w.mistake("variance", "sd^2", "That is the variance. Take its square root.")
    w.convention("divisor", "sqrt(sum(square) / runs)", "That divides by $R$, which matters little in a real study.")

    w.step("mean_se", "mean(se)", VARIANCE, r"\mathrm{SE}", "the mean standard error")
    w.why("Each replicate reports a standard error. Their mean is the variability that the method claims.")
    w.mistake("se_for_sd", "sd", "That is the spread of the estimates. Average the standard errors that were reported.")
    w.mistake("sd_over_root", "sd / sqrt(runs)", "That is worked from the estimates. Average the reported errors.")
    note = "That is the root of the mean variance, which many simulation studies report."
    w.convention("root_mean_square", "sqrt(mean(se^2))", note)

    w.step("mse", "mean((estimate - true_value)^2)", VARIANCE, r"\mathrm{MSE}", "the mean squared error")
    w.why("Average the squared distances from the true value, which takes in both bias and spread.")
    w.mistake("root", "sqrt(mse)", "That is the root mean squared error. Leave it squared.")
    w.mistake("bias_squared", "bias^2", "That squares the mean error. Square each error, and then average.")
    note = "That is bias squared plus SD squared, a little larger as the SD divides by one fewer than the replicates."
    w.convention("from_sd", "bias^2 + sd^2", note)


def _judge_errors(w: Working, low: float, high: float) -> None:
    w.step("se_ratio", "mean_se / sd", RATIO, "k", "the ratio of claimed to real variability")
    w.why("Standard errors that do their job are, on average, close to the standard deviation of the estimates.")
    outcomes = {
        "small": Outcome(f"the ratio is below {low}", "the standard errors seem too small"),
        "right": Outcome(f"the ratio is near 1 (from {low} to {high})", "the standard errors seem about right"),
        "large": Outcome(f"the ratio is above {high}", "the standard errors seem too large"),
    }
    rule = call(partial(_judged, low, high), "se_ratio")
    w.decide("conclusion", rule, "what the study says of the standard errors", outcomes)
    w.why(
        r"Judge the ratio by the coverage that it implies. If the estimates are normal and unbiased, 95% intervals "
        rf"cover with probability $2\Phi(1.96k) - 1$. That is {_covered(low):.0%} at $k = {low}$ and "
        f"{_covered(high):.0%} at $k = {high}$, but only {_covered(0.8):.0%} at $k = 0.8$."
    )
    if (coverage := _covered(w["se_ratio"])) == coverage:
        w.show(f"This ratio implies a coverage of {'over 99.9%' if coverage > 0.999 else f'{coverage:.1%}'}.")


def _covered(ratio: float) -> float:
    return 2 * normal_cdf(1.96 * ratio) - 1


def _coverage(w: Working) -> None:
    w.step("limits", "pm(estimate, 1.96 * se)", LOG, r"\mathrm{CI}_i", "each replicate's 95% confidence interval")
    w.why("Each replicate builds its interval from its own standard error, as a real study would have to.")
    w.step("covering", _holding, COUNT, "m", "the number of intervals that hold the true value")
    w.why("Count the intervals that hold the true value.")
    w.mistake(
        "sd_in_intervals",
        lambda estimate, true_value, sd: sum(abs(b - true_value) <= 1.96 * sd for b in estimate),
        "That builds every interval from the SD of the estimates, which no one study knows. Use each one's own SE.",
    )
    w.mistake(
        "no_quantile",
        lambda estimate, true_value, se: sum(abs(b - true_value) <= s for b, s in zip(estimate, se, strict=True)),
        "That goes one standard error either side. A 95% interval goes 1.96.",
    )
    w.step("coverage", "covering / runs", PROBABILITY, r"\mathrm{CP}", "the coverage", fractions=True)
    w.why("Coverage is the share of the intervals that hold the true value. It should be near 0.95.")
    w.mistake("misses", "1 - coverage", "That is the share of intervals that miss the true value.")


def _holding(limits: list[Interval], true_value: float) -> int:
    return sum(lower <= true_value <= upper for lower, upper in limits)


def _judged(low: float, high: float, ratio: float) -> str | None:
    ratio = round(ratio, 9)
    return None if ratio != ratio else "small" if ratio < low else "large" if ratio > high else "right"


def long_run(w: Working) -> None:
    """Add the coverage that the ratio of the mean standard error to the SD implies, and the Monte Carlo figures."""
    w.hidden("bias_error", "sd / sqrt(runs)", VARIANCE)
    w.hidden("bias_quantile", "qt(0.975, runs - 1)")
    w.hidden("runs_needed", lambda: round(0.95 * 0.05 / 0.01**2), COUNT)
    w.step("reach", "1.96 * se_ratio", NUMBER, "z", "the interval's half-width in standard deviations")
    w.why("An interval reaches 1.96 standard errors either side, and each standard error is $k$ standard deviations.")
    w.mistake("ratio_inverted", "1.96 / se_ratio", "That divides the SD by the SE. A larger SE gives a longer reach.")
    w.step("implied_coverage", "2 * pnorm(reach) - 1", PROBABILITY, r"\mathrm{CP}_\infty", "the long-run coverage")
    w.why("An interval covers when its estimate falls within that many standard deviations of the true value.")
    w.convention("interpolated", _interpolated, r"That interpolates in a table of $\Phi$, as one may.")
    w.mistake("one_tail", "pnorm(reach)", "That allows for misses on one side only. An interval can miss on either.")
    w.mistake("misses", "1 - implied_coverage", "That is the share of intervals that miss the true value.")


def _interpolated(reach: float) -> float:
    tenths, share = divmod(10 * round(reach, 2), 1)
    below, above = (round(normal_cdf(z / 10), 4) for z in (tenths, tenths + 1))
    return 2 * (below + share * (above - below)) - 1


def run_study(w: Working) -> None:
    if w["estimate"] is None:
        compare_designs(w)


METHOD = Method((*TABLE, *SETTINGS), solve, extension=run_study, needs_data=False)
