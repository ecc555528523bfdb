import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from solutions.formula.algebra.closed_forms import NoClosedForm, closed_form
from solutions.formula.algebra.effort import attempt, in_full
from solutions.formula.calculus import derivative, resolved
from solutions.formula.numerics.floating import approximate, find_root, integrate
from solutions.formula.parse import parse
from solutions.formula.typed import typed


@pytest.mark.parametrize(
    "formula",
    ["x^2/(1 + x^2)", "x*exp(-(a*x)^3)", "log(1 + a^x) - sqrt(x)", "x^x", "Gamma(2*x)", "abs(1 - x)*log10(x)", "-a/x"],
)
def test_derivatives_match_finite_differences(formula):
    f, h = parse(formula), 1e-5
    slope = (approximate(f, {"a": 0.7, "x": 1.3 + h}) - approximate(f, {"a": 0.7, "x": 1.3 - h})) / (2 * h)
    assert approximate(derivative(f, "x"), {"a": 0.7, "x": 1.3}) == pytest.approx(slope, rel=1e-6)


def test_an_integral_and_a_root_can_be_differentiated():
    assert approximate(resolved(parse("diff(integral(a*x, x, 0, x), x)")), {"a": 2, "x": 3}) == pytest.approx(6)
    assert approximate(resolved(parse("diff(root(x^2 - a, x, 0, 9), a)")), {"a": 4}) == pytest.approx(1 / 4)


@pytest.mark.parametrize(
    ("f", "upper", "area"),
    [
        (lambda x: x**-0.5, 4, 4),
        (lambda x: math.exp(-x * x), math.inf, math.sqrt(math.pi) / 2),
        (lambda x: math.exp(-x / 500), math.inf, 500),
        (lambda x: 1 / (1 + x * x), math.inf, math.pi / 2),
    ],
)
def test_quadrature_matches_known_integrals(f, upper, area):
    assert integrate(f, 0, upper) == pytest.approx(area, rel=1e-8)


def test_a_divergent_integral_and_a_missing_root_are_reported():
    with pytest.raises(ArithmeticError):
        integrate(lambda x: 1 / (1 + x), 0, math.inf)
    with pytest.raises(ArithmeticError):
        find_root(lambda x: 1 / (x - 2), 0, math.inf)


@pytest.mark.parametrize(
    ("rule", "result"),
    [
        ("diff(1 - exp(-lambda*t), t)", "lambda*exp(-lambda*t)"),
        ("integral(1/(20 - t), t, 0, t)", "log(20) - log(20 - t)"),
        ("root(exp(-lambda*t^2) - 1/2, t, 0, 1000)", "sqrt(log(2)/lambda)"),
        ("root(diff(sum(-w_i*(y_i - mu)^2/2), mu), mu, 0, 1e9)", "sum(w_i*y_i)/sum(w_i)"),
    ],
)
def test_closed_forms_are_laid_out_as_in_a_textbook(rule, result):
    assert typed(closed_form(parse(rule), {"t": (0, 20)})) == result


def test_a_root_with_no_closed_form_is_reported():
    with pytest.raises(NoClosedForm):
        closed_form(parse("root(x - a*exp(-x), x, 0, 1000)"), {})


def test_a_task_that_never_ends_is_stopped_in_any_thread():
    def forever():
        while True:
            (lambda: None)()

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(attempt, forever, (), 1000).result() is None
    assert attempt(forever, (), 1000) is None
    assert attempt(lambda: 3, ()) == 3


def test_only_giving_up_is_passed_over_and_a_generated_question_passes_over_nothing():
    assert attempt(lambda: int("x"), (ValueError,)) is None
    with pytest.raises(KeyError):
        attempt(lambda: {}[0], (ValueError,))
    with in_full():
        assert attempt(lambda: (lambda: 3)(), (), 0) == 3
        with pytest.raises(ValueError, match="invalid literal"):
            attempt(lambda: int("x"), (ValueError,))


def test_marking_does_not_import_sympy():
    code = "import sys, tutor.marking.algebra.derivations; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
