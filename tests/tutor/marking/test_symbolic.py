"""Formulas and derivations, on two small workings whose results are textbook ones."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problem_bank.catalogue import TypeLabel
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.working import VARIANCE, Working
from solutions.working.algebra import LOGS_TAKEN, Algebra
from tutor import Question
from tutor.marking.grading import grade


def question(working, **marks):
    sheet = Sheet(working, {}, Story())
    for name, worth in marks.items():
        sheet.ask(name, worth, "Find it.")
    return Question(None, TypeLabel("test", "survival", "Test"), sheet)


@pytest.fixture(scope="module")
def exponential():
    w = Working({"deaths": 3, "subjects": 5, "exposure": 12})
    a = Algebra(w, "lambda d v t_i", definitions={"v": "sum(t_i)"})
    a.given("likelihood", "lambda^d*exp(-lambda*v)", r"L(\lambda)", up_to="factor", parameter="lambda")
    options = {"expand": True, "up_to": "term", "parameter": "lambda", "derivation": True, "form": LOGS_TAKEN}
    a.step("log_likelihood", "log(likelihood)", r"\ell(\lambda)", "the log-likelihood", **options)
    a.step("score", "diff(log_likelihood, lambda)", r"U(\lambda)", "the score")
    a.mistake("sign", "d/lambda + v", "The exposure term is negative.")
    a.step("estimator", "root(score, lambda)", r"\hat{\lambda}", "the estimator", derivation=True)
    a.mistake("inverted", "1/estimator", "That is the mean.")
    a.number("mle", "estimator", VARIANCE, r"\hat{\lambda}", "the estimate", where={"d": "deaths", "v": "exposure"})
    a.mistake("n-for-d", "estimator", "Count deaths.", where={"d": "subjects"})
    return w


@pytest.fixture(scope="module")
def rayleigh():
    w = Working({})
    a = Algebra(w, "lambda t")
    a.given("hazard", "2*lambda*t", "h(t)")
    a.step("cumulative", "integral(hazard, t, 0, t)", "H(t)", "the cumulative hazard")
    a.step("survival", "exp(-cumulative)", "S(t)", "the survival function")
    a.mistake("sign-lost", "exp(cumulative)", "It must fall.")
    a.step("density", "-diff(survival, t)", "f(t)", "the density", derivation=True, stated=True)
    a.step("median", "root(survival - 1/2, t)", "m", "the median")
    a.step("mean", "integral(survival, t, 0, infinity)", r"\mu", "the mean")
    return question(w, cumulative=1, survival=1, density=2, median=2, mean=2)


def verdicts(q, **answers):
    return [mark.verdict for mark in grade(q, answers).values()]


def estimator(working, text):
    return grade(question(working, estimator=3), {"estimator": text})["estimator"]


def test_the_results_are_the_textbook_ones(rayleigh):
    answers = {"cumulative": "λt²", "survival": "e^(-λt²)", "median": "√(ln2/λ)", "mean": "Γ(3/2)/√λ"}
    assert set(verdicts(rayleigh, **answers)) == {"correct"}


def test_model_answers_score_in_full(rayleigh, exponential):
    for q in (
        rayleigh,
        question(exponential, log_likelihood=1, estimator=2, mle=1),
        question(exponential, estimator=3),
    ):
        assert set(verdicts(q, **{part.id: part.answer for part in q.parts})) == {"correct"}


def test_a_slip_is_followed_through_a_derivative_a_root_and_an_integral(rayleigh):
    answers = {
        "cumulative": "2λt²",
        "survival": "exp(-2λt²)",
        "density": "f = -S'(t) = -d/dt exp(-2λt²) = 4λt exp(-2λt²)",
        "median": "sqrt(log(2)/(2λ))",
        "mean": "sqrt(pi/(8λ))",
    }
    assert verdicts(rayleigh, **answers) == ["incorrect", *["follow-through"] * 4]


def test_nothing_is_followed_through_from_a_trivial_formula(rayleigh):
    assert verdicts(rayleigh, cumulative="0", survival="1") == ["incorrect", "incorrect"]


def test_mistakes_are_listed_and_named(rayleigh, exponential):
    assert rayleigh.part("survival").mistakes == {"sign-lost": "exp(lambda*t^2)"}
    assert estimator(exponential, "λ̂ = v/d").mistake == "inverted"
    assert grade(question(exponential, mle=1), {"mle": "5/12"})["mle"].mistake == "n-for-d"


def test_a_rounded_constant_is_accepted_with_a_note(rayleigh):
    mark = grade(rayleigh, {"median": "0.833/√λ"})["median"]
    assert mark.verdict == "correct"
    assert "rounded" in mark.feedback


def test_a_number_follows_from_the_students_own_formula(exponential):
    q = question(exponential, estimator=3, mle=1)
    assert verdicts(q, estimator="λ = 2d/v", mle="0.5") == ["incorrect", "follow-through"]
    assert verdicts(q, score="d/λ - 2v", mle="0.125") == ["incorrect", "follow-through"]


@pytest.mark.parametrize(
    "text",
    [
        "L = λ^d e^(-λv)\nl = d ln λ - λv\ndl/dλ = d/λ - v = 0\nd/λ = v\nλ = d/v",
        "l(λ) = log L(λ)\n= log(λ^d) + log(exp(-λv))\n= d log(λ) - λv; l'(λ) = d/λ - v; lambda_hat = d/v",
        r"\frac{\partial \ell}{\partial \lambda} = \frac{d}{\lambda} - v = 0 \Rightarrow \hat\lambda = \frac{d}{v}",
        "L ∝ (2λ)^d exp(-λ Σt_i); d log L/dlambda = d/λ - sum(t_i); d - λv = 0; MLE = d/Σtᵢ",
        "Taking logs of both sides\nlog L = d log(λ) - λv + 7\nscore = d/dλ(d log(λ) - λv) = d/λ - v\nso λ̂ = d/v.",
        "d/λ̂ - v = 0, so λ̂ = d/v\nd²l/dλ² = -d/λ² < 0",
        "d log(λ) - λv; d/λ - v; d/v",
    ],
)
def test_sound_derivations_as_students_write_them(exponential, text):
    mark = estimator(exponential, text)
    assert (mark.verdict, mark.score) == ("correct", 3), mark.feedback


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("l = d log(λ) - λv\ndl/dλ = d/λ + v\nλ = d/v", 2),
        ("l = d log(λ) - λv\n= d log(λ) - v\nλ = d/v", 2),
        ("L = d log(λ) - λv\nλ = d/v", 1),
        ("dl/dλ = d - λv\nλ = d/v", 1),
        ("U = d/λ - v = 0\nd/λ = 2v\nλ = d/v", 2),
        ("l = d log(λ) - λv; U = d/λ - v; λ = v/d", 3),
    ],
)
def test_the_first_bad_line_is_named(exponential, text, line):
    mark = estimator(exponential, text)
    assert mark.score <= 2
    assert mark.feedback.startswith(f"Line {line} ")


def test_work_that_follows_from_a_slip_keeps_its_marks(exponential):
    assert estimator(exponential, "l = d log(λ) - 2λv; U = d/λ - 2v; λ = d/(2v)").score == 2


@pytest.mark.parametrize("text", ["U = d/λ - v = 0", "λ̂ = λ² v/d", "λ = λ", "λ̂ = λ̂", "L = λ^d exp(-λv)", "1 = 1"])
def test_stopping_short_earns_no_final_mark(exponential, text):
    mark = estimator(exponential, text)
    assert mark.verdict in ("partial", "incorrect")
    assert mark.score <= 2
    assert not mark.feedback.startswith("Line")


@pytest.mark.parametrize("text", ["l = log L", "l = log(λ^d exp(-λv))"])
def test_repeating_the_question_earns_no_final_mark(exponential, text):
    assert grade(question(exponential, log_likelihood=1), {"log_likelihood": text})["log_likelihood"].score < 1


def test_a_stated_result_must_be_shown(rayleigh):
    assert verdicts(rayleigh, density="f(t) = 2tλ exp(-λt²)") == ["incorrect"]
    assert verdicts(rayleigh, density="f(t) = -d/dt exp(-λt²) = 2λt exp(-λt²)") == ["correct"]
    assert verdicts(rayleigh, density="H = ∫_0^t 2λu du = λt²; f = h(t)S(t) = 2λt exp(-λt²)") == ["correct"]


def test_an_unreadable_answer_is_pointed_to(exponential):
    text = "l = d log(λ) - λv\nλ̂ = (d/v"
    mark = estimator(exponential, text)
    assert (mark.verdict, mark.position) == ("unreadable", text.rindex("("))


FRAGMENTS = [*"012=;\n+-*/^()λdvlLU'Σ", "λ̂", "dl/dλ", "d/dλ", "log", "t_i", " so ", "∫", "l(λ)", "score", "!"]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=9).map("".join))
def test_any_lines_get_a_verdict(exponential, text):
    assert 0 <= estimator(exponential, text).score <= 3
