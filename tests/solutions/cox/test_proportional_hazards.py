import math

import pytest
from scipy import integrate, stats

import tutor
from solutions.cox.proportional_hazards import METHOD
from solutions.errors import DataError
from solutions.formula.numerics.floating import approximate

BASELINE = stats.weibull_min(1.4, scale=5)
TIMES = [1, 2, 3, 4, 5, 6]
MODELS = {
    "one-covariate": ({"beta": 0.4, "z": -1.5}, math.exp(-0.6)),
    "two-covariates": ({"beta1": 0.4, "z1": 2, "beta2": -0.3, "z2": 1}, math.exp(0.5)),
    "two-groups": ({"psi": 2.5}, 2.5),
}


def baseline_hazard(t):
    return BASELINE.pdf(t) / BASELINE.sf(t)


@pytest.mark.parametrize("model", MODELS)
def test_formulas_match_quadrature_and_finite_differences(model):
    values, (point, ratio), t = METHOD.work({"model": model}), MODELS[model], 3.0
    point = {**point, "h_0(t)": baseline_hazard(t), "H_0(t)": -BASELINE.logsf(t), "S_0(t)": BASELINE.sf(t)}

    def cumulative(end):
        return integrate.quad(lambda u: ratio * baseline_hazard(u), 0, end)[0]

    expected = {
        "cumulative_hazard": cumulative(t),
        "survival": math.exp(-cumulative(t)),
        "density": (math.exp(-cumulative(t - 1e-3)) - math.exp(-cumulative(t + 1e-3))) / 2e-3,
        "log_log": math.log(cumulative(t)),
    }
    assert {name: approximate(values[name], point) for name in expected} == pytest.approx(expected, rel=1e-5)


def test_prediction_matches_a_weibull_with_the_scaled_hazard():
    data = {"baseline": BASELINE.sf(3), "coefficient": [0.4], "covariate": [2]}
    scaled = stats.weibull_min(1.4, scale=5 / math.exp(0.8 / 1.4))
    assert tutor.solve("proportional-hazards", data).values["predicted"] == pytest.approx(scaled.sf(3))


def curves(shape, scale):
    other = stats.weibull_min(shape, scale=scale)
    return {"time": TIMES, "survival_a": list(BASELINE.sf(TIMES)), "survival_b": list(other.sf(TIMES))}


@pytest.mark.parametrize(
    ("shape", "scale", "pattern"),
    [(1.4, 3, "parallel"), (2.4, 4, "crossing"), (0.8, 4, "narrowing"), (0.8, 40, "widening")],
)
def test_weibull_curves_are_parallel_only_if_their_shapes_agree(shape, scale, pattern):
    assert tutor.solve("proportional-hazards", curves(shape, scale)).values["conclusion"] == pattern


def test_the_implied_ratio_is_that_of_the_hazards():
    assert tutor.solve("proportional-hazards", curves(1.4, 3)).values["implied_ratio"] == pytest.approx((5 / 3) ** 1.4)


@pytest.mark.parametrize(
    ("part", "answer", "verdict"),
    [
        ("cumulative_hazard", "H0 exp(βz)", "correct"),
        ("cumulative_hazard", "-e^(beta z) ln S_0(t)", "correct"),
        ("survival", "H(t) = ∫ h_0(u) e^(βz) du = e^(βz) H_0(t); S(t) = exp(-H(t)); = S₀(t)^exp(βz)", "correct"),
        ("survival", "S_0(t) = exp(-H_0(t)); S(t|z) = exp(-H_0(t))^exp(beta z) = S_0^exp(beta z)", "correct"),
        ("survival", "S(t) = exp(-H_0(t) exp(beta z))", "partial"),
        ("density", "exp(beta z) f_0(t) S_0(t)^(exp(beta z) - 1)", "correct"),
        ("log_log", "-log S(t) = -exp(βz) log S_0(t); log(-log S(t)) = βz + log(-log S_0(t))", "correct"),
        ("log_log", "log(-log(S)) = log H(t) = beta z + log(H_0(t))", "correct"),
        ("log_log", "log(-log S(t)) = log(-exp(βz) log S_0(t))", "partial"),
    ],
)
def test_the_usual_ways_of_writing_are_understood(part, answer, verdict):
    mark = tutor.grade(tutor.question("proportional-hazards", data={}), {part: answer})[part]
    assert mark.verdict == verdict, mark.feedback


def test_a_multiplied_baseline_is_named_once_and_followed_through():
    q = tutor.question("proportional-hazards", data={"model": "two-groups", "baseline": 0.6, "hazard_ratio": 0.5})
    marks = tutor.grade(q, {"survival": "S(t) = psi S_0(t)", "density": "psi^2 h_0 S_0", "predicted": "0.300"})
    assert marks["survival"].mistake == "baseline_multiplied"
    assert marks["density"].verdict == marks["predicted"].verdict == "follow-through"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"baseline": 0.5}, "coefficient: is missing"),
        ({"baseline": 0.5, "coefficient": [1, 2], "covariate": [1, 2]}, "one value for each"),
        ({"baseline": 0.5, "coefficient": [1], "covariate": [2000]}, "too extreme"),
        ({"time": [1, 2, 3], "survival_a": [1, 0.8, 0.7], "survival_b": [0.9, 0.8, 0.7]}, "no log-log"),
        ({"time": [1, 2, 3], "survival_a": [0.7, 0.8, 0.7], "survival_b": [0.9, 0.8, 0.7]}, "cannot rise"),
        ({"time": [1, 2, 3]}, "survival_a: is missing"),
    ],
)
def test_impossible_data_is_refused_with_the_reason(data, cause):
    with pytest.raises(DataError, match=cause):
        tutor.solve("proportional-hazards", data)
