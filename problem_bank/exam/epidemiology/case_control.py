"""Odds ratios from a case-control study, then the risks that some papers take from it, and why they are wrong."""

from problem_bank.exam.epidemiology.exposures import association, odds_by_exposure, share_of_cases
from problem_bank.exam.schemes import interval_verdict, ratio_size
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.epidemiology.case_control import as_if_cohort


def write(q: ExamSheet) -> None:
    s, graded = q.story, q.asked("level_odds_ratio")
    if graded:
        q.task(
            {"level_odds_ratio": 3}, "Calculate the odds ratio for every level, the first included, against the first."
        )
    q.repeat("odds_ratio")
    q.task(
        {"odds_ratio": 2, "odds_ratio_ci": 4},
        f"Calculate the odds ratio for {s.exposure} and {s.outcome}, and its 95% confidence interval.",
        names={"odds_ratio": "the overall odds ratio" if graded else "the odds ratio"},
    )
    q.comment(
        "odds_comment",
        f"Comment on your results{', including any pattern over the levels' * graded}.",
        ratio_size(q, "odds_ratio", *odds_by_exposure(q)),
        interval_verdict(q, "odds_ratio_ci", 1, association(q)),
        *([_trend(q)] if graded and "trend" in q.w.steps else []),
    )
    q.add_steps(as_if_cohort)
    if q.w["a"] + q.w["b"] and q.w["c"] + q.w["d"]:
        _as_risks(q, harmful=q.w["supposed_difference"] > 0)


def _trend(q: ExamSheet) -> Point:
    pattern, so = {
        "rising": ("rise with each step up in exposure", "That suggests a dose-response relation"),
        "falling": ("fall with each step up in exposure", "That suggests a dose-response relation"),
    }.get(q.value("trend"), ("do not move steadily with exposure", "That gives no clear dose-response relation"))
    finding = f"the odds ratios ({q.number('level_odds_ratio')}) {pattern}"
    return Point(f"Pattern: {finding}.", f"Over the levels, {finding}. {so}, though no trend has been tested.")


def _as_risks(q: ExamSheet, *, harmful: bool) -> None:
    """Only an exposure that seems harmful has cases to attribute to it."""
    gap = q.value("supposed_difference")
    first = (
        f"those who {q.story.groups[0]} have a risk {q.figure(100 * abs(gap), 1)} percentage points "
        f"{'higher' if gap > 0 else 'lower'}"
    )
    q.say("A colleague treats the table as if it gave risks.")
    if harmful:
        marks, second = {"supposed_difference": 2, "supposed_par": 3}, share_of_cases(q, "supposed_par")
        asked = "the attributable risk (a difference) and the population attributable risk (PAR, a proportion of cases)"
    else:
        marks = {"supposed_difference": 2, "supposed_ratio": 2}
        second = f"their risk is {q.number('supposed_ratio')} times that of those who {q.story.groups[1]}"
        asked = "the attributable risk (exposed minus unexposed) and the risk ratio"
    q.task(marks, f"Calculate {asked} as the colleague would.", rules_out=["absolute"])
    q.comment(
        "criticism",
        "What would the colleague take these two figures to mean? Explain why they are not valid, and say what can "
        "be estimated instead and how it relates to risk.",
        Point(
            f"The supposed meanings: {first}, and {second}.",
            f"The colleague would say that {first}, and that {second}.",
        ),
        Point(
            "The investigators chose how many cases and controls to take, so the share who are cases is not a risk.",
            "Neither figure is valid. The investigators chose how many cases and controls to take, so the share who",
            "are cases is not a risk. With ten times as many controls, and the same mix of exposure, the attributable",
            f"risk would be {q.number('with_more_controls')} where it is now {q.number('supposed_difference')}.",
        ),
        Point(
            "The odds ratio can be estimated, and is close to the risk ratio if the disease is rare.",
            "The odds ratio does not depend on that choice, and is close to the risk ratio if the disease is rare.",
            *_sound_par(q) * harmful,
        ),
    )


def _sound_par(q: ExamSheet) -> list[str]:
    if not q.w["fraction_from_odds"] > 0:
        return []
    return [
        "If the association is also causal, the PAR can be estimated as the share of cases who were exposed times",
        rf"$(\mathrm{{OR}} - 1)/\mathrm{{OR}}$, which gives {q.number('fraction_from_odds')}.",
    ]
