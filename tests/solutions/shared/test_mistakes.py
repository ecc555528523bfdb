"""Every mistake and convention of the shared steps, against a value worked here from what its explanation says."""

import ast
import inspect
from math import exp, log, log10, sqrt
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.stats.contingency import odds_ratio as scipy_odds_ratio
from statsmodels.stats.contingency_tables import Table2x2
from statsmodels.stats.proportion import confint_proportions_2indep, proportion_confint
from statsmodels.stats.rates import confint_poisson

from solutions import shared
from solutions.formula.values import cells
from solutions.shared import contingency, counts, intervals, odds_ratio, risks, significance
from solutions.working import NUMBER, POSITIVE, VARIANCE, Rows, Working
from solutions.working.replay import Route, alternatives, replay

REACHED = set()


class Watched(Working):
    """It notes each line that adds a mistake or a convention."""

    def mistake(self, *args, **kwargs):
        self._note()
        super().mistake(*args, **kwargs)

    def convention(self, *args, **kwargs):
        self._note()
        super().convention(*args, **kwargs)

    def _note(self):
        caller = inspect.currentframe().f_back.f_back
        REACHED.add((Path(caller.f_code.co_filename).name, caller.f_lineno))


def around(centre, margin):
    return [centre - margin, centre + margin]


def ratio_limits(ratio, margin):
    return [ratio / exp(margin), ratio * exp(margin)]


def wald_cases(step, centre, se):
    return {
        f"{step} variance_as_se": around(centre, 1.96 * se**2),
        f"{step} wrong_quantile": around(centre, 1.645 * se),
        f"{step} no_quantile": around(centre, se),
    }


def ratio_cases(step, ratio, variance, chi_square=None):
    margin = 1.96 * sqrt(variance)
    cases = wald_cases(f"log_{step}_ci", log(ratio), sqrt(variance)) | {
        f"log_{step} base_ten": log10(ratio),
        f"{step}_ci log_scale": around(log(ratio), margin),
        f"{step}_ci symmetric": around(ratio, margin),
        f"{step}_ci powers_of_ten": [10**limit for limit in around(log10(ratio), margin)],
    }
    if chi_square:
        cases[f"log_{step}_ci (test_based)"] = sorted(log(ratio**p) for p in around(1, 1.96 / sqrt(chi_square)))
    return cases


def mid_p(distribution, count, tails=(0.025, 0.975)):
    def upper_tail(parameter):
        return distribution(parameter).sf(count) + distribution(parameter).pmf(count) / 2

    return [optimize.brentq(lambda x, tail=tail: upper_tail(x) - tail, 0.01, 100) for tail in tails]


