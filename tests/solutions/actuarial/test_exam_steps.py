"""The steps that only the exam style asks for."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.stats import norm

from solutions.actuarial import exposed_to_risk, kernel_smoothing, kolmogorov, spline_graduation, two_state
from solutions.formula.numerics.floating import approximate

LIVES = {"entry": [0, 0, 0.5, 0, 0, 0], "exit": [0.5, 1, 0.75, 0.25, 0.5, 1], "event": [1, 0, 1, 1, 1, 1]}


def test_the_general_estimator_gives_the_numerical_one():
    two_state.derive_estimator(w := two_state.METHOD.work(LIVES))
    point = {"delta": 5, "v": 3.5, "mu": 0.8}
    assert approximate(w["estimator"], point) == pytest.approx(w["mu"])
    assert approximate(w["general_likelihood"], point) == pytest.approx(approximate(w["likelihood"], point))


def test_the_limits_for_q_are_those_for_the_force_converted():
    two_state.probability_interval(w := two_state.METHOD.work(LIVES))
    limits = [(5 + z * math.sqrt(5)) / 3.5 for z in (-1.96, 1.96)]
    assert list(w["q_ci"]) == pytest.approx([1 - math.exp(-mu) for mu in limits])
    two_state.probability_interval(w := two_state.METHOD.work({"exit": [0.5, 1], "event": [1, 0]}))
    assert w["q_ci"].lower == 0


def test_the_chance_of_having_returned_is_the_integral_over_the_first_exit():
    generator = np.array([[-0.15, 0.1, 0.05], [0.3, -0.7, 0.4], [0, 0, 0]])
    kolmogorov.returning(w := kolmogorov.METHOD.work({"intensity": generator.tolist(), "horizon": 3}))
    exact, _ = quad(lambda s: math.exp(-0.15 * s) * 0.1 * expm(generator * (3 - s))[1, 0], 0, 3)
    assert w["returned"] == pytest.approx(exact, abs=5e-5)


def test_the_half_year_rule_counts_only_deaths_in_the_rate_interval():
    census = {"census_time": [0, 1], "population": [100, 100], "deaths": 3, "age": 70, "birthday": "nearest"}
    w = exposed_to_risk.METHOD.work(census | {"entry": [69, 70, 70], "exit": [70.25, 71, 70.25], "event": [1, 1, 0]})
    exposed_to_risk.figures_for_comment(w)
    assert w["rate_interval"] == [69.5, 70, 70.5]
    assert (w["exact_initial"], w["approximate_initial"]) == pytest.approx((1.75, 2))


@pytest.mark.parametrize(("at", "edge"), [(61, 63), (63, 60)])
def test_smoothing_at_the_edge_is_a_weighted_mean(at, edge):
    x, y = [60, 61, 62, 63], [10, 14, 13, 19]
    kernel_smoothing.smooth_at_edge(w := kernel_smoothing.METHOD.work({"x": x, "y": y, "at": at, "bandwidth": 2}))
    assert w["edge_smoothed"] == pytest.approx(np.average(y, weights=norm.pdf(x, edge, 2)))


@pytest.mark.parametrize("spline", ["natural", "cubic"])
def test_a_spline_with_the_log_likelihood_to_beat_ties_for_the_best_bic(spline):
    data = {"knots": [3, 4, 5], "log_likelihood": [-91, -84, -83.5], "ages": 25, "spline": spline}
    spline_graduation.one_more_knot(w := spline_graduation.METHOD.work(data))
    more = {"knots": [3, 4, 5, 6], "log_likelihood": [*data["log_likelihood"], w["to_beat"]]}
    assert spline_graduation.METHOD.work(data | more)["bic"][-1] == pytest.approx(min(w["bic"]))
