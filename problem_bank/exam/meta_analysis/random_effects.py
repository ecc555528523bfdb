"""Test for heterogeneity or compare the two models, and interpret the random-effects result."""

from problem_bank.exam.meta_analysis.readings import pooled_size, pooled_verdict
from problem_bank.exam.schemes import hypotheses, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.meta_analysis.other_pooling import ESTIMATORS
from solutions.meta_analysis.pooling import reported
from solutions.meta_analysis.trials import measure_of


def write(q: ExamSheet) -> None:
    name, fixed, random = measure_of(q.w).name, reported(q.w, "fixed"), reported(q.w, "random")
    compare = q.asked("comparison")
    if compare:
        q.task(
            {fixed: 3, f"{fixed}_ci": 2, "q": 2},
            f"Carry out a fixed-effect meta-analysis. Give the pooled {name}, its 95% confidence interval, and the "
            "heterogeneity statistic $Q$.",
            names={fixed: f"the pooled {name}", "q": "$Q$"},
        )
    else:
        _heterogeneity(q)
    q.task(
        {"tau_squared": 2, random: 3, f"{random}_ci": 2},
        "Carry out a random-effects meta-analysis by DerSimonian and Laird's method. Give the variance between trials, "
        f"the pooled {name} and its 95% confidence interval.",
        names={random: f"the pooled {name}"},
        rules_out=list(ESTIMATORS),
    )
    q.comment(
        "interpretation",
        f"Interpret the random-effects result{', and compare it with the fixed-effect one' * compare}.",
        pooled_size(q, random),
        pooled_verdict(q, f"{random}_ci", "an average effect"),
        *[_compared(q, f"{fixed}_ci", f"{random}_ci")] * compare,
    )
    if compare:
        q.comment(
            "models",
            "What does each of the two models assume about the trials' true effects?",
            Point(
                "Fixed effect: one true effect is common to all of the trials.",
                "The fixed-effect model gives every trial the same true effect, so estimates differ only by chance.",
            ),
            Point(
                r"Random effects: the true effects vary between trials, normally about a mean with variance $\tau^2$.",
                "The random-effects model draws each trial's true effect from a normal distribution with variance",
                r"$\tau^2$. It estimates their mean, and the effect in any one setting may be different.",
            ),
        )


def _heterogeneity(q: ExamSheet) -> None:
    q.task(
        {"q": 5, "q_critical_value": 1, "i_squared": 1},
        "Test for heterogeneity between the trials. Give the statistic, the critical value at the 5% level, and $I^2$ "
        "as a proportion.",
        names={"q_critical_value": "the critical value", "i_squared": "$I^2$"},
    )
    if q.value("i_squared") > 0:
        share = f"about {q.figure(100 * q.value('i_squared'), 0)}% of the variation between the estimates is put down "
        share += "to real differences between the trials, and the rest to chance"
    else:
        share = "the estimates vary no more than chance alone would make them, though real differences may be hidden"
    effect = f"effect of {q.story.the_treatment}"
    q.comment(
        "heterogeneity",
        "State the hypotheses that you have tested, and your conclusion. Interpret $I^2$.",
        hypotheses(f"the true {effect} is the same in every trial", "it is not the same in all of them"),
        verdict_of_test(q, "q", f"the {effect} varies between trials", "q_"),
        Point(f"$I^2$: {share}.", f"$I^2$ is {q.number('i_squared')}: {share}."),
    )


def _compared(q: ExamSheet, fixed: str, random: str) -> Point:
    if q.value("comparison") == "identical":
        finding = r"$\hat\tau^2$ is 0, so the weights are unchanged and the two models give the same result"
    else:
        conclusion = "is the same" if q.value("comparison") == "agree" else "changes"
        scale = " on the log scale" * measure_of(q.w).is_ratio
        finding = (
            f"{q.number(random)} is wider{scale} than the fixed-effect interval, {q.number(fixed)}, because it allows "
            f"for variation between trials. The conclusion {conclusion}"
        )
    return Point(f"Comparison: {finding}.", f"Here {finding}.")