def two_by_two():
    """15 of 40 against 6 of 50."""
    w = Watched({"a": 15, "b": 25, "c": 6, "d": 44})
    risks.risks(w)
    risks.risk_ratio(w)
    risks.risk_difference(w)
    odds_ratio.odds_ratio(w)
    table, one, zero = [[15, 25], [6, 44]], 0.375 * 0.625 / 40, 0.12 * 0.88 / 50
    pearson = stats.chi2_contingency(table, correction=False).statistic
    log_rr, log_or = 1 / 15 - 1 / 40 + 1 / 6 - 1 / 50, 1 / 15 + 1 / 25 + 1 / 6 + 1 / 44
    exact, halves = scipy_odds_ratio(table), Table2x2(np.array(table) + 0.5)

    def conditional(psi):
        return stats.nchypergeom_fisher(90, 40, 21, psi)

    def statsmodels(compare, method, correction=True):
        return confint_proportions_2indep(15, 40, 6, 50, method=method, compare=compare, correction=correction)

    def score_for_difference(delta):
        """Miettinen and Nurminen's statistic, from a direct search for the risks that differ by delta."""
        p = optimize.brentq(
            lambda p: 15 / (p + delta) - 25 / (1 - p - delta) + 6 / p - 44 / (1 - p), 1e-6, 0.99 - delta
        )
        return (0.255 - delta) / sqrt(((p + delta) * (1 - p - delta) / 40 + p * (1 - p) / 50) * 90 / 89)

    return w, {
        "risk_exposed odds_for_risk": 15 / 25,
        "risk_unexposed odds_for_risk": 6 / 44,
        "risk_exposed wrong_total": 15 / 21,
        "risk_unexposed wrong_total": 6 / 21,
        "risk_ratio inverted": 0.12 / 0.375,
        "risk_ratio odds_ratio": 4.4,
        "risk_ratio (haldane)": halves.riskratio,
        "var_log_rr odds_ratio_variance": log_or,
        "var_log_rr odds_ratio": log_or,
        "var_log_rr sizes_added": 1 / 15 + 1 / 40 + 1 / 6 + 1 / 50,
        "var_log_rr se_for_variance": sqrt(log_rr),
        "var_log_rr (haldane)": halves.log_riskratio_se**2,
        **ratio_cases("risk_ratio", 3.125, log_rr, pearson),
        "risk_ratio_ci (score)": statsmodels("ratio", "score", correction=False),
        "risk_difference reversed": -0.255,
        "se_risk_difference root_left_out": one + zero,
        "se_risk_difference errors_added": sqrt(one) + sqrt(zero),
        "se_risk_difference (variances_rounded)": sqrt(0.0059 + 0.0021),
        **wald_cases("risk_difference_ci", 0.255, sqrt(one + zero)),
        "risk_difference_ci (continuity_correction)": [0.0575094, 0.4524906],  # prop.test, in R 4.5
        "risk_difference_ci (newcombe)": statsmodels("diff", "newcomb"),
        "risk_difference_ci (agresti_caffo)": statsmodels("diff", "agresti-caffo"),
        "risk_difference_ci (score)": [
            optimize.brentq(lambda delta, z=z: score_for_difference(delta) - z, 0.01, 0.6) for z in (1.96, -1.96)
        ],
        "risk_difference_ci (test_based)": around(0.255, 0.255 * 1.96 / sqrt(pearson)),
        "odds_ratio inverted": 1 / 4.4,
        "odds_ratio risk_ratio": 3.125,
        "odds_ratio (haldane)": halves.oddsratio,
        "odds_ratio (exact)": exact.statistic,
        "odds_ratio (mid_p)": mid_p(conditional, 15, [0.5]),
        "var_log_or risk_ratio": log_rr,
        "var_log_or se_for_variance": sqrt(log_or),
        "var_log_or (haldane)": halves.log_oddsratio_se**2,
        **ratio_cases("odds_ratio", 4.4, log_or, pearson),
        "odds_ratio_ci (exact)": exact.confidence_interval(),
        "odds_ratio_ci (mid_p)": mid_p(conditional, 15),
        "odds_ratio_ci (score)": statsmodels("odds-ratio", "score", correction=False),
    }


def pearson_test():
    w = Watched({"table": [[10, 20], [30, 40]]})
    contingency.pearson_statistic(w, "table", Rows("", ["x", "y"], across=["u", "v"]))
    significance.degrees_of_freedom(w, "1", "", wrong="3")
    significance.chi_square_test(w, "chi_square", "df", rejected="")
    expected = np.array([12, 18, 28, 42])
    g = stats.chi2_contingency(w["table"], correction=False, lambda_="log-likelihood").statistic
    return w, {
        "expected equal_shares": [15, 15, 35, 35],
        "contribution divided_by_observed": 4 / np.array([10, 20, 30, 40]),
        "contribution not_squared": 2 / expected,
        "contribution (continuity_correction)": 1.5**2 / expected,
        "chi_square one_row": 4 / 12 + 4 / 18,
        "chi_square (likelihood_ratio)": g,
        "df wrong_df": 3,
        "critical_value wrong_tail": stats.chi2.isf(0.025, 1),
        "critical_value lower_tail": stats.chi2.ppf(0.05, 1),
        "p_value wrong_tail": stats.chi2.cdf(sum(4 / expected), 1),
    }


def one_coefficient():
    w = Watched({"beta": -0.6, "error": 0.4, "few": 10, "many": 30})
    significance.wald_statistic(w, "z", "beta", "error", "x")
    significance.allow_other_order(w)
    significance.z_test(w, "z", rejected="")
    for df in ("few", "many"):
        significance.t_test(w, "z", df, rejected="", prefix=f"{df}_")
    return w, {
        "z ratio_over_se": exp(-0.6) / 0.4,
        "z variance_as_se": -0.6 / 0.16,
        "z squared": 2.25,
        "z (unsigned)": 1.5,
        "z (other_way_round)": 1.5,
        "critical_value wrong_tail": stats.norm.isf(0.05),
        "p_value wrong_tail": stats.norm.sf(1.5),
        "few_critical_value normal_for_t": stats.norm.isf(0.025),
        "many_critical_value (normal_quantile)": stats.norm.isf(0.025),
        "many_critical_value (two_errors)": 2,
        **{f"{df}_critical_value wrong_tail": stats.t.isf(0.05, w[df]) for df in ("few", "many")},
        **{f"{df}_p_value wrong_tail": stats.t.sf(1.5, w[df]) for df in ("few", "many")},
    }


