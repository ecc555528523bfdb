import math
import statistics

import numpy as np
import pytest
from click.testing import CliRunner
from scipy import integrate, stats

import tutor
from solutions.cox.simulation import censoring_limit
from solutions.errors import DataError
from tutor.commands.solve import command


def study(**settings):
    return tutor.solve("simulation-study", settings).values


@pytest.mark.parametrize("seed", range(5))
def test_a_table_of_replicates_matches_the_definitions(seed):
    data = tutor.question(f"simulation-study:{seed}").data
    values, errors = study(**data), np.array(data["estimate"]) - data["true_value"]
    assert values["bias"] == pytest.approx(errors.mean())
    assert values["sd"] == pytest.approx(statistics.stdev(data["estimate"]))
    assert values["mse"] == pytest.approx(errors.var() + errors.mean() ** 2)
    assert values["coverage"] == np.mean(np.abs(errors / data["se"]) < stats.norm.ppf(0.975))
    assert "full_bias" not in values


def test_the_sd_and_the_mean_se_are_told_apart():
    q = tutor.question("simulation-study", data={"estimate": [0, 1, 2], "se": [0.4, 0.5, 0.6], "true_value": 0.8})
    marks = tutor.grade(q, {"sd": "0.500", "mean_se": "1.00"})
    assert (marks["sd"].mistake, marks["mean_se"].mistake) == ("sd_for_se", "se_for_sd")


@pytest.mark.parametrize("rate", [0.1, 0.5, 0.9])
def test_the_censoring_limit_gives_its_rate_by_quadrature(rate):
    limit = censoring_limit([math.log(2), -0.5], rate)

    def censored(time, z):
        survival = sum(math.exp(-ratio * math.exp(-0.5 * z) * time) for ratio in (1, 2)) / 2
        return survival / limit * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    assert integrate.dblquad(censored, -8, 8, 0, limit)[0] == pytest.approx(rate, abs=1e-6)


def test_naive_errors_fail_only_in_the_case_cohort_design_and_the_bootstrap_mends_them():
    values = study(replicates=200, resamples=25)
    assert values["censored"] == pytest.approx(0.5, abs=0.01)
    assert values["sampled"] == pytest.approx(100 + 200 / 2, abs=2)
    assert values["full_naive_se"][0] == pytest.approx(math.sqrt(4 / 150), rel=0.08)  # Schoenfeld: 4 / events
    assert values["full_bias"] + values["case_cohort_bias"] == pytest.approx([0] * 4, abs=0.07)
    assert max(values["case_cohort_naive_coverage"]) < 0.86
    for name in ("full_naive", "full_bootstrap", "case_cohort_bootstrap"):
        assert values[f"{name}_coverage"] == pytest.approx([0.95, 0.95], abs=0.05)


def test_a_study_is_seeded_and_reports_its_progress():
    calls, small = [], {"replicates": 3, "resamples": 5}
    values = tutor.solve("simulation-study", small, lambda *call: calls.append(call)).values
    assert calls == [(1, 3), (2, 3), (3, 3)]
    assert values == study(**small) != study(**small, seed=2)
    assert values["case_cohort_bias"] == study(replicates=3, resamples=0)["case_cohort_bias"]


def test_a_subcohort_of_everyone_is_the_full_cohort():
    values = study(replicates=5, resamples=0, cohort=60, subcohort=60)
    assert values["case_cohort_sd"] == values["full_sd"]


@pytest.mark.filterwarnings("error")
def test_replicates_that_cannot_be_fitted_are_counted_and_left_out():
    solution = tutor.solve("simulation-study", {"replicates": 30, "cohort": 10, "subcohort": 3, "censoring": 0.9})
    assert solution.values["full_fitted"] < 30
    assert "no finite maximum" in str(solution.blocks)


def test_the_command_waits_for_no_data(monkeypatch):
    monkeypatch.setattr("solutions.cox.simulation_study.compare_designs", lambda w: w.constant("ran", w["replicates"]))
    assert '"ran": 1000' in CliRunner().invoke(command, ["simulation-study", "--json"]).output


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"subcohort": 301}, "the size of the cohort"),
        ({"censoring": 1}, "from 0.01 to 0.99"),
        ({"resamples": 1}, "at least 2"),
        ({"replicates": 100_000, "resamples": 1000}, "cannot exceed"),
        ({"estimate": [1, 2], "se": [1, 1]}, "true_value: is missing"),
        ({"estimate": [1], "se": [1], "true_value": 0}, "at least two"),
    ],
)
def test_impossible_settings_get_a_reason(settings, message):
    with pytest.raises(DataError, match=message):
        study(**settings)


def with_ratio(ratio):
    """The estimates have a standard deviation of 1."""
    return {"estimate": [-1, 0, 1], "se": [ratio] * 3, "true_value": 0}


@pytest.mark.parametrize(
    ("ratio", "verdict"),
    [(0.5, "small"), (0.8, "small"), (0.89, "small"), (0.9, "right"), (1, "right"), (1.1, "right"), (1.2, "large")],
)
def test_errors_are_about_right_only_if_simulated_intervals_cover_nearly_as_they_claim(ratio, verdict):
    estimates = np.random.default_rng(1).normal(size=1_000_000)
    covered = np.mean((estimates - 1.96 * ratio < 0) & (estimates + 1.96 * ratio > 0))
    w = tutor.question("simulation-study", data=with_ratio(ratio), style="exam").working
    assert w["implied_coverage"] == pytest.approx(covered, abs=0.0015)
    assert w["conclusion"] == verdict
    assert (verdict == "right") == (0.92 < covered < 0.97)


def test_a_solution_gives_the_coverage_that_the_ratio_implies():
    assert "coverage of 88.3%" in str(tutor.solve("simulation-study", with_ratio(0.8)).blocks)


@pytest.mark.parametrize("ratio", [0.911, 1.089])
def test_a_borderline_ratio_has_one_answer_in_options_and_either_in_words(ratio):
    steps, exam = (tutor.question("simulation-study", data=with_ratio(ratio), style=s) for s in ("steps", "exam"))
    assert "up to 10%" in steps.part("conclusion").prompt
    assert "a little too" in exam.part("performance").points[1]


def test_a_verdict_may_follow_from_the_other_divisor():
    q = tutor.question("simulation-study", data=with_ratio(1))
    for verdict in ("right", "large"):
        assert tutor.grade(q, {"sd": "0.816", "mean_se": "1.00", "conclusion": verdict})["conclusion"].score == 1


def test_coverage_may_be_read_from_the_printed_table():
    grid = np.arange(0, 6, 0.1)
    for seed in range(80):
        q = tutor.question(f"simulation-study:{seed}:exam")
        below = np.interp(round(q.working["reach"], 2), grid, stats.norm.cdf(grid).round(4))
        assert tutor.grade(q, {"implied_coverage": f"{2 * below - 1:.3f}"})["implied_coverage"].score == 3, seed
