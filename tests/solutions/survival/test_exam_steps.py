"""The steps that only the exam style asks for, against scipy, R or a calculation by hand."""

import math

import pytest
from scipy import stats

import tutor
from solutions.formula.numerics.floating import approximate

PAST_PAPER = {
    "given": "cdf",
    "formula": "(41/40)*0.1*t^2/(1+0.1*t^2)",
    "upper": 20,
    "time": [2, 6, 8, 15, 19],
    "event": [1, 1, 0, 0, 1],
}


def exam(name, **data):
    return tutor.question(name, data=data, style="exam")


def share(q, part, script):
    return tutor.grade(q, {part: script})[part].score / q.part(part).marks


def test_the_2022_question_is_asked_in_full():
    q = exam("censored-likelihood", **PAST_PAPER)
    answers = {
        "survival": "(40 - 0.1t^2)/(40(1 + 0.1t^2))",
        "hazard": "f(t) = (41/40) 0.2t/(1 + 0.1t^2)^2; h(t) = f(t)/S(t) = 8.2t/((40 - 0.1t^2)(1 + 0.1t^2))",
        "log_likelihood": "likelihood = 7.27e-8; log-likelihood = -16.44",
    }
    assert [part.id for part in q.parts[:3]] == list(answers)
    assert [share(q, part, script) for part, script in answers.items()] == [1, 1, 1]


def test_survival_cannot_be_copied_from_the_cumulative_hazard():
    for seed in (4431, *range(40)):
        w = tutor.question(f"nelson-aalen:{seed}:exam").working
        hazard = sum(
            d / r for t, d, r in zip(w["event_time"], w["deaths"], w["at_risk"], strict=True) if t <= w["survival_time"]
        )
        assert w["survival_from_hazard"] == pytest.approx(math.exp(-hazard))
        assert abs(w["survival_from_hazard"] - hazard) > 0.05


def test_the_hazard_ratio_is_a_ratio_of_observed_to_expected():
    assert tutor.question("survival-output:3:exam").working["hazard_ratio"] == pytest.approx((40 / 28.8) / (28 / 39.2))


def test_a_row_before_the_first_event_is_refused():
    with pytest.raises(tutor.DataError, match="row 3 or later"):
        tutor.question("survival-output", data={"time": [1, 2, 3, 4], "event": [0, 0, 1, 1], "layout": "sts", "row": 2})


def test_the_derived_intervals_are_those_of_survfit_for_the_aml_data():
    w = exam("greenwood-derivation", survival=0.6136364, greenwood_sum=1 / 110 + 1 / 90 + 1 / 56 + 1 / 42).working
    assert w["se"] == pytest.approx(0.1526323)
    assert tuple(w["log_log_ci"]) == pytest.approx((0.2658, 0.8353), abs=1e-4)


def test_greenwoods_formula_needs_its_derivation():
    assert share(exam("greenwood-derivation"), "var_survival", "S^2 sum(d/(r(r-d)))") <= 0.5


@pytest.mark.parametrize(
    ("given", "formula", "shape", "scale"),
    [
        ("cdf", "1 - exp(-(lambda*t)^gamma)", 1.7, 1 / 0.3),
        ("hazard", "lambda*t^2", 3, 10 ** (1 / 3)),
        ("cumulative_hazard", "sqrt(lambda*t)", 0.5, 1 / 0.3),
    ],
)
def test_the_weibull_variance_matches_scipy(given, formula, shape, scale):
    variance = exam("hazard-functions", given=given, formula=formula).working["variance"]
    assert approximate(variance, {"lambda": 0.3, "gamma": 1.7}) == pytest.approx(stats.weibull_min.var(shape, 0, scale))


@pytest.mark.parametrize(
    ("script", "earned"),
    [
        ("E(T) = Γ(1+1/4)/λ; E(T^2) = Γ(1+2/4)/λ^2; Var(T) = E(T^2) - E(T)^2 = (Γ(3/2) - Γ(5/4)^2)/λ^2", 1),
        (
            "Let u = (λt)^4.\nE[T^k] = ∫_0^∞ (u^(1/4)/λ)^k exp(-u) du = Γ(1+k/4)/λ^k\n"
            "so Var[T] = Γ(1+2/4)/λ^2 - (Γ(1+1/4)/λ)^2",
            1,
        ),
        ("E(T) = Γ(5/4)/λ; E(T^2) = Γ(3/2)/λ^2; Var(T) = Γ(3/2)/λ^2 - Γ(5/4)/λ", 2 / 3),
        ("(Γ(3/2) - Γ(5/4)^2)/λ^2", 1 / 3),
    ],
)
def test_derivations_of_the_weibull_variance(script, earned):
    q = exam("hazard-functions", given="cdf", formula="1 - exp(-(lambda*t)^4)")
    assert share(q, "variance", script) == pytest.approx(earned)


@pytest.mark.parametrize(
    ("script", "earned"),
    [
        ("P(T > s+t | T > s) = P(T > s+t)/P(T > s) = exp(-λ(s+t))/exp(-λs) = exp(-λt) = P(T > t)", 1),
        ("S(s+t) = exp(-λ(s+t)) and S(s) = exp(-λs). Dividing gives exp(-λt)", 1),
        ("S(s+t)/S(s) = exp(-λs)exp(-λt)/exp(-λs) = S(t)", 1),
        ("exp(-λt)", 0.5),
        ("S(t)", 0),
    ],
)
def test_derivations_of_the_lack_of_memory(script, earned):
    assert share(exam("hazard-functions", given="hazard", formula="lambda"), "further_survival", script) == earned


def test_a_sketch_of_the_log_logistic_hazard_has_its_peak():
    w = exam("hazard-functions", given="survival", formula="1/(1 + (t/10)^2)").working
    assert (w["sketch_start"], w["sketch_times"][0], w["sketch_heights"][0]) == pytest.approx((0, 10, 0.1), rel=0.01)
