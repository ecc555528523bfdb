"""Whether a student's label seems to name a step. Labels only ever settle a doubt: marks go by values."""

import re
from functools import lru_cache

from solutions.formula.reading.spelling import GREEK
from solutions.working.steps import Step

_QUALIFIERS = {
    "se": r"s\.?[ed]\b\.?|std\b|standard (?:error|deviation)",
    "var": r"v\b|var(?:iance)?s?\b",
    "log": r"(?:ln|log)(?![a-z]{3}|-?rank)",
    "margin": r"margin|(?:m\.?o?e|e\.?f)\b|error factor|width",
    "p": r"p[ -]value",
    "critical": r"crit",
    "df": r"d\.?f\b|degrees",
    "piece": r"num(?:erator)?\b|denom|terms?\b",
}
_SYNONYMS = {
    "ci": "interval confidence limits lower upper",
    "statistic": "test chi chi2 chisq x2 squared",
    "critical": "cv tables quantile",
}
_ANSWER = re.compile(r"(?i)\b(?:ans(?:wer)?|result|final)\b")
_IDLE = frozenset(
    {"the", "of", "for", "in", "a", "an", "is", "at", "and", "to", "each", "hat", "mathrm", "so", "with", "95"}
)
_SPELT = str.maketrans({letter: f" {name} " for name, letter in GREEK.items()} | {"²": "2", "^": ""})
LOWER, UPPER = (
    re.compile(r"(?i)\b(?:lower|low?|left|l|l[lb]|lcl?)\b"),
    re.compile(r"(?i)\b(?:upper|hi(?:gh)?|right|u|u[lb]|ucl?)\b"),
)


def names_it(label: str, step: Step) -> bool:
    """As "OR", "odds ratio" and "answer" do for an odds ratio, but not "log OR" or "odds"."""
    words = _words(label)
    if _ANSWER.search(label) or (words and words in (_words(step.symbol), _words(step.title))):
        return True
    if not words or qualifiers(label) != qualifiers(step.title):
        return False
    title = [word for word in re.findall(r"[a-z]+", step.title.lower()) if word not in _IDLE]
    initials = {"".join(word[0] for word in title[i : i + n]) for i in range(len(title)) for n in (2, 3)}
    symbol, name = _words(step.symbol), _words(step.name)
    heads = {*symbol, *initials, step.name.rpartition("_")[2], *qualifiers(label)} | (
        {"interval", "limits"} if "ci" in name else set()
    )
    return words <= {*symbol, *name, *title, *initials, *heads} and bool(words & heads)


def suggests(label: str, step: Step) -> bool:
    """Less strictly: as "var" does for the variance of a log, or "Greenwood sum" for Greenwood's sum up to a time."""
    said = qualifiers(label)
    shared = {word for word in _words(label) & _words(step.title) if len(word) > 2}
    return names_it(label, step) or (said <= qualifiers(step.title) and bool(said or shared))


def likeness(label: str, step: Step, name: str) -> tuple[int, bool]:
    """How many of a label's words could be from the step's names, or short for them, and whether it is clearly one."""
    titles = [
        [word for word in re.findall(r"[a-z]+", text.lower()) if word not in _IDLE] for text in (step.title, name)
    ]
    initials = {"".join(word[0] for word in t[i : i + n]) for t in titles for i in range(len(t)) for n in (2, 3, 4)}
    known = {*_words(step.symbol), *_words(step.name), *_words(step.title), *_words(name), *initials}
    known |= {word for head, others in _SYNONYMS.items() if head in known for word in others.split()}
    fits = [
        word in known
        or word.rstrip("0123456789") in known
        or (len(word) > 2 and any(each.startswith(word[:3] + word[3:].removesuffix("s")) for each in known))
        for word in _words(label)
    ]
    is_a_name = any(word[1:] for word in _words(label)) or _words(label) == _words(step.symbol)
    return sum(fits), all(fits) and is_a_name


def is_called(label: str, name: str) -> bool:
    """Whether a label is this very name."""
    return bool(_words(label)) and _words(label) == _words(name)


def names_something_else(label: str, step: Step) -> bool:
    """As "SE" and "log OR" do, where the odds ratio or its interval is wanted."""
    return not (qualifiers(label) <= qualifiers(step.title) or names_it(label, step))


def is_an_error(label: str) -> bool:
    """Whether it names a standard error or deviation, and not something made from one."""
    return qualifiers(label) - {"log"} == {"se"} and not re.search(r"[\d²^*×/]|squar", re.sub(r"\(.*\)", "", label))


@lru_cache(maxsize=1024)
def qualifiers(text: str) -> frozenset[str]:
    text = text.lower().replace("_", " ")
    return frozenset(name for name, pattern in _QUALIFIERS.items() if re.search(rf"(?<![a-z])(?:{pattern})", text))


def _words(text: str) -> set[str]:
    return (
        set(
            re.findall(
                r"[a-z]+\d*|\d+", re.sub(r"[._{}]", lambda m: " " * (m[0] != "."), text.translate(_SPELT).lower())
            )
        )
        - _IDLE
    )
