"""Derive a maximum likelihood estimator and its standard error under censoring, and then apply them."""

import math

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.survival.lifetimes import introduce_model, round_above, short
from problem_bank.survival.samples import censored_sample, introduce_sample
from problem_bank.wording import picked
from solutions.fields import Data
from solutions.formula.latex import latex, symbol_latex
from solutions.shared.intervals import clear_of
from solutions.survival.lifetime import lifetime
from solutions.survival.likelihood_mle import METHOD
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    m, size = rng.uniform(*story.median), rng.integer(8, 10)
    sample = censored_sample(rng, size, m)
    while not 6 <= sum(sample["event"]) <= size - 2:
        sample = censored_sample(rng, size, m)
    times, d = sample["time"], sum(sample["event"])
    end, scale, growth = round_above(1.2 * max(times)), round_above(m), "0.05" if m < 20 else "0.02"
    total, squares = sum(times), sum(t * t for t in times)
    given, formula, parameter, estimate = rng.choice(
        [
            ("survival", "exp(-lambda*t)", "lambda", d / total),
            ("density", "exp(-t/theta)/theta", "theta", total / d),
            ("hazard", "exp(beta)", "beta", math.log(d / total)),
            ("hazard", "2*lambda*t", "lambda", d / squares),
            ("survival", "exp(-(lambda*t)^2)", "lambda", math.sqrt(d / squares)),
            ("cdf", "1 - exp(-t^2/(2*theta))", "theta", squares / (2 * d)),
            ("hazard", "lambda/(2*sqrt(t))", "lambda", d / sum(map(math.sqrt, times))),
            ("survival", f"(1 + t/{scale})^(-alpha)", "alpha", d / sum(math.log(1 + t / scale) for t in times)),
            (
                "hazard",
                f"lambda*exp({growth}*t)",
                "lambda",
                d / sum(math.expm1(float(growth) * t) / float(growth) for t in times),
            ),
            ("survival", f"(1 - t/{end})^theta", "theta", -d / sum(math.log(1 - t / end) for t in times)),
        ]
    )
    error = (
        1 / math.sqrt(d) if parameter == "beta" else estimate / math.sqrt(d) / (2 if "(lambda*t)^2" in formula else 1)
    )
    claimed = float(short(estimate + error * rng.choice([-2.3, -1, 1.1, 1.2, 3, 3.5]), 2))
    model = {
        "given": given,
        "formula": formula,
        **({"upper": end} if f"1 - t/{end}" in formula else {}),
        "parameter": parameter,
    }
    return {**model, **sample, "claimed": claimed, "ask_score": rng.chance(0.5)}


def accept(w: Working) -> bool:
    return clear_of(w["mle_ci"], w["claimed"], 0.03)


def parameter(w: Working) -> str:
    """In LaTeX."""
    return symbol_latex(lifetime(w["given"], w["formula"], w["upper"]).parameters[0])


def write(q: Sheet) -> None:
    w = q.w
    p = parameter(w)
    introduce_model(q)
    if "estimator" in w.steps:
        _in_symbols(q, p)
    introduce_sample(q)
    q.ask("mle", 2, f"Calculate the maximum likelihood estimate of ${p}$.")
    q.ask("mle_se", 2, "Calculate its standard error, from the observed information.")
    if w["claimed"] is not None:
        _compare(q, p)


def _in_symbols(q: Sheet, p: str) -> None:
    s, algebraic = q.story, q.w.steps["likelihood"].algebraic
    assert algebraic is not None
    total = latex(algebraic.notation.definitions["v"])
    q.say(
        rf"A sample of $n$ {s.subjects} gives times $t_1, \dots, t_n$. Of these, $d$ are times of {s.event},",
        f"and the rest are right-censored. Write $v = {total}$, where the sum is over all $n$ times.",
    )
    terms = f"in terms of ${p}$, $d$ and $v$"
    q.ask("likelihood", 3, f"Find the likelihood {terms}. You may drop any factor that is free of ${p}$.")
    if q.data.get("ask_score"):
        q.ask("score", 2, f"Find the score, the derivative of the log-likelihood, {terms}.")
    else:
        q.ask("log_likelihood", 1, f"Find the log-likelihood {terms}.")
    q.ask(
        "estimator",
        2 if q.data.get("ask_score") else 3,
        f"Derive the maximum likelihood estimator of ${p}$, line by line.",
    )
    q.ask("information", 2, f"Find the observed information, $I({p})$, for a general value of ${p}$.")


def _compare(q: Sheet, p: str) -> None:
    s, claimed = q.story, short(q.w["claimed"], 6)
    here = f"${p}$ for these {s.subjects}"
    same = picked(
        q,
        f"It shows that {here} is the same as elsewhere.",
        f"There is good evidence that {here} is the same as it is elsewhere.",
    )
    q.conclude(
        "conclusion",
        1,
        f"Long experience elsewhere gives ${p} = {claimed}$. What does the approximate 95% confidence interval, "
        "the estimate ± 1.96 standard errors, show?",
        {
            "higher": f"There is evidence that {here} is higher than it is elsewhere.",
            "lower": f"There is evidence that {here} is lower than it is elsewhere.",
            "unclear": f"There is no clear evidence that {here} differs from elsewhere.",
        },
        no_difference=(
            same,
            "An interval can fail to rule a value out, but it cannot show that the value is the true one.",
        ),
    )


TYPE = QuestionType(METHOD, "survival", draw, write, accept)
