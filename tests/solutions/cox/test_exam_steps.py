"""The steps that only the exam style asks for."""

import math

import numpy as np
import pytest
from statsmodels.duration.hazard_regression import PHReg

import tutor


@pytest.mark.parametrize("seed", range(4))
def test_the_interval_for_several_units_is_that_of_a_fit_in_those_units(seed):
    q = tutor.question(f"cox-fit:{seed}:exam")
    columns = np.array(list(q.data["covariates"].values()), float).T
    columns[:, 1] /= q.data["increase"]
    fit = PHReg(np.array(q.data["time"]), columns, np.array(q.data["event"]), ties="breslow").fit()
    assert q.working["increase_ratio_ci"] == pytest.approx(np.exp(fit.conf_int()[1]), rel=0.005)


def test_the_log_cumulative_hazards_of_two_exponentials_are_log_c_apart():
    times = [1, 2, 3, 4, 5, 6]
    curves = {f"survival_{g}": [math.exp(-rate * t) for t in times] for g, rate in (("a", 0.1), ("b", 0.25))}
    w = tutor.question("proportional-hazards", data={"time": times, **curves}, style="exam").working
    assert w["log_hazard_a"] == pytest.approx([math.log(0.1 * t) for t in w["few_times"]])
    assert (w["ratio_read"], w["pattern"]) == (pytest.approx(2.5), "parallel")


def test_four_readings_show_what_all_of_them_do():
    for seed in range(40):
        w = tutor.question(f"proportional-hazards:{seed}:exam").working
        assert (len(w["few_times"]), w["pattern"]) == (4, w["conclusion"])
        assert w["ratio_read"] == pytest.approx(w["implied_ratio"])


@pytest.mark.parametrize(
    ("script", "score"),
    [
        ("H_1(t) = C H_2(t); -log S_1(t) = C(-log S_2(t)); log(-log S_1(t)) = log C + log(-log S_2(t))", 3),
        ("H1(t) = C H2(t); log H1(t) = log C + log H2(t); log H1(t) = log C + log(-log S2(t))", 3),
        ("H_1(t) = C H_2(t); log H_1(t) = log C + log(-log S_2(t)); log H_2(t) = log(-log S_2(t))", 3),
        ("H_1 = C H_2; S_1 = S_2^C; log H_1 = log(-log S_1) = log(-C log S_2) = log C + log(-log S_2)", 3),
        ("H_1(t) = C H_2(t); log H_1(t) = C + log(-log S_2(t))", 1.5),
        ("log H_1(t) = log C + log(-log S_2(t))", 1.5),
    ],
)
def test_the_log_log_relation_may_be_derived_by_any_route(script, score):
    q = tutor.question("proportional-hazards:2:exam")
    assert tutor.grade(q, {"first_log_hazard": script})["first_log_hazard"].score == score


def test_one_newton_step_gives_the_hazard_ratio_worked_by_hand():
    """The shares exposed are 1/2, 1/3 and 1/2, so U = 2 - 4/3 and I = 1/4 + 2/9 + 1/4."""
    data, z = {"time": [1, 2, 3, 4], "event": [1, 1, 1, 0]}, [1, 0, 1, 0]
    cohort = data | {"subcohort": [1] * 4, "covariates": {"z": z}}
    w = tutor.question("case-cohort", data=cohort, style="exam").working
    assert w["one_step_ratio"] == pytest.approx(math.exp(12 / 13))
    w = tutor.question("cox-partial-likelihood", data=data | {"covariate": [x / 2 for x in z]}, style="exam").working
    assert w["newton_ratio"] == pytest.approx(math.exp(24 / 13))
