"""Delayed entry, (start, stop] data, frequencies and large samples, in every method that takes them."""

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter, KaplanMeierFitter
from lifelines.datasets import load_stanford_heart_transplants
from statsmodels.duration.hazard_regression import PHReg
from statsmodels.duration.survfunc import survdiff

import tutor
from solutions.shared.newton import LARGE
from tutor.rendering.plain import plain_lines

METHODS = ("kaplan-meier", "greenwood", "nelson-aalen", "log-rank", "cox-fit")


def test_the_stanford_heart_data_as_r_analyses_it():
    """The figures are from coxph, survfit and coxph's exact score test, in survival 3.5."""
    heart = load_stanford_heart_transplants()
    data = {"entry": heart["start"], "time": heart["stop"], "event": heart["event"], "at": 365}
    data |= {"group": heart["transplant"], "covariates": dict(heart[["age", "year", "surgery", "transplant"]].items())}
    cox, curve = (tutor.solve(name, data).values for name in ("cox-fit", "greenwood"))
    assert cox["beta"] == pytest.approx([0.0271520808, -0.1461157500, -0.6358434756, -0.0118958510])
    assert cox["se"] == pytest.approx([0.0137211312, 0.0704657061, 0.3672106957, 0.3136443767])
    assert cox["beta_efron"] == pytest.approx([0.0271666410, -0.1463463457, -0.6372098900, -0.0102507724])
    assert (cox["log_likelihood_null"], cox["log_likelihood"]) == pytest.approx((-298.325607, -290.794535))
    assert (curve["survival_at"], curve["se_at"]) == pytest.approx((0.321224015, 0.0477296189))
    assert tutor.solve("nelson-aalen", data).values["nelson_aalen_at"] == pytest.approx(1.121696127)
    assert tutor.solve("log-rank", data).values["chi_square_hypergeometric"] == pytest.approx(0.17508584)


def cohort(seed, size, groups=2):
    """Entries fall between the whole times, since the libraries differ on one that is tied with an event."""
    rng = np.random.RandomState(seed)
    group, age = rng.randint(groups, size=size), rng.normal(size=size).round(1)
    entry = rng.randint(0, 6, size) * (rng.uniform(size=size) < 0.5) + 0.5
    time = np.ceil(entry + rng.exponential(9 * np.exp(-0.3 * group - 0.4 * age)))
    event = (rng.uniform(size=size) < 0.7).astype(int)
    return {"entry": entry, "time": time, "event": event, "group": group, "covariates": {"group": group, "age": age}}


@pytest.mark.parametrize(("size", "groups"), [(60, 2), (90, 3), (150, 6), (LARGE + 1, 2), (LARGE + 1, 6)])
def test_delayed_entry_agrees_with_lifelines_and_statsmodels(size, groups):
    data = cohort(size, size, groups)
    entry, time, event, x = data["entry"], data["time"], data["event"], pd.DataFrame(data["covariates"])
    curve, fitted = tutor.solve("nelson-aalen", data).values, KaplanMeierFitter().fit(time, event, entry=entry)
    assert curve["survival"] == pytest.approx(list(fitted.predict(curve["event_time"])))
    steps = [np.sum(event * (time == t)) / np.sum((entry < t) & (t <= time)) for t in curve["event_time"]]
    assert curve["nelson_aalen"] == pytest.approx(np.cumsum(steps))
    test = tutor.solve("log-rank", data).values
    assert test["chi_square_hypergeometric"] == pytest.approx(survdiff(time, event, data["group"], entry=entry)[0])
    cox = tutor.solve("cox-fit", data).values
    breslow, efron = (PHReg(time, x, event, entry=entry, ties=ties).fit() for ties in ("breslow", "efron"))
    assert [*cox["beta"], *cox["se"], cox["log_likelihood"]] == pytest.approx(
        [*breslow.params, *breslow.bse, breslow.llf]
    )
    assert cox["beta_efron"] == pytest.approx(efron.params)


