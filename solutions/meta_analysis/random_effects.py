"""Heterogeneity, and DerSimonian and Laird's random-effects model."""

from solutions.errors import DataError
from solutions.formula.values import Interval, is_defined
from solutions.meta_analysis.other_pooling import allow_other_random_effects
from solutions.meta_analysis.plots import forest
from solutions.meta_analysis.pooling import cochran_q, conclude_from, pool, pool_fixed, reported, weight_quantity
from solutions.meta_analysis.trials import FIELDS, FORMS, form_of, measure_of, trial_effects
from solutions.shared.significance import chi_square_test, degrees_of_freedom
from solutions.working import NUMBER, PROBABILITY, VARIANCE, Method, Outcome, Working, call

COMPARISONS = {
    "identical": Outcome(r"$\hat\tau^2$ is 0", "the two models have the same weights, estimate and interval"),
    "agree": Outcome(
        r"$\hat\tau^2$ is above 0 and the two intervals lie alike with respect to no effect",
        "the random-effects interval is wider, but the conclusion is the same",
    ),
    "differ": Outcome(
        r"$\hat\tau^2$ is above 0 and the two intervals lie differently with respect to no effect",
        "the random-effects interval is wider, and the conclusion depends on the model",
    ),
}


def solve(w: Working) -> None:
    trial_effects(w)
    if w["trials"] < 2:
        cause = "has one trial, and it takes two to see how trials vary; use fixed-effect"
        raise DataError(FORMS[form_of(w)][0], cause)
    pool_fixed(w)
    w.hidden("z_fixed", "pooled_fixed / sqrt(var_fixed)", NUMBER)
    _heterogeneity(w)
    _between_trials(w)

    title = "each trial's random-effects weight"
    w.step("weight_random", "1 / (variance + tau_squared)", weight_quantity(w), "w_i^*", title)
    w.why("Each estimate now varies both within its trial and between trials. Adding the two evens out the weights.")
    w.mistake(
        "fixed_weights_kept", "weight", r"That keeps the fixed-effect weights. Add $\hat\tau^2$ to each variance."
    )
    w.mistake("tau_not_squared", "1 / (variance + sqrt(tau_squared))", r"Add $\hat\tau^2$ itself, not its square root.")
    w.mistake("tau_squared_again", "1 / (variance + tau_squared^2)", r"$\hat\tau^2$ is a variance: do not square it.")
    pool(w, "random", "weight_random")
    w.mistake(
        "fixed_variance_kept",
        "var_fixed",
        "That uses the fixed-effect variance. Take one over the total of the new weights.",
        step="var_random",
    )
    allow_other_random_effects(w)
    w.show(lambda: forest(w, ["fixed", "random"], "weight_random"))

    fixed, random = (f"{reported(w, model)}_ci" for model in ("fixed", "random"))
    null = measure_of(w).null
    rule = call(lambda tau_squared, *intervals: _compared(tau_squared, intervals, null), "tau_squared", fixed, random)
    w.decide("comparison", rule, "how the two models compare", COMPARISONS)
    w.why(f"See whether there is any variance between trials, and then where each interval lies in relation to {null}.")
    conclude_from(w, random)


def _heterogeneity(w: Working) -> None:
    cochran_q(w)
    why = "One mean has been estimated from the $C$ trials, which leaves $C - 1$."
    degrees_of_freedom(w, "trials - 1", why, wrong="trials")
    chi_square_test(w, "q", "df", rejected="the true effect differs between the trials", prefix="q_")

    share = "max(0, (q - df) / q)" if w["q"] else "0"
    w.step("i_squared", share, PROBABILITY.to_places(2), "I^2", "the share of the variation due to heterogeneity")
    w.why("Chance alone would make $Q$ about equal to its degrees of freedom. $I^2$ is the share of $Q$ beyond that.")
    w.mistake("left_negative", "(q - df) / q", "A share cannot be negative. When $Q$ is this small, take 0.")
    w.mistake("chance_share", "df / q", "That is the share of $Q$ that chance explains. $I^2$ is the rest.")


def _between_trials(w: Working) -> None:
    w.step("s1", "sum(weight)", weight_quantity(w), "S_1", "the sum of the weights")
    w.why("The estimate of the variance between trials needs the sum of the weights, and the sum of their squares.")
    w.step("s2", "sum(weight^2)", weight_quantity(w), "S_2", "the sum of the squared weights")
    if not w["s1"] - w["s2"] / w["s1"] > 1e-9 * w["s1"]:
        cause = "gives one trial all of the weight, so the variance between trials cannot be estimated"
        raise DataError(FORMS[form_of(w)][-1], cause, w["weight"].index(max(w["weight"])))

    estimate = "(q - df) / (s1 - s2/s1)"
    w.step("tau_squared", f"max(0, {estimate})", VARIANCE, r"\hat\tau^2", "the variance between trials")
    w.why(
        "DerSimonian and Laird's estimate rescales the excess of $Q$ over its degrees of freedom. A variance cannot be "
        "negative, so it is 0 if there is no excess."
    )
    w.mistake("left_negative", estimate, "A variance cannot be negative. When $Q$ is this small, take 0.")
    w.mistake(
        "wrong_denominator",
        "max(0, (q - df) / (s1 - s1/s2))",
        "The fraction in the denominator is upside down. The denominator is $S_1 - S_2/S_1$.",
    )


def _compared(tau_squared: float, intervals: tuple[Interval, ...], null: int) -> str | None:
    if not all(map(is_defined, intervals)):
        return None
    if tau_squared == 0:
        return "identical"
    return "agree" if len({(ci.lower > null, ci.upper < null) for ci in intervals}) == 1 else "differ"


METHOD = Method(FIELDS, solve)
