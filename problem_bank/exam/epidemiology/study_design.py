"""Appraise an account of a study in words: its design, its measure of association and its flaw."""

from problem_bank.epidemiology import vignettes
from problem_bank.epidemiology.study_design import BIASES as REMEDIES
from problem_bank.exam.schemes import any_of
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.epidemiology.study_design import BIASES, DESIGNS, FREQUENCIES, MEASURES
from solutions.working.display import capital

STRENGTHS = {
    "trial": ("randomisation guards against confounding, known or not", "the exposure comes before the outcome"),
    "cohort": ("the exposure is known to come before the outcome", "it gives incidence", "it can study many outcomes"),
    "case-control": ("it needs few people even if the outcome is rare", "it is quick", "it can study many exposures"),
    "cross-sectional": ("it is quick and cheap, as it needs no follow-up", "it gives prevalence"),
}
WEAKNESSES = {
    "trial": ("it is costly and slow", "a harmful exposure cannot be allocated", "volunteers may not be typical"),
    "cohort": ("it needs many people or many years if the outcome is rare", "people are lost", "it may be confounded"),
    "case-control": (
        "it cannot give risks",
        "suitable controls are hard to choose",
        "past exposure is hard to measure",
    ),
    "cross-sectional": (
        "it counts existing cases, so it cannot give incidence",
        "it may not show which came first",
        "it misses cases that end quickly",
    ),
}
"""The model answer gives the first of each."""
CALCULATIONS = {
    "risk-ratio": "the share of the exposed who became cases by the same share of the unexposed",
    "rate-ratio": "the cases per person-year in the exposed by the cases per person-year in the unexposed",
    "prevalence-ratio": "the share of the exposed who are cases by the same share of the unexposed",
    "odds-ratio": "the odds of exposure among the cases by the odds among the controls",
    "matched-odds-ratio": "the number of pairs with only the case exposed by the number with only the control exposed",
}
ALSO_SOUND = {
    "risk-ratio": "A risk difference or an odds ratio",
    "rate-ratio": "A rate difference or a hazard ratio",
    "prevalence-ratio": "A difference in prevalence or an odds ratio",
}
AGAINST_SELECTION = {
    "case-control": "Draw the controls at random from the population that gave the cases, and help all to take part.",
    "cross-sectional": "Visit those who do not come, so that those seen represent everyone invited.",
}
OTHER_NAMES = {
    "selection": " The name of its form here, such as loss to follow-up or non-response, will do.",
    "observer": " Ascertainment or information bias will do.",
    "recall": " Reporting or information bias will do.",
}
AGAINST_LOSSES = "Trace the outcomes of those who drop out, through their medical records if need be."


def write(q: ExamSheet) -> None:
    design, measure = q.w["design"], q.w["measure"]
    why, named = DESIGNS[design].when, DESIGNS[design].then
    q.comment(
        "design_comment",
        "Name the design of this study, and say how you can tell. Give one strength and one weakness of such designs.",
        Point(f"Design: {named}.", f"{capital(named)}."),
        Point(f"Reason: {why}.", f"The account shows that {why}."),
        *any_of("strength", STRENGTHS[design], f"One strength is that {STRENGTHS[design][0]}."),
        *any_of("weakness", WEAKNESSES[design], f"One weakness is that {WEAKNESSES[design][0]}."),
    )
    choice = f"{MEASURES[measure].when}, so {MEASURES[measure].then}."
    also = f" {ALSO_SOUND[measure]}, with this reason, also earns the mark." if measure in ALSO_SOUND else ""
    q.comment(
        "measure_comment",
        "Which measure of association best suits the data collected, and why? Say how it is calculated.",
        Point(f"Measure, with a reason: {choice}{also}", capital(choice)),
        Point(
            f"Calculation: divide {CALCULATIONS[measure]}{', or as the measure chosen requires' * bool(also)}.",
            f"Divide {CALCULATIONS[measure]}.",
        ),
    )
    if q.asked("bias"):
        _flaw(q)
    if q.asked("frequency"):
        _frequency(q)


def _flaw(q: ExamSheet) -> None:
    w, bias = q.w, q.w["bias"]
    name, remedy = REMEDIES[bias]
    if bias == "selection":
        remedy = AGAINST_SELECTION.get(w["design"], AGAINST_LOSSES)
    remedy = remedy[0].lower() + remedy[1:]
    told = vignettes.flaws(w["design"], q.story).get((bias, w["distorted_cell"], w["distortion"]))
    others = "".join(
        f" {REMEDIES[other][0][:-1]} is also there, and may be given instead." for other in w["biases"][1:]
    )
    q.comment(
        "flaw_comment",
        "Name the main threat to the validity of this study, and explain how it arises here. "
        + "Say, with a reason, whether it will make the estimated ratio too high or too low. " * q.asked("direction")
        + "How could it have been dealt with?",
        Point(f"Threat: {name.lower()}{OTHER_NAMES.get(bias, '')}{others}", f"The main threat is {name.lower()}"),
        _arising(BIASES[bias].when, told),
        *([_direction(q)] if q.asked("direction") else []),
        Point(
            f"A remedy for this threat, which a larger sample is not. For example, {remedy}",
            f"To deal with it, {remedy}",
        ),
    )


def _arising(definition: str, told: str | None) -> Point:
    if not told:
        return Point(f"How it arises: {definition}.", f"In this study, {definition}.")
    return Point(
        f"How it arises here, in any words: “{told}” A definition alone earns nothing.",
        f"It can arise when {definition}. Here, {told[0].lower()}{told[1:]}",
    )


def _direction(q: ExamSheet) -> Point:
    who, way = q.w["distorted_cell"].replace("-", " ", 1), q.w["distortion"].replace("-", " ")
    result = "too high" if q.value("direction") == "upwards" else "too low"
    finding = f"the number of {who} is {way} beside the other counts, so the ratio will be {result}"
    return Point(f"Direction, with a reason: {finding}.", f"As a result, {finding}.")


def _frequency(q: ExamSheet) -> None:
    outcome = FREQUENCIES[q.value("frequency")]
    question = next(ask.prompt for ask in q.steps.asks if ask.id == "frequency")
    q.repeat("frequency")
    q.comment(
        "frequency_comment",
        f"{question} Name the measure, and give your reason.",
        Point(
            f"Measure, with a reason: {outcome.when}, so {outcome.then}.",
            f"{capital(outcome.when)}, so {outcome.then}.",
        ),
    )
