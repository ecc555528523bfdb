"""Every derived function is confirmed against scipy's distributions, quadrature or finite differences."""

import math

import pytest
from scipy import integrate, stats

import tutor
from solutions.errors import DataError
from solutions.formula.numerics.floating import approximate
from solutions.formula.reading.reader import read_formula

PARAMETERS = {"lambda": 0.3, "gamma": 1.7, "theta": 2.5, "alpha": 3.0}
COURSE = {"given": "cdf", "formula": "(41/40)*0.1*t^2/(1+0.1*t^2)", "upper": 20}


def at(value, t=None):
    return approximate(read_formula(value, None), {**PARAMETERS, "t": t}) if isinstance(value, str) else value


def solved(given, formula, **more):
    return tutor.solve("hazard-functions", {"given": given, "formula": formula, **more}).values


@pytest.mark.parametrize(
    ("given", "formula", "more", "known", "shape"),
    [
        ("hazard", "lambda", {}, stats.expon(scale=1 / 0.3), "constant"),
        ("cdf", "F(t) = 1 - exp(-(λt)^γ)", {}, stats.weibull_min(1.7, scale=1 / 0.3), "depends"),
        ("cumulative_hazard", "sqrt(lambda*t)", {}, stats.weibull_min(0.5, scale=1 / 0.3), "falling"),
        ("hazard", "0.02*exp(0.1t)", {}, stats.gompertz(0.2, scale=10), "rising"),
        ("survival", "1/(1 + (t/4)^2)", {}, stats.fisk(2, scale=4), "humped"),
        ("density", "3*theta^3/(theta + t)^4", {}, stats.lomax(3, scale=2.5), "falling"),
        ("hazard", "2/(10 - t)", {"upper": 10}, stats.beta(1, 2, scale=10), "rising"),
    ],
)
def test_results_match_scipy(given, formula, more, known, shape):
    values = solved(given, formula, **more)
    for t in (0.4, 3, 8):
        expected = {"cdf": known.cdf(t), "survival": known.sf(t), "density": known.pdf(t)}
        expected |= {"hazard": known.pdf(t) / known.sf(t), "cumulative_hazard": -known.logsf(t)}
        assert {name: at(values[name], t) for name in expected} == pytest.approx(expected)
    assert (at(values["median"]), at(values["mean"])) == pytest.approx((known.median(), known.mean()))
    assert values["shape"] == shape


def test_the_courses_distribution():
    values = tutor.solve("hazard-functions", COURSE).values
    assert at(values["hazard"], 3) == pytest.approx(8.2 * 3 / ((40 - 0.9) * 1.9))
    assert values["median"] == pytest.approx(math.sqrt(200 / 21))
    assert values["mean"] == pytest.approx(1.025 * math.sqrt(10) * math.atan(math.sqrt(40)) - 0.5)
    assert values["shape"] == "dipping"


