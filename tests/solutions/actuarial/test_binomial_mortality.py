import math

import pytest
from scipy import integrate, optimize, stats

import tutor
from solutions.actuarial.binomial_mortality import METHOD
from solutions.errors import DataError
from solutions.formula.numerics.floating import approximate

NAME = "binomial-mortality"
SURVIVAL = {  # between whole ages, survival, its log or its reciprocal is a straight line
    "uniform": lambda q, t: (1 - t) + t * (1 - q),
    "constant": lambda q, t: math.exp(t * math.log(1 - q)),
    "balducci": lambda q, t: 1 / ((1 - t) + t / (1 - q)),
}
STUDIES = [
    {"entry": [0, 0], "exit": [1, 0.5], "lives": [200, 80], "deaths": [60, 13]},
    {"entry": [0, 0.25], "exit": [1, 1], "lives": [200, 80], "deaths": [60, 0]},
    {"entry": [0.1, 0.25, 0], "exit": [0.7, 1, 0.4], "lives": [20, 30, 9], "deaths": [4, 7, 1]},
    {"entry": [i / 20 for i in range(8)], "exit": [1, 0.8] * 4, "lives": [1] * 8, "deaths": [1, 0, 0, 1, 0, 0, 0, 1]},
]


def log_likelihood(study, assumption, q):
    survival, rows = SURVIVAL[assumption], zip(*(study[k] for k in ("entry", "exit", "lives", "deaths")), strict=True)
    return sum(stats.binom.logpmf(d, n, 1 - survival(q, b) / survival(q, a)) for a, b, n, d in rows)


@pytest.mark.parametrize("assumption", SURVIVAL)
def test_the_force_integrates_to_the_chance_of_dying(assumption):
    w = METHOD.work({"table_q": 0.3, "start": 0.2, "end": 0.9, "assumption": assumption})
    hazard = integrate.quad(lambda t: approximate(w["force"], {"q": 0.3, "t": t}), 0.2, 0.9)[0]
    dying = 1 - SURVIVAL[assumption](0.3, 0.9) / SURVIVAL[assumption](0.3, 0.2)
    assert [w[f"dying_{assumption}"], -math.expm1(-hazard)] == pytest.approx([dying, dying])


def check_against_scipy(study, assumption):
    w = METHOD.work({**study, "assumption": assumption})

    def height(q):
        return log_likelihood(study, assumption, q)

    best = optimize.minimize_scalar(lambda q: -height(q), bounds=(0.01, 0.99), options={"xatol": 1e-9}).x
    curvature = (2 * height(best) - height(best - 1e-4) - height(best + 1e-4)) / 1e-8
    assert w["mle"] == pytest.approx(best, abs=1e-6)
    assert w["se"] == pytest.approx(curvature**-0.5, rel=5e-3)
    if "likelihood" in w.steps:
        low, high = (approximate(w["likelihood"], {"q": q}) for q in (0.2, 0.4))
        assert math.log(high / low) == pytest.approx(height(0.4) - height(0.2))
        slope = (height(0.2 + 1e-6) - height(0.2 - 1e-6)) / 2e-6
        assert approximate(w["score"], {"q": 0.2}) == pytest.approx(slope, rel=1e-5)
    return w


@pytest.mark.parametrize("assumption", SURVIVAL)
@pytest.mark.parametrize("study", STUDIES)
def test_the_estimate_is_the_numerical_maximum(study, assumption):
    assert check_against_scipy(study, assumption)


@pytest.mark.parametrize("seed", range(6))
def test_drawn_questions_can_be_solved_by_hand(seed):
    data = tutor.question(f"{NAME}:{seed}").data
    assert check_against_scipy(data, data["assumption"]).steps["mle"].rule.formula


def test_withdrawals_at_half_a_year_count_as_half_a_life_under_a_constant_force():
    data = {"exit": [1, 0.5], "lives": [900, 100], "deaths": [38, 0], "assumption": "constant"}
    assert tutor.solve(NAME, data).values["mle"] == pytest.approx(38 / (1000 - 0.5 * 100))


@pytest.mark.parametrize("assumption", SURVIVAL)
@pytest.mark.parametrize(("deaths", "estimate"), [([0, 0], 0), ([5, 4], 1)])
def test_a_maximum_at_an_end_has_no_standard_error(deaths, estimate, assumption):
    values = tutor.solve(NAME, {"exit": [1, 0.5], "lives": [5, 4], "deaths": deaths, "assumption": assumption}).values
    assert values["mle"] == estimate and "se" not in values


def test_a_likelihood_too_small_for_floats_is_still_marked():
    q = tutor.question(NAME, data={"exit": [1, 0.5], "lives": [90_000, 8000], "deaths": [30_000, 1000]})
    answers = [f"q^{power} (1-q)^60000 (2-q)^7000" for power in (31_000, 31_001)]
    assert [tutor.grade(q, {"likelihood": each})["likelihood"].verdict for each in answers] == ["correct", "incorrect"]


def test_a_wrong_likelihood_is_followed_through():
    q = tutor.question(NAME, data=STUDIES[0])
    marks = tutor.grade(q, {"likelihood": "q^73 (1-q)^140", "mle": "0.343"})
    assert (marks["likelihood"].verdict, marks["mle"].verdict) == ("incorrect", "follow-through")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({}, "deaths: is missing"),
        ({"table_q": 0.2, "start": 0.5, "end": 0.5}, "after start"),
        ({"lives": [3], "deaths": [4]}, "more than lives"),
        ({"entry": [0.5], "exit": [0.2], "deaths": [0]}, "after entry"),
        ({"lives": [0], "deaths": [0]}, "nobody"),
    ],
)
def test_impossible_data_is_refused_with_the_reason(data, cause):
    with pytest.raises(DataError, match=cause):
        tutor.solve(NAME, data)
