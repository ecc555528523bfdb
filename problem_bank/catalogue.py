"""Every question type, in teaching order. A type is `TYPE` in the module of its name, in its topic's folder."""

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from solutions.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from problem_bank.question_type import QuestionType

Style = Literal["steps", "exam"]
STYLES: tuple[Style, ...] = ("steps", "exam")

_TOPICS = {
    "trials": "Clinical trials",
    "meta-analysis": "Meta-analysis",
    "epidemiology": "Epidemiology",
    "regression": "Logistic regression",
    "survival": "Survival analysis",
    "cox": "Cox models and case-cohort studies",
    "actuarial": "Actuarial models",
}

_TYPES = {
    "trials": {
        "trial-binary": "A trial with a binary outcome",
        "two-sample": "Comparing two means",
        "sample-size-binary": "Sample size for two proportions",
        "sample-size-continuous": "Sample size for two means",
        "randomisation": "Randomisation and minimisation",
        "ancova": "Adjusting for baseline",
        "non-compliance": "Non-compliance",
        "missing-outcomes": "Missing outcomes",
        "sample-size-derivation": "Deriving a sample size formula",
    },
    "meta-analysis": {
        "fixed-effect": "Fixed-effect meta-analysis",
        "random-effects": "Random-effects meta-analysis",
        "forest-funnel": "Forest and funnel plots",
        "delta-method": "The delta method",
        "pooling-derivation": "Deriving the pooled estimate",
    },
    "epidemiology": {
        "screening": "Screening tests",
        "study-design": "Study design",
        "cohort-risk": "Risks in a cohort study",
        "case-control": "Case-control studies",
        "chi-square": "The chi-square test",
        "rate-ratio": "Rates and person-time",
        "direct-standardisation": "Direct standardisation",
        "indirect-standardisation": "Indirect standardisation",
        "causal-roles": "Causal diagrams",
        "mantel-haenszel": "Stratified odds ratios",
        "matched-pairs": "Matched pairs",
    },
    "regression": {
        "logistic-fit": "Reading a logistic regression",
        "hosmer-lemeshow": "The Hosmer-Lemeshow test",
        "logistic-likelihood": "The logistic likelihood",
    },
    "survival": {
        "follow-up": "Follow-up and censoring",
        "kaplan-meier": "The Kaplan-Meier estimate",
        "greenwood": "Intervals for a survival probability",
        "nelson-aalen": "Estimating the hazard",
        "life-table": "Life tables",
        "log-rank": "The log-rank test",
        "survival-output": "Reading survival output",
        "hazard-functions": "Survival, density and hazard functions",
        "censored-likelihood": "The likelihood of a censored sample",
        "likelihood-mle": "Maximum likelihood with censoring",
        "greenwood-derivation": "Deriving Greenwood's formula",
    },
    "cox": {
        "proportional-hazards": "Proportional hazards",
        "cox-fit": "Reading a Cox model",
        "cox-partial-likelihood": "The partial likelihood",
        "case-cohort": "Case-cohort studies",
        "simulation-study": "Simulation studies",
    },
    "actuarial": {
        "two-state": "The two-state model",
        "multi-state": "Multi-state models",
        "kolmogorov": "Kolmogorov's forward equations",
        "binomial-mortality": "The binomial model of mortality",
        "exposed-to-risk": "Exposed to risk",
        "graduation-tests": "Testing a graduation",
        "kernel-smoothing": "Kernel smoothing",
        "spline-graduation": "Graduation by splines",
    },
}


class TypeLabel(NamedTuple):
    name: str
    topic: str
    title: str


_ENTRIES = {name: TypeLabel(name, topic, title) for topic, types in _TYPES.items() for name, title in types.items()}


def topics() -> list[str]:
    return list(_TOPICS)


def topic_title(topic: str) -> str:
    return _TOPICS[topic]


def type_names(topic: str | None = None) -> list[str]:
    return list(_ENTRIES if topic is None else _TYPES[topic])


def entry(name: str) -> TypeLabel:
    if name in _TOPICS:
        raise InputError(f"{name} is a topic, not a question type. Its types are {', '.join(_TYPES[name])}.")
    if name not in _ENTRIES:
        raise InputError(f"There is no question type {name[:60]!r}.{did_you_mean(name, _ENTRIES)} See tutor list.")
    return _ENTRIES[name]


def load(name: str) -> "QuestionType":
    found: QuestionType = import_module(f"problem_bank.{entry(name).topic}.{name}".replace("-", "_")).TYPE
    return replace(found, name=name)
