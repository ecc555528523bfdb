"""The two limits of an interval, however they are set out."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutions.formula.reading.characters import blank
from solutions.formula.reading.unreadable import Unreadable
from tutor.marking.reading.numerals import Typed, distance, is_numeral, read_value
from tutor.marking.reading.quantities import per_base, read_quantity
from tutor.marking.reading.script import depths
from tutor.marking.reading.wording import without_label, without_opening_words, without_remark, without_unit

Pair = tuple[Typed, Typed]
Expected = Sequence[float | None]

MAX_CUTS = 6
"""Places at which one kind of separator is tried."""

_NAME = re.compile(
    r"(?i)\A.*(?:\bC\.?I\b\.?|\binterval\b|\blimits\b|置信区间)(?:\s*(?:\(?\d\d ?%\)?\s*[:=]|is\b|are\b))?"
)
_LIMIT_NAME = re.compile(
    r"(?i)\b(?:(?:lower|upper)(?: limit| bound)?|[lu]c?[lb]?(?=\s*[:=]))\s*(?:[:=]|is\b)?|[下上]限:?"
)
_ESTIMATE = re.compile(r"\A\s*+-?[\d.]++%?\s*+(?=[(\[][^()\[\]]*(?:[,;~]|to|\d ?- ?\d)[^()\[\]]*[)\]]\s*\Z)")
_PLUS_OR_MINUS = re.compile(r"(?<=\S) *+(?:±|∓|\+ ?-|\*/[/ ]?)")
_EXPONENTIATED = re.compile(r"\A\s*+(?:exp|e\^)(?=[(\[{][^;]*, )")
_SEPARATORS = [
    re.compile(pattern)
    for pattern in (
        r"(?i);|(?<![a-z])(?:to|and)(?![a-z])|[~至到\n\t]|\.{2,3}|…|(?:<=?|≤)[^<≤]*+(?:<=?|≤)",
        r",(?=\s)",
        r",(?!0\d)",
        r"(?<=[^\s,]) ++(?=[^\s,])",
        r"(?<=[\d%)\s])-",
    )
]


def read_limits(text: str, expected: Expected) -> Pair:
    """Read an interval from text whose characters are already plain."""
    if (name := _NAME.match(text)) and depths(name[0])[-1] > 0:
        text = re.sub(r"[)\]][\s.]*\Z", "", text)
    text = blank(_LIMIT_NAME, blank(_NAME, text))
    text = without_label(text.replace("<=", "≤ "))
    text, base = without_unit(without_opening_words(without_remark(text)))
    if not text.strip():
        raise Unreadable("There is no interval here.", len(text))
    if _PLUS_OR_MINUS.search(text) and "," not in re.sub(r"\d,\d", "", text):
        lower, upper = _either_side(text, expected)
    elif _EXPONENTIATED.match(text) and (inner := without_brackets(rest := blank(_EXPONENTIATED, text))) != rest:
        lower, upper = map(_exponentiated, _two_limits(inner, (None, None)))
    else:
        lower, upper = _two_limits(blank(_ESTIMATE, text), expected)
    return per_base(lower, base, expected[0]), per_base(upper, base, expected[1])


def without_brackets(text: str) -> str:
    """Set aside brackets round the whole of a list, R's `c(...)` included."""
    match = re.fullmatch(r"\s*+(c?[(\[{])(.*)[)\]}]\s*", text, re.DOTALL)
    if match is None or min(depths(match[2]), default=0) < 0:
        return text
    return " " * match.start(2) + match[2] + " " * (len(text) - match.end(2))


def _either_side(text: str, expected: Expected) -> Pair:
    """`estimate ± margin`, also inside `exp(...)`, and `estimate ×/÷ factor`."""

    def limit(side: int) -> Typed:
        signs = _PLUS_OR_MINUS.sub(lambda m: ("/*" if "*" in m[0] else "-+")[side].ljust(len(m[0])), text)
        if re.fullmatch(r"[\s\d.-]+[-+][\s\d.]+%\s*", signs):
            return replace(read_value(signs.replace("%", " "), None).divided(100), percent=True, read_as="")
        return read_value(signs, expected[side])

    lower, upper = limit(0), limit(1)
    return (lower, upper) if _in_order((lower, upper)) else (upper, lower)


def _exponentiated(limit: Typed) -> Typed:
    return read_value(f"exp({limit.value})", None)


def _two_limits(text: str, expected: Expected) -> Pair:
    all_percent = re.search(r"[)\]]\s*+%\s*\Z", text)
    text = without_brackets(text[: all_percent.start() + 1] if all_percent else text)
    cuts = list(_cuts(text))
    plain = [cut for cut in cuts if is_numeral(text[: cut.start()]) and is_numeral(text[cut.end() :])]
    firm = [cut for cut in cuts if cut.re in _SEPARATORS[:2]]
    pairs, faults = [], []
    for cut in firm or plain or cuts:
        try:
            pairs.append(_cut_at(text, cut, expected, bool(all_percent)))
        except Unreadable as fault:
            faults.append(fault)
        if pairs and not plain and _in_order(pairs[-1]):
            break
    if not pairs:
        if len(firm) == 1:
            raise faults[0]
        raise Unreadable("An interval needs exactly two numbers: its lower limit, then its upper limit.")
    if ordered := [pair for pair in pairs if _in_order(pair)]:
        return ordered[0]
    raise Unreadable("The limits are the wrong way round. Give the lower one first.")


def _cuts(text: str) -> Iterator[re.Match[str]]:
    """Each place outside brackets at which the text might divide, the likeliest first."""
    depth, start = depths(text), len(text) - len(text.lstrip())
    for separator in _SEPARATORS:
        found = [cut for cut in separator.finditer(text.rstrip(), start + 1) if depth[cut.start()] == 0]
        if separator is _SEPARATORS[3]:
            found = [cut for cut in found if not re.match(r"[-+] |[*/^]", text[cut.end() :])]
        yield from found[:MAX_CUTS]


def _cut_at(text: str, cut: re.Match[str], expected: Expected, all_percent: bool) -> Pair:
    first, second = text[: cut.start()].rstrip(), " " * cut.end() + text[cut.end() :]
    if all_percent:
        first, second = first + "%", second.rstrip() + "%"
    lower, upper = read_quantity(first, expected[0]), read_quantity(second, expected[1])
    if upper.percent and not lower.percent and lower.value and upper.value:
        shared = replace(lower.divided(100), percent=True)
        if lower.value > upper.value or distance(shared.value, expected[0]) < distance(lower.value, expected[0]):
            return shared, upper
    return lower, upper


def _in_order(pair: Pair) -> bool:
    lower, upper = (math.nan if limit.value is None else limit.value for limit in pair)
    return not lower > upper
