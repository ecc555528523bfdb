import pytest
from scipy.stats import norm

import tutor
from solutions.formula.calculate import calculate
from solutions.trials.sample_size_derivation import METHOD

POINT = {"sigma": 1.3, "sigma_A": 0.8, "sigma_B": 2.1, "theta_A": 0.45, "theta_B": 0.2, "k": 3, "delta": 0.25}


@pytest.mark.parametrize(
    ("design", "variance"),
    [
        ("means", lambda n: 2 * 1.3**2 / n),
        ("proportions", lambda n: (0.45 * 0.55 + 0.2 * 0.8) / n),
        ("unequal-variances", lambda n: (0.8**2 + 2.1**2) / n),
        ("unequal-groups", lambda n: 1.3**2 / n + 1.3**2 / (3 * n)),
    ],
)
def test_the_formula_gives_a_trial_with_the_power(design, variance):
    size = calculate(METHOD.work({"design": design})["size"], POINT | {"u": norm.ppf(0.975), "v": norm.ppf(0.9)})
    se = variance(size) ** 0.5
    assert norm.sf(norm.ppf(0.975) * se, 0.25, se) == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("design", "answers", "verdict"),
    [
        ("means", {"size": "δ/sqrt(2σ²/N) = u+v; N = 2σ²(u+v)²/δ²"}, "correct"),
        ("means", {"size": "δ = (u+v)σ√(2/N)\n√N = √2 σ(u+v)/δ\nN = 2(σ(u+v)/δ)^2"}, "correct"),
        ("means", {"variance": "σ²/N", "size": "δ/sqrt(σ²/N) = u+v; N = σ²(u+v)²/δ²"}, "follow-through"),
        ("unequal-groups", {"size": "N = (k+1)σ²(u+v)²/(k δ²)"}, "partial"),
        ("proportions", {"size": "μ_Z = u+v; N = (θ_A(1-θ_A) + θ_B(1-θ_B))(u+v)²/(θ_A-θ_B)²"}, "correct"),
    ],
)
def test_a_students_own_route_is_accepted(design, answers, verdict):
    q = tutor.question("sample-size-derivation", data={"design": design})
    assert tutor.grade(q, answers)["size"].verdict == verdict
