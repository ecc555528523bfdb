"""Derive Greenwood's formula or the log-log interval, use it, and say what it rests on."""

from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import log_log_merit, non_informative
from problem_bank.survival.greenwood_derivation import LOWER_LIMIT, TYPING, one_study
from solutions.survival.greenwood_derivation import BINOMIALS, in_full


def write(q: ExamSheet) -> None:
    model, is_log_log = BINOMIALS[q.w["binomial"]], q.asked("var_log_log")
    q.add_steps(in_full)
    q.ask(
        "var_log_factor",
        4,
        f"Derive the approximate variance of ${model.log_latex}$, in terms of ${model.p}$ and $r_j$.",
    )
    q.ask(
        "var_survival",
        4,
        r"Hence derive Greenwood's formula for the variance of $\hat S$, in terms of $S$, $d_j$ and $r_j$. "
        f"Show your working. {TYPING}",
    )
    q.say(r"Now write $V$ for the variance of $\log \hat S$.")
    if is_log_log:
        q.ask("var_log_log", 3, r"Derive the approximate variance of $\log(-\log \hat S)$, in terms of $S$ and $V$.")
        q.ask("lower_limit", 2, LOWER_LIMIT)
    if q.w["survival"] is not None:
        one_study(q)
        _apply(q, is_log_log)
    q.comment(
        "comments",
        "State two approximations that lead to Greenwood's formula. Where on a survival curve is the formula least to "
        "be trusted, and why? "
        + (
            "Why is the log-log interval preferred to the plain one, and what does either assume about censoring?"
            if is_log_log
            else "What can go wrong with an interval that takes the estimate itself to be normal?"
        ),
        *any_of(
            "approximation",
            (
                "the delta method replaces a function by its tangent (a first-order Taylor expansion)",
                "the factors at different event times are treated as independent",
                "estimates stand in for the true probabilities",
                "the numbers at risk are treated as fixed, so that each count is binomial",
            ),
            "The delta method replaces the log by its tangent, which is accurate only if the estimate varies little.",
            "The logs of the factors at different event times are also treated as uncorrelated, so that their "
            "variances add.",
        ),
        Point(
            "It is least reliable in the right-hand tail, where few are at risk and large-sample results fail.",
            "These are large-sample results, so the formula is poorest in the right-hand tail, where few are at risk.",
        ),
        *([log_log_merit(), non_informative(q)] if is_log_log else [_plain_fault()]),
    )


def _apply(q: ExamSheet, is_log_log: bool) -> None:
    error, interval = ("se_log_log", "log_log_ci") if is_log_log else ("se", "plain_ci")
    of = r"\log(-\log \hat S)" if is_log_log else r"\hat S"
    q.task(
        {error: 1, interval: 2},
        f"Calculate the standard error of ${of}$, and a 95% confidence interval for $S$ that takes ${of}$ to be "
        "normal.",
        names={error: "the standard error", interval: "the interval"},
    )


def _plain_fault() -> Point:
    return Point(
        "Either fault: it can reach below 0 or above 1, or its coverage can be poor because the estimate is skewed.",
        "Near 0 or 1 the estimate is skewed, and a symmetric interval can have a limit that is not a probability.",
    )
