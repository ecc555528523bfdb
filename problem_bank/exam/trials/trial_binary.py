"""Report a trial with a binary outcome, and then test it or read its table of baseline characteristics."""

from problem_bank.exam.schemes import difference_size, hypotheses, interval_verdict, ratio_size, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.exam.trials.baseline import ask_about_baseline

DIFFERENCE = "Estimate the risk difference (treatment minus control) as a proportion, with a 95% confidence interval"


def write(q: ExamSheet) -> None:
    s = q.story
    groups = f"among those allocated to {s.the_treatment}", "among the controls"
    effect = f"an effect of {s.the_treatment}"
    marks = {"risk_difference": 2, "risk_difference_ci": 3}
    if q.asked("ratio_conclusion"):
        q.task(marks, f"{DIFFERENCE}.")
        q.task(
            {"risk_ratio": 2, "risk_ratio_ci": 3, "odds_ratio": 2},
            "For treatment relative to control, estimate the risk ratio, its 95% confidence interval, and the odds "
            "ratio.",
        )
        q.comment(
            "comment",
            "Interpret the risk ratio and its interval. Compare the odds ratio with it, and explain what you find.",
            ratio_size(q, "risk_ratio", f"the chance of {s.outcome}", *groups),
            interval_verdict(q, "risk_ratio_ci", 1, effect),
            _two_ratios(q),
        )
    else:
        nnt = ", and find the number needed to treat, rounded up to a whole number" * bool(q.w["risk_difference"])
        q.task(marks | {"nnt": 2}, f"{DIFFERENCE}{nnt}.")
    if q.asked("odds_conclusion"):
        q.task(
            {"odds_ratio": 2, "odds_ratio_ci": 3},
            "Estimate the odds ratio for treatment relative to control, with a 95% confidence interval.",
        )
        q.comment(
            "comment",
            "Interpret the odds ratio, its interval and the number needed to treat.",
            ratio_size(q, "odds_ratio", f"the odds of {s.outcome}", *groups),
            interval_verdict(q, "odds_ratio_ci", 1, effect),
            _number_needed(q),
        )
    if q.asked("ratio_conclusion") or q.asked("odds_conclusion"):
        ask_about_baseline(q, s.arms, (q.w["n_1"], q.w["n_0"]), s.the_treatment)
        return
    q.comment(
        "comment",
        "Interpret each of your results for a clinician.",
        difference_size(q, "risk_difference", f"the chance of {s.outcome}", *groups),
        interval_verdict(q, "risk_difference_ci", 0, effect),
        _number_needed(q),
    )
    _test(q)


def _test(q: ExamSheet) -> None:
    chance = f"the chance of {q.story.outcome}"
    q.task(
        {"chi_square": 4, "critical_value": 1},
        "Carry out a chi-square test of whether the groups differ. Give the statistic and the critical value at the 5% "
        "level.",
    )
    q.comment(
        "test_comment",
        "State the hypotheses that you have tested, and your conclusion.",
        hypotheses(f"{chance} is the same on treatment as on control", "the two chances differ"),
        verdict_of_test(q, "chi_square", f"{q.story.the_treatment} changes {chance}"),
    )


def _number_needed(q: ExamSheet) -> Point:
    s, change = q.story, "more" if q.value("risk_difference") > 0 else "fewer"
    meaning = f"for every {q.number('nnt')} treated, about one {change} has the outcome, compared with {s.control}"
    doubt = " That figure is very uncertain, as the data are also consistent with no effect."
    return Point(
        f"Number needed to treat: {meaning}.",
        f"At face value, {meaning}.{doubt * (q.value('difference_conclusion') == 'unclear')}",
    )


def _two_ratios(q: ExamSheet) -> Point:
    risks = f"{q.percent('risk_treated')} and {q.percent('risk_control')}"
    return Point(
        f"The odds ratio lies further from 1, because odds are close to risks only for a rare outcome (here {risks}).",
        f"The odds ratio, {q.number('odds_ratio')}, should not be read as a risk ratio. It lies further from 1, and",
        f"the two are close only if the outcome is rare, whereas the risks here are {risks}.",
    )
