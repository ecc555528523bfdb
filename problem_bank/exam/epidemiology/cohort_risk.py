"""A cohort's risk ratio, and then its risk difference, its odds ratio or its attributable risks."""

from problem_bank.exam.epidemiology.exposures import association, cohort_groups, may_be_confounded, share_of_cases
from problem_bank.exam.schemes import any_of, difference_size, interval_verdict, ratio_size
from problem_bank.exam.sheet import ExamSheet, Point

RARE = 0.1


def write(q: ExamSheet) -> None:
    s, impact = q.story, q.asked("population_attributable_risk")
    q.task(
        {"risk_ratio": 3, "risk_ratio_ci": 4},
        f"Calculate the risk ratio for {s.outcome}, comparing those who {s.were_exposed} (the exposed) with those "
        "who did not, and its 95% confidence interval.",
    )
    q.comment(
        "ratio_comment",
        f"Comment on your results{', and on whether they can show cause and effect' * (not impact)}.",
        ratio_size(q, "risk_ratio", f"the risk of {s.outcome}", *cohort_groups(q)),
        interval_verdict(q, "risk_ratio_ci", 1, association(q)),
        *[may_be_confounded(q)] * (not impact),
    )
    if impact:
        _impact(q)
    elif q.asked("odds_ratio_ci"):
        _odds(q)
    else:
        _difference(q)


def _excess(q: ExamSheet) -> Point:
    return difference_size(q, "risk_difference", f"the risk of {q.story.outcome}", *cohort_groups(q))


def _difference(q: ExamSheet) -> None:
    q.task(
        {"risk_difference": 1, "risk_difference_ci": 3},
        "Calculate the risk difference, exposed minus unexposed, and its 95% confidence interval.",
        names={"risk_difference": "the risk difference"},
    )
    q.comment(
        "difference_comment",
        "Interpret the risk difference. What does it tell a health planner that the risk ratio does not?",
        _excess(q),
        Point(
            "The difference is absolute: it shows how many cases are at stake, which depends on the baseline risk.",
            "This shows how many cases are at stake in a group of a given size. The same ratio could mean many cases",
            "or very few, according to how common the outcome is.",
        ),
    )


def _odds(q: ExamSheet) -> None:
    q.task(
        {"odds_ratio": 2, "odds_ratio_ci": 3},
        "Calculate the odds ratio for the same comparison, and its 95% confidence interval.",
    )
    ratios = f"the odds ratio is {q.number('odds_ratio')} and the risk ratio {q.number('risk_ratio')}"
    risks = f"{q.percent('risk_exposed')} and {q.percent('risk_unexposed')}"
    rare = max(q.value("risk_exposed"), q.value("risk_unexposed")) < RARE
    verdict = f"the odds ratio is {'a good' if rare else 'only a rough'} guide to the risk ratio"
    q.comment(
        "odds_comment",
        "Compare the two ratios. When can one stand in for the other, and how well does it do so here?",
        Point(
            f"Comparison: {ratios}. Unless both are 1, the odds ratio is the further from 1.",
            f"Here {ratios}. Unless both are 1, the odds ratio is the further from 1, so reading it as a risk ratio",
            "overstates the association.",
        ),
        Point(
            f"They are close when the outcome is rare in both groups, judged against the risks here, {risks}.",
            "The two are close when the outcome is rare in both groups, as odds and risks are then nearly equal.",
            f"The risks here are {risks}, so {verdict}.",
        ),
    )


def _impact(q: ExamSheet) -> None:
    claim = share_of_cases(q, "population_attributable_risk")
    q.task(
        {"risk_difference": 1, "risk_difference_ci": 3, "population_attributable_risk": 3},
        "Calculate the attributable risk as a difference, its 95% confidence interval, and the population "
        "attributable risk (PAR) as a proportion of all cases.",
        names={"risk_difference": "the attributable risk"},
        rules_out=["absolute"],
    )
    q.comment(
        "impact_comment",
        "Interpret the attributable risk and the PAR. State two assumptions that are needed to apply the PAR to the "
        "wider population.",
        _excess(q),
        Point(f"The PAR: {claim}.", f"The PAR estimates that {claim}."),
        *any_of(
            "assumption",
            (
                "the association is causal, with no confounding or bias",
                "the exposure is as common in the population as in the cohort",
                "the risk ratio is the same in the population as in the cohort",
                "removing the exposure would bring the risk down to that of the unexposed",
            ),
            "That assumes that the association is wholly causal, which an observational study cannot guarantee.",
            f"It also assumes that {q.story.exposure} is as common in the population as in the cohort.",
        ),
    )
