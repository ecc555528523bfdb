"""Where one result ends and the next begins, in a script that gives several within what would be one clause."""

import re
from collections.abc import Iterable, Sequence

_VALUE = r"-?\d*\.?\d+%?"
_PAIR = rf"[(\[] *{_VALUE} *(?:,|;|to) *{_VALUE} *[)\]]"
_AFTER_A_FIGURE = r"(?<=[\d%])(?<!95%)"
_PARTINGS = (
    (rf"{_AFTER_A_FIGURE},? +(?={_PAIR})", " so CI = "),
    (rf"{_AFTER_A_FIGURE},? *[(\[] *(?:95 ?% *)?(?:CI|C\.I\.)[:=,]?([^()\[\]]*)[)\]]", r" so CI = \1"),
    (rf"{_AFTER_A_FIGURE},? +(?:with |and )?(?:an? |the )?(?=95 ?% *(?:CI|C\.I|conf|interval))", " so "),
    (rf"(?<=[\d%][)\]]),? *(?:and )?(?={_PAIR})", " so CI = "),
    (r"(?<=[\d%)]) +and +(?=[^\W\d]{2})", " so "),
)
_COUNTS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_THAN = r"(?:less|greater|smaller|larger|bigger|more) than|below|above|exceeds?|compared? (?:with|to)|against|vs\.?"
_CRITICAL = (
    (rf"(?:(?<=\d) *(?:[<>]=?|[≤≥])|\b(?:{_THAN})(?= +[±]?\d+\.\d)) *(?!0?\.\d)(?=\S)", " so critical value = "),
    (r"\b[\d.]+ ?% (?:point|value)\b", "critical value"),
)


def parted(line: str, names: Iterable[str], *, has_critical_value: bool) -> str:
    """With a joining word between its results. `names` are theirs, which may follow a figure with no punctuation."""
    spelt = [re.findall(r"[a-z]+", name.lower()) for name in names]
    starts = [words[0][:4] for words in spelt if words and words[0][3:]]
    initials = ["".join(word[0] for word in words) + r"\b" for words in spelt if words[2:]]
    heads = "|".join([*starts, *initials, "answer"])
    by_name = rf"(?i)(?<=[\d%])(?<!95%) +(?=(?:{heads})[a-z ]{{0,25}}[=:]? ?\d)", " so "
    before_a_sum = rf"(?i)\A\s*((?:{heads})[a-z ]{{0,25}}) (?=[\d.]+ ?[*/×].*=)", r"\1 = "
    for pattern, parting in (*_CRITICAL * has_critical_value, *_PARTINGS, by_name, before_a_sum):
        line = re.sub(pattern, parting, line)
    return line


def with_counts_in_figures(line: str) -> str:
    """As in "three patients are at risk"."""
    return re.sub(rf"(?i)\b(?:{'|'.join(_COUNTS)})\b(?!-)", lambda word: str(_COUNTS.index(word[0].lower()) + 2), line)


def without_row_names(line: str, labels: Sequence[str | float]) -> str:
    """A row's name, such as "under 50", holds no figure of the working."""
    names = (x for x in labels if isinstance(x, str) and re.search(r"\d.*[a-z]|[a-z].*\d", x))
    for name in sorted(names, key=len, reverse=True):
        line = re.sub(rf"(?i)(?<!\w){re.escape(name)}(?!\w)", "this row", line)
    return re.sub(r"\A\s*[^\W\d]* ?(?:[<>]=?|[≤≥]) ?\d+[a-z ]*:", "this row:", line)
