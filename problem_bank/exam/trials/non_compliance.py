"""Estimate a treatment's effect in several ways when some refuse it, and say which estimate answers what."""

from problem_bank.exam.schemes import any_of, difference_size, interval_verdict
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.working.display import capital

CACE = "the complier average causal effect (CACE)"
NAMES = {"cace": "the CACE"}


def write(q: ExamSheet) -> None:
    (_with_interval if q.asked("assumption") else _four_estimates)(q)


def _with_interval(q: ExamSheet) -> None:
    s = q.story
    q.task(
        {"intention_to_treat": 2, "intention_to_treat_ci": 3},
        "Calculate the intention-to-treat estimate, with a 95% confidence interval.",
    )
    groups = f"among those offered {s.the_treatment}", "among the controls"
    q.comment(
        "comment",
        "Comment on your results.",
        difference_size(q, "intention_to_treat", f"the chance of {s.outcome}", *groups),
        interval_verdict(q, "intention_to_treat_ci", 0, f"an effect of offering {s.the_treatment}"),
    )
    q.task({"per_protocol": 2, "cace": 3}, f"Calculate the per-protocol estimate and {CACE}.", names=NAMES)
    q.comment(
        "assumptions",
        "Interpret your estimate of the CACE, and state two assumptions on which it rests.",
        _cace(q),
        *any_of(
            "assumption",
            (
                "the two arms have the same share of would-be compliers, as randomisation ensures on average",
                "the offer alone does not change the outcome of someone who refuses (the exclusion restriction)",
                "nobody would take the treatment only when not offered it (no defiers), as when controls cannot get it",
                "one person's allocation does not affect another's outcome",
            ),
            "It assumes that the same share of the controls would have complied, which randomisation makes reasonable.",
            f"It also assumes that merely being offered {s.the_treatment} does nothing for those who refuse.",
        ),
    )


def _four_estimates(q: ExamSheet) -> None:
    treatment = q.story.the_treatment
    q.task(
        {"intention_to_treat": 2, "per_protocol": 2, "as_treated": 3},
        "Calculate the intention-to-treat, per-protocol and as-treated estimates.",
    )
    q.task({"cace": 3}, f"Estimate {CACE}.", names=NAMES)
    q.comment(
        "selection_comment",
        "Why may the per-protocol and as-treated estimates be biased? Use the data to judge the direction of any bias.",
        Point(
            "Compliers choose themselves, so these comparisons are not randomised (selection bias).",
            "People decide for themselves whether to comply, so neither analysis compares groups that randomisation",
            "made alike.",
        ),
        *_selection(q),
    )
    estimate = q.number("intention_to_treat")
    q.comment(
        "which_estimate",
        f"Which estimate best informs a health service that might offer {treatment} to everyone eligible, and which "
        "best informs someone who is sure to take it up? Give reasons.",
        Point(
            f"The service: intention to treat ({estimate}), the offer's effect, as some will refuse in practice.",
            f"The service needs the intention-to-treat estimate, {estimate}. It compares the arms as randomised, and",
            "measures the effect of the offer, refusals included.",
        ),
        _cace(q, "The individual needs the CACE. "),
    )


def _cace(q: ExamSheet, lead: str = "") -> Point:
    cace, s = q.value("cace"), q.story
    change = f"{'raises' if cace > 0 else 'lowers'} the chance of {s.outcome} by {q.figure(100 * abs(cace), 1)}"
    meaning = f"among those who would comply, {s.the_treatment} {change} percentage points"
    return Point(f"{lead}{capital(meaning)}.", f"{lead}It estimates that, {meaning}.")


def _selection(q: ExamSheet) -> list[Point]:
    if (found := q.value("selection")) is None:
        return []
    risks = f"{q.percent('risk_refused')} of the refusers had the outcome, against {q.percent('risk_control')}"
    evidence = f"neither refusers nor controls were treated, and {risks} of the controls"
    low = "lower" if found == "higher" else "higher"
    bias = f"the compliers seem to have had a {low} chance of it to begin with, which pulls both estimates "
    bias += "downwards" if found == "higher" else "upwards"
    if found == "same":
        bias = "there is no sign of bias here"
    elif q.story.defined:
        bias += f", {'against' if (found == 'higher') == q.story.good else 'in favour of'} {q.story.the_treatment}"
    return [
        Point(f"Evidence: {evidence}.", f"{capital(evidence)}."),
        Point(f"Direction: {bias}.", f"So {bias}."),
    ]