def one_rate():
    """12 events in 8 years."""
    w = Watched({"events": 12, "time": 8})
    w.step("rate", "events / time", POSITIVE, "r", "")
    w.step("se", "sqrt(events) / time", VARIANCE, "s", "")
    w.mistake("variance_as_se", "se^2", "")  # made together with the interval's, and yet squared only once
    intervals.wald_interval(w, "ci", "rate", se="se")
    counts.allow_poisson_limits(w, "events", "1 / time")
    byar = [12 * (1 - 1 / 108 - 1.96 / sqrt(108)) ** 3, 13 * (1 - 1 / 117 + 1.96 / sqrt(117)) ** 3]
    return w, wald_cases("ci", 1.5, sqrt(12) / 8) | {
        "se variance_as_se": 12 / 64,
        "ci (log_scale_interval)": ratio_limits(1.5, 1.96 / sqrt(12)),
        "ci (exact)": confint_poisson(12, 8, method="exact-c"),
        "ci (mid_p)": np.array(mid_p(stats.poisson, 12)) / 8,
        "ci (byar)": np.array(byar) / 8,
        "ci (square_root)": np.array(around(sqrt(12), 0.98)) ** 2 / 8,
    }


def two_rates():
    """20 events in 100 years against 10 in 150, so that 12 of the 30 are expected in the first group."""
    w = Watched({"x": 20, "y": 10, "scale": 1.5})
    w.step("ratio", "scale * x / y", NUMBER, "R", "")
    w.step("variance", "1/x + 1/y", VARIANCE, "V", "")
    intervals.ratio_interval(w, "ratio", variance="variance")
    counts.allow_split_limits(w, "ratio", "x", "y", "scale")
    return w, ratio_cases("ratio", 3, 0.15, (20 - 12) ** 2 / (30 * 0.4 * 0.6)) | {
        "ratio_ci (exact)": [1.5 * p / (1 - p) for p in proportion_confint(20, 30, method="beta")],
        "ratio_ci (wilson)": [1.5 * p / (1 - p) for p in proportion_confint(20, 30, method="wilson")],
        "ratio_ci (mid_p)": 1.5 * np.array(mid_p(lambda odds: stats.binom(30, odds / (1 + odds)), 20)),
    }


EXAMPLES = [make() for make in (two_by_two, pearson_test, one_coefficient, one_rate, two_rates)]


def value_by(w, step, name):
    """With everything of that name done together, as marking does it. A convention's name is in brackets."""
    rules = alternatives(w, step, "conventions" if "(" in name else "mistakes")[name.strip("()")]
    return cells(replay(w, step, Route(rules=rules)))


@pytest.mark.parametrize(
    ("w", "key", "expected"), [pytest.param(w, *case, id=case[0]) for w, cases in EXAMPLES for case in cases.items()]
)
def test_value(w, key, expected):
    assert value_by(w, *key.split()) == pytest.approx(list(np.ravel(expected)), rel=1e-4)


def test_every_mistake_and_convention_has_a_case():
    for w, cases in EXAMPLES:
        ways = {f"{s.name} {n}" for s in w.steps.values() for n in (*s.mistakes, *(f"({c})" for c in s.conventions))}
        assert ways == set(cases)
    for path in Path(shared.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("mistake", "convention"):
                assert (path.name, node.lineno) in REACHED, "add an example that reaches this line"


def test_a_zero_cell_may_be_replaced_as_statsmodels_does():
    w, table = Working({"a": 10, "b": 20, "c": 30, "d": 0}), Table2x2([[10, 20], [30, 0]])
    risks.risks(w)
    risks.risk_ratio(w)
    odds_ratio.odds_ratio(w)
    assert value_by(w, "odds_ratio", "(zero_replaced)") == pytest.approx([table.oddsratio])
    assert value_by(w, "odds_ratio_ci", "(zero_replaced)") == pytest.approx(table.oddsratio_confint(), rel=1e-4)
    assert value_by(w, "risk_ratio_ci", "(zero_replaced)") == pytest.approx(table.riskratio_confint(), rel=1e-4)
    exact = scipy_odds_ratio([[10, 20], [30, 0]]).confidence_interval()
    assert value_by(w, "odds_ratio_ci", "(exact)") == pytest.approx(exact, rel=1e-6)


def test_a_half_may_be_added_only_to_the_strata_with_a_zero():
    w = Working({"a": [4, 3], "b": [2, 0], "c": [1, 2], "d": [5, 6]})
    odds_ratio.odds_ratio(w)
    assert value_by(w, "odds_ratio", "(haldane_where_zero)") == pytest.approx([10, 3.5 * 6.5 / (0.5 * 2.5)])
