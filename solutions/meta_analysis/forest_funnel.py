"""Reading a review's results: its forest plot or table, and its funnel plot."""

import math

from solutions.blocks import Items
from solutions.distributions import t_tail
from solutions.errors import DataError
from solutions.formula.values import Interval, is_defined
from solutions.meta_analysis.plots import forest, funnel, trial_rows
from solutions.meta_analysis.pooling import cochran_q, conclude_from, pool_fixed, reported
from solutions.meta_analysis.trials import FIELDS, FORMS, form_of, measure_of, trial_effects
from solutions.shared.software import UNROUNDED
from solutions.working import COUNT, PROBABILITY, VARIANCE, Method, Outcome, Working
from solutions.working.display import counted, fixed, listed
from solutions.working.quantities import magnitude, round_half_up

FEWEST_FOR_A_FUNNEL = 10
ASYMMETRIC = 0.1
"""Egger's test has little power, so it is usually judged at this level."""
SHAPES = {
    "left": Outcome(
        "the smaller trials tend to lie to the left of the larger ones",
        "the plot is asymmetric, with a gap on the right",
    ),
    "right": Outcome(
        "the smaller trials tend to lie to the right of the larger ones",
        "the plot is asymmetric, with a gap on the left",
    ),
    "symmetric": Outcome(
        "the smaller trials show no clear lean to either side of the larger ones", "there is little sign of asymmetry"
    ),
    "too_few": Outcome("there are fewer than ten trials", "a lopsided plot cannot be told from chance"),
}
RESERVATIONS = (
    "Were the trials well run, with concealed allocation, blinding and full follow-up? Pooling does not remove bias.",
    "Were their patients, treatments and outcomes alike enough for one average to mean something?",
    "How were they found? Trials with disappointing results are less likely to have been published.",
    "An asymmetric funnel may come from publication bias, but also from poorer methods or different patients in the "
    "small trials, or from chance. A symmetric one does not rule bias out.",
)


def solve(w: Working) -> None:
    trial_effects(w)
    pool_fixed(w)
    w.show(lambda: [forest(w, ["fixed"]), funnel(w)])
    _single_trials(w)
    _pooled_row(w)
    _funnel(w)
    cochran_q(w)
    w.hidden("q_p_value", "chisq_tail(q, trials - 1)", PROBABILITY)
    if w["q_p_value"] < 0.05:
        w.show("These trials differ by more than chance would explain, so random effects would suit them better.")
    w.show("Before relying on the result, consider these points.", Items(RESERVATIONS))


def _single_trials(w: Working) -> None:
    null, rows = measure_of(w).null, trial_rows(w)
    clear = [row.label for row in rows if not row.lower <= null <= row.upper]
    side = max(sum(row.value < null for row in rows), sum(row.value > null for row in rows))
    w.step("significant", lambda: len(clear), COUNT, "k", "the number of trials that are significant on their own")
    w.why(f"A trial is significant at the 5% level if its 95% interval does not include {null}.")
    w.mistake("estimates_counted", lambda: side, f"That counts estimates on one side of {null}. Look at the intervals.")
    w.mistake("others_counted", "trials - significant", f"That counts the intervals that do include {null}.")
    if 0 < len(clear) <= 20:
        w.show(f"That is true of trial{'s' * (len(clear) > 1)} {listed(clear)}.")


