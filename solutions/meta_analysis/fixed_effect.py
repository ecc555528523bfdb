"""The fixed-effect model: every trial estimates the same true effect."""

from solutions.meta_analysis.other_pooling import allow_other_weights
from solutions.meta_analysis.plots import forest
from solutions.meta_analysis.pooling import cochran_q, conclude_from, pool_fixed, reported
from solutions.meta_analysis.trials import FIELDS, measure_of, trial_effects
from solutions.shared.intervals import exponentiated_interval, wald_interval
from solutions.shared.significance import allow_other_order, z_test
from solutions.working import LOG, NUMBER, PROBABILITY, RATIO, Method, Working


def solve(w: Working) -> None:
    trial_effects(w)
    pool_fixed(w)
    w.show(lambda: forest(w, ["fixed"]))
    if w["trials"] == 1:
        w.show("With a single trial there is nothing to pool, so these are that trial's own results.")
    conclude_from(w, f"{reported(w, 'fixed')}_ci")

    w.step("z_fixed", "pooled_fixed / sqrt(var_fixed)", NUMBER, "z", "the test statistic")
    w.why("Divide the pooled estimate by its standard error. With no true effect, this is standard normal.")
    w.mistake("variance_as_se", "pooled_fixed / var_fixed", "That divides by the variance. Divide by its square root.")
    if "ratio_fixed" in w.steps:
        w.mistake(
            "ratio_tested",
            "exp(pooled_fixed) / sqrt(var_fixed)",
            "That tests the ratio itself. The standard error belongs to its log, so test the log against 0.",
        )
    allow_other_order(w)
    z_test(w, "z_fixed", rejected="the treatment has an effect", prefix="z_")
    cochran_q(w)
    allow_other_weights(w)


def trial_intervals(w: Working) -> None:
    """Add `trial_ci`, each trial's interval on the reported scale, and for a ratio `trial_ratio`."""
    measure = measure_of(w)
    w.hidden("q_p_value", "chisq_tail(q, trials - 1)", PROBABILITY)
    if measure.is_ratio:
        symbol, title = rf"\mathrm{{{measure.initials}}}_i", f"each trial's {measure.name}"
        w.step("trial_ratio", "exp(effect)", RATIO, symbol, title)
        w.why("Exponentiate each log to get the ratio itself.")
        w.mistake("log_scale", "effect", "Those are the logs of the ratios. Exponentiate them.")
    name = "effect_ci" if measure.is_ratio else "trial_ci"
    wald_interval(w, name, "effect", variance="variance", title=f"the interval for each {measure.effect}")
    w.amend(quantity=LOG if measure.is_ratio else NUMBER)
    if measure.is_ratio:
        exponentiated_interval(w, "trial_ci", name, "trial_ratio")


METHOD = Method(FIELDS, solve)
