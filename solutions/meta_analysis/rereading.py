"""What a reader can work out from a review's printed figures: its test, and its most precise trials pooled alone."""

from solutions.meta_analysis.plots import trial_rows
from solutions.meta_analysis.trials import measure_of
from solutions.shared.intervals import exponentiated_interval, wald_interval
from solutions.shared.significance import allow_other_order
from solutions.working import LOG, NUMBER, RATIO, VARIANCE, Rows, Working
from solutions.working.quantities import round_half_up

FEW = 3


def reread(w: Working) -> None:
    """Extend the working of `forest_funnel`."""
    measure = measure_of(w)
    estimate = "log(printed_estimate)" if measure.is_ratio else "printed_estimate"
    w.step("z_pooled", f"{estimate} / pooled_se", NUMBER, "z", "the test statistic")
    w.why(f"Divide the pooled {measure.effect} by its standard error. With no true effect, this is standard normal.")
    w.mistake("variance_as_se", f"{estimate} / pooled_se^2", "That divides by the variance, not by the standard error.")
    if measure.is_ratio:
        explanation = "That tests the ratio itself. The standard error belongs to its log, so test the log against 0."
        w.mistake("ratio_tested", "printed_estimate / pooled_se", explanation)
    allow_other_order(w)
    values = [row.value for row in trial_rows(w)]
    w.constant("below", sum(value < measure.null for value in values))
    w.constant("above", sum(value > measure.null for value in values))
    if w["trials"] > FEW:
        _most_precise(w)
        _pool_them(w)


def _most_precise(w: Working) -> None:
    trials, is_ratio = trial_rows(w), measure_of(w).is_ratio
    chosen = [trials[i] for i in sorted(sorted(range(len(trials)), key=lambda i: -trials[i].weight)[:FEW])]
    w.constant("few", [trial.label for trial in chosen])
    rows = Rows("Trial", w["few"], "trial {}")
    for name, symbol in (("value", "x_i"), ("lower", "L_i"), ("upper", "U_i")):
        printed = [round_half_up(getattr(trial, name), w["printed_places"]) for trial in chosen]
        w.constant(f"few_{name}", printed, symbol, rows)
    width = "log(few_upper) - log(few_lower)" if is_ratio else "few_upper - few_lower"
    w.step("few_se", f"({width}) / (2 * 1.96)", VARIANCE, "s_i", "each trial's standard error")
    w.why(f"Each interval is $2 \\times 1.96$ standard errors wide{' on the log scale' * is_ratio}.")
    w.mistake("width_not_halved", "2 * few_se", "An interval reaches 1.96 standard errors on each side, not in all.")
    if is_ratio:
        unlogged = "(few_upper - few_lower) / (2 * 1.96)"
        w.mistake("limits_not_logged", unlogged, "Take the logs of the limits first.")
    for side, (top, bottom) in {"upper": ("few_upper", "few_value"), "lower": ("few_value", "few_lower")}.items():
        distance = f"log({top}) - log({bottom})" if is_ratio else f"{top} - {bottom}"
        note = f"That works from each estimate and its {side} limit, which is as good but for their rounding."
        w.convention(f"from_{side}_limit", f"({distance}) / 1.96", note)


def _pool_them(w: Working) -> None:
    """End with `few_pooled` and `few_pooled_ci`, on the reported scale."""
    measure = measure_of(w)
    w.step("few_weight", "1 / few_se^2", VARIANCE, "w_i", "each trial's weight")
    w.why("A trial's weight is the reciprocal of its variance.")
    w.mistake("weights_from_se", "1 / few_se", r"That weights by $1/\mathrm{SE}$. Use one over the variance.")
    effect, mean = "few_value", "few_pooled"
    if measure.is_ratio:
        effect, mean = "few_effect", "few_log"
        w.step(effect, "log(few_value)", LOG, "y_i", f"each trial's {measure.effect}")
        w.why("Ratios are pooled on the log scale, where they are roughly normal.")
    rule, title = f"sum(few_weight * {effect}) / sum(few_weight)", f"these trials' pooled {measure.effect}"
    w.step(mean, rule, LOG if measure.is_ratio else NUMBER, r"\hat\mu", title)
    w.why("The pooled estimate is the weighted mean of the trials' estimates.")
    w.mistake("unweighted_mean", f"mean({effect})", "A plain mean treats large and small trials alike. Weight them.")
    if measure.is_ratio:
        symbol, title = rf"\mathrm{{{measure.initials}}}", f"these trials' pooled {measure.name}"
        w.step("few_pooled", "exp(few_log)", RATIO, symbol, title)
        w.why("Exponentiate to return from the log scale.")
        w.mistake("log_scale", mean, "That is the log of the ratio. Exponentiate it.")
    w.step("few_variance", "1 / sum(few_weight)", VARIANCE, r"\mathrm{Var}(\hat\mu)", "the weighted mean's variance")
    w.why("With these weights, the variance of the weighted mean is the reciprocal of the total weight.")
    wald_interval(w, f"{mean}_ci", mean, variance="few_variance")
    if measure.is_ratio:
        exponentiated_interval(w, "few_pooled_ci", "few_log_ci", "few_pooled")