@pytest.mark.parametrize("seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.sweep) for seed in range(6, 250))])
def test_drawn_questions_are_confirmed_numerically(seed):
    data = tutor.question(f"hazard-functions:{seed}").data
    values = tutor.solve("hazard-functions", data).values

    def survival(t):
        return 0 if math.isnan(value := at(values["survival"], t)) else value

    t, h = 0.9, 1e-5
    assert at(values[data["given"]], t) == pytest.approx(at(data["formula"], t))
    assert at(values["density"], t) == pytest.approx((survival(t - h) - survival(t + h)) / (2 * h), rel=1e-5)
    area = integrate.quad(lambda u: at(values["hazard"], u), 0, t)[0]
    assert (area, math.exp(-area)) == pytest.approx((at(values["cumulative_hazard"], t), 1 - at(values["cdf"], t)))
    if data["find"] == "median":
        assert survival(at(values["median"])) == pytest.approx(0.5)
    else:
        assert at(values["mean"]) == pytest.approx(integrate.quad(survival, 0, data.get("upper", math.inf))[0])


def test_a_function_with_no_closed_form_is_worked_numerically():
    values = solved("hazard", "t^t")
    assert integrate.quad(lambda t: t**t, 0, values["median"])[0] == pytest.approx(math.log(2))


@pytest.mark.parametrize(
    ("formula", "cumulative", "end"),
    [
        ("exp(t^2)", lambda t: integrate.quad(lambda u: math.exp(u * u), 0, t)[0], 3),
        ("0.0005 + 0.00007*1.1^t", lambda t: 0.0005 * t + 0.00007 * (1.1**t - 1) / math.log(1.1), 130),
    ],
)
def test_a_survival_function_that_ends_abruptly_has_a_mean(formula, cumulative, end):
    mean = tutor.solve("hazard-functions", {"given": "hazard", "formula": formula, "find": "mean"}).values["mean"]
    assert mean == pytest.approx(integrate.quad(lambda t: math.exp(-cumulative(t)), 0, end)[0])


def test_a_survival_function_may_fall_very_slowly():
    assert solved("survival", "1/log(e + t)")["median"] == pytest.approx(math.e**2 - math.e)


def test_an_infinite_mean_is_not_given():
    assert "mean" not in solved("survival", "1/(1 + t)")


@pytest.mark.parametrize(
    ("given", "formula", "more", "reason"),
    [
        ("cdf", "t/20", {}, "above 1 .* upper"),
        ("cdf", "t/20", {"upper": 10}, "fall to 0 at t = 10"),
        ("survival", "exp(-t)/2", {}, "must be 1 at t = 0"),
        ("survival", "1 - exp(-lambda*t)", {}, "must be 1 at t = 0"),
        ("survival", "exp(-t)*(1 + 4*t^3)/(1 + t)", {}, "above 1|never rise"),
        ("density", "exp(-2*t)", {}, "must be 1, but it is 0.5"),
        ("hazard", "1 - t", {}, "negative"),
        ("hazard", "exp(-t)", {}, "falls only to 0.368"),
        ("hazard", "1/t", {}, "infinite from the start"),
        ("hazard", "abs(t - 2)", {}, "corner or a pole"),
        ("hazard", "t + abs(t - 2)", {}, "corner or a pole"),
        ("hazard", "1/(t - 2)^2", {}, "corner or a pole"),
        ("hazard", "1 + sin(t)", {}, "uses sin"),
        ("cumulative_hazard", "lambda", {}, "must depend on the time"),
        ("survival", "exp(-t^99999)", {}, "power above"),
        ("survival", "exp(-t", {}, "never closed"),
        ("survival", "__import__('os')", {}, "no meaning"),
    ],
)
def test_what_is_not_a_distribution_is_refused_with_the_reason(given, formula, more, reason):
    with pytest.raises(DataError, match=reason):
        solved(given, formula, **more)


def test_a_wrong_survival_function_may_be_differentiated_or_multiplied_by_the_hazard():
    q = tutor.question("hazard-functions", data={"given": "hazard", "formula": "2*lambda*t"})
    for density in ("2λt exp(-2λt²)", "4λt exp(-2λt²)"):
        marks = tutor.grade(q, {"survival": "exp(-2λt²)", "density": density})
        assert marks["survival"].mistake == "hazard_taken_as_constant"
        assert marks["density"].verdict == "follow-through"


@pytest.mark.parametrize(
    ("step", "answer", "mistake"),
    [
        ("density", "-2λt exp(-λt²)", "sign_lost_in_density"),
        ("density", "exp(-λt²)", "chain_rule_missed"),
        ("hazard", "2λt exp(-λt²)/(1 - exp(-λt²))", "divided_by_cdf"),
    ],
)
def test_mistakes_are_named(step, answer, mistake):
    q = tutor.question("hazard-functions", data={"given": "survival", "formula": "exp(-lambda*t^2)"})
    assert tutor.grade(q, {step: answer})[step].mistake == mistake
