"""Justify the delta method by Taylor's expansion, derive a variance with it, and use that in an interval."""

from problem_bank.exam.schemes import interval_verdict, plausible_range, ratio_size
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.meta_analysis.delta_method import in_symbols, is_told
from solutions.blocks import Equation
from solutions.meta_analysis.delta_targets import TARGETS, Target

TAYLOR = (
    Point(
        r"The expansion about the mean, cut off after the linear term: $g(X) \approx g(m) + (X - m) g'(m)$.",
        "Expand $g$ about the mean:",
        Equation("g(X)", [r"g(m) + (X - m) g'(m) + \frac{1}{2} (X - m)^2 g''(m) + \cdots"]),
        "Drop the terms after the linear one.",
    ),
    Point(
        r"Variances taken, with $g(m)$ and $g'(m)$ constant, to reach "
        r"$\mathrm{Var}[g(X)] \approx g'(m)^2 \, \mathrm{Var}(X)$.",
        "Now $m$, $g(m)$ and $g'(m)$ are constants. Adding a constant leaves a variance unchanged, and a constant",
        "factor comes out squared, so",
        Equation(r"\mathrm{Var}[g(X)]", [r"g'(m)^2 \, \mathrm{Var}(X)"], r"\approx"),
    ),
    Point(
        "It is poor when $X$ varies widely over a range in which $g$ bends, as with small counts.",
        "The dropped terms are small only if $X$ stays where $g$ is nearly straight. So the result is poor when $X$",
        "varies widely about its mean, as it does in relative terms when it rests on few events.",
    ),
)
LOG_SCALE = Point(
    "The log of the estimate is closer to normal, or the limits cannot then be negative.",
    "The estimate is skewed, and its log is closer to normal. Limits found on the log scale are also always positive.",
)


def write(q: ExamSheet) -> None:
    target = TARGETS[q.w["target"]]
    q.comment(
        "taylor",
        "A random variable $X$ has mean $m$, and $g$ is a smooth function. Use a Taylor expansion to derive an "
        "approximation to the variance of $g(X)$. When is the approximation poor?",
        *TAYLOR,
    )
    _derive(q, target)
    if "estimate" not in q.w.steps:
        return
    q.repeat("estimate_ci")
    if not target.has_null:
        prompt = f"Use the variance of {target.name} to find a 95% confidence interval for {target.title}."
        q.task({"estimate_ci": 4}, prompt)
        what, unit = (q.story.quantity, q.story.unit) if is_told(q) else (f"the true value of {target.title}", "")
        prompt = "Interpret your interval. What is gained by working with logs?"
        q.comment("interpretation", prompt, plausible_range(q, "estimate_ci", what, unit), LOG_SCALE)
        return
    of, (group, against), compared = "mortality", q.story.groups, ""
    if target.second_group:
        of = f"{target.title.removesuffix(' ratio')} of {q.story.outcome}"
        compared = f", comparing {of} {group} against {'those' if 'odds' in of else 'that'} {against}"
    elif not is_told(q):
        group, against = "in the cohort", "expected"
    q.task(
        {"estimate": 1, "estimate_ci": 3},
        f"Calculate {target.title}{compared}. Use the variance of its log to find its 95% confidence interval.",
    )
    q.comment(
        "interpretation",
        "Comment on your results.",
        ratio_size(q, "estimate", of, group, against),
        interval_verdict(q, "estimate_ci", 1, f"a real difference in {of}"),
    )


def _derive(q: ExamSheet, target: Target) -> None:
    mean, function, terms = in_symbols(q, target)
    let = f"Let $g({mean}) = {function}$. " * target.transformed.startswith("g")
    prompt = f"{let}Derive the approximate variance of ${target.transformed}$, in terms of {terms}."
    if q.w["target"] == "asmr":
        sums = "A sum over the groups may be written as sum(...)."
        q.ask("var_asmr", 4, rf"Derive the variance of $\hat A$, in terms of $N_i$, $n_i$ and $\theta_i$. {sums}")
        q.ask("var_transformed", 2, prompt)
        return
    q.ask("var_transformed", 4, prompt)
    step, counts = "var_estimated", "$a$ and $b$" if "a" in target.fields else "$Y$"
    if target.second_group:
        step, counts = "var_ratio", "the four counts"
    q.ask(step, 2, f"Hence find an estimate of the variance of {target.name}, in terms of {counts}.")