def test_a_large_sample_without_entries_agrees_with_lifelines():
    data = cohort(1, LARGE + 1) | {"entry": None, "at": 6, "person_a": [1, 0.5], "person_b": [0, -1]}
    frame = pd.DataFrame(
        data["covariates"] | {"time": data["time"] + np.arange(LARGE + 1) / 1e4, "event": data["event"]}
    )
    values, fit = (
        tutor.solve("cox-fit", data | {"time": frame["time"]}).values,
        CoxPHFitter().fit(frame, "time", "event"),
    )
    assert values["beta"] == pytest.approx(list(fit.params_), abs=1e-5)
    predicted = fit.predict_survival_function(pd.DataFrame({"group": [0], "age": [-1]}), times=[6]).iloc[0, 0]
    assert values["reference"] == pytest.approx(predicted, abs=1e-3)


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("name", METHODS)
def test_a_frequency_is_so_many_rows(name, late):
    data = cohort(2, 40) | ({} if late else {"entry": None})
    counts = np.random.RandomState(3).randint(0, 4, 40)

    def repeated(value):
        if isinstance(value, dict):
            return {key: repeated(column) for key, column in value.items()}
        return None if value is None else np.repeat(value, counts)

    weighted, expanded = tutor.solve(name, data | {"count": counts}), tutor.solve(name, repeated(data))
    assert (weighted.summary, list(weighted.values)) == (expanded.summary, list(expanded.values))
    for step, value in expanded.values.items():
        if np.asarray(value).dtype.kind in "if":
            assert np.asarray(weighted.values[step]) == pytest.approx(np.asarray(value), nan_ok=True), step


def test_someone_who_enters_at_an_event_time_is_not_yet_at_risk():
    data = {"entry": [0, 0, 0, 2, 3], "time": [2, 4, 6, 5, 3], "event": [1, 1, 0, 0, 1]}
    q, solution = tutor.question("kaplan-meier", data=data), tutor.solve("kaplan-meier", data)
    assert solution.values["at_risk"] == [3, 3]
    assert "1 row with no time between entry and exit" in " ".join(plain_lines(solution.blocks, 200))
    assert tutor.grade(q, {"at_risk": "4, 3"})["at_risk"].mistake in ("entry_ignored", "entered_before_tied_death")


def test_times_that_differ_by_floating_point_error_are_tied():
    data = {"time": [0.1 + 0.2, 0.3, 0.7 - 0.4, 1], "event": [1, 1, 0, 1], "at": 0.7 - 0.4}
    values = tutor.solve("kaplan-meier", data).values
    assert (values["event_time"], values["at_risk"], values["survival_at"]) == ([0.3, 1], [4, 1], 0.5)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("kaplan-meier", {"entry": [0, 5, 0, 0]}, "entry, value 2: 5 is after"),
        ("kaplan-meier", {"entry": [1, 2, 3, 4]}, "nobody is ever at risk"),
        ("kaplan-meier", {"count": [0, 0, 0, 0]}, "no subjects"),
        ("kaplan-meier", {"count": [1, 0.5, 1, 1]}, "whole number"),
        ("log-rank", {"entry": [0, 0, 2, 2]}, "only one group has anyone at risk"),
        ("cox-fit", {"entry": [0, 0, 2, 2]}, "does not vary within any risk set"),
        ("cox-fit", {"count": [2, 2, 2, 2]}, "no finite maximum"),
        ("cox-fit", {"count": [10**6] * 4}, "the limit is 2,000,000"),
    ],
)
def test_impossible_data_is_refused(name, changes, message):
    data = {"time": [1, 2, 3, 4], "event": [1] * 4, "group": list("AABB"), "covariates": {"z": [1, 1, 0, 0]}}
    with pytest.raises(tutor.DataError, match=message):
        tutor.solve(name, data | changes)
