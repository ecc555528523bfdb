"""Estimate survival at one time with its standard error, and then give intervals or compare two groups."""

from problem_bank.exam.schemes import hypotheses, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import log_log_merit, state_tie_rule, survival_meaning, survival_range
from problem_bank.times import after_origin, moment
from solutions.survival.greenwood_formula import INTERVALS
from solutions.working.display import fixed


def write(q: ExamSheet) -> None:
    s, time = q.story, q.w["reading_time"]
    state_tie_rule(q)
    q.task(
        {"survival_at": 4, "se_at": 3},
        f"Find the Kaplan-Meier estimate of $S({fixed(time)})$, the probability of still being {s.free} "
        f"{after_origin(s, time)}, and its standard error.",
        names={"survival_at": "the estimate", "se_at": "the standard error"},
    )
    _interval(q, "plain_ci_at", 2, "the estimate itself")
    if q.w["other_se"] is not None:
        _compare(q, moment(s, time))
        return
    is_log = q.asked("log_ci_at")
    second = "log_ci_at" if is_log else "log_log_ci_at"
    _interval(q, second, 3, r"$\log \hat S$" if is_log else r"$\log(-\log \hat S)$")
    q.comment(
        "comments",
        "Interpret your estimate and your second interval. What is gained by the transformation? If such intervals "
        "were drawn at every time, would they hold the whole survival curve with 95% confidence? Explain.",
        survival_meaning(q),
        survival_range(q, second),
        Point(
            "Either merit: the lower limit cannot fall below 0, or the log may be nearer to normal.",
            "Working with the log makes sure that the lower limit is above 0, whatever the data, and a plain interval",
            "does not. It gives no such guarantee for the upper limit, which is cut back to 1 if it passes that.",
        )
        if is_log
        else log_log_merit(),
        Point(
            "No: each interval is pointwise, so the chance that all of them hold together is less than 95%.",
            "Each interval has 95% coverage at its own time only. The chance that they all hold at once is lower, so",
            "a band for the whole curve must be wider.",
        ),
    )


def _interval(q: ExamSheet, step: str, marks: int, normal: str) -> None:
    prompt = f"Calculate a 95% confidence interval for $S({fixed(q.w['reading_time'])})$, taking {normal} to be normal."
    q.task({step: marks}, prompt, rules_out=list(INTERVALS))


def _compare(q: ExamSheet, when: str) -> None:
    s = q.story
    chance = f"the chance of being {s.free} at {when}"
    q.repeat("z")
    q.task(
        {"z": 3},
        f"Test at the 5% level whether {chance} differs between the groups. Give the $z$ statistic, for the first "
        "group minus the second.",
    )
    q.comment(
        "conclusions",
        "Interpret your interval for the first group. State the hypotheses of your test, and your conclusion. What "
        "does this test ignore about the two survival curves? Name a test that uses it.",
        survival_range(q, "plain_ci_at"),
        hypotheses(f"{chance} is the same in both groups", "it differs"),
        verdict_of_test(q, "z", f"{chance} differs between the groups"),
        Point(
            "It ignores the curves at all other times. The log-rank test, or a weighted form of it, uses them.",
            "This test looks at one time only, and another choice of time could give another answer. The log-rank",
            "test compares the whole curves.",
        ),
    )
