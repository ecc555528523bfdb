"""The crude, stratum and adjusted odds ratios, each with its interval and a comment."""

from problem_bank.exam.epidemiology.exposures import association, odds_by_exposure
from problem_bank.exam.schemes import comparison, interval_verdict, ratio_size
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.epidemiology.mantel_haenszel import CONFOUNDED
from solutions.shared.intervals import side_of
from solutions.working.display import listed


def write(q: ExamSheet) -> None:
    s = q.story
    (odds, exposed, unexposed), link = odds_by_exposure(q), association(q)
    q.task(
        {"crude_or": 2, "crude_or_ci": 3},
        f"Ignoring {s.factor}, calculate the odds ratio for {s.exposure} and {s.outcome}, "
        "and its 95% confidence interval.",
    )
    q.comment(
        "crude_comment",
        "Comment on your results.",
        ratio_size(q, "crude_or", odds, exposed, unexposed),
        interval_verdict(q, "crude_or_ci", 1, link),
    )
    q.task(
        {"stratum_or": 2, "stratum_or_ci": len(q.w["a"]) + 1},
        "Calculate the odds ratio in each stratum, with its 95% confidence interval.",
        names={"stratum_or_ci": "each stratum's interval"},
    )
    q.comment(
        "strata_comment",
        "Comment on the strata's results, saying which are significant at the 5% level, and compare them with the "
        "result that ignores the strata.",
        _significance(q),
        _role(q),
    )
    q.task(
        {"or_mh": 3, "or_mh_ci": 3},
        "Calculate the Mantel-Haenszel odds ratio and its 95% confidence interval.",
        rules_out=["woolf", "exact"],
    )
    q.comment(
        "adjusted_comment",
        "Comment on your results, and say which figures you would report.",
        ratio_size(q, "or_mh", f"{odds}, within a stratum,", exposed, unexposed),
        interval_verdict(q, "or_mh_ci", 1, f"{link} once {s.factor} is allowed for"),
        _to_report(q),
    )


def _to_report(q: ExamSheet) -> Point:
    if q.value("role") == "modification":
        return Point(
            f"Report each stratum's ratio: {q.number('or_mh')} is an average of ratios that differ.",
            "The strata should be reported separately, since any single figure hides the difference between them.",
        )
    so = {"confounding": "report the adjusted ratio, which is less confounded", "neither": "either may be reported"}
    return comparison(q, "or_mh", "crude_or", so.get(q.value("role"), ""), alike=1 - 1 / CONFOUNDED)


def _significance(q: ExamSheet) -> Point:
    labels = q.w["stratum"] or [f"stratum {i + 1}" for i in range(len(q.w["a"]))]
    verdicts = [
        f"{q.number('stratum_or_ci', i)} for {label} {'includes' if side_of(ci, 1) == 'unclear' else 'excludes'} 1"
        for i, (label, ci) in enumerate(zip(labels, q.value("stratum_or_ci"), strict=True))
    ]
    return Point(
        f"Significance in each stratum: {listed(verdicts)}.",
        f"The interval {listed(verdicts)}. A stratum's association is significant at the 5% level only if its",
        "interval excludes 1, and with fewer people in each stratum the intervals are wider.",
    )


def _role(q: ExamSheet) -> Point:
    ratios, factor = listed([q.number("stratum_or", i) for i in range(len(q.w["a"]))]), q.story.factor
    crude = f"the crude ratio, {q.number('crude_or')}"
    finding = {
        "confounding": f"agree with each other, allowing for chance, but not with {crude}: {factor} is a confounder",
        "modification": f"are too far apart for {crude}, to describe them: {factor} modifies the association",
        "neither": f"agree with each other and with {crude}, allowing for chance: there is little sign that {factor} "
        "confounds or modifies the association",
    }.get(q.value("role"), f"are too few to compare with {crude}")
    return Point(f"Comparison: {ratios} {finding}.", f"The strata's odds ratios, {ratios}, {finding}.")
