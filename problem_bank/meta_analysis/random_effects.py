"""Heterogeneity between trials, and a random-effects meta-analysis."""

import math

from problem_bank.draws import Draws
from problem_bank.meta_analysis import reviews
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from solutions.fields import Data
from solutions.meta_analysis.other_pooling import ESTIMATORS
from solutions.meta_analysis.pooling import reported
from solutions.meta_analysis.random_effects import METHOD
from solutions.meta_analysis.trials import measure_of
from solutions.shared.intervals import clear_of
from solutions.shared.significance import decisive
from solutions.working import Working


def draw(rng: Draws, story: Story) -> Data:
    sizes = [rng.integer(35, 60), rng.integer(160, 260), *(rng.integer(50, 170) for _ in range(rng.integer(2, 3)))]
    errors = [reviews.standard_error(story, size) for size in rng.shuffled(sizes)]
    effect = reviews.typical_effect(rng, story) * rng.choice([1, 1, 0.6])
    tau = reviews.standard_error(story, 100) * rng.choice([0, 1, 1.3, 1.6])
    effects = [rng.normal(effect, math.hypot(se, tau)) for se in errors]
    return reviews.as_reported(rng, story, effects, errors) | {"variant": rng.choice(["test", "compare"])}


def accept(w: Working) -> bool:
    """Q is plainly on one side of its degrees of freedom, and any heterogeneity moves the estimate."""
    if not (decisive(w, "q_") and clear_of(w["pooled_fixed_ci"], 0) and clear_of(w["pooled_random_ci"], 0)):
        return False
    se = math.sqrt(w["var_random"])
    if abs(w["pooled_random"]) < 0.4 * se or (measure_of(w).is_ratio and max(map(abs, w["effect"])) > 1.6):
        return False
    moved = abs(w["pooled_random"] - w["pooled_fixed"]) > 0.15 * se
    return bool(0.45 < w["q"] / w["df"] < 0.7 or (1.6 < w["q"] / w["df"] < 6 and moved))


def write(q: Sheet) -> None:
    measure, compare = measure_of(q.w), q.data.get("variant") == "compare"
    reviews.introduce(q)
    reviews.tabulate(q)
    if compare:
        q.ask("pooled_fixed", 2, f"Calculate the fixed-effect estimate of the {measure.effect}.")
        q.ask("q", 2, "Calculate the heterogeneity statistic $Q$.")
    else:
        q.ask("q", 4, "Find the fixed-effect estimate, and hence calculate the heterogeneity statistic $Q$.")
        _test(q)
        q.ask("i_squared", 1, "Calculate $I^2$, as a proportion.")
    prompt = r"Calculate DerSimonian and Laird's estimate of $\tau^2$, the variance between trials."
    q.ask("tau_squared", 2, prompt, rules_out=list(ESTIMATORS))
    q.ask("pooled_random", 3, f"Calculate the random-effects estimate of the {measure.effect}.")
    q.ask(
        f"{reported(q.w, 'random')}_ci",
        3,
        f"Calculate the random-effects 95% confidence interval for the {measure.name}{' itself' * measure.is_ratio}.",
    )
    if compare:
        _compare(q)
    reviews.interpret(q, 1, "What does the random-effects interval show?", on_average=True)


def _test(q: Sheet) -> None:
    effect = f"the effect of {q.story.the_treatment}"
    q.conclude(
        "q_conclusion",
        1,
        "Test for heterogeneity at the 5% level. What does this test show?",
        {
            "reject": f"There is evidence that {effect} varies between trials.",
            "retain": f"There is too little evidence that {effect} varies between trials.",
        },
        no_difference=(
            f"The test shows that {effect} is the same in every trial.",
            "No test can show that, and with few trials this one has little power.",
        ),
        effect_tested=(
            f"There is evidence that {effect} is not zero overall.",
            "$Q$ compares the trials with each other. It does not test whether the treatment works.",
        ),
    )


def _compare(q: Sheet) -> None:
    q.conclude(
        "comparison",
        2,
        "Find the fixed-effect 95% interval too. How does the random-effects interval compare with it?",
        {
            "identical": "It is exactly the same interval.",
            "agree": "It is wider, but the conclusion is the same.",
            "differ": "It is wider, and it leads to a different conclusion.",
        },
        narrower=(
            "It is narrower, as the model explains more.",
            "Adding a variance between trials can only lower the weights, and so widen the interval.",
        ),
    )


TYPE = QuestionType(METHOD, "meta_analyses", draw, write, accept)
