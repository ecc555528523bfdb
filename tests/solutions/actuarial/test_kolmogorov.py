import numpy as np
import pytest
from scipy.linalg import expm

import tutor
from solutions.actuarial.kolmogorov import METHOD
from solutions.errors import DataError
from solutions.formula.numerics.floating import approximate

ILLNESS = [[0, 0.1, 0.05], [0, 0, 0.4], [0, 0, 0]]
MODELS = {  # the intensities, the start, and the states with a closed form
    "two states": ([[0, 0.3], [0, 0]], 1, [1, 2]),
    "illness and death": (ILLNESS, 1, [1, 2, 3]),
    "from illness": (ILLNESS, 2, [2, 3]),
    "alternating": ([[0, 0.3], [0.7, 0]], 2, [1, 2]),
    "recovery": ([[0, 0.1, 0.05], [0.3, 0, 0.4], [0, 0, 0]], 1, []),
    "progressive": ([[0, 0.1, 0, 0.05], [0, 0, 0.2, 0.1], [0, 0, 0, 0.25], [0] * 4], 1, [1, 2, 3, 4]),
    "two routes": ([[0, 0.1, 0.3, 0], [0, 0, 0.2, 0], [0, 0, 0, 0.25], [0] * 4], 1, [1, 2, 3, 4]),
    "equal exits": ([[0, 0.1, 0.2], [0, 0, 0.3], [0, 0, 0]], 1, [1, 2, 3]),
    "all but equal exits": ([[0, 0.1, 0.2], [0, 0, 0.300000001], [0, 0, 0]], 1, [1, 2, 3]),
    "a loop later on": ([[0, 0.2, 0], [0, 0, 0.3], [0, 0.1, 0]], 1, [1]),
}


@pytest.mark.parametrize("name", MODELS)
def test_equations_and_solutions_match_the_matrix_exponential(name):
    intensity, start, solved = MODELS[name]
    w = METHOD.work({"intensity": intensity, "start": start, "horizon": 3})
    generator = np.array(intensity) - np.diag(np.sum(intensity, axis=1))
    before, now, after = (expm(generator * t)[start - 1] for t in (3 - 1e-5, 3, 3 + 1e-5))
    point = {f"mu{g + 1}{h + 1}": mu for (g, h), mu in np.ndenumerate(generator)}
    point |= {"t": 3, **{f"p{start}{h}(t)": p for h, p in enumerate(now, 1)}}
    assert [h for h in range(1, 5) if f"solution_{h}" in w.steps] == solved
    for h in np.flatnonzero(now > 1e-12):
        assert approximate(w[f"forward_{h + 1}"], point) == pytest.approx((after[h] - before[h]) / 2e-5, abs=1e-8)
        assert w[f"probability_{h + 1}"] == pytest.approx(now[h], rel=1e-3)
        if h + 1 in solved and name != "all but equal exits":
            assert approximate(w[f"solution_{h + 1}"], point) == pytest.approx(now[h], rel=1e-5)
    if "staying" in w.steps:
        assert approximate(w["staying"], point) == pytest.approx(np.exp(3 * generator[start - 1, start - 1]))


@pytest.mark.parametrize("seed", range(8))
def test_the_trend_is_that_of_the_matrix_exponential(seed):
    q = tutor.question(f"kolmogorov:{seed}")
    generator = np.array(q.data["intensity"]) - np.diag(np.sum(q.data["intensity"], axis=1))
    slope = (expm(generator * q.data["horizon"]) @ generator)[0, 1]
    assert q.working["slope"] == pytest.approx(slope, abs=5e-5)
    assert q.working["conclusion"] == ("rising" if slope > 0 else "falling")


@pytest.mark.parametrize(
    "answer",
    ["dp12/dt = μ₁₂p₁₁(t) − μ₂₁p₁₂(t)", "p11 mu12 - p12 mu21", r"\mu_{12}(1 - p_{12}(t)) - \mu_{21} p_{12}(t)"],
)
def test_an_equation_may_be_written_in_any_true_form(answer):
    q = tutor.question("kolmogorov", data={"intensity": [[0, 0.3], [0.7, 0]]})
    assert tutor.grade(q, {"forward_2": answer})["forward_2"].verdict == "correct"


def test_an_equation_may_have_the_first_solution_put_in():
    q = tutor.question("kolmogorov", data={"intensity": ILLNESS})
    assert tutor.grade(q, {"forward_2": "mu12 exp(-(mu12 + mu13)t) - mu23 p12(t)"})["forward_2"].verdict == "correct"


def test_a_lost_outflow_is_paid_for_once():
    q = tutor.question("kolmogorov", data={"intensity": ILLNESS, "horizon": 3})
    answers = {"forward_2": "mu12 p11", "solution_2": "mu12 (1 - exp(-(mu12 + mu13) t))/(mu12 + mu13)"}
    marks = tutor.grade(q, {**answers, "probability_2": "0.242"})
    assert marks.pop("forward_2").mistake == "outflow_lost"
    assert {mark.verdict for mark in marks.values()} == {"follow-through"}


def test_a_generator_matrix_is_read_as_its_intensities():
    generator = [[-0.15, 0.1, 0.05], [0, -0.4, 0.4], [0, 0, 0]]
    found = [tutor.solve("kolmogorov", {"intensity": each}).values["probabilities"] for each in (generator, ILLNESS)]
    assert found[0] == found[1]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"intensity": [[0, 1], [-1, 0]]}, "off the diagonal"),
        ({"intensity": [[0.7, 0.3], [0, 1]]}, "on the diagonal"),
        ({"intensity": ILLNESS, "start": 2, "target": 1}, "can be reached"),
    ],
)
def test_impossible_models_are_refused_with_the_reason(data, cause):
    with pytest.raises(DataError, match=cause):
        tutor.solve("kolmogorov", data)
