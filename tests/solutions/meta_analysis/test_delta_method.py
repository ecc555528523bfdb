import numpy as np
import pytest
from scipy.special import logit
from statsmodels.stats.contingency_tables import Table2x2

import tutor
from solutions.errors import DataError
from solutions.formula.calculate import calculate
from solutions.meta_analysis.delta_method import METHOD

DRAWS = 200_000
CELLS = {"a": 19, "b": 93, "c": 25, "d": 86}


@pytest.mark.parametrize(
    ("target", "point", "simulate"),
    [
        ("log-count", {"mu": 900, "Y": 900}, lambda rng: np.log(rng.poisson(900, DRAWS))),
        ("smr", {"R": 1.5, "E": 600, "Y": 900}, lambda rng: np.log(rng.poisson(900, DRAWS) / 600)),
        ("logit", {"p": 0.3, "n": 3000, "a": 900, "b": 2100}, lambda rng: logit(rng.binomial(3000, 0.3, DRAWS) / 3000)),
        (
            "log-risk-ratio",
            {"p": 0.3, "n": 3000, "a": 900, "b": 2100},
            lambda rng: np.log(rng.binomial(3000, 0.3, DRAWS)),
        ),
    ],
)
def test_variances_match_simulation(target, point, simulate):
    w, variance = METHOD.work({"target": target}), simulate(np.random.default_rng(1)).var()
    for step in ("var_transformed", "var_estimated"):
        assert calculate(w[step], point) == pytest.approx(variance, rel=0.02)


def test_the_asmr_matches_simulation():
    n, theta, standard = np.array([9e4, 5e4, 2e4]), np.array([0.002, 0.01, 0.05]), np.array([5, 3, 4])
    rates = np.random.default_rng(1).poisson(n * theta, (DRAWS, 3)) / n @ standard / standard.sum()
    w = METHOD.work({"target": "asmr"})
    variance = calculate(w["var_asmr"], {"n_i": list(n), "theta_i": list(theta), "N_i": list(standard)})
    assert variance == pytest.approx(rates.var(), rel=0.02)
    assert calculate(w["var_transformed"], {"V": variance, "A": rates.mean()}) == pytest.approx(
        np.log(rates).var(), rel=0.02
    )


@pytest.mark.parametrize(
    ("target", "method"), [("log-odds-ratio", "oddsratio_confint"), ("log-risk-ratio", "riskratio_confint")]
)
def test_intervals_match_statsmodels(target, method):
    expected = getattr(Table2x2([[19, 93], [25, 86]]), method)()
    assert METHOD.work({"target": target, **CELLS})["estimate_ci"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("target", "answers", "outcome"),
    [
        ("logit", {"slope": "1/p + 1/(1-p)"}, "correct"),
        ("logit", {"var_transformed": "Var(g(p̂)) = g'(p)² Var(p̂) = p(1-p)/(n p²(1-p)²) = 1/(np(1-p))"}, "correct"),
        ("logit", {"var_transformed": "Var(logit(p_hat)) = 1/(np) + 1/(n(1-p))"}, "partial"),
        ("logit", {"var_transformed": "1/n"}, "derivative_not_squared"),
        ("logit", {"var_estimated": "n/(ab)"}, "correct"),
        ("logit", {"variance": "p(1-p)", "var_transformed": "g'(p)² p(1-p) = 1/(p(1-p))"}, "follow-through"),
        ("log-risk-ratio", {"var_ratio": "b/(a(a+b)) + d/(c(c+d))"}, "correct"),
        ("log-risk-ratio", {"var_estimated": "1/a", "var_ratio": "1/a + 1/c"}, "follow-through"),
        ("log-count", {"var_transformed": "Var(log Y) ≈ (1/μ)² Var(Y) = μ/μ² = 1/μ"}, "correct"),
        ("log-count", {"var_transformed": "Var(log(Y)) = 1"}, "derivative_not_squared"),
        ("smr", {"var_transformed": "Var(log R_hat) = (1/R^2)(R/E) = 1/(RE)"}, "correct"),
        ("asmr", {"var_asmr": "V = sum(N_i^2 Var(r_i))/sum(N_i)^2 = sum(N_i^2 theta_i/n_i)/sum(N_i)^2"}, "correct"),
        ("asmr", {"var_asmr": "Var(ASMR) = sum(N_i^2 theta_i/n_i)/sum(N_i)^2"}, "correct"),
        ("asmr", {"var_asmr": "Var(ASMR) = V"}, "incorrect"),
        ("asmr", {"var_transformed": "Var(log(Â)) = Var(Â)/A^2 = V/A^2"}, "correct"),
    ],
)
def test_a_students_own_lines_are_marked(target, answers, outcome):
    mark = tutor.grade(tutor.question("delta-method", data={"target": target}), answers)[list(answers)[-1]]
    assert (mark.mistake or mark.verdict) == outcome, mark.feedback


@pytest.mark.parametrize(
    ("data", "message"),
    [(CELLS | {"c": 0}, "c: is 0"), ({"a": 3}, "b: is missing"), ({"target": "smr", "observed": 4}, "expected")],
)
def test_numbers_that_allow_no_interval_are_refused(data, message):
    with pytest.raises(DataError, match=message):
        METHOD.work(data)
