"""Rates from person-time, their difference and their ratio, and what they rest on."""

from problem_bank.exam.epidemiology.exposures import association, cohort_groups, may_be_confounded
from problem_bank.exam.schemes import difference_size, interval_verdict, ratio_size
from problem_bank.exam.sheet import ExamSheet, Point

WHY_RATES = Point(
    "People were followed for different lengths of time, which person-time allows for and a risk does not.",
    "A risk needs one period of follow-up for everyone. Here people were followed for different lengths of time, and",
    "a rate counts each for just as long as they were at risk.",
)


def write(q: ExamSheet) -> None:
    s, unit = q.story, f"per {q.w['per']:,.12g} person-years"
    rate = f"the rate of {s.outcome}"
    names = {
        "rate_exposed": "the rate in the exposed",
        "rate_unexposed": "the rate in the unexposed",
        "rate_difference": "the rate difference",
    }
    q.task(
        dict.fromkeys(names, 1),
        f"Calculate {rate} among those who {s.were_exposed} (the exposed), the rate among those who did not, and the "
        f"first minus the second, all {unit}.",
        names=names,
    )
    q.task(
        {"rate_ratio": 2, "rate_ratio_ci": 5},
        "Calculate the rate ratio, exposed to unexposed, and its 95% confidence interval.",
    )
    q.comment(
        "rates_comment",
        "Interpret the difference, the ratio and the interval.",
        difference_size(q, "rate_difference", rate, *cohort_groups(q), unit),
        ratio_size(q, "rate_ratio", "the rate", "in the exposed", "in the unexposed"),
        interval_verdict(q, "rate_ratio_ci", 1, association(q)),
    )
    if q.asked("precision"):
        prompt = "What decides the interval's width? Why could even a narrow one not show cause and effect?"
        q.comment("design_comment", prompt, _precision(q), may_be_confounded(q))
    else:
        prompt = "Why do rates suit this study better than risks? What must be assumed of those who left it early?"
        q.comment("design_comment", prompt, WHY_RATES, _leavers(q))


def _precision(q: ExamSheet) -> Point:
    return Point(
        "The numbers of cases: the variance of the log ratio depends on nothing else.",
        f"A narrower interval needs more cases than the {q.w['events_exposed']:,} and {q.w['events_unexposed']:,} seen",
        "here, as the variance of the log ratio depends on nothing else. More people or longer follow-up help only by",
        "adding cases.",
    )


def _leavers(q: ExamSheet) -> Point:
    return Point(
        f"Leaving is unrelated to the risk of {q.story.outcome} (censoring is non-informative).",
        f"Within each group, those who left must have had the same rate of {q.story.outcome} as those who stayed.",
        "Otherwise the rates are biased.",
    )