def _pooled_row(w: Working) -> None:
    """A reader has only the pooled row as it is printed, to two places or as many more as it needs."""
    measure, name = measure_of(w), reported(w, "fixed")
    if not is_defined(limits := w[f"{name}_ci"]) or not limits.upper > limits.lower >= (
        1e-300 if measure.null else -math.inf
    ):
        raise DataError(FORMS[form_of(w)][-1], "gives a pooled interval that is too wide or too narrow to print")
    width = limits.upper - limits.lower
    places = max(2, 1 - magnitude(min(width, limits.lower) if measure.is_ratio else width))
    w.constant("printed_places", places)
    w.constant("printed_estimate", round_half_up(w[name], places), rf"\mathrm{{{measure.initials}}}")
    w.constant("printed_lower", round_half_up(limits.lower, places), "L")
    w.constant("printed_upper", round_half_up(limits.upper, places), "U")
    w.constant("pooled_limits", Interval(*limits))

    span = "log(printed_upper) - log(printed_lower)" if measure.is_ratio else "printed_upper - printed_lower"
    title = f"the standard error of the pooled {measure.effect}"
    w.step("pooled_se", f"({span}) / (2 * 1.96)", VARIANCE, r"\mathrm{SE}", title)
    w.why(
        f"{'On the log scale, the' if measure.is_ratio else 'The'} pooled interval reaches 1.96 standard errors either "
        "side of the estimate, so a reader can recover the standard error from its printed limits."
    )
    w.mistake(
        "width_not_halved", "2 * pooled_se", "The interval reaches 1.96 standard errors on each side, not in all."
    )
    w.mistake("no_quantile", "1.96 * pooled_se", "That is half of the interval's width. Divide it by the quantile.")
    w.mistake("wrong_quantile", f"({span}) / (2 * 1.645)", "1.645 belongs to a 90% interval, and this one is 95%.")
    ends = ("printed_upper - printed_estimate", "printed_estimate - printed_lower")
    if measure.is_ratio:
        ends = ("log(printed_upper) - log(printed_estimate)", "log(printed_estimate) - log(printed_lower)")
        unlogged = "(printed_upper - printed_lower) / (2 * 1.96)"
        w.mistake(
            "limits_not_logged", unlogged, "Take the logs of the limits first: the interval was built on that scale."
        )
    for side, distance in zip(("upper", "lower"), ends, strict=True):
        note = f"That works from the estimate and the {side} limit, which is as good but for their rounding."
        w.convention(f"from_{side}_limit", f"({distance}) / 1.96", note)
    w.convention("unrounded", "sqrt(var_fixed)", UNROUNDED)
    conclude_from(w, "pooled_limits")


def _funnel(w: Working) -> None:
    intercept, p_value = egger(w["effect"], w["variance"])
    w.constant("egger_intercept", intercept)
    w.constant("egger_p_value", p_value)
    w.decide("funnel", _shape, "what the funnel plot shows", SHAPES)
    w.why(
        "Large trials lie near the top of a funnel plot, and small ones scatter more widely below them. If a trial's "
        "size has nothing to do with its result, they scatter evenly to both sides."
    )
    if w["trials"] >= FEWEST_FOR_A_FUNNEL:
        left, right = small_trials(w)
        shown = "p < 0.001" if p_value < 0.001 else f"p = {fixed(p_value, 3)}"
        w.show(
            f"Of the {counted(left + right, 'trial')} with the largest standard errors, the number to the left of the "
            f"pooled estimate is {left}. Egger's test of asymmetry, which needs software, gives ${shown}$."
        )


def small_trials(w: Working) -> tuple[int, int]:
    """How many of the less precise half lie to the left of the pooled estimate, and how many do not."""
    smaller = sorted(zip(w["variance"], w["effect"], strict=True))[-(w["trials"] // 2) :]
    left = sum(effect < w["pooled_fixed"] for _, effect in smaller)
    return left, len(smaller) - left


def egger(effects: list[float], variances: list[float]) -> tuple[float, float]:
    """The intercept of the regression of y/s on 1/s, and its two-sided p-value."""
    n, x = len(effects), [1 / math.sqrt(v) for v in variances]
    z = [effect * precision for effect, precision in zip(effects, x, strict=True)]
    x_mean, z_mean = math.fsum(x) / n, math.fsum(z) / n
    points = [(a - x_mean, b - z_mean) for a, b in zip(x, z, strict=True)]
    spread = math.fsum(a * a for a, _ in points)
    if n < 3 or spread <= 1e-18 * n * x_mean**2:  # with trials all of one size, size can explain nothing
        return 0.0, 1.0
    slope = math.fsum(a * b for a, b in points) / spread
    intercept = z_mean - slope * x_mean
    residual = max(math.fsum((b - slope * a) ** 2 for a, b in points) / (n - 2), 1e-18 * (1 + z_mean**2))
    return intercept, 2 * t_tail(abs(intercept) / math.sqrt(residual * (1 / n + x_mean**2 / spread)), n - 2)


def _shape(trials: int, egger_intercept: float, egger_p_value: float) -> str:
    if trials < FEWEST_FOR_A_FUNNEL:
        return "too_few"
    return "symmetric" if egger_p_value >= ASYMMETRIC else "left" if egger_intercept < 0 else "right"


METHOD = Method(FIELDS, solve)
