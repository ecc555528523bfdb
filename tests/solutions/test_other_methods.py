"""Other right methods, type by type. Figures marked R are from R 4.5.3, with the survival and metafor packages."""

from itertools import product
from math import asin, ceil, exp, log, sqrt

import numpy as np
import pytest
from lifelines import NelsonAalenFitter
from scipy import stats
from statsmodels.stats.contingency_tables import StratifiedTable

import tutor
from problem_bank.catalogue import load
from solutions.errors import DataError
from solutions.formula.values import cells
from solutions.working.display import typed
from solutions.working.replay import Route, alternatives, replay

TRIALS = {"a": [12, 30, 8, 45, 19], "b": [88, 170, 52, 255, 61], "c": [25, 33, 19, 47, 11], "d": [75, 167, 41, 253, 69]}
TIED = {
    "time": [1, 1, 2, 2, 2, 3, 4, 4, 5, 5, 5, 6, 7, 7, 8, 9, 9, 10, 11, 12],
    "event": [1, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1, 1, 0, 1, 1, 1, 1, 0, 1, 0],
}
Z = [1, 1, 1, 0, 0, 1, 1, 0, 1, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0]
AGE = [5, -2, 3, 0, 4, 1, -3, 6, 2, -1, 0, 2, -4, -5, 3, -2, -6, 1, -1, -3]
COX = TIED | {"covariates": {"z": Z, "age": AGE}}


def by(kind, data, names, *steps):
    """The steps' numbers under these conventions."""
    w, found = load(kind).method.work(data), []
    for step in steps:
        known = alternatives(w, step, "conventions")
        rules = {at: rule for name in names.split() for at, rule in known.get(name, {}).items()}
        assert rules, step
        found += cells(replay(w, step, Route(rules=rules)))
    return pytest.approx(found, rel=1e-4)


def test_trials_pooled_from_their_counts():
    """R: rma.mh, rma.peto, and the weights of rma."""
    steps = "pooled_fixed", "var_fixed", "q"
    assert by("fixed-effect", TRIALS, "mantel_haenszel", *steps) == [-0.20192105, 0.01930089, 11.80301559]
    risks = TRIALS | {"measure": "risk-ratio"}
    assert by("random-effects", risks, "mantel_haenszel", *steps) == [-0.1690763, 0.0135613, 11.2942213]
    assert by("fixed-effect", TRIALS, "peto", *steps) == [-0.20273247, 0.01930785, 12.01167023]
    shares = np.array([13.587516, 26.638206, 9.090805, 39.152198, 11.531275])
    assert by("fixed-effect", TRIALS, "percentage_weights", "weight") == list(shares)
    assert by("fixed-effect", TRIALS, "relative_weights", "weight") == list(shares / 100)


@pytest.mark.parametrize(
    ("name", "plain", "hartung_knapp"),
    [
        ("reml", [0.2774387, 0.7172806, -0.8213405, 0.2899103], [-1.0981658, 0.5667356]),
        ("paule_mandel", [0.3311006, 0.7517252, -0.8616685, 0.3229505], [-1.1084126, 0.5696946]),
    ],
)
def test_other_estimates_of_the_variance_between_trials(name, plain, hartung_knapp):
    """R: rma, with each method, and with test = "knha"."""
    assert by("random-effects", TRIALS, name, "tau_squared", "i_squared", "pooled_random_ci") == plain
    assert by("random-effects", TRIALS, f"{name} hartung_knapp", "pooled_random_ci") == hartung_knapp


