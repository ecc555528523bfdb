"""Complete the output of R or Stata, and report what it shows."""

from problem_bank.exam.schemes import hypotheses, ratio_size, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.survival.points import survival_meaning, survival_range, thin_tail
from problem_bank.survival.survival_output import censored_between
from solutions.survival.greenwood_formula import INTERVALS
from solutions.survival.survdiff_output import hazard_ratio


def write(q: ExamSheet) -> None:
    (_test if q.w["program"] == "survdiff" else _curve)(q)


def _curve(q: ExamSheet) -> None:
    s, stata = q.story, q.w["program"] == "sts"
    count, name = ("at_risk", "the number at risk") if stata else ("censored", "the number censored")
    lead = "Find the missing number at risk," if stata else f"{censored_between(q)} Then find the missing"
    q.task(
        {count: 1, "survival_at": 2, "se_at": 3},
        f"{lead} estimate of survival and standard error.",
        names={count: name, "survival_at": "the estimate", "se_at": "the standard error"},
    )
    interval, scale = ("log_log_ci_at", r"\log(-\log S)") if stata else ("log_ci_at", r"\log S")
    q.task(
        {interval: 3, "median": 1},
        f"Find the missing confidence limits, which are built on ${scale}$, and the median time to {s.event} "
        "(or write 'not reached').",
        names={interval: "the limits", "median": "the median"},
        rules_out=list(INTERVALS),
    )
    q.comment(
        "comments",
        "Interpret the estimate and the limits in the row that you have completed. Why are the limits not the same "
        "distance either side of the estimate? Which rows of such a table are least reliable, and why?",
        survival_meaning(q),
        survival_range(q, interval),
        Point(
            f"The interval is symmetric for ${scale}$, and turning it back to a probability is not linear.",
            f"The limits are the same distance either side on the scale of ${scale}$. Turning them back into",
            "probabilities stretches one side more than the other.",
        ),
        thin_tail(),
    )


def _test(q: ExamSheet) -> None:
    w, s = q.w, q.story
    q.add_steps(hazard_ratio)
    group, against = (f"group {g + 1} ({w['names'][g]})" for g in w["compared"])
    q.task(
        {"expected": 2, "term": 2, "chi_square_by_hand": 1, "critical_value": 2},
        "Find the missing expected count and the missing term in the next column. Hence find the form of the log-rank "
        "statistic that is used by hand, and give the critical value for a test at the 5% level.",
        names={
            "expected": "the expected count",
            "term": "the term",
            "chi_square_by_hand": "the statistic",
            "critical_value": "the critical value",
        },
    )
    q.task(
        {"hazard_ratio": 2},
        f"The ratio of two groups' values of $O/E$ estimates their hazard ratio. Find it for {group} against "
        f"{against}.",
    )
    q.comment(
        "conclusions",
        "State the hypotheses, and your conclusion from R's statistic. Interpret your hazard ratio. Why need R's "
        "statistic not equal the one that is used by hand?",
        hypotheses("the groups have the same survival function at all times", "their survival functions differ"),
        verdict_of_test(q, "chi_square", f"the groups differ in the time to {s.event}"),
        ratio_size(q, "hazard_ratio", f"the hazard of {s.event}", f"in {group}", f"in {against}"),
        Point(
            "R uses the (hypergeometric) variance of $O - E$. Dividing by $E$ is a conservative approximation to that.",
            "R's statistic uses the hypergeometric variance of $O - E$. The form used by hand approximates it and,",
            "rounding apart, is never the larger.",
        ),
    )
