"""Read a Cox model's output, test a factor or compare two people, and state what the model assumes."""

from problem_bank.cox.cox_fit import groups, increase, measured, tested
from problem_bank.exam.schemes import hypotheses, interval_verdict, ratio_size, verdict_of_test
from problem_bank.exam.sheet import ExamSheet, Point
from problem_bank.times import after_origin
from solutions.cox.contrasts import ratio_of_risks, several_units_interval
from solutions.cox.covariates import all_named


def write(q: ExamSheet) -> None:
    hazard, (yes, no) = f"the hazard of {q.story.event}", groups(q)
    alike = ", other covariates being equal," * (len(q.w["terms"]) > 1)
    q.task(
        {"unit_ratio": 1, "unit_ratio_ci": 3},
        f"Estimate the hazard ratio for {yes} against {no}, with its 95% confidence interval.",
        names={"unit_ratio": "the hazard ratio"},
    )
    q.comment(
        "ratio_comment",
        "Comment on your results.",
        ratio_size(q, "unit_ratio", hazard + alike, f"for {yes}", f"for {no}"),
        interval_verdict(q, "unit_ratio_ci", 1, f"a difference between them in {hazard}"),
    )
    if q.asked("increase_ratio"):
        q.add_steps(several_units_interval)
        q.task(
            {"increase_ratio": 2, "increase_ratio_ci": 2},
            f"Estimate the hazard ratio for {increase(q)}, with its 95% confidence interval.",
            names={"increase_ratio": "the hazard ratio"},
        )
    if q.asked("statistic"):
        _test(q, hazard)
    elif q.asked("pair_ratio"):
        _two_people(q)
    what = measured(q) if q.asked("increase_ratio") else "a covariate"
    q.comment(
        "assumptions",
        "Describe the two assumptions that this model makes about how the covariates affect the hazard, and say what "
        "each means in this study.",
        Point(
            "Proportional hazards: the ratio of any two people's hazards does not change with time, with an example "
            "from this study. The name alone earns nothing.",
            "First, the hazards of any two people keep the same ratio at all times. So the hazard ratio for",
            f"{yes} against {no} is the same soon after {q.story.origin} as it is much later.",
        ),
        Point(
            "Log-linearity: the log hazard is linear in each covariate, with an example from this study. That "
            "the covariates' effects multiply, with no interaction, will do instead.",
            f"Second, the log of the hazard is linear in each covariate. So each extra unit of {what} multiplies the",
            "hazard by the same factor, whatever its starting value and whatever the values of any other covariates.",
        ),
    )


def _test(q: ExamSheet, hazard: str) -> None:
    what, given = tested(q), ", given the other covariates" * bool(q.w["smaller_size"])
    q.repeat("statistic")
    q.task(
        {"statistic": 2, "critical_value": 2},
        f"Test whether {hazard} depends on {what}{given}. Give the likelihood-ratio statistic and the critical value "
        "at the 5% level.",
    )
    terms = all_named(q.w["tested"])
    null, alternative = f"the coefficient of {terms} is 0", "it is not"
    if len(q.w["tested"]) > 1:
        null, alternative = f"the coefficients of {terms} equal 0", "at least one of them does not"
    q.comment(
        "test_comment",
        "State the hypotheses that you have tested, and your conclusion.",
        hypotheses(null, alternative),
        verdict_of_test(q, "statistic", f"{hazard} depends on {what}{given}"),
    )


def _two_people(q: ExamSheet) -> None:
    s = q.story
    still = f"still {s.free} {after_origin(s, q.w['reading_time'])}"
    q.add_steps(ratio_of_risks)
    q.repeat("pair_ratio")
    q.repeat("predicted")
    q.task(
        {"pair_ratio": 2, "predicted": 2},
        f"Estimate the ratio of A's hazard to B's, and the probability that A is {still}.",
        names={"pair_ratio": "the hazard ratio", "predicted": "the probability"},
    )
    ratio, risk_ratio = q.number("pair_ratio"), q.number("pair_risk_ratio")
    risks = (
        f"{q.figure(100 * (1 - q.value('predicted')), 1)}% for A and {q.figure(100 * (1 - q.w['reference']), 1)}% for B"
    )
    q.comment(
        "people_comment",
        f"A colleague takes this hazard ratio to be the ratio of A's and B's chances of {s.event} by that time. "
        "Explain what the ratio does mean. Is the colleague right? Use your figures to check.",
        Point(
            f"Meaning: {ratio} compares the rates of {s.event} at any moment, among those still {s.free}.",
            f"At any moment, among those still {s.free}, people like A have {ratio} times the rate of {s.event} of",
            "people like B.",
        ),
        Point(
            f"Verdict: no. The chances are {risks}, and their ratio, {risk_ratio}, is a different measure.",
            f"So the colleague is wrong. The chances of {s.event} by that time are {risks}, and their ratio is",
            f"{risk_ratio}. That is a risk ratio, which lies nearer to 1 than a hazard ratio does, though the two are",
            "close while the event is rare.",
        ),
    )
