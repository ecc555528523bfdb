import math
import re

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.discrete.conditional_models import ConditionalLogit

import tutor
from solutions.blocks import Output
from solutions.errors import DataError

OUTCOME = [0, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1, 0, 1]
DOSE = [1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5]
SMOKER = [0, 1, 1, 0, 0, 0, 1, 1, 0, 0, 1, 1, 0, 1]
DATA = {"outcome": OUTCOME, "covariates": {"dose": DOSE, "smoker": SMOKER}}


def reference(data, columns):
    x = np.column_stack(list(columns.values()))
    if "pair" in data:
        return ConditionalLogit(np.array(data["outcome"]), x, groups=np.array(data["pair"])).fit(
            method="newton", disp=0
        )
    return sm.Logit(data["outcome"], sm.add_constant(x)).fit(disp=0)


@pytest.mark.parametrize("seed", range(16))
def test_the_fit_and_the_key_match_statsmodels(seed):
    q = tutor.question(f"logistic-fit:{seed}")
    data, values = q.data, tutor.solve("logistic-fit", q.data).values
    columns = dict(data["covariates"])
    exposure, _, other = columns
    if "modifier" in data:
        columns[f"{exposure}:{other}"] = np.multiply(columns[exposure], columns[other])
    full = reference(data, columns)
    reduced = reference(data, {name: x for name, x in columns.items() if name not in data["dropped"]})
    assert values["beta"] == pytest.approx(full.params, abs=1e-7)
    assert values["se"] == pytest.approx(full.bse, rel=1e-4)
    assert values["lr_statistic"] == pytest.approx(2 * (full.llf - reduced.llf), abs=0.0021)
    first = int("pair" not in data)
    assert values["odds_ratio_ci"] == pytest.approx(np.exp(full.conf_int()[first]), rel=1e-3)
    assert values["or_units"] == pytest.approx(math.exp(data["units"] * full.params[first + 1]), rel=1e-3)
    if "modifier" in data:
        assert values["or_modified"] == pytest.approx(math.exp(full.params[1] + full.params[4]), rel=1e-3)
    if "profile" in data:
        assert values["probability"] == pytest.approx(full.predict([[1, *data["profile"]]])[0], abs=2e-3)

    output = next(block.text for block in q.stem if isinstance(block, Output))
    printed = re.search(rf"^{exposure} +(\S+)", output, re.MULTILINE)[1]
    assert values["odds_ratio"] == math.exp(float(printed))


def test_one_indicator_gives_the_odds_ratio_of_the_table_and_woolfs_error():
    cells = {(1, 1): 30, (1, 0): 20, (0, 1): 15, (0, 0): 45}
    x, y = zip(*(cell for cell, count in cells.items() for _ in range(count)), strict=True)
    values = tutor.solve("logistic-fit", {"outcome": y, "covariates": {"x": x}}).values
    assert values["beta"] == pytest.approx([math.log(15 / 45), math.log(4.5)])
    assert values["se"][1] == pytest.approx(math.sqrt(sum(1 / count for count in cells.values())))


@pytest.mark.parametrize(("shift", "scale"), [(2e6, 1), (0, 1e-8), (-5e9, 1e9)])
def test_the_origin_and_unit_of_a_covariate_do_not_matter(shift, scale):
    moved = {"outcome": OUTCOME, "covariates": {"dose": [shift + scale * x for x in DOSE], "smoker": SMOKER}}
    values = tutor.solve("logistic-fit", moved).values
    assert values["beta"][1:] == pytest.approx([0.300362223287 / scale, 1.81422175207])  # R's glm


def test_an_outlying_value_is_not_taken_for_separation():
    data = {"outcome": [*OUTCOME, 1], "covariates": {"dose": [*DOSE, 10_000], "smoker": [*SMOKER, 0]}}
    assert tutor.solve("logistic-fit", data).values["beta"][1] == pytest.approx(0.300362223287)


def test_no_risk_is_predicted_from_a_case_control_study():
    assert "probability" in tutor.solve("logistic-fit", DATA).values
    assert "probability" not in tutor.solve("logistic-fit", DATA | {"design": "case-control"}).values


def test_a_wrong_odds_ratio_is_followed_into_its_interval():
    q = tutor.question("logistic-fit", data=DATA)
    limits = [5.5 * math.exp(sign * 1.96 * 1.2058) for sign in (-1, 1)]
    marks = tutor.grade(q, {"odds_ratio": "5.50", "odds_ratio_ci": "({:.2f}, {:.2f})".format(*limits)})
    assert [marks[name].verdict for name in ("odds_ratio", "odds_ratio_ci")] == ["incorrect", "follow-through"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"outcome": [1] * 14}, "outcome: is 1 for everyone"),
        ({"covariates": {"dose": DOSE, "sign": OUTCOME}}, "sign: .*separation"),
        ({"covariates": {"dose": DOSE, "rare": [0] * 13 + [1]}}, "rare: .*separation"),
        ({"covariates": {"dose": DOSE, "rest": [y - x for x, y in zip(DOSE, OUTCOME, strict=True)]}}, "separation"),
        ({"covariates": {"dose": DOSE, "grams": [x / 1000 for x in DOSE]}}, "grams: .*collinearity"),
        ({"covariates": {"dose": DOSE, "same": [0.1] * 14}}, "same: does not vary"),
        ({"focus": "smoke"}, "Did you mean smoker"),
        ({"focus": "dose", "modifier": "dose"}, "modifier: must be"),
        ({"dropped": ["age"]}, "dropped: age is not"),
        ({"profile": [1]}, "profile: needs one value"),
        ({"pair": OUTCOME}, "pair: no matched set holds both"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_reason(change, message):
    with pytest.raises(DataError, match=message):
        tutor.solve("logistic-fit", DATA | change)


def test_the_interval_for_a_rise_is_that_of_the_rescaled_covariate():
    w = tutor.question("logistic-fit", data=DATA | {"units": 3}, style="exam").working
    fit = reference(DATA, {"dose": np.array(DOSE) / 3, "smoker": SMOKER})
    assert w["or_units_ci"] == pytest.approx(np.exp(fit.conf_int()[1]), rel=2e-3)
