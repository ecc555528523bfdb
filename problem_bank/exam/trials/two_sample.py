"""Compare two small groups by the t test, with its interval or beside the rank-sum test."""

from problem_bank.exam.schemes import difference_size, hypotheses, plausible_range, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.trials.two_sample import SKEWED

SIMILAR_SPREAD = 2
"""The usual rule of thumb for the larger standard deviation over the smaller."""
TIES = "Any tied values share the mean of their ranks."


def write(q: ExamSheet) -> None:
    s, ranked = q.story, q.asked("rank_z")
    mean = f"the mean {s.measure}"
    q.task(
        {"difference": 1 if ranked else 2, "t": 4 if ranked else 5, "critical_value": 1},
        f"Compare the groups by a two-sample $t$ test. Give the difference in means ({s.groups[0]} minus "
        f"{s.groups[1]}), the $t$ statistic, and the critical value for a two-sided test at the 5% level.",
        names={"critical_value": "the critical value"},
        rules_out=["other_way_round"],
    )
    verdict = verdict_of_test(q, "t", f"{mean} differs between the groups")
    if ranked:
        _rank_sum(q, verdict)
        return
    q.task({"difference_ci": 3}, "Calculate a 95% confidence interval for the difference in means.")
    q.comment(
        "conclusions",
        "State the hypotheses that you have tested, and your conclusion. Interpret the difference and its interval.",
        hypotheses(f"{mean} is the same in the two populations", "the two means differ"),
        verdict,
        difference_size(q, "difference", mean, f"in {s.groups[0]}", f"in {s.groups[1]}", s.unit),
        plausible_range(q, "difference_ci", "the true difference in means", s.unit),
    )
    q.comment(
        "assumptions",
        "Besides independence, what two things does the pooled $t$ test assume? Is each reasonable here?",
        Point(
            f"Normality within each group, judged from the data: {_shape(q)}.",
            f"It assumes that the values in each population are roughly normal. Here {_shape(q)}.",
        ),
        _equal_variances(q),
    )


def _rank_sum(q: ExamSheet, t_verdict: Point) -> None:
    s = q.story
    q.say(f"Let $W$ be the Wilcoxon rank sum of {s.groups[0]}, where the smallest value has rank 1.", TIES)
    q.repeat("rank_z")
    q.task(
        {"rank_sum": 3, "rank_z": 2, "rank_critical_value": 1},
        "Carry out the rank-sum test by the normal approximation. Give the rank sum, the $z$ statistic with its sign, "
        "and the critical value for a two-sided test at the 5% level.",
        names={"rank_sum": "the rank sum", "rank_z": "the $z$ statistic", "rank_critical_value": "the critical value"},
    )
    higher = s.groups[q.value("rank_z") < 0] if q.value("rank_conclusion") == "reject" else "one group"
    q.comment(
        "conclusions",
        "What do you conclude from the $t$ test? State the hypotheses of the rank-sum test, and its conclusion.",
        t_verdict,
        Point(
            f"Both hypotheses of the rank-sum test: $H_0$, that {s.measure} has the same distribution in both "
            "populations; $H_1$, that it tends to be higher in one.",
            f"For the rank-sum test, the null hypothesis is that {s.measure} has the same distribution in both",
            "populations, and the alternative is that it tends to be higher in one of them.",
        ),
        verdict_of_test(q, "rank_z", f"{s.measure} tends to be higher in {higher}", prefix="rank_"),
    )
    choice = "the rank-sum test" if q.value("suitable_test") == "rank_sum" else "the $t$ test"
    gain = "is little affected by extreme values" if "rank" in choice else "makes fuller use of the values"
    q.comment(
        "choice",
        "How do the two tests' assumptions differ? Which would you report for these data, and why?",
        Point(
            "The $t$ test needs roughly normal values when the groups are small. The rank-sum test does not.",
            "With small groups the $t$ test needs roughly normal values, whereas the rank-sum test uses only their",
            "order and assumes no particular shape.",
        ),
        Point(
            f"Report {choice}, since {_shape(q)}. Choosing by the p-value loses the mark.",
            f"Here {_shape(q)}. I would report {choice}, which {gain}.",
        ),
    )


def _shape(q: ExamSheet) -> str:
    if "skewness" not in q.w.steps:
        return "only the means and standard deviations are given, so the shape cannot be judged"
    skewness = q.value("skewness")
    if q.value("suitable_test") is None:
        return "the values do not vary, so their shape cannot be judged"
    if abs(skewness) <= SKEWED:
        return "the values show no clear skewness, so normality is plausible"
    tail = f"the values are skewed, with a long {'upper' if skewness > 0 else 'lower'} tail"
    if q.value("suitable_test") == "t":
        return f"{tail}, but the groups are large enough for that to matter little"
    return f"{tail}, so normality is doubtful"


def _equal_variances(q: ExamSheet) -> Point:
    similar = max(q.value("sd")) <= SIMILAR_SPREAD * min(q.value("sd"))
    verdict = "are close enough for that" if similar else "are far apart, so Welch's test would be safer"
    finding = f"standard deviations, {q.number('sd', 0)} and {q.number('sd', 1)}, {verdict}"
    return Point(
        f"Equal variances: the {finding}.",
        f"It also assumes that the two populations have the same variance. The samples' {finding}.",
    )
