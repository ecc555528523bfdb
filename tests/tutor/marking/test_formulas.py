import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor import check_answer
from tutor.marking.algebra.formulas import check_formula

SYMBOLS = ["lambda", "gamma", "t", "d", "n", "p", "w1", "beta_hat"]
DOMAINS = {"p": [0, 1]}


def verdict(answer, expected):
    return check_formula(answer, expected, SYMBOLS, DOMAINS).verdict


@pytest.mark.parametrize(
    ("expected", "answers"),
    [
        (
            "lambda*exp(-lambda*t)",
            ["λe^(-λt)", "f(t) = λ exp{-λt}, t > 0", "λ·e^(−λ·t) for t ≥ 0", "lamda*EXP(-lamda*t)"],
        ),
        ("lambda*exp(-lambda*t)", [r"$\lambda e^{-\lambda t}$", "lambdae^(-lambdat)", "λ／ｅ＾（λｔ）", "𝜆𝑒^(−𝜆𝑡)"]),
        ("exp(-lambda)*t", ["e^-λ t", "t e^-λ", "te^-λ"]),
        ("lambda^d*exp(-lambda*t)", ["λ^d e^(-λt)", "λ^de^(-λt)", "λᵈ/e^(λt)", "λ^d exp(-λt)."]),
        ("p^d*(1-p)^(n-d)", ["p^d(1-p)^(n-d)", "(p/(1-p))^d (1-p)ⁿ"]),
        ("log(2)/lambda", ["ln2/λ", "ln 2 / λ", r"\frac1\lambda\ln 2", "log_e(2) λ^-1"]),
        ("w1*beta_hat", ["w₁β̂", r"w_{1}\hat{\beta}", r"\hat\beta w_1", "w1 betahat", "w1 x beta hat"]),
        ("w1^2/n", ["w²₁/n", "w^2_1/n", "w^{2}_{1}/n", "w₁²/n"]),
        ("sqrt(pi)/(2*lambda)", ["Γ(3/2)/λ", "√π/(2λ)", "0.5√π λ⁻¹"]),
        ("exp(-60*lambda)", ["1-(1-exp(-60λ))"]),
        ("0", ["t - t", "(t+1)^2 - t^2 - 2t - 1"]),
        ("log((n-d)/(n-t))", ["log(n-d) - log(n-t)"]),
        ("exp(-lambda*(exp(gamma*t)-1))", ["e^λ/e^(λe^(γt))"]),
    ],
)
def test_other_forms_of_the_right_formula(expected, answers):
    assert {answer: verdict(answer, expected) for answer in answers} == dict.fromkeys(answers, "correct")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("1", "1-(1-p)^5000"),
        ("0", "exp(-1000*lambda)"),
        ("1e-40*t", "0"),
        ("t + 1e-9", "t"),
        ("1.001t", "t"),
        ("0.69/λ", "log(2)/lambda"),
        ("(1e200+d)-1e200", "t"),
        ("|t-20|", "20-t"),
        ("t^t^t^t^t", "t"),
        ("log(-t)", "log(t)"),
        ("t/(d-d)", "t"),
    ],
)
def test_near_misses_are_incorrect(answer, expected):
    assert verdict(answer, expected) == "incorrect"


@pytest.mark.parametrize(
    "answer",
    ["1/2t", "1/2 t", "d/n(n-d)", "e^-λt", "e^2t", "t^2λ", "log λt", "√2t", "t2", "t/0", "t*9^9^9^9", "T", "1,234t"],
)
def test_doubtful_formulas_are_asked_again(answer):
    assert verdict(answer, "t") == "unreadable"


def test_a_rounded_constant_is_too_coarse():
    mark = check_formula("0.693/λ", "log(2)/lambda", ["lambda"])
    assert (mark.verdict, mark.too_coarse) == ("partial", True)


def test_an_unknown_symbol_is_pointed_to_and_the_symbols_listed():
    mark = check_formula("S = exp(-theta*t)", "exp(-lambda*t)", ["lambda", "t"])
    assert mark.position == 9
    assert '"theta"' in mark.feedback
    assert "lambda, t" in mark.feedback


def test_the_reading_is_echoed():
    assert check_formula("λe^(λt)/2", "t", SYMBOLS).read_as == "lambda*exp(lambda*t)/2"


def test_a_domain_decides_what_is_equal():
    assert check_formula("|t-20|", "20-t", ["t"], {"t": [0, 20]}).verdict == "correct"
    assert check_formula("2log(t)", "log(t^2)", ["t"], {"t": [-5, 5]}).verdict == "incorrect"


FRAGMENTS = [*"012.,=+-*/^%()[]{}|! ²⁻√λγtedΓΣ\\_", "exp", "log", r"\frac", r"\sqrt", r"\binom", "1e300", "t_i"]


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.text(max_size=20) | st.lists(st.sampled_from(FRAGMENTS), max_size=10).map("".join))
def test_any_text_gets_a_verdict(text):
    mark = check_formula(text, "lambda*t", [*SYMBOLS, "t_i"])
    assert mark.verdict in ("correct", "incorrect", "unreadable")
    assert mark.position is None or 0 <= mark.position <= len(text)


@pytest.mark.parametrize("text", ["Γ²(1 + 1/k)", "Gamma^2(1 + (1/k))"])
def test_the_square_of_the_gamma_function_is_read_as_it_is_printed(text):
    assert check_answer(text, "Gamma(1 + 1/k)^2", kind="expression", symbols=["k"]).verdict == "correct"
