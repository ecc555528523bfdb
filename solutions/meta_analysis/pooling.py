"""Inverse-variance pooling, which the fixed-effect and random-effects models share."""

from solutions.meta_analysis.other_pooling import allow_pooled_counts
from solutions.meta_analysis.trials import measure_of
from solutions.shared.intervals import exponentiated_interval, interval_conclusion, wald_interval
from solutions.working import LOG, NUMBER, POSITIVE, RATIO, VARIANCE, Quantity, Working

MODELS = {"fixed": ("fixed-effect", "FE", ""), "random": ("random-effects", "RE", "^*")}
"""Each model's name, its subscript, and the mark on its weights."""
TERM = Quantity(places=3)


def weight_quantity(w: Working) -> Quantity:
    """The size of a difference's weight depends on the outcome's units, so it is asked to significant figures."""
    return POSITIVE if measure_of(w).is_ratio else VARIANCE


def pool_fixed(w: Working) -> None:
    """Add `weight`, and the steps of `pool`."""
    w.step("weight", "1 / variance", weight_quantity(w), "w_i", "each trial's weight")
    w.why("A trial's weight is the reciprocal of its variance, so that precise trials count for more.")
    w.mistake("weights_from_se", "1 / sqrt(variance)", "That weights by $1/\\mathrm{SE}$. Use one over the variance.")
    w.mistake(
        "variance_as_weight", "variance", "That weights by the variance, so the least precise trial counts for most."
    )
    pool(w, "fixed", "weight")
    allow_pooled_counts(w)


def pool(w: Working, model: str, weight: str) -> None:
    """Add `pooled_MODEL`, `var_MODEL` and `pooled_MODEL_ci`, and for a ratio `ratio_MODEL` and `ratio_MODEL_ci`."""
    measure, (name, subscript, mark) = measure_of(w), MODELS[model]
    weighted, pooled, variance = f"weighted_{model}", f"pooled_{model}", f"var_{model}"
    symbol = rf"\hat{{\mu}}_{{\mathrm{{{subscript}}}}}"
    w.step(weighted, f"{weight} * effect", TERM, f"w_i{mark} y_i", "each weight times its trial's estimate")
    w.why("Multiply each trial's estimate by its weight.")

    title = f"the {name} estimate of the {measure.effect}"
    w.step(pooled, f"sum({weighted}) / sum({weight})", LOG if measure.is_ratio else NUMBER, symbol, title)
    w.why("The pooled estimate is the weighted mean of the trials' estimates.")
    if model == "fixed":
        w.mistake("unweighted_mean", "mean(effect)", "A plain mean treats large and small trials alike. Weight them.")
    else:
        explanation = r"That is the fixed-effect estimate. Add $\hat\tau^2$ to each variance, and weight afresh."
        w.mistake("fixed_weights_kept", "pooled_fixed", explanation)
        w.mistake("plain_mean", "mean(effect)", "A plain mean treats the trials alike. Use the new weights.")
    w.mistake("divided_by_trials", f"sum({weighted}) / trials", "Divide by the total weight, not the number of trials.")
    if measure.is_ratio:
        ratios = f"sum({weight} * exp(effect)) / sum({weight})"
        w.mistake("ratios_pooled", f"log({ratios})", "That averages the ratios themselves. Average their logs.")
        w.mistake("ratios_unlogged", ratios, "That averages ratios, with no logs taken at all. Work on the log scale.")
        if model == "random":  # the next is made in both models together, and so also spoils Q and the new weights
            w.mistake("random_ratio_for_log", f"exp({pooled})", "That has the pooled ratio where its log belongs.")
        w.mistake("ratio_for_log", f"exp({pooled})", "That has the pooled ratio where its log is needed.")

    w.step(variance, f"1 / sum({weight})", VARIANCE, rf"\mathrm{{Var}}({symbol})", f"the variance of {title}")
    w.why("With these weights, the variance of the weighted mean is the reciprocal of the total weight.")
    w.mistake("total_weight_as_variance", f"sum({weight})", "The variance is one over the total weight.")
    wald_interval(w, f"{pooled}_ci", pooled, variance=variance)

    if measure.is_ratio:
        ratio, symbol = f"ratio_{model}", rf"\mathrm{{{measure.initials}}}_{{\mathrm{{{subscript}}}}}"
        w.step(ratio, f"exp({pooled})", RATIO, symbol, f"the {name} {measure.name}")
        w.why("Exponentiate to return from the log scale.")
        w.mistake("log_scale", pooled, "That is the log of the ratio. Exponentiate it.")
        exponentiated_interval(w, f"{ratio}_ci", f"{pooled}_ci", ratio)


def reported(w: Working, model: str) -> str:
    """The step that holds a pooled estimate on the scale on which it is reported. Its interval adds `_ci`."""
    return f"{'ratio' if measure_of(w).is_ratio else 'pooled'}_{model}"


def conclude_from(w: Working, interval: str) -> None:
    """Add `conclusion`, from an interval on the reported scale."""
    measure = measure_of(w)
    claim = f"the true {measure.name} is {{}} {measure.null}"
    interval_conclusion(
        w, "conclusion", interval, measure.null, higher=claim.format("above"), lower=claim.format("below")
    )


def cochran_q(w: Working) -> None:
    w.step("q_term", "weight * (effect - pooled_fixed)^2", POSITIVE, "q_i", "each trial's term in $Q$")
    w.why("See how far each trial lies from the fixed-effect estimate, allowing for its precision.")
    w.mistake("q_unweighted", "(effect - pooled_fixed)^2", "Multiply each squared distance by its trial's weight.")
    w.mistake("q_not_squared", "weight * abs(effect - pooled_fixed)", "Square each distance before weighting it.")
    w.step("q", "sum(q_term)", POSITIVE, "Q", "the heterogeneity statistic")
    w.why("If the trials share one true effect, the total is roughly chi-square, with mean one less than their number.")
    rule = "sum(weight * effect^2) - sum(weight * effect)^2 / sum(weight)"
    w.convention("from_sums", rule, "That uses the sums of $w y^2$, $w y$ and $w$, which is equally valid.")
