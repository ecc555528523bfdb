import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.stats.contingency import odds_ratio
from statsmodels.stats.proportion import confint_proportions_2indep

from solutions.shared.counts import garwood
from solutions.shared.exact import conditional_estimate, exact_limits
from solutions.shared.roots import root
from solutions.shared.score import cornfield, koopman


@settings(max_examples=40)
@given(*[st.integers(1, 400)] * 4)
def test_limits_for_a_table_match_scipy_and_statsmodels(a, b, c, d):
    exact = odds_ratio([[a, b], [c, d]])
    assert conditional_estimate(((a, d), (b, c))) == pytest.approx(exact.statistic, rel=1e-6)
    assert exact_limits(((a, d), (b, c))) == pytest.approx(exact.confidence_interval(), rel=1e-6)
    score = confint_proportions_2indep(a, a + b, c, c + d, method="score", compare="ratio", correction=False)
    assert koopman(a, b, c, d) == pytest.approx(score, rel=1e-5)
    assert cornfield(a, b, c, d).lower < a * d / (b * c) < cornfield(a, b, c, d).upper


@pytest.mark.parametrize("count", [0, 1, 7, 100, 5000])
def test_poisson_limits_are_chi_square_quantiles(count):
    lower = stats.chi2.ppf(0.025, 2 * count) / 2 if count else 0
    assert garwood(count) == pytest.approx((lower, stats.chi2.ppf(0.975, 2 * count + 2) / 2), rel=1e-8)


def test_a_count_at_its_largest_has_no_upper_limit():
    assert exact_limits(((5,), (0,))) == pytest.approx((1 / (40**0.2 - 1), math.inf))


def test_a_root_is_found_beside_the_end_of_a_domain():
    assert root(lambda x: math.log(x) + 6 if x > 0 else -math.inf, 1) == pytest.approx(math.exp(-6))
    with pytest.raises(ArithmeticError):
        root(lambda x: 1.0)
