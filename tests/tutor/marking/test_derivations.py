"""Students' own working in symbols, on the generated questions."""

import random
from functools import cache

import pytest

import tutor
from solutions.formula.typed import typed
from tests.students.corpus import scripts
from tutor.marking.stages import stages_of
from tutor.questions.model_derivation import label_of

question = cache(tutor.question)


EVERY = scripts("derivations")
MLE, POOLING, WEIBULL = "likelihood-mle:506", "pooling-derivation:503", "hazard-functions:503"


def mark(code, part, script, **options):
    return tutor.grade(question(code), {part: script}, **options)[part]


def test_adding_a_sound_line_never_lowers_a_mark():
    rng = random.Random(1)
    for code, part, _, script in rng.sample(EVERY, 70):
        asked = question(code).part(part)
        earlier = [s for s in asked.working.leading_to([part]) if s.algebraic and s.printed and s is not asked.step]
        sound = ["1 + 1 = 2", "Let ω = 3", "This uses the usual rules.", "log(ab) = log(a) + log(b)"]
        sound += [f"{label_of(step)} = {typed(step.value)}" for step in earlier if step.symbol[0] != "{"]
        before = mark(code, part, script)
        for longer in (f"{rng.choice(sound)}\n{script}", f"{script}\n{rng.choice(sound)}"):
            assert mark(code, part, longer).score >= before.score, (code, longer)


def test_adding_a_guess_never_raises_a_mark():
    rng = random.Random(2)
    for code, part, _, script in rng.sample([s for s in EVERY if s[2] != "full"], 50) + rng.sample(EVERY, 20):
        step, before = question(code).part(part).step, mark(code, part, script)
        guesses = [f"{k}*({typed(step.value)})^{power} + 1" for k, power in ((3, 1), (1, 3), (7, -2))]
        guesses += [typed(step.value)] * bool(before.bad_line) * 3
        for label in ("", f"{label_of(step)} = ", "or "):
            longer = f"{script}\n{label}{rng.choice(guesses)}"
            assert mark(code, part, longer).score <= before.score, (code, longer)


def test_no_beginning_of_a_sound_derivation_is_called_wrong():
    sound = [s for s in EVERY if s[2] == "full" and "\n" in s[3] and question(s[0]).part(s[1]).kind == "derivation"]
    for code, part, _, script in random.Random(3).sample([s for s in sound if "\n+" not in s[3]], 40):
        lines = script.split("\n")
        for count in range(1, len(lines)):
            assert mark(code, part, "\n".join(lines[:count])).bad_line is None, (code, lines[:count])


def test_a_slip_that_is_carried_through_loses_only_its_stage():
    stages = stages_of(question("pooling-derivation:1").part("score"))
    m = mark("pooling-derivation:1", "score", "Take logs.\nl = -Σ(y_i - μ)²/s_i²\nU = 2Σ(y_i - μ)/s_i²")
    assert (m.bad_line, m.score, m.stages, m.unfinished) == (2, stages[1].marks, ("the score",), False)
    assert m.feedback.startswith("Line 2 is the first to go wrong: it is not the log-likelihood.")


def test_unfinished_working_earns_the_stages_reached():
    m = mark(POOLING, "var_estimator", "Var(μ̂) = Σw_i² Var(y_i)/(Σw_i)²")
    assert (m.verdict, m.unfinished, m.bad_line, m.stages) == ("partial", True, None, ("the method",))


@pytest.mark.parametrize("script", ["1/Σw_i", "Var(μ̂) = 2/(2Σw_i) = 1/Σw_i", "Let W = Σw_i; Var(μ̂) = 1/W"])
def test_the_result_alone_earns_at_most_half(script):
    m = mark(POOLING, "var_estimator", script)
    assert 0 < m.score <= m.out_of / 2 and "Show the lines" in m.feedback


def test_a_wrong_formula_earns_method_marks_only_where_they_are_given():
    script = "l = d log λ - λv\nU = d/λ - λ"
    assert [mark(MLE, "score", script, method_marks=given).score for given in (True, False)] == [1, 0]
    assert mark(MLE, "estimator", "d/λ = v; λ̂ = dv", method_marks=False).score > 0


def test_working_follows_through_from_an_earlier_part():
    answers = {"variance": "p(1-p)", "var_transformed": "Var(log p̂) = Var(p̂)/p² = p(1-p)/p² = (1-p)/p"}
    assert tutor.grade(question("delta-method:505"), answers)["var_transformed"].verdict == "follow-through"


def test_an_unreadable_line_is_named_and_skipped():
    m = mark(MLE, "estimator", "U = (d/λ - v\nd/λ = v\nλ̂ = d/v")
    assert m.full and "line 1 could not be read" in m.feedback


@pytest.mark.parametrize("script", ["d/λ = v\nλ̂ = (d/v", "d/λ = v\nλ̂ = d/v or v/d", "Differentiate and solve."])
def test_an_unreadable_or_hedged_final_answer_is_asked_again(script):
    assert mark(MLE, "estimator", script).verdict == "unreadable"


def test_an_unknown_symbol_gets_the_questions_own_listed():
    m = mark(WEIBULL, "survival", "S(t) = exp(-theta*t^gamma)")
    assert (m.verdict, m.position) == ("unreadable", 12)
    assert m.feedback.endswith("The symbols in use are lambda, gamma, t.")


def test_a_trailing_zero_is_a_figure():
    assert [mark("hazard-functions:6", "median", f"{k}/λ").full for k in ("0.260", "0.26")] == [True, False]


def test_a_bare_constant_earns_nothing_though_a_mistake_gives_it():
    assert tutor.grade(tutor.question("kolmogorov:1"), {"solution_1": "1"})["solution_1"].score == 0
