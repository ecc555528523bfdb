"""One number with the words round it."""

import math
import re
from dataclasses import replace

from solutions.formula.reading.unreadable import MAX_FORMULA, Unreadable, check_length
from tutor.marking.reading.numerals import Typed, distance, is_numeral, read_value
from tutor.marking.reading.wording import without_label, without_opening_words, without_remark, without_unit

_NO_VALUE = re.compile(
    r"(?i)(?:[a-z ]* )?(?:(?:not|never) (?:yet |been )?(?:reached|defined|estimable|attained|applicable|available)"
    r"|undefined|does not exist|can ?not be \w+)|n[/.]?[aer]\.?|none|未达到|不存在"
)
_PRINTED_NO_VALUE = re.compile(r"(?i)nan|inf(?:inity|inite)?|∞|-{1,3}")
_SECOND_STATEMENT = re.compile(r"\d\s*+%?\s*+(?P<join>[,;]|\band\b)\s*+[^\W\d][^=,;]*+=")
_WITH_INTERVAL = re.compile(
    r"(?i)(?<=[\d%])[\s,;]*+(?:[(\[]?\s*+(?:\d\d ?% *)?(?:CI|confidence interval)\b.*"
    r"|(?<=\s)[(\[][-\d. %]++(?:, |to|;|,(?=-?\d+\.))[-\d. %]++[)\]]\s*|(?<=[,;( ])d\.?f\.? ?= ?\d.*)\Z"
)
_RESTATED = re.compile(r"\s*+(?P<first>[-\d./%]++)\s++(?:\((?P<aside>[-\d./% ]++)\)|or (?P<other>[-\d./% ]++))\s*")
_OUT_OF = re.compile(r"(?<=\d) (?:out of|in) (?=\d)")
_FALLS, _RISES = "lower|less|fewer|smaller|reduction|decrease|fall|drop", "higher|more|greater|larger|increase|rise"
_CHANGE = re.compile(
    rf"(?i)(?:[a-z' ]* )?(?:(?P<size>\d[\d.]* *%?) +(?:[a-z-]+ +){{0,3}}?"
    rf"(?:(?P<falls>{_FALLS})|{_RISES})(?: [a-z ,'-]*)?"
    rf"|(?:(?P<falls_by>{_FALLS})|{_RISES})[sd]? (?:of|by) (?P<by>\d[\d.]* *%?)[a-z ,'-]*)"
)
_BOUND = re.compile(r"[<>≤≥]")


def read_quantity(text: str, expected: float | None) -> Typed:
    """Read one number from text whose characters are already plain."""
    check_length(text.strip(), MAX_FORMULA)
    if is_numeral(text):
        return read_value(text, expected)
    text = _WITH_INTERVAL.sub("", text)
    if second := _SECOND_STATEMENT.search(text):
        raise Unreadable("Give just the one number that is asked for.", second.start("join"))
    text = without_remark(without_label(text))
    if not text.strip():
        raise Unreadable("There is no number here.", len(text))
    if _means_no_value(text.strip(), expected):
        return Typed(math.nan)
    if (change := _CHANGE.fullmatch(text)) and expected:
        return _changed(change, expected)
    if bound := _BOUND.search(text):
        raise Unreadable("Give the value itself, not a bound for it.", bound.start())
    text, base = without_unit(without_opening_words(_OUT_OF.sub(lambda match: "/".center(len(match[0])), text)))
    number = _restated(text, expected) or read_value(text, expected and expected * _scale(text, base, expected))
    return per_base(number, base, expected)


def _changed(change: re.Match[str], expected: float) -> Typed:
    """`4.4% lower` is a difference of -0.044, or a ratio of 0.956 where that is the nearer."""
    size = read_value(change["size"] or change["by"], None)
    assert size.value is not None
    value = -size.value if change["falls"] or change["falls_by"] else size.value
    if (
        size.percent
        and abs(1 + value - expected) < abs(abs(value) - abs(expected))
        and abs(expected) < 20 * (1 + value)
    ):
        value += 1
    return replace(size, value=value, read_as=f"{value:.12g}")


def per_base(number: Typed, base: int | None, expected: float | None) -> Typed:
    """`11 per 1000` is 11 if the question counts per 1000, and 0.011 if it does not."""
    if base is None or not number.value:
        return number
    if distance(number.value / base, expected) < distance(number.value, expected):
        return replace(number.divided(base), read_as=f"{number.value / base:.6g}")
    return number


def _scale(text: str, base: int | None, expected: float) -> int:
    """A rate below 1 that is typed per `base` is expected to be `base` times as large."""
    return base if base and abs(expected) < 1 and "," in text else 1


def _means_no_value(text: str, expected: float | None) -> bool:
    """What software prints for no value counts only where there may be none; a student's own words always do."""
    may_be_none = expected is None or not math.isfinite(expected)
    return bool(_NO_VALUE.fullmatch(text) or (may_be_none and _PRINTED_NO_VALUE.fullmatch(text)))


def _restated(text: str, expected: float | None) -> Typed | None:
    """One value given in two forms, as in `32/61 (52.5%)`, is the more precise of them."""
    match = _RESTATED.fullmatch(text)
    if match is None:
        return None
    try:
        forms = [read_value(form, expected) for form in (match["first"], match["aside"] or match["other"])]
    except Unreadable:
        return None
    fine, coarse = sorted(forms, key=lambda form: -math.inf if form.places is None else -form.places)
    if coarse.places is None or (fine.places is not None and fine.percent == coarse.percent):
        return None
    assert fine.value is not None and coarse.value is not None
    return fine if abs(fine.value - coarse.value) <= 0.51 * 10.0**-coarse.places else None
