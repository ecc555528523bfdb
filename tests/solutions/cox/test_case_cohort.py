import math

import numpy as np
import pytest
from scipy.optimize import minimize
from statsmodels.duration.hazard_regression import PHReg

import tutor
from solutions.cox import bootstrap
from solutions.cox.arrays import ArrayLikelihood
from solutions.errors import DataError


def cohort(seed, size, share, ties):
    rng = np.random.RandomState(seed)
    z = np.array([rng.randint(2, size=size), rng.normal(size=size)])
    lifetime, censoring = rng.exponential(np.exp(0.5 * z[1] - 0.7 * z[0])), rng.uniform(0, 1, size)
    time = np.minimum(lifetime, censoring)
    return np.ceil(10 * time) if ties else time, lifetime < censoring, z, rng.uniform(size=size) < share


def as_data(time, event, z, member):
    return {"time": time, "event": event * 1, "subcohort": member * 1, "covariates": {"a": z[0], "b": z[1]}}


def by_definition(beta, time, event, z, member):
    """Each case against the subcohort members at risk and itself."""
    score, position = np.asarray(beta) @ z, np.arange(len(time))
    sets = {i: (member & (time >= time[i])) | (position == i) for i in position[event]}
    return sum(score[i] - math.log(np.exp(score[at_risk]).sum()) for i, at_risk in sets.items())


@pytest.mark.parametrize("ties", [False, True])
def test_the_estimate_maximises_the_pseudo_likelihood_as_defined(ties):
    study = cohort(1, 120, 0.3, ties)
    values = tutor.solve("case-cohort", as_data(*study) | {"resamples": 0}).values
    best = minimize(lambda beta: -by_definition(beta, *study), [0, 0])
    assert values["beta"] == pytest.approx(best.x, abs=1e-4)
    assert values["log_likelihood"] == pytest.approx(-best.fun)
    assert values["log_likelihood_null"] == pytest.approx(by_definition([0, 0], *study))


def test_the_fit_is_a_cox_model_that_outside_cases_enter_late():
    time, event, z, member = study = cohort(2, 150, 0.4, False)
    used = event | member
    fit = PHReg(time[used], z.T[used], event[used], entry=np.where(member, 0, time - 1e-9)[used]).fit()
    values = tutor.solve("case-cohort", as_data(*study) | {"resamples": 0}).values
    assert [*values["beta"], *values["naive_se"]] == pytest.approx([*fit.params, *fit.bse], rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_the_hand_working_matches_finite_differences(seed):
    data = tutor.question(f"case-cohort:{seed}").data | {"trial_beta": 0.5, "resamples": 0}
    values = tutor.solve("case-cohort", data).values
    time, event, member = (np.array(data[name]) for name in ("time", "event", "subcohort"))
    study = time, event == 1, np.array([data["covariates"]["exposed"]]), member == 1
    below, at, above, trial = (by_definition([beta], *study) for beta in (-1e-4, 0, 1e-4, 0.5))
    assert values["log_likelihood_at"] == pytest.approx(trial)
    assert values["score"] == pytest.approx((above - below) / 2e-4, abs=1e-6)
    assert values["information"] == pytest.approx((2 * at - above - below) / 1e-8, rel=1e-4)


@pytest.mark.parametrize(("share", "ties"), [(0.4, False), (0.4, True), (1, True)])
def test_a_row_of_weights_fits_as_the_repeated_subjects_do(share, ties):
    study = cohort(3, 100, share, ties)
    sample = ArrayLikelihood(*study)
    weights = np.random.RandomState(0).poisson(1, (4, len(sample.rows)))
    for row, estimate, error in zip(weights, *bootstrap.fit(sample, weights * 1.0, [3, -3]), strict=True):
        repeated = (each[..., np.repeat(sample.rows, row)] for each in study)
        values = tutor.solve("case-cohort", as_data(*repeated) | {"resamples": 0}).values
        assert estimate == pytest.approx(values["beta"], abs=1e-6)
        assert error == pytest.approx(values["naive_se"], rel=1e-3)


def test_resamples_with_no_single_finite_maximum_are_undefined():
    sample = ArrayLikelihood([4, 3, 2, 1], [1, 1, 1, 1], [[0, 1, 0, 1]], [1, 1, 1, 1])
    weights = np.array([[1, 1, 1, 1], [1, 0, 1, 2], [2, 0, 2, 0], [0, 0, 0, 4]], float)
    assert np.isnan(bootstrap.fit(sample, weights).estimates[:, 0]).tolist() == [False, True, True, True]


def test_the_bootstrap_is_seeded_and_near_the_sandwich_error():
    study = cohort(4, 800, 0.25, False)
    data, calls = as_data(*study) | {"resamples": 400}, []
    values = tutor.solve("case-cohort", data, lambda *call: calls.append(call)).values
    assert values["bootstrap_se"] == pytest.approx([0.1827, 0.1039], rel=0.15)  # R's coxph, clustered by subject
    assert calls[-1] == (400, 400)
    assert tutor.solve("case-cohort", data).values["bootstrap_se"] == values["bootstrap_se"]
    assert tutor.solve("case-cohort", data | {"seed": 2}).values["bootstrap_se"] != values["bootstrap_se"]


def test_a_question_never_runs_the_bootstrap(monkeypatch):
    monkeypatch.delattr(bootstrap, "bootstrap")
    for q in (tutor.question("case-cohort:1"), tutor.question("case-cohort", data=as_data(*cohort(5, 30, 0.5, True)))):
        assert all(mark.full for mark in tutor.grade(q, {part.id: part.answer for part in q.parts}).values())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"subcohort": [0, 0, 0, 0, 0]}, "has no members"),
        ({"covariates": {"z": [1, 1, 1, 0, 0]}}, "no finite maximum"),
        ({"covariates": {"z": [2, 1, 3, 0, 2]}, "trial_beta": 1}, "one covariate, coded 1 and 0"),
        ({"resamples": 10**7}, "at most 100,000"),
    ],
)
def test_awkward_data_gets_a_reason(changes, message):
    data = {"time": [1, 2, 3, 4, 5], "event": [1, 1, 1, 0, 0], "subcohort": [0, 1, 0, 1, 1]}
    with pytest.raises(DataError, match=message):
        tutor.solve("case-cohort", data | {"covariates": {"z": [1, 0, 1, 0, 1]}} | changes)