def test_stratified_odds_ratios():
    """R: mantelhaen.test, exact and not, whose own search stops at about the fourth figure."""
    assert by("mantel-haenszel", TRIALS, "exact", "or_mh", "or_mh_ci") == [0.8161681, 0.6146977, 1.0823485]
    a, b, c, d = (np.array(TRIALS[cell]) for cell in "abcd")
    ratio, n = StratifiedTable(np.array([[a, b], [c, d]])).oddsratio_pooled, a + b + c + d
    powers = 1 + np.array([1.96, -1.96]) / sqrt(2.128691)
    assert by("mantel-haenszel", TRIALS, "test_based", "or_mh_ci") == list(ratio**powers)
    weights = 1 / (1 / a + 1 / b + 1 / c + 1 / d)
    factors = np.exp(np.array([-1.96, 1.96]) / sqrt(sum(weights)))
    woolf = exp(np.average(np.log(a * d / (b * c)), weights=weights))
    assert by("mantel-haenszel", TRIALS, "woolf", "or_mh_ci") == list(woolf * factors)
    assert by("mantel-haenszel", TRIALS, "woolf_variance", "or_mh_ci") == list(ratio * factors)
    variance = sum(stats.hypergeom(n, a + b, a + c).var()) / (sum(a * d / n) * sum(b * c / n))
    assert by("mantel-haenszel", TRIALS, "clayton_hills", "var_log_or_mh") == [variance]


def test_a_cox_model_in_full_and_with_efrons_ties():
    """R: coxph and survfit. The profile limits are where coxph with an offset loses 1.92 of log-likelihood."""
    data = COX | {"last_terms": 1, "person_a": [1, 2], "person_b": [0, 0], "at": 4}
    steps = "coefficient", "error", "wald", "increase_ratio", "pair_ratio", "statistic"
    for name, z, age, se, statistic, survival, profile in (
        ("efron", 2.0407247, 0.2966779, 0.7078243, 8.7004128, 0.1944137, [0.7267347, 3.5613879]),
        ("unrounded", 1.9677744, 0.2908741, 0.7026922, 8.4048962, 0.2220224, [0.6609571, 3.4739513]),
    ):
        assert by("cox-fit", data, name, *steps) == [z, se, z / se, exp(5 * age), exp(z + 2 * age), statistic]
        assert by("cox-fit", data, f"{name}_curve", "predicted") == [survival]
        assert by("cox-fit", data, "efron_" * (name == "efron") + "profile", "coefficient_ci") == profile
    assert by("cox-fit", COX, "efron", "se") == [0.7078243, 0.1083585]
    assert by("cox-fit", COX, "efron", "statistic", "lrt") == [2 * (34.2159202 - 27.7463963)] * 2


def test_efrons_ties_in_a_likelihood_too_long_to_write_and_in_a_case_cohort_study():
    """R: coxph, and cch with Prentice's method."""
    data = TIED | {"covariate": AGE}
    assert by("cox-partial-likelihood", data, "efron", "mle", "log_value") == [0.1711547, -34.2159202]
    data = COX | {"subcohort": [1, 0, 0, 1, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0, 1, 1, 1]}
    assert by("case-cohort", data, "efron", "beta", "ratio") == [1.993844, 0.284310, exp(1.993844)]


def test_a_logistic_model_in_full_and_with_profile_limits():
    """R: glm, and confint, which interpolates."""
    data = {"outcome": Z, "covariates": {"age": AGE, "event": TIED["event"]}}
    assert by("logistic-fit", data, "unrounded", "z", "lr_statistic") == [1.6994457 / 1.2691236, 2.6288686]
    assert by("logistic-fit", data, "profile", "coefficient_ci").expected == pytest.approx([-0.5357, 4.8564], abs=1e-3)


def test_rates():
    data = {"events_exposed": 25, "time_exposed": 666, "events_unexposed": 51, "time_unexposed": 1933}
    assert by("rate-ratio", data, "exact", "rate_ratio_ci") == [0.8447111, 2.3390188]  # R: poisson.test
    share, difference = 666 / 2599, 25 / 0.666 - 51 / 1.933
    z = (25 - 76 * share) / sqrt(76 * share * (1 - share))
    assert by("rate-ratio", data, "test_based", "rate_difference_ci") == [
        difference * (1 + q / z) for q in (-1.96, 1.96)
    ]


