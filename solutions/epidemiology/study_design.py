"""From a study's features to its design, the measure that suits it, and the bias to fear."""

from solutions.blocks import Items, Text
from solutions.errors import DataError
from solutions.working import Field, Method, Outcome, Working

CELLS = ("exposed-cases", "exposed-non-cases", "unexposed-cases", "unexposed-non-cases")


def _feature(name: str, about: str, *options: str, usual: bool = True) -> Field:
    """With `usual`, the first option is the default. Otherwise the feature may be left unknown."""
    return Field(name, "option", about, options=options, default=options[0] if usual else None, optional=not usual)


FIELDS = (
    Field("selection", "option", "what decided who was recruited", options=("neither", "exposure", "outcome")),
    Field("follow_up", "option", "the length of follow-up", options=("none", "fixed", "varying")),
    _feature("allocation", "how people came to be exposed", "observed", "randomised"),
    _feature("matching", "whether controls were matched with cases", "unmatched", "pairs"),
    _feature("exposure_source", "how exposure before the outcome was known", "recorded", "recalled", "current"),
    _feature("assessors", "what those who gathered the data knew of each person's group", "blind", "aware"),
    _feature("participation", "whether taking part hung on both exposure and outcome", "unselective", "selective"),
    _feature("groups", "how the exposed and unexposed compare in other causes of the outcome", "alike", "different"),
    _feature("distorted_cell", "the count that the study's flaw distorts", *CELLS, usual=False),
    _feature("distortion", "which way that count is distorted", "too-high", "too-low", usual=False),
    _feature("counted", "the cases that a measure of frequency counts", "existing", "new", usual=False),
    _feature("denominator", "what it divides them by", "people", "person-time", "non-cases", usual=False),
)
DESIGNS = {
    "trial": Outcome("the investigators allocated the exposure by chance", "this is a randomised trial"),
    "case-control": Outcome("people were chosen by whether they had the outcome", "this is a case-control study"),
    "cohort": Outcome(
        "exposure was only observed, and people free of the outcome were traced forward in time",
        "this is a cohort study",
    ),
    "cross-sectional": Outcome(
        "people were chosen without regard to the outcome, and were seen only once", "this is a cross-sectional study"
    ),
}
MEASURES = {
    "risk-ratio": Outcome("new cases were counted over the same period for everyone", "the risk ratio suits it"),
    "rate-ratio": Outcome("people were at risk for different, known lengths of time", "the rate ratio suits it"),
    "prevalence-ratio": Outcome("existing cases were counted at one time", "the prevalence ratio suits it"),
    "odds-ratio": Outcome(
        "the numbers of cases and controls were fixed by design, with no pairing", "only the odds ratio is valid"
    ),
    "matched-odds-ratio": Outcome("each case was paired with a control", "the matched odds ratio must be used"),
}
BIASES = {
    "selection": Outcome("who is in the analysis depends on both exposure and outcome", "there is selection bias"),
    "recall": Outcome("people who know their outcome report their own past exposure", "recall bias is to be feared"),
    "observer": Outcome("those who gather the data know each person's group", "observer bias is to be feared"),
    "reverse-causation": Outcome(
        "exposure is measured when the outcome may already have altered it", "reverse causation is to be feared"
    ),
    "confounding": Outcome("the exposed differ in another cause of the outcome", "there is confounding"),
    "none": Outcome("none of the usual flaws is described", "no one bias stands out"),
}
DIRECTIONS = {
    "upwards": Outcome(
        "the flaw makes exposure and disease seem to go together more", "the estimate is biased upwards"
    ),
    "downwards": Outcome(
        "the flaw makes exposure and disease seem to go together less", "the estimate is biased downwards"
    ),
}
FREQUENCIES = {
    "prevalence": Outcome("existing cases are divided by all the people", "the figure is a prevalence"),
    "risk": Outcome("new cases are divided by the people at risk at the start", "the figure is a risk"),
    "rate": Outcome("new cases are divided by the time at risk", "the figure is an incidence rate"),
    "odds": Outcome("cases are divided by those who are not cases", "the figure gives the odds"),
}


