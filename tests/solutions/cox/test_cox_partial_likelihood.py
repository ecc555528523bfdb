import math
import random

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from statsmodels.duration.hazard_regression import PHReg

import tutor
from solutions.cox.cox_partial_likelihood import METHOD
from solutions.errors import DataError
from solutions.formula.numerics.floating import approximate

NAME = "cox-partial-likelihood"
TIED = {"time": [2, 2, 3, 5, 5, 8], "event": [1, 1, 0, 1, 0, 0], "covariate": [1, 0, 1, 0, 1, 1], "trial": 0.5}


def reference(data, ties="breslow"):
    return PHReg(
        np.array(data["time"]), np.array(data["covariate"], float)[:, None], np.array(data["event"]), ties=ties
    )


def check_against_statsmodels(data):
    w, model = METHOD.work(data), reference(data)
    assert w["log_value"] == pytest.approx(model.loglike(np.array([data["trial"]])))
    assert w["score_at_zero"] == pytest.approx(model.score(np.zeros(1))[0], abs=1e-9)
    assert w["information"] == pytest.approx(-model.hessian(np.zeros(1))[0, 0])
    if w["conclusion"] != "unbounded":
        best = minimize_scalar(lambda beta: -model.loglike(np.array([beta])), (-0.01, 0.01)).x
        assert w["mle"] == pytest.approx(best, abs=1e-6)
    return w, model


@pytest.mark.parametrize("seed", range(14))
def test_drawn_questions_match_statsmodels(seed):
    w, model = check_against_statsmodels(tutor.question(f"{NAME}:{seed}").data)
    for beta in (-0.7, 0.3):
        height = model.loglike(np.array([beta]))
        slope = (model.loglike(np.array([beta + 1e-5])) - model.loglike(np.array([beta - 1e-5]))) / 2e-5
        found = [approximate(w[name], {"beta": beta}) for name in ("likelihood", "log_likelihood", "score")]
        assert found == pytest.approx([math.exp(height), height, slope], abs=1e-8)


@pytest.mark.parametrize("size", [7, 9, 400])
@pytest.mark.parametrize("values", [(-1, 0, 1), (0.5, 1.25, -2.1), range(40, 80)])
def test_other_covariates_and_sizes_match_statsmodels(size, values):
    rng = random.Random(size)
    columns = {"time": range(1, 9), "event": (0, 1, 1), "covariate": values}
    data = {name: rng.choices(options, k=size) for name, options in columns.items()}
    assert check_against_statsmodels({**data, "trial": 0.1})


def test_shifting_the_covariate_changes_nothing():
    shifted = {**TIED, "covariate": [z + 10**9 for z in TIED["covariate"]], "trial": 0}
    assert tutor.solve(NAME, shifted).values["mle"] == pytest.approx(tutor.solve(NAME, TIED).values["mle"])


@pytest.mark.parametrize("covariate", [[1, 1, 0, 0], [0, 0, 1, 1], [4, 3, 2, 1]])
def test_a_likelihood_that_keeps_rising_has_no_finite_maximum(covariate):
    w = METHOD.work({"time": [1, 2, 3, 4], "event": [1, 1, 1, 0], "covariate": covariate})
    assert w["conclusion"] == "unbounded" and math.isnan(w["mle"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"event": [0] * 6}, "every time is censored"), ({"covariate": [2] * 6}, "flat"), ({"trial": 900}, "too extreme")],
)
def test_data_with_nothing_to_estimate_is_refused(change, cause):
    with pytest.raises(DataError, match=cause):
        tutor.solve(NAME, TIED | change)


def test_efrons_method_earns_half_marks_and_is_followed_through():
    value = reference(TIED, "efron").loglike(np.array([0.5]))
    answers = {"likelihood": "e^β/((2+4e^β)(1.5+3.5e^β)(1+2e^β))", "log_value": f"{value:.2f}"}
    marks = tutor.grade(tutor.question(NAME, data=TIED), answers)
    assert (marks["likelihood"].score, marks["log_value"].verdict) == (1.5, "follow-through")
    assert "Efron" in marks["likelihood"].feedback


def test_wrong_risk_sets_are_paid_for_once():
    answers = {"risk_sets": "2, 1; 1, 0", "likelihood": "e^beta/(2 + e^beta)^2", "score": "1 - 2e^beta/(2 + e^beta)"}
    marks = tutor.grade(tutor.question(NAME, data=TIED), {**answers, "mle": "0.69"})
    assert marks.pop("risk_sets").mistake == "censored_left_out"
    assert {mark.verdict for mark in marks.values()} == {"follow-through"}


@pytest.mark.parametrize("size", [6, 60])
def test_efrons_method_is_recognised_in_every_part_on_its_own(size):
    rng = random.Random(3)
    columns = {"time": range(1, 4), "event": (0, 1, 1), "covariate": (0, 1, 2)}
    data = TIED if size == 6 else {name: rng.choices(kinds, k=size) for name, kinds in columns.items()} | {"trial": 0.5}
    model, zero, q = reference(data, "efron"), np.zeros(1), tutor.question(NAME, data=data)
    score, information = model.score(zero)[0], -model.hessian(zero)[0, 0]
    answers = {"log_value": model.loglike(np.array([0.5])), "score_at_zero": score, "information": information}
    answers |= {"newton": score / information, "mle": model.fit().params[0]}
    for name, value in answers.items():
        mark = tutor.grade(q, {name: f"{value:.4f}"})[name]
        assert "Efron" in mark.feedback or abs(value - q.part(name).step.value) < 0.02, name
