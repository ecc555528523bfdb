"""Other right ways to pool trials, and to estimate the variance between them."""

from collections.abc import Sequence
from functools import partial

from solutions.meta_analysis.trials import form_of, measure_of
from solutions.shared.odds_ratio import HYPERGEOMETRIC, robins_variance
from solutions.shared.roots import root
from solutions.shared.software import in_full, once
from solutions.working import Working
from solutions.working.rules import Rule

SIZE = "(a + b + c + d)"
MANTEL_HAENSZEL = "That pools the counts by Mantel and Haenszel's method, which is also sound."
TERMS = {
    "OR": (f"(a*d / {SIZE})", f"(b*c / {SIZE})"),
    "RR": (f"(a*(c + d) / {SIZE})", f"(c*(a + b) / {SIZE})"),
}
"""Each trial's terms in the top and the bottom of the Mantel-Haenszel ratio. The second is its weight."""
ESTIMATORS = {
    "reml": "restricted maximum likelihood, as metafor and Stata do",
    "paule_mandel": "Paule and Mandel's method",
}


def allow_pooled_counts(w: Working) -> None:
    """After the fixed-effect estimate, accept Mantel and Haenszel's and Peto's if the trials are given as counts."""
    if form_of(w) != "counts":
        return
    is_odds = measure_of(w).initials == "OR"
    top, bottom = TERMS[measure_of(w).initials]
    greenland = f"sum(((a+b)*(c+d)*(a+c) - a*c*{SIZE}) / {SIZE}^2) / (sum({top}) * sum({bottom}))"
    variance = in_full(robins_variance(top, bottom, SIZE) if is_odds else greenland)
    w.convention("mantel_haenszel", f"log(sum({top}) / sum({bottom}))", MANTEL_HAENSZEL, step="pooled_fixed")
    w.convention("mantel_haenszel", variance, MANTEL_HAENSZEL, step="var_fixed")
    if is_odds:
        note = "That uses Peto's odds ratio, from each trial's observed and expected counts."
        w.convention("peto", in_full(f"(a - (a+b)*(a+c) / {SIZE}) / ({HYPERGEOMETRIC})"), note, step="effect")
        w.convention("peto", in_full(f"1 / ({HYPERGEOMETRIC})"), note, step="variance")


def allow_other_weights(w: Working) -> None:
    """After `cochran_q`, where the weights are an answer. The variance and Q need the inverse variances still."""
    shares = "That gives each weight as a share of the total, as a forest plot does."
    ways = {
        "percentage_weights": (in_full("100 / variance / sum(1 / variance)"), shares),
        "relative_weights": (in_full("1 / variance / sum(1 / variance)"), shares),
    }
    for name in ways:
        w.convention(name, in_full("1 / sum(1 / variance)"), shares, step="var_fixed")
    if form_of(w) == "counts":
        ways["mantel_haenszel"] = in_full(TERMS[measure_of(w).initials][1]), MANTEL_HAENSZEL
    for name, (rule, note) in ways.items():
        w.convention(name, rule, note, step="weight")
        w.convention(name, "(effect - pooled_fixed)^2 / variance", note, step="q_term")


def allow_other_random_effects(w: Working) -> None:
    """After the random-effects interval."""
    for name, method in ESTIMATORS.items():
        estimate = once(partial(between_trials, w["effect"], w["variance"], name))
        note = rf"That estimates $\tau^2$ by {method}."
        w.convention(name, estimate, note, step="tau_squared")
        w.convention(name, once(partial(_i_squared, w, estimate)), note, step="i_squared")
    spread = "sum(weight_random * (effect - pooled_random)^2) / ((trials - 1) * sum(weight_random))"
    w.convention(
        "hartung_knapp",
        in_full(f"pm(pooled_random, qt(0.975, trials - 1) * sqrt({spread}))"),
        "That is Hartung and Knapp's interval, which allows for the error in the variance between trials.",
        step="pooled_random_ci",
    )


def between_trials(effects: Sequence[float], variances: Sequence[float], estimator: str) -> float:
    """The τ² at which the trials' weighted squared residuals are what they are expected to be, or else 0."""

    def shortfall(tau_squared: float) -> float:
        weights = [1 / (variance + tau_squared) for variance in variances]
        total = sum(weights)
        mean = sum(w * y for w, y in zip(weights, effects, strict=True)) / total
        squares = [w * (y - mean) ** 2 for w, y in zip(weights, effects, strict=True)]
        if estimator == "paule_mandel":
            return len(effects) - 1 - sum(squares)
        leverage = sum(w * w for w in weights) / total
        return 1 - (leverage + sum(w * square for w, square in zip(weights, squares, strict=True))) / total

    return root(shortfall, 0, min(variances)) if shortfall(0) < 0 else 0.0


def _i_squared(w: Working, estimate: Rule) -> float:
    """τ² as a share of itself and the typical variance within a trial."""
    tau_squared = estimate.calculate({})
    return float(tau_squared / (tau_squared + w["df"] / (w["s1"] - w["s2"] / w["s1"])))