def test_standardised_rates():
    data = {"deaths": [3, 12], "population": [2000, 1000], "reference_population": [3, 1]}
    weights, tails = np.array([0.75 / 2, 0.25]), np.array([0.025, 0.975])
    rate, variance = weights @ [3, 12], weights**2 @ [3, 12]
    poisson = stats.gamma.ppf(tails, [15, 16])
    assert by("direct-standardisation", data, "exact", "asmr_ci") == list(rate + sqrt(variance / 15) * (poisson - 15))
    means, variances = np.array([rate, rate + 0.375]), np.array([variance, variance + 0.375**2])
    gamma = stats.gamma.ppf(tails, means**2 / variances, scale=variances / means)
    assert by("direct-standardisation", data, "gamma", "asmr_ci") == list(gamma)
    assert by("direct-standardisation", data, "keyfitz", "asmr_se") == [rate / sqrt(15)]
    data = {"deaths": [3, 12], "population": [2000, 1000], "reference_rate": [1, 8], "per": 1000}
    assert by("indirect-standardisation", data, "exact", "smr_ci") == list(poisson / 10)
    assert by("indirect-standardisation", data, "exact percentage", "smr_ci") == list(poisson * 10)


@pytest.mark.parametrize(
    ("code", "step", "names"),
    [
        ("cohort-risk:2", "population_attributable_risk", "from_overall_risk levin from_exposed_cases from_difference"),
        ("screening:1", "ppv_at_prevalence", "from_likelihood_ratio"),
        ("random-effects:0", "q", "from_sums"),
        ("fixed-effect:0", "pooled_fixed_ci", "percentage_weights relative_weights"),
        ("cox-fit:0", "increase_ratio", "ratio_powered"),
        ("logistic-fit:0", "or_units", "ratio_powered"),
    ],
)
def test_another_route_reaches_the_same_value(code, step, names):
    q = tutor.question(code)
    for name in names.split():
        assert by(q.type, q.data, name, step) == cells(q.working[step])


def test_survival_estimates():
    fitted = NelsonAalenFitter().fit(TIED["time"], TIED["event"]).cumulative_hazard_at_times([*range(1, 10), 11])
    assert by("nelson-aalen", TIED, "ties_in_turn", "nelson_aalen") == list(fitted)
    assert by("nelson-aalen", TIED | {"at": 1}, "from_survival", "hazard_at") == [-log(0.9)]
    level = {"time": [1, 2, 6, 9], "event": [1, 1, 1, 1]}
    for kind in ("kaplan-meier", "survival-output"):
        assert by(kind, level, "midpoint", "median") == [4]
        assert by(kind, level, "first_below_half", "median") == [6]
    groups = TIED | {"group": list(map(str, Z))}
    values = tutor.solve("log-rank", groups).values
    corrected = (abs(values["observed"][0] - values["expected"][0]) - 0.5) ** 2 / values["variance"]
    assert by("log-rank", groups, "continuity_correction", "chi_square", "chi_square_hypergeometric") == [corrected] * 2
    table = {"start": [0], "end": [1], "entering": 100, "deaths": [20], "censored": [0]}
    assert by("life-table", table, "log", "plain_ci_at") == [0.8 / exp(0.098), 0.8 * exp(0.098)]
    assert by("life-table", table, "log_log", "plain_ci_at") == [0.8 ** exp(x / log(0.8)) for x in (-0.098, 0.098)]


def test_trials():
    design = {"p_control": 0.6, "p_treatment": 0.7}
    plain = (1.959964 * sqrt(2 * 0.65 * 0.35) + 0.841621 * sqrt(0.24 + 0.21)) ** 2 / 0.01
    corrected = ceil(plain / 4 * (1 + sqrt(1 + 40 / plain)) ** 2)
    assert by("sample-size-binary", design, "pooled continuity_correction", "n_per_group") == [corrected]
    angle = 2 * asin(sqrt(0.7)) - 2 * asin(sqrt(0.6))
    assert by("sample-size-binary", design, "arcsine", "n_per_group") == [ceil(2 * 7.84888 / angle**2)]
    samples = {"first": [1, 4, 7], "second": [2, 2, 4, 4]}
    margin = stats.t.ppf(0.975, 2) * sqrt(9 / 3 + 4 / 3 / 4)
    assert by("two-sample", samples, "welch_cautious", "difference_ci") == [1 - margin, 1 + margin]
    runs = {"estimate": [1, 2], "se": [1, 7], "true_value": 1}
    assert by("simulation-study", runs, "root_mean_square", "mean_se") == [5]


