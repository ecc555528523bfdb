"""The matched odds ratio and McNemar's test, neither named, and what matching does."""

from problem_bank.exam.epidemiology.exposures import odds_by_exposure
from problem_bank.exam.schemes import any_of, hypotheses, ratio_size, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point


def write(q: ExamSheet) -> None:
    s = q.story
    both = f"{s.exposure} and {s.outcome}"
    odds, exposed, unexposed = odds_by_exposure(q)
    q.task(
        {"odds_ratio": 2, "odds_ratio_ci": 4},
        f"Estimate the odds ratio for {both}, and calculate its 95% confidence interval.",
        names={"odds_ratio": "the odds ratio"},
    )
    q.task(
        {"chi_square": 3, "critical_value": 1},
        "Carry out a suitable test of association at the 5% level. Give the chi-square statistic and critical value.",
        names={"chi_square": "the chi-square statistic"},
    )
    q.comment(
        "conclusions",
        "State the hypotheses that you have tested, and your conclusion. Interpret the odds ratio.",
        hypotheses(f"{both} are not associated (the matched odds ratio is 1)", "they are associated"),
        verdict_of_test(q, "chi_square", f"{both} are associated"),
        ratio_size(q, "odds_ratio", f"{odds}, for people alike in {s.matched_on},", exposed, unexposed),
    )
    if q.data.get("design_point") in ("concordant pairs", "broken"):
        _analysis(q)
    else:
        _design(q)


def _design(q: ExamSheet) -> None:
    factors = q.story.matched_on
    q.comment(
        "matching_comment",
        "Give one advantage and one drawback of matching in this study.",
        *any_of(
            "advantage",
            (
                f"with a matched analysis, it controls confounding by {factors}",
                "it can give a more precise estimate, by keeping cases and controls comparable",
                "it can control for shared circumstances that are hard to measure",
            ),
            f"Each case is compared with a control who is alike in {factors}, so those cannot confound the matched "
            "odds ratio, though other factors still can.",
        ),
        *any_of(
            "drawback",
            (
                f"the effects of {factors} cannot be estimated",
                "partners take time to find, and a case without one is lost",
                "pairs that are alike in exposure add nothing, so matching on something closely tied to it loses "
                "precision",
                "the analysis must allow for the matching",
            ),
            f"The price is that the effects of {factors} cannot themselves be estimated.",
        ),
    )


def _analysis(q: ExamSheet) -> None:
    q.comment(
        "matching_comment",
        "Explain how the design decided your method of analysis. What would usually happen to the odds ratio if the "
        "design were ignored, and why?",
        Point(
            "The pair is the unit, and only pairs that differ in exposure say anything about the association.",
            "Each case must be compared with its own control. A pair that is alike in exposure says nothing about the",
            f"association, so only the discordant pairs are used, and here they number {q.number('discordant')}.",
        ),
        Point(
            "It would be biased towards 1, because matching makes the controls' exposure resemble the cases'.",
            "Matching makes the controls' exposure more like the cases' than it would otherwise be, so treating them",
            "as two separate groups usually pulls the odds ratio towards 1.",
        ),
    )
