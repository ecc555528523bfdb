import math

import numpy as np
import pytest
from scipy import stats

import tutor
from solutions.formula.numerics.floating import approximate
from solutions.survival.greenwood_derivation import METHOD


@pytest.fixture(params=["survivors", "events"])
def result(request):
    working = METHOD.work({"binomial": request.param})
    return lambda name, **point: approximate(working[name], point)


def test_one_factor_has_the_variances_of_a_large_binomial(result):
    survivors = np.arange(1, 5001)
    chances, logs = stats.binom.pmf(survivors, 5000, 0.7), np.log(survivors / 5000)
    variance, point = chances @ (logs - chances @ logs) ** 2, {"p_j": 0.7, "h_j": 0.3, "r_j": 5000}
    assert result("var_share", **point) == pytest.approx(stats.binom.var(5000, 0.7) / 5000**2)
    assert result("var_log_factor", **point) == pytest.approx(variance, rel=1e-3)
    assert result("term", r_j=5000, d_j=1500) == pytest.approx(variance, rel=1e-3)


def test_the_formulas_give_what_survfit_gives_for_the_aml_data(result):
    point = {"S": 0.6136364, "r_j": [11, 10, 8, 7], "d_j": [1, 1, 1, 1]}
    assert math.sqrt(result("var_survival", **point)) == pytest.approx(0.1526323)
    error = math.sqrt(result("var_log_log", S=point["S"], V=result("var_log_survival", **point)))
    assert result("lower_limit", S=point["S"], z=stats.norm.ppf(0.975), v=error) == pytest.approx(0.2657520)


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [("sum(d/(r(r-d)))", "survival_factor_lost"), ("S sum(d_j/(r_j(r_j-d_j)))", "survival_not_squared")],
)
def test_mistakes_are_named(answer, mistake):
    q = tutor.question("greenwood-derivation", data={})
    assert tutor.grade(q, {"var_survival": answer})["var_survival"].mistake == mistake


@pytest.mark.parametrize(
    ("data", "reason"), [({"survival": 0.5}, "give both"), ({"survival": 1, "greenwood_sum": 0.1}, "below 1")]
)
def test_numbers_with_no_log_log_error_are_refused(data, reason):
    with pytest.raises(tutor.DataError, match=reason):
        tutor.solve("greenwood-derivation", data)
