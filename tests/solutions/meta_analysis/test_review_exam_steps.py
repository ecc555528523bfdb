import numpy as np
import pytest
from statsmodels.stats.contingency_tables import Table2x2
from statsmodels.stats.meta_analysis import combine_effects

import tutor

KIDNEY = {
    "estimate": [0.42, 0.33, 0.59, 0.41, 0.25],
    "lower": [0.15, 0.07, 0.29, 0.18, 0.03],
    "upper": [1.08, 1.98, 1.01, 1.23, 0.88],
}


def exam(name, **data):
    return tutor.question(name, data=data, style="exam")


def test_each_trials_interval_matches_statsmodels():
    w = exam("fixed-effect", a=[26, 88], b=[31, 129], c=[23, 97], d=[36, 123]).working
    for i, table in enumerate(map(Table2x2, ([[26, 31], [23, 36]], [[88, 129], [97, 123]]))):
        assert w["trial_ratio"][i] == pytest.approx(table.oddsratio)
        assert w["trial_ci"][i] == pytest.approx(table.oddsratio_confint(), rel=1e-4)


def test_a_trials_interval_for_a_difference_is_not_exponentiated():
    w = exam("fixed-effect", effect=[-3, 1], se=[1, 2], measure="mean-difference").working
    assert np.array(w["trial_ci"]) == pytest.approx(np.array([[-4.96, -1.04], [-2.92, 4.92]]))


@pytest.mark.parametrize("seed", range(6))
def test_the_most_precise_trials_pool_as_in_statsmodels(seed):
    q = tutor.question(f"forest-funnel:{seed}:exam")
    w, scale = q.working, np.array if q.data["measure"] == "mean-difference" else np.log
    y, se = scale(q.data["estimate"]), (scale(q.data["upper"]) - scale(q.data["lower"])) / 3.92
    few = np.sort(np.argsort(se)[:3])
    fit = combine_effects(y[few], se[few] ** 2)
    assert w["few"] == [q.data["study"][i] for i in few]
    assert scale(w["few_pooled"]) == pytest.approx(fit.mean_effect_fe)
    assert scale(w["few_pooled_ci"]) == pytest.approx(fit.conf_int()[0], abs=1e-4)
    whole = combine_effects(y, se**2)
    assert w["z_pooled"] == pytest.approx(whole.mean_effect_fe / whole.sd_eff_w_fe, rel=0.08, abs=0.1)


def test_a_past_papers_review_is_read_trial_by_trial_and_as_a_whole():
    q = exam("forest-funnel", **KIDNEY)
    trials, size, verdict = q.part("interpretation").points
    assert trials.endswith("only in trial 5.")
    assert "0.47 times" in size and "(0.30, 0.72) excludes 1" in verdict
    assert "fewer than ten trials" in q.part("funnel_comment").points[0]


@pytest.mark.parametrize(("effects", "judgement"), [([0.5, 0.6], "looks reasonable"), ([-1, 1], "is doubtful")])
def test_a_common_effect_is_judged_from_the_data(effects, judgement):
    assert judgement in exam("fixed-effect", effect=effects, se=[0.2, 0.2]).part("assumption").points[1]
