"""The fixed-effect model: every trial estimates the same true effect."""

from solutions.meta_analysis.other_pooling import allow_other_weights
from solutions.meta_analysis.plots import forest
from solutions.meta_analysis.pooling import cochran_q, conclude_from, pool_fixed, reported
from solutions.meta_analysis.trials import FIELDS, trial_effects
from solutions.shared.significance import allow_other_order, z_test
from solutions.working import NUMBER, Method, Working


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


METHOD = Method(FIELDS, solve)
