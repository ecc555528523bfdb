"""Deriving a variance by the delta method, and using it in an interval."""

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import worded
from solutions.fields import Data
from solutions.formula.parse import parse
from solutions.meta_analysis.delta_method import METHOD
from solutions.meta_analysis.delta_targets import TARGETS, Target
from solutions.shared.intervals import clear_of
from solutions.working import Working
from solutions.working.display import fixed, listed


def draw(rng: Draws, story: Story) -> Data:
    target = rng.choice(story.targets)
    data: Data = {"target": target}
    if target == "log-count":
        return data | {"observed": rng.integer(*story.mean)}
    if target == "smr":
        expected = round(rng.uniform(*story.mean), 1)
        return data | {"observed": round(expected * rng.log_uniform(*story.ratio)), "expected": expected}
    if target == "asmr":
        rate = round(rng.uniform(*story.rate), 1)
        return data | {"asmr": rate, "asmr_variance": round(rate**2 / rng.integer(*story.mean), 2)}
    size, risk = rng.integer(*story.size), rng.uniform(*story.risk)
    a = rng.binomial(size, risk if target == "logit" else risk * rng.log_uniform(*story.ratio))
    data |= {"a": a, "b": size - a}
    if target == "logit":
        return data
    size += rng.integer(-15, 15)
    c = rng.binomial(size, risk)
    return data | {"c": c, "d": size - c}


def accept(w: Working) -> bool:
    large = all(w[count] is None or w[count] >= 10 for count in ("a", "b", "c", "d", "observed"))
    return large and (not TARGETS[w["target"]].has_null or clear_of(w["estimate_ci"], 1))


def write(q: Sheet) -> None:
    w, target = q.w, TARGETS[q.w["target"]]
    q.say(target.setting)
    _derive(q, target)
    if "estimate" in w.steps:
        values = {field: fixed(w[field]) for field in target.fields.values()}
        plain = listed([f"${w.steps[field].symbol} = {value}$" for field, value in values.items()])
        q.say(q.story.result.format(**values) if is_told(q) else f"In one study, {plain}.")
        q.ask(
            "estimate_ci", 3, f"Use the variance of {target.name} to find a 95% confidence interval for {target.title}."
        )
    if "conclusion" in w.steps:
        _interpret(q)
    else:
        _approximation(q)


def is_told(q: Sheet) -> bool:
    """Whether the scenario describes a study of this target."""
    return q.w["target"] in getattr(q.story, "targets", ())


def in_symbols(q: Sheet, target: Target) -> tuple[str, str, str]:
    """LaTeX for the mean and for the function of it, and a list of the symbols that the variance is wanted in."""
    algebraic = q.w.steps["slope"].algebraic
    assert algebraic is not None
    mean = algebraic.notation.symbols[target.mean]
    other = "V" if q.w["target"] == "asmr" else target.divisor
    terms = listed([f"${symbol}$" for symbol in (mean, other) if symbol])
    return mean, algebraic.notation.latex(parse(target.function)), terms


def _derive(q: Sheet, target: Target) -> None:
    mean, function, terms = in_symbols(q, target)
    if q.w["target"] == "asmr":
        q.ask("rate_variance", 1, r"Find the variance of $r_i$, in terms of $\theta_i$ and $n_i$.")
        q.ask(
            "var_asmr", 3, r"Hence derive the variance of $\hat A$. A sum over the groups may be written as sum(...)."
        )
    else:
        q.ask("variance", 1, f"Find the variance of ${target.statistic}$, in terms of {terms}.")
    q.ask("slope", 1, f"Let $g({mean}) = {function}$. Find $g'({mean})$.")
    q.ask(
        "var_transformed",
        3,
        f"Use the delta method to derive the approximate variance of ${target.transformed}$, in terms of {terms}.",
    )
    counts = "$a$ and $b$" if "a" in target.fields else "$Y$"
    if target.estimated:
        q.ask("var_estimated", 2, f"Estimate this variance from the data, in terms of {counts}.")
    if target.second_group:
        q.ask("var_ratio", 2, f"Hence estimate the variance of {target.name}, in terms of the four counts.")


def _interpret(q: Sheet) -> None:
    compared, than = q.story.compared, q.story.than
    q.conclude(
        "conclusion",
        1,
        "What does the interval show?",
        {
            "higher": f"There is evidence that {compared} is higher than {than}.",
            "lower": f"There is evidence that {compared} is lower than {than}.",
            "unclear": f"It is unclear if {compared} is higher or lower than {than}.",
        },
        no_difference=(
            f"The study shows that {compared} is the same as {than}.",
            "An interval holds many values. Even when it includes 1, it cannot show that there is no difference.",
        ),
    )


def _approximation(q: Sheet) -> None:
    right = worded(
        q,
        "When events are few.",
        "When there are very few events.",
        "When there are so few events that the estimate varies widely.",
    )
    q.choose(
        "approximation",
        1,
        "When would an interval of this kind be least trustworthy?",
        (right, "The tangent is close to the curve only near the mean, and with few events the estimate strays far."),
        large_samples=(
            "When the study is very large.",
            "A larger study keeps the estimate nearer its mean, which helps.",
        ),
        asymmetry_as_fault=(
            "When it is not symmetric about the estimate.",
            "It is symmetric on the log scale, and so never on the original one. That is no fault.",
        ),
        small_variance=("When the variance is small.", "The smaller the variance, the better the tangent serves."),
    )


TYPE = QuestionType(METHOD, "delta_method", draw, write, accept)
