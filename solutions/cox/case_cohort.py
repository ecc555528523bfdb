"""A case-cohort study, analysed by Prentice's pseudo-likelihood."""

import math

from solutions.blocks import Block, Equation, Table, Text
from solutions.cox.covariates import named, where_raised
from solutions.cox.prentice_sets import count_risk_sets, count_sample, list_cases
from solutions.cox.regression import COVARIATES, PartialLikelihood
from solutions.errors import DataError
from solutions.shared.coefficients import as_printed
from solutions.shared.software import UNROUNDED, once
from solutions.survival.sample import EVENT, TIME, Sample
from solutions.working import (
    COUNT,
    LOG,
    NUMBER,
    POSITIVE,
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
from solutions.working.display import counted, fixed, number_markup

FIELDS = (
    TIME,
    EVENT,
    Field(
        "subcohort",
        "indicator",
        "1 for a member of the subcohort and 0 for anyone else",
        "column",
        synonyms=("in subcohort", "in.subcohort", "subcoh", "sub-cohort", "子队列"),
    ),
    COVARIATES,
    Field("trial_beta", "number", "a coefficient at which to find the likelihood of one exposure", optional=True),
    Field("resamples", "count", "bootstrap resamples: by default 1,000, or 200 above 5,000 subjects", optional=True),
    Field("seed", "count", "the seed of the bootstrap", default=1),
)
MOST_RESAMPLED = 10**9
MOST_FACTORS_SHOWN = 6


def solve(w: Working) -> None:
    if not any(w["subcohort"]):
        raise DataError("subcohort", "has no members, so there is nobody to compare the cases with")
    model = PartialLikelihood(Sample.of(w), w["covariates"], w["subcohort"])
    best = model.fit()
    count_sample(w)
    w.summary = (
        f"{counted(len(w['time']), 'subject')}, {counted(w['cases'], 'case')}, {w['members']:,} in the subcohort"
    )
    rows = list_cases(w)
    count_risk_sets(w, "at_risk", [1] * len(w["time"]), "r_i", "the size of each risk set", rows)
    w.why(
        "A case's risk set holds the subcohort members who are still followed, and the case itself if not one of them."
    )

    exposure, *others = w["covariates"].values()
    if by_hand := not others and set(exposure) == {0, 1}:
        _one_exposure(w, exposure, rows)
    elif w["trial_beta"] is not None:
        raise DataError("trial_beta", "applies only where there is one covariate, coded 1 and 0. Leave it out")
    w.step("log_likelihood_null", "-sum(log(at_risk))", NUMBER, r"\ell(0)", "the log pseudo-likelihood at 0")
    w.why("With every coefficient 0, each member of a risk set is equally likely to be the case.")

    first = next(iter(w["covariates"]))
    w.hidden("beta", lambda: list(best.estimate), LOG)
    w.hidden("naive_se", lambda: best.errors, VARIANCE)
    w.hidden("log_likelihood", lambda: best.log_likelihood, NUMBER)
    w.hidden("hazard_ratio", "exp(beta)", RATIO)
    w.mistake("not_exponentiated", "beta", "That is on the log scale. Exponentiate it.", step="hazard_ratio")
    w.constant("coef", float(as_printed(w["beta"][0])), r"\hat\beta")
    w.step("ratio", "exp(coef)", RATIO, r"\mathrm{HR}", "the hazard ratio")
    w.why(
        "Newton's method, repeated until it settles, gives the maximum of the pseudo-likelihood. The coefficient"
        f"{f' of {named(first)}' * bool(others)} there is a log hazard ratio, so exponentiate it."
    )
    w.mistake("not_exponentiated", "coef", "That is the log hazard ratio. Exponentiate it.")
    w.mistake("inverted", "1 / ratio", "That compares the unexposed with the exposed. Keep the coefficient's sign.")

    w.convention("unrounded", "exp(beta[0])", UNROUNDED)
    if model.tied:
        _allow_efron(w)
    source, null = ("one_step", 0) if by_hand and w["trial_beta"] is None else ("ratio", 1)
    among = "in the exposed" if by_hand else where_raised(w, first)
    outcomes = {
        side: Outcome(f"the estimate is {where} {null}", f"the hazard seems to be {side} {among}")
        for side, where in (("higher", "above"), ("lower", "below"))
    }
    side = call(lambda x: "higher" if x > null + 1e-9 else "lower" if x < null - 1e-9 else None, source)
    w.decide("direction", side, "the direction of the association", outcomes)
    w.why(f"Compare the estimate with {null}, which stands for equal hazards.")


def _allow_efron(w: Working) -> None:
    def fit() -> list[float]:
        model = PartialLikelihood(Sample.of(w), w["covariates"], w["subcohort"], together=True)
        return list(model.fit(efron=True, start=w["beta"]).estimate)

    beta = once(fit, [math.nan] * len(w["beta"]))
    note = "That puts tied cases in one risk set and uses Efron's method for them, as R's cch does."
    w.convention("efron", beta, note, step="beta")
    w.convention("efron", lambda: math.exp(beta.calculate({})[0]), note, step="ratio")


def _one_exposure(w: Working, exposure: list[int], rows: Rows) -> None:
    """With one covariate of 1 and 0, a risk set is described by two counts, and the likelihood is a hand sum."""
    count_risk_sets(w, "exposed_at_risk", exposure, "a_i", "the number exposed in each risk set", rows)
    w.why("Of each risk set, count those who are exposed.")
    exposed = sum(exposure[i] for i in w["case"])
    w.step("exposed_cases", lambda: exposed, COUNT, "s", "the number of exposed cases")
    w.why(
        r"Each case gives a factor: its own $e^{\beta z}$ over the sum for its risk set. Count the cases with $z = 1$."
    )
    w.show(lambda: _product(w))

    if w["trial_beta"] is not None:
        if abs(w["trial_beta"]) > 50:
            raise DataError("trial_beta", "must lie between -50 and 50")
        w.given(trial_beta=r"\beta")
        w.step("relative", "exp(trial_beta)", RATIO, r"\theta", "the relative hazard of an exposed subject")
        w.why(r"An exposed subject counts $\theta = e^{\beta}$ in a risk set, and an unexposed subject counts 1.")
        total = "exposed_at_risk * relative + (at_risk - exposed_at_risk)"
        w.step("denominator", total, POSITIVE, "D_i", "the denominator of each factor")
        w.why("Add these over each risk set.")
        title, symbol = "the log pseudo-likelihood", rf"\ell({fixed(w['trial_beta'])})"
        w.step("log_likelihood_at", "exposed_cases * trial_beta - sum(log(denominator))", NUMBER, symbol, title)
        w.why(r"Take the log of the product: $\beta$ for each exposed case, less the log of each case's denominator.")
        w.mistake("numerators_left_out", "-sum(log(denominator))", "That leaves out the cases' own terms.")
        w.mistake("base_ten", "log_likelihood_at / log(10)", "That uses the log to base 10. Use the natural log.")
        rule = "exposed_cases * trial_beta - sum(log10(denominator))"
        w.mistake("denominators_base_ten", rule, "That takes the denominators' logs to base 10. Use natural logs.")

    w.step("share", "exposed_at_risk / at_risk", PROBABILITY, "p_i", "the share exposed in each set", fractions=True)
    w.why(r"At $\beta = 0$, the chance that the case is exposed is the share of its risk set who are.")
    w.step("score", "exposed_cases - sum(share)", LOG, "U(0)", "the score at 0")
    w.why("The score, the slope of the log pseudo-likelihood, is the number of exposed cases less the number expected.")
    w.mistake("reversed", "-score", "That is expected minus observed. The score is observed minus expected.")
    w.step("information", "sum(share * (1 - share))", VARIANCE, "I(0)", "the information at 0")
    w.why("The information, which is minus the second derivative, adds the variance of exposure in each risk set.")
    w.step("one_step", "score / information", NUMBER, r"\tilde\beta", "the estimate after one Newton step")
    w.why("Newton's method moves from 0 by the score over the information.")
    w.mistake("z_statistic", "score / sqrt(information)", "That divides by the square root of the information.")


def one_step_ratio(w: Working) -> None:
    w.step("one_step_ratio", "exp(one_step)", RATIO, r"\mathrm{HR}", "the hazard ratio after one Newton step")
    w.why("The coefficient is a log hazard ratio, so exponentiate it.")
    w.mistake("inverted", "1 / one_step_ratio", "That compares the unexposed with the exposed. Keep the sign.")


def _product(w: Working) -> list[Block]:
    if len(w["at_risk"]) > MOST_FACTORS_SHOWN:
        return []
    factors = []
    for size, exposed in zip(w["at_risk"], w["exposed_at_risk"], strict=True):
        terms = [rf"{exposed if exposed > 1 else ''}e^{{\beta}}"] * bool(exposed) + [str(size - exposed)] * (
            size > exposed
        )
        factors.append(f"({' + '.join(terms)})")
    power = w["exposed_cases"]
    return [Equation(r"L(\beta)", [rf"\frac{{e^{{{power if power > 1 else ''}\beta}}}}{{{''.join(factors)}}}"])]


def bootstrap(w: Working) -> None:
    """Add `bootstrap_se` and `hazard_ratio_ci`, and show them beside the estimates."""
    resamples = (1000 if w["sampled"] <= 5000 else 200) if w["resamples"] is None else w["resamples"]
    if resamples * w["sampled"] > MOST_RESAMPLED or resamples > 100_000:
        raise DataError("resamples", f"can be at most {min(MOST_RESAMPLED // w['sampled'], 100_000):,} for these data")
    errors, fitted = [float("nan")] * len(w["beta"]), 0
    if resamples:
        from solutions.cox import arrays
        from solutions.cox import bootstrap as resampling

        sample = arrays.ArrayLikelihood(w["time"], w["event"], list(w["covariates"].values()), w["subcohort"])
        estimates = resampling.bootstrap(sample, w["beta"], resamples, resampling.generator(w["seed"]), w.progress)
        errors, fitted = resampling.standard_errors(estimates).tolist(), len(estimates)
    w.hidden("bootstrap_se", lambda: errors)
    w.hidden("hazard_ratio_ci", "exp(pm(beta, 1.96 * bootstrap_se))")
    w.constant("resamples_fitted", fitted)
    w.show(lambda: _report(w, resamples))


def _report(w: Working, resamples: int) -> list[Block]:
    def cell(number: float, places: int = 0) -> str:
        return "–" if number != number else number_markup(fixed(number, places) if places else as_printed(number))

    columns = (
        w[name] for name in ("covariates", "beta", "naive_se", "bootstrap_se", "hazard_ratio", "hazard_ratio_ci")
    )
    rows = [
        [
            name,
            cell(b),
            cell(naive),
            cell(se),
            cell(ratio, 2),
            f"({cell(ci[0], 2)}, {cell(ci[1], 2)})" if se == se else "–",
        ]
        for name, b, naive, se, ratio, ci in zip(*columns, strict=True)
    ]
    said = [
        f"At its maximum the log pseudo-likelihood is {cell(w['log_likelihood'], 2)}. The naive standard errors come "
        "from the information alone. They tend to be too small, as they ignore the chance in who is in the subcohort."
    ]
    if resamples:
        said.append(
            f"The bootstrap allows for that: it refits the model to {counted(resamples, 'resample')} of the sampled "
            f"subjects (seed {w['seed']}) and takes the estimates' standard deviation. The intervals use it."
        )
    if failed := resamples - w["resamples_fitted"]:
        doubt = ", so the sample is too small for the bootstrap to be trusted" * (failed > resamples / 20)
        said.append(f"It leaves out {counted(failed, 'resample')} with no finite maximum{doubt}.")
    header = ["Covariate", r"$\hat\beta$", "Naive SE", "Bootstrap SE", "HR", "95% CI"]
    return [Table(header, rows), Text(" ".join(said))]


METHOD = Method(FIELDS, solve, extension=bootstrap)
