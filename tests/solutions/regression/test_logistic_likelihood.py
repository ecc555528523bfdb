from functools import cache

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.discrete.conditional_models import ConditionalLogit

import tutor
from solutions.errors import DataError
from solutions.formula.numerics.floating import approximate

POINT = {"alpha": -0.7, "beta": 0.4}


@cache
def question(design):
    return tutor.question("logistic-likelihood", data={"design": design})


def check(design, point, expected):
    for name, value in expected.items():
        assert approximate(question(design).working[name], point) == pytest.approx(value, rel=1e-6), name


def from_statsmodels(x, y):
    model, at = sm.Logit(y, sm.add_constant(x)), np.array([*POINT.values()])
    scores = dict(zip(("score_alpha", "score_beta"), model.score(at), strict=True))
    return model, {"likelihood": np.exp(model.loglike(at)), "log_likelihood": model.loglike(at), **scores}


def test_subjects_match_statsmodels():
    x, y = [-1.5, 0.2, 1.0, 2.5, 3.0], [0, 1, 0, 1, 1]
    model, expected = from_statsmodels(x, y)
    check("subjects", POINT | {"x_i": x, "y_i": y}, expected)
    check("subjects", POINT | {"x": x[0]}, {"probability": model.predict([*POINT.values()])[0]})


def test_two_groups_match_statsmodels():
    model, expected = from_statsmodels([0] * 9 + [1] * 7, [1] * 2 + [0] * 7 + [1] * 4 + [0] * 3)
    estimates = dict(zip(("alpha_estimator", "beta_estimator"), model.fit(disp=0).params, strict=True))
    check("two-groups", POINT | {"r_0": 2, "n_0": 9, "r_1": 4, "n_1": 7}, expected | estimates)


def test_matched_pairs_match_statsmodels():
    exposed = np.array([1, 0] * 7 + [0, 1] * 3, dtype=float)
    model, at = ConditionalLogit(np.array([1, 0] * 10), exposed[:, None], groups=np.arange(20) // 2), np.array([0.4])
    expected = {"likelihood": np.exp(model.loglike(at)), "log_likelihood": model.loglike(at)}
    expected |= {"score": model.score(at)[0], "estimator": model.fit(method="newton", disp=0).params[0]}
    check("matched", POINT | {"r": 7, "s": 3}, expected)


@pytest.mark.parametrize(
    ("design", "part", "answer", "verdict"),
    [
        ("subjects", "probability", "(1-p)/p = e^(-α-βx); 1/p = 1 + e^(-α-βx); p = 1/(1 + e^(-α-βx))", "correct"),
        ("subjects", "probability", "p/(1-p) = e^(α+βx); p = e^(α+βx)/(1 - e^(α+βx))", "partial"),
        ("subjects", "likelihood", "prod(p_i^y_i (1-p_i)^(1-y_i))", "correct"),
        (
            "subjects",
            "likelihood",
            r"L = \prod_{i=1}^n \frac{e^{y_i(\alpha+\beta x_i)}}{1+e^{\alpha+\beta x_i}}",
            "correct",
        ),
        ("subjects", "log_likelihood", "sum(y_i log(p_i) + (1-y_i) log(1-p_i))", "partial"),
        (
            "subjects",
            "log_likelihood",
            "l(α,β) = sum_{i=1}^{n} (y_i log(p_i) + (1-y_i) log(1-p_i)) = sum(y_i(α+βx_i) - log(1 + e^(α+βx_i)))",
            "correct",
        ),
        ("subjects", "score_beta", "dl/dβ = sum(x_i (y_i - p_i))", "correct"),
        ("subjects", "score_beta", "sum(y_i - p_i)", "incorrect"),
        ("two-groups", "likelihood", r"\binom{n_0}{r_0} p0^r0 (1-p0)^(n0-r0) p1^r1 (1-p1)^(n1-r1)", "correct"),
        ("two-groups", "beta_estimator", "log(r1/(n1-r1)) - log(r0/(n0-r0))", "correct"),
        ("matched", "estimator", "r/(r+s) = e^β/(1+e^β); r = s e^β; β = ln r - ln s", "correct"),
    ],
)
def test_answers_are_marked_as_students_write_them(design, part, answer, verdict):
    mark = tutor.grade(question(design), {part: answer})[part]
    assert mark.verdict == verdict, mark.feedback


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"design": "matched", "case_only": 9, "control_only": 0}, "control_only: is 0"),
        ({"design": "matched", "case_only": 9}, "control_only: is missing"),
        ({"case_only": 9, "control_only": 4}, "design: must be matched"),
    ],
)
def test_counts_that_give_no_estimate_are_refused(data, message):
    with pytest.raises(DataError, match=message):
        tutor.solve("logistic-likelihood", data)
