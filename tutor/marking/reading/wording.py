"""The words that students put round a number: a label before it, and a unit or remark after it.

Whatever is set aside is replaced by spaces, so that positions still point into the text as typed.
"""

import re
import unicodedata

from solutions.formula.reading.characters import SUPERSCRIPTS, VULGAR_FRACTIONS, blank
from solutions.formula.reading.unreadable import Unreadable

_LETTER = rf"[^\W\d_{SUPERSCRIPTS}{VULGAR_FRACTIONS}]"
_MATHS = rf"(?i:exp|ln|log|lg|sqrt|abs|gamma|pi|e|x|Γ|π)(?!{_LETTER})"
_WORD = rf"(?!{_MATHS}){_LETTER}+(?:[-'.]{_LETTER}+)*+"
_SHORT_UNIT = r"(?:[dhmygx]|mo|yrs?|wks?|hrs?|kg|mg|cm|mm|ml|mmHg|py|years?|months?|weeks?|days?|[\u4e00-\u9fff]+)"

_LABEL = re.compile(r"\A.*(?:=|:(?!\s*\d+\s*\Z)|(?<![\d\s]):|:(?=\s))", re.DOTALL)
_OPENING_WORDS = re.compile(
    rf"\A\s*+(?:\[1\]\s|~|{_WORD}²?[.,]?\s++|(?i:log|ln)[ -](?={_WORD}\s)|[\u4e00-\u9fff]+)+(?=[^*/^\s])"
)
_UNIT = re.compile(
    rf"""(?:(?<=[\d%)\]}}.{SUPERSCRIPTS}{VULGAR_FRACTIONS}])
        (?:{_SHORT_UNIT}|(?:\s++|\s*+/\s*+)(?:{_SHORT_UNIT}(?!{_LETTER})|(?={_LETTER}{{2}}){_WORD}))
        (?:[\s/]++{_WORD})*+ (?:\^\(?-1\)?|⁻¹|²|\^2)? )\s*\Z""",
    re.VERBOSE,
)
_REMARK = re.compile(
    r"""(?<=[\s,(])(?:\(\s*)?(?:(?:to|on|with)\s+)?\d+\s*
        (?:d\.?\s?p|s\.?\s?f|d\.?f|decimal\ places?|sig\w*\.?\ fig\w*|degrees?\ of\ freedom)\.?\s*\)?\s*\Z""",
    re.VERBOSE | re.IGNORECASE,
)
_ASIDE = re.compile(rf"(?<=[\d%)])\s*+\((?:{_WORD}[\s,.]*+)(?<!\({_LETTER})(?:{_WORD}[\s,.]*+)*+\)\s*\Z")
_STOP = re.compile(r"(?<!\.)[.,;?]\s*\Z")
_PERCENT = re.compile(r"(?i)(?:percentage|per ?cent|%)[ -]?(?:points?|pts?)\b|per ?cent\b|\bpct\b|(?<=[\d ])pp\b")
_PER = re.compile(
    rf"(?i)(?:(?<![a-z])per\s*|/\s*(?=1,? ?00[0, ]*+[a-z]{{2}})|每)"
    rf"(?P<base>10\^\d|10[²³⁴⁵⁶]|1(?:[, ]?0)++|hundred|thousand|million)(?![\d.])(?:\s*+{_WORD})*+\s*\Z"
)
_BASES = {"hundred": 100, "thousand": 1000, "million": 10**6}
CHANGES_THE_VALUE = re.compile(
    r"(?i)(?<![a-z])(?:not|minus|negative|less|more|greater|than|under|below|above|least|most|half|twice|root|squared"
    r"|cubed|hundred|thousand|million|billion|sin|cos|tan|logit|expit)(?![a-z])|[负万千百]"
)


def without_label(text: str) -> str:
    """Set aside `OR =`, `95% CI:` and the like, and any working before the last equals sign."""
    return blank(_LABEL, text)


def without_opening_words(text: str) -> str:
    """Set aside `about`, `the median is` and the like."""
    return _set_aside(_OPENING_WORDS, text)


def without_remark(text: str) -> str:
    """Set aside a closing `(2 d.p.)`, `(rounded up)` or full stop, and spell `per cent` as a sign."""
    text = _PERCENT.sub(lambda match: "%".ljust(len(match[0])), text)
    return blank(_STOP, _set_aside(_ASIDE, blank(_REMARK, blank(_STOP, text))))


def without_unit(text: str) -> tuple[str, int | None]:
    """Set aside a closing unit. Also gives the base of a rate: 1000 for `11 per 1000 person-years`."""
    per = _PER.search(text)
    if per is None:
        return _set_aside(_UNIT, text), None
    base = per["base"].lower()
    power = unicodedata.digit(base[-1], 0) or base.count("0")
    return _set_aside(_UNIT, blank(_PER, text)), _BASES.get(base, 10**power)


def _set_aside(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(text)
    if found and (word := CHANGES_THE_VALUE.search(text, found.start(), found.end())):
        raise Unreadable(f'Give the value itself in figures, without "{word[0]}".', word.start())
    return blank(pattern, text) if found else text
