"""Test a table for association, describe it, and check the test."""

from problem_bank.exam.schemes import hypotheses, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.shared.contingency import SMALL_EXPECTED


def write(q: ExamSheet) -> None:
    s = q.story
    both = f"{s.row_variable} and {s.column_variable}"
    q.task(
        {"chi_square": 8, "critical_value": 2},
        "Carry out the test at the 5% level. Set out your working, and give the statistic and the critical value.",
    )
    q.comment(
        "conclusions",
        "State the hypotheses that you have tested, and your conclusion. Describe how the table departs from what the "
        "null hypothesis predicts.",
        hypotheses(f"{both} are independent in the population", "they are associated"),
        verdict_of_test(q, "chi_square", f"{both} are associated"),
        _departure(q),
    )
    q.comment(
        "limits",
        "Check that the counts are large enough for the test. Why could even a tiny p-value not show, by itself, that "
        f"{s.row_variable} affects {s.column_variable}?",
        _size(q),
        Point(
            "The test finds association only: a confounder, a bias or reverse causation could lie behind it.",
            "The test measures association only. A third variable that is related to both, or a bias in how the data",
            "were gathered, could produce one with no causal effect.",
        ),
    )


def _departure(q: ExamSheet) -> Point:
    rows, terms = q.w.steps["table"].rows, q.value("contribution")
    assert rows
    i, j = max(((i, j) for i, row in enumerate(terms) for j in range(len(row))), key=lambda at: terms[at[0]][at[1]])
    cell = f"“{rows.labels[i]}” and “{rows.across[j]}”"
    counts = f"{q.w['table'][i][j]:,} observed against {q.figure(q.value('expected')[i][j], 1)} expected"
    return Point(
        f"Direction, from observed and expected counts or from percentages: for example, {cell} has {counts}.",
        f"The cell that adds most to the statistic is that for {cell}, with {counts}.",
        *["Gaps of this size could well be chance."] * (q.value("conclusion") != "reject"),
    )


def _size(q: ExamSheet) -> Point:
    least = min(map(min, q.value("expected")))
    verdict = "the rule is met" if least >= SMALL_EXPECTED else "the rule is not met, and the test may mislead"
    finding = f"The smallest is {q.figure(least, 2)}, so {verdict}."
    return Point(
        f"Every expected count, not observed count, should be at least {SMALL_EXPECTED}. {finding}",
        f"By the usual rule, every expected count should be at least {SMALL_EXPECTED}. {finding}",
    )