@pytest.mark.parametrize(
    ("code", "step", "name", "share"),
    [
        ("random-effects:4410", "tau_squared", "reml", 0.5),
        ("random-effects:4410", "ratio_random_ci", "reml", 1),
        ("mantel-haenszel:4106", "or_mh_ci", "clayton_hills", 1),
        ("two-sample:4116", "t", "other_way_round", 0.5),
        ("two-sample:4116", "difference_ci", "other_way_round", 1),
        ("cohort-risk:4102", "population_attributable_risk", "absolute", 1),
    ],
)
def test_a_method_loses_marks_only_where_the_prompt_names_another(code, step, name, share):
    q = tutor.question(code)
    value = replay(q.working, step, Route(rules=alternatives(q.working, step, "conventions")[name]))
    mark = tutor.grade(q, {step: typed(q.working.steps[step], value)})[step]
    assert mark.score == share * mark.out_of


def test_the_fixed_effect_estimate_is_diagnosed_as_itself():
    marks = tutor.grade(tutor.question("random-effects:4410"), {"pooled_random": "0.832"})
    assert marks["pooled_random"].mistake == "fixed_weights_kept"


def test_the_pooled_ratio_is_diagnosed_where_its_log_is_asked():
    marks = tutor.grade(tutor.question("random-effects:4410"), {"pooled_random": "2.096"})
    assert marks["pooled_random"].mistake == "random_ratio_for_log"


def test_the_interval_of_the_opposite_extreme_follows_through():
    answers = {"worst_case": "-0.278", "worst_case_ci": "(-0.350, -0.206)"}
    assert tutor.grade(tutor.question("missing-outcomes:90412"), answers)["worst_case_ci"].verdict == "follow-through"


@pytest.mark.parametrize("counts", [*product((0, 3), repeat=4), (10**7, 10**8, 10**7, 10**9), (1, 10**9, 10**9, 1)])
def test_no_convention_raises_on_degenerate_counts(counts):
    a, b, c, d = counts
    for kind, data in (
        ("cohort-risk", {"a": a, "b": b, "c": c, "d": d}),
        ("matched-pairs", {"both": a, "case_only": b, "control_only": c, "neither": d}),
        ("rate-ratio", {"events_exposed": a, "time_exposed": b, "events_unexposed": c, "time_unexposed": 1}),
        ("direct-standardisation", {"deaths": [a, c], "population": [a + b, c + d], "reference_population": [1, 2]}),
        ("indirect-standardisation", {"deaths": [a], "population": [a + b], "reference_rate": [c], "per": 10**9}),
        *(
            (kind, {"a": [a, a], "b": [b, c], "c": [c, d], "d": [d, b]})
            for kind in ("mantel-haenszel", "random-effects")
        ),
    ):
        try:
            w = load(kind).method.work(data)
        except DataError:
            continue
        for step in w.steps.values():
            for way in step.conventions.values():
                assert len(cells(way.rule.calculate(w.exact))) == len(cells(step.value))


def test_the_interval_of_another_measure_or_analysis_is_diagnosed():
    cohort = tutor.question("cohort-risk", data={"a": 15, "b": 25, "c": 6, "d": 44})
    answers = {"risk_ratio": "4.40", "risk_ratio_ci": "(1.51, 12.78)"}
    assert tutor.grade(cohort, answers)["risk_ratio_ci"].mistake == "odds_ratio"
    data = {"events_complied": 4, "total_complied": 40, "events_refused": 30, "total_refused": 60}
    trial = tutor.question("non-compliance", data=data | {"events_control": 50, "total_control": 100})
    margin = 1.96 * sqrt(0.1 * 0.9 / 40 + 0.5 * 0.5 / 100)
    answers = {"intention_to_treat_ci": f"({-0.4 - margin:.3f}, {-0.4 + margin:.3f})"}
    assert tutor.grade(trial, answers)["intention_to_treat_ci"].mistake == "per_protocol_for_intention_to_treat"
