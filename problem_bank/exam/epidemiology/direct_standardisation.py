"""Crude, age-specific and standardised rates, why they differ, and a comparison."""

from problem_bank.exam.schemes import interval_verdict, plausible_range
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.epidemiology.direct_standardisation import STRUCTURES


def write(q: ExamSheet) -> None:
    s = q.story
    unit = f"per {q.w['per']:,.12g}" + " person-years" * (s.heading == "Person-years")
    q.task(
        {"crude_rate": 1, "group_rate": 2},
        f"Calculate the crude mortality rate and the age-specific rates, all {unit}.",
        names={"crude_rate": "the crude rate", "group_rate": "the age-specific rates"},
    )
    q.task(
        {"asmr": 3, "asmr_ci": 5},
        f"Calculate the age-standardised mortality rate (ASMR) {unit}, and its 95% confidence interval.",
    )
    meaning = f"the rate that the standard population would have at the age-specific rates in {s.place}"
    q.comment(
        "rates_comment",
        "Say what the ASMR means, and explain how it compares with the crude rate.",
        Point(f"Meaning: {meaning}.", f"The ASMR, {q.number('asmr')} {unit}, is {meaning}."),
        _structure(q),
    )
    if q.asked("conclusion"):
        q.repeat("conclusion")
        prompt = f"Taking that figure as exact, compare mortality in {s.place} with that in {s.comparison}."
        side = {"higher": "higher", "lower": "lower"}.get(q.value("conclusion"))
        finding = f"{side} mortality in {s.place}" if side else "a difference in mortality"
        verdict = interval_verdict(q, "asmr_ci", q.w["comparison_rate"], f"{finding} once age is allowed for")
    elif any(q.w["deaths"]):
        prompt, verdict = "Interpret the interval.", plausible_range(q, "asmr_ci", "the underlying ASMR", unit)
    else:
        return
    q.comment(
        "comparison_comment",
        f"{prompt} Give one limitation of comparing populations by their ASMRs.",
        verdict,
        Point(
            "Any one limitation: only age is allowed for; the result depends on the standard chosen; one figure can "
            "hide differences between age groups; wide age groups leave some confounding by age.",
            "An ASMR allows only for age, so populations may still differ in other risk factors, such as",
            "deprivation or smoking.",
        ),
    )


def _structure(q: ExamSheet) -> Point:
    structure = q.value("structure")
    if structure is None:
        relation, reason = "the same as", "the two sets of weights give the same average"
    else:
        relation, reason = "above" if structure == "older" else "below", STRUCTURES[structure].then
        if q.asked("structure"):
            reason = f"the population studied is {structure} than the standard, and mortality rises with age"
    finding = f"crude rate, {q.number('crude_rate')}, is {relation} the ASMR because {reason}"
    return Point(
        f"Comparison: the {finding}.",
        f"Both are averages of the same age-specific rates, with different weights. The {finding}.",
    )