def solve(w: Working) -> None:
    _check(w)
    features = [f"{field.about.capitalize()}: {w[field.name]}." for field in FIELDS if w[field.name]]
    w.show("The study is taken to have these features.", Items(features))
    w.decide("design", _design, "the study's design", DESIGNS)
    w.why("Ask who decided the exposure, what decided who was recruited, and whether time passed between measurements.")
    w.summary = f"a study of {'randomised' if w['design'] == 'trial' else w['design']} design"
    w.decide("measure", _measure, "the measure of association that suits it", MEASURES)
    w.why("Ask which denominators the study really has: people at risk, time at risk, a population, or none of them.")

    w.hidden("biases", _biases)
    w.decide("bias", lambda biases: biases[0], "the likeliest bias", BIASES)
    w.why("Look in turn at who is in the analysis, how exposure and outcome were measured, and what else differs.")
    w.show(*(f"Besides that, {BIASES[other].when}, so {BIASES[other].then}." for other in w["biases"][1:]))
    if w["distortion"]:
        w.decide("direction", _direction, "the direction of the bias", DIRECTIONS)
        w.why(
            "Let $a$ and $b$ be the exposed with and without the outcome, and $c$ and $d$ the unexposed. Every ratio "
            "moves with $ad/(bc)$, so ask which of the four counts the flaw distorts."
        )
        letter, who = "abcd"[CELLS.index(w["distorted_cell"])], w["distorted_cell"].replace("-", " ", 1)
        found = f"The flaw makes ${letter}$, the number of {who}, {w['distortion'].replace('-', ' ')}"
        w.print_as(lambda: [Text(f"{found}, so {DIRECTIONS[w['direction']].then}.")])
    if w["counted"]:
        w.decide("frequency", _frequency, "the measure of frequency", FREQUENCIES)
        w.why("Ask whether the cases are new or existing, and what they are divided by.")


def _check(w: Working) -> None:
    by_outcome, followed, randomised = (
        w["selection"] == "outcome",
        w["follow_up"] != "none",
        w["allocation"] != "observed",
    )
    contradictions = (
        (
            "follow_up",
            by_outcome and followed,
            "must be none if people are chosen by an outcome that they already have",
        ),
        ("allocation", randomised and not followed, "cannot be randomised with no follow-up for the outcome"),
        (
            "exposure_source",
            followed and w["exposure_source"] != "recorded",
            "is recorded, if follow-up comes after it",
        ),
        ("groups", randomised and w["groups"] != "alike", "differ only by chance in a randomised trial; give alike"),
        ("matching", w["matching"] == "pairs" and not by_outcome, "pairs cases with controls, so selection is outcome"),
        ("distortion", bool(w["distortion"]) != bool(w["distorted_cell"]), "and distorted_cell go together"),
        ("denominator", bool(w["denominator"]) != bool(w["counted"]), "and counted go together"),
        ("counted", (w["counted"], w["denominator"]) == ("existing", "person-time"), "must be new for person-time"),
    )
    for field, found, cause in contradictions:
        if found:
            raise DataError(field, cause)


def _design(allocation: str, selection: str, follow_up: str) -> str:
    if allocation == "randomised":
        return "trial"
    return "case-control" if selection == "outcome" else "cross-sectional" if follow_up == "none" else "cohort"


def _measure(design: str, matching: str, follow_up: str) -> str:
    if design == "case-control":
        return "matched-odds-ratio" if matching == "pairs" else "odds-ratio"
    return {"none": "prevalence-ratio", "fixed": "risk-ratio", "varying": "rate-ratio"}[follow_up]


def _biases(participation: str, exposure_source: str, assessors: str, groups: str) -> list[str]:
    found = {
        "selection": participation == "selective",
        "recall": exposure_source == "recalled",
        "observer": assessors == "aware",
        "reverse-causation": exposure_source == "current",
        "confounding": groups == "different",
    }
    return [bias for bias, present in found.items() if present] or ["none"]


def _direction(distorted_cell: str, distortion: str) -> str:
    on_top = distorted_cell in (CELLS[0], CELLS[3])
    return "upwards" if on_top == (distortion == "too-high") else "downwards"


def _frequency(counted: str, denominator: str) -> str:
    if denominator == "people":
        return "prevalence" if counted == "existing" else "risk"
    return "rate" if denominator == "person-time" else "odds"


METHOD = Method(FIELDS, solve)
