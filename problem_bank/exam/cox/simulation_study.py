"""Summarise a simulation, work out the coverage that its standard errors imply, and judge the method."""

from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.sheet import answerable
from solutions.cox.simulation_study import long_run

SLIGHT = 0.05
"""Standard errors that are out by more than this share, yet about right, may fairly be called a little out."""


def write(q: ExamSheet) -> None:
    q.add_steps(long_run)
    q.task(
        {"bias": 2, "sd": 2, "mean_se": 1},
        "Estimate the estimator's bias, its standard deviation (SD) and its mean standard error (SE).",
        names={"sd": "the SD", "mean_se": "the mean SE"},
    )
    if answerable(q.w, "limits"):
        q.task(
            {"limits": 3, "covering": 1},
            "Calculate each replicate's 95% confidence interval, and find the number that cover the true value.",
            names={"limits": "the intervals", "covering": "the number that cover"},
        )
    else:
        q.task({"coverage": 4}, "Estimate the coverage of the usual 95% confidence interval from these replicates.")
    q.task(
        {"implied_coverage": 3},
        "Suppose that the estimates are normal and unbiased, with the SD that you found, and that every standard error "
        "equals your mean SE. What coverage would the 95% interval have in the long run?",
    )
    q.comment(
        "performance",
        "Comment on the bias, allowing for Monte Carlo error. Comment on the standard errors, and on what they mean "
        "for the method's confidence intervals and tests.",
        _bias(q),
        *_errors(q),
    )
    runs = q.number("runs_needed")
    q.comment(
        "replicates",
        f"How would simulating many more {q.story.data_sets} of the same size affect your figures? About how many "
        "would estimate a coverage near 95% with a standard error of one percentage point?",
        Point(
            "The bias, SD and coverage would be estimated more precisely, but would not themselves improve.",
            "More replicates cut the Monte Carlo error, so the bias, SD and coverage would be known more precisely.",
            "Their true values would not change: those depend on the method and on the size of each data set.",
        ),
        Point(
            rf"About {runs}, from the binomial standard error $\sqrt{{p(1 - p)/R}}$ with $p$ at 95%.",
            r"The number that cover is binomial, so a coverage from $R$ replicates has standard error",
            rf"$\sqrt{{p(1 - p)/R}}$. With $p$ at 95%, that is one percentage point when $R$ is {runs}.",
        ),
    )


def _bias(q: ExamSheet) -> Point:
    bias, error = q.number("bias"), q.number("bias_error")
    if abs(q.value("bias")) > q.value("bias_quantile") * q.value("bias_error"):
        finding = "It is too large to be put down to chance, so there is evidence of bias"
    else:
        finding = "It could well be chance, though that does not show that there is no bias"
    return Point(
        rf"Bias: {bias}, with a Monte Carlo standard error, $\mathrm{{SD}}/\sqrt{{R}}$, of {error}. {finding}.",
        f"The estimated bias is {bias}, and its Monte Carlo standard error (the SD over the root of the number of",
        f"replicates) is {error}. {finding}.",
    )


def _errors(q: ExamSheet) -> list[Point]:
    if not (outcome := q.value("conclusion")):
        return []
    ratio, coverage = q.value("se_ratio"), q.value("implied_coverage")
    verdict, intervals, tests = {
        "small": ("too small", "too narrow", "too often"),
        "right": ("about right", "about the right width", "about as often as they should"),
        "large": ("too large", "too wide", "too seldom, with a loss of power"),
    }[outcome]
    is_slight = outcome == "right" and abs(ratio - 1) > SLIGHT
    small, narrow = ("small", "narrow") if ratio < 1 else ("large", "wide")
    compared = f"mean SE is {q.number('se_ratio')} times the SD, so the standard errors seem {verdict}"
    covered = "over 99%" if coverage > 0.999 else q.percent("implied_coverage")
    result = f"intervals would be {intervals}, covering {covered} of the time, "
    result += f"and tests would reject a true null hypothesis {tests}"
    return [
        Point(
            f"Standard errors: the {compared}."
            + f" Calling them a little too {small} also earns the mark." * is_slight,
            f"The {compared}.",
        ),
        Point(
            f"Consequence: {result}." + f" Calling them a little too {narrow} also earns the mark." * is_slight,
            f"If a long run bore this out, {result}.",
        ),
    ]
