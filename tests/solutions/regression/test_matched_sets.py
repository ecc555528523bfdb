"""Conditional logistic regression, and frequencies."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.discrete.conditional_models import ConditionalLogit

import tutor
from solutions.shared.newton import LARGE
from tutor.rendering.plain import plain_lines

# R's infert data (Trichopoulos and others, 1976). Each matched set is its level of education, and then the spontaneous
# and induced abortions of its case and of each control.
INFERT = """
a210202 a010000 a020202 a021020 b110200 b121120 b000000 b000210 b101001 b001010 b010010 b121110 b010000 b021020
b110101 b020100 b122021 b100001 b121011 b100001 b100000 b020000 b200002 b100010 b111020 b200000 b200000 b200000
b212012 b021111 b100000 b010100 b010100 b200002 b010000 b200000 b100000 b210202 b002010 b100100 b200100 b000000
b000000 b110000 c000100 c010010 c200101 c021202 c020101 c200101 c211202 c211112 c111102 c100110 c200111 c200110
c011102 c200201 c100100 c200101 c200201 c100101 c100000 c200001 c011020 c100001 c101000 c210202 c201120 c010001
c010100 c100001 c101000 c2020 c202011 c100001 c100210 c010010 c100010 c100000 c020002 c101010 c101010
"""


def infert(by_education):
    rows = [
        (text[0] if by_education else number, int(i == 1), int(text[i]), int(text[i + 1]))
        for number, text in enumerate(INFERT.split())
        for i in range(1, len(text), 2)
    ]
    pair, outcome, spontaneous, induced = zip(*rows, strict=True)
    return {"pair": pair, "outcome": outcome, "covariates": {"spontaneous": spontaneous, "induced": induced}}


@pytest.mark.parametrize(
    ("by_education", "beta", "se", "fits"),
    [
        (False, [1.98587552, 1.40901163], [0.352443540, 0.360712436], (-90.7793549, -64.2022369)),
        (True, [1.187195871, 0.422849998], [0.210564650, 0.207810843], (-151.539395, -133.400235)),
    ],
)
def test_infert_as_rs_clogit_fits_it(by_education, beta, se, fits):
    values = tutor.solve("logistic-fit", infert(by_education)).values
    assert [*values["beta"], *values["se"]] == pytest.approx(beta + se)
    assert (values["log_likelihood"], values["lrt"]) == pytest.approx((fits[1], 2 * (fits[1] - fits[0])))


def drawn(seed, size):
    rng = np.random.RandomState(seed)
    x = np.column_stack([rng.randint(2, size=size), rng.normal(50, 10, size).round()])
    y = (rng.uniform(size=size) < 1 / (1 + np.exp(2.3 - 0.8 * x[:, 0] - 0.04 * x[:, 1]))).astype(int)
    return rng, x, y, {"outcome": y, "covariates": {"exposed": x[:, 0], "age": x[:, 1]}}


@pytest.mark.filterwarnings("ignore:Dropped")
@pytest.mark.parametrize("seed", range(3))
def test_sets_of_every_shape_agree_with_statsmodels(seed):
    rng, x, y, data = drawn(seed, 120)
    sets = rng.randint(25, size=120)
    fit = ConditionalLogit(y, x, groups=sets).fit(method="newton", disp=False)
    values = tutor.solve("logistic-fit", data | {"pair": sets}).values
    assert [*values["beta"], *values["se"]] == pytest.approx([*fit.params, *fit.bse], rel=1e-4)


@pytest.mark.parametrize("size", [40, LARGE + 1])
def test_frequencies_agree_with_statsmodels(size):
    rng, x, y, data = drawn(4, size)
    counts = rng.randint(0, 9, size)
    fit = sm.GLM(y, sm.add_constant(x), sm.families.Binomial(), freq_weights=counts).fit(tol=1e-12)
    values = tutor.solve("logistic-fit", data | {"count": counts}).values
    assert [*values["beta"], *values["se"], values["log_likelihood"]] == pytest.approx([*fit.params, *fit.bse, fit.llf])


def test_a_frequency_that_is_the_same_within_each_pair_counts_pairs():
    data = {"pair": [1, 1, 2, 2], "outcome": [1, 0, 1, 0], "covariates": {"x": [1, 0, 0, 1]}, "count": [24, 24, 8, 8]}
    values = tutor.solve("logistic-fit", data).values
    assert [*values["beta"], *values["se"]] == pytest.approx([np.log(24 / 8), np.sqrt(1 / 24 + 1 / 8)])


def test_the_solution_describes_the_sets():
    data = infert(False)
    text = " ".join(plain_lines(tutor.solve("logistic-fit", data).blocks, 400))
    assert "82 sets of 1 case and 2 controls and 1 set of 1 case and 1 control" in text
