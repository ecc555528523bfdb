"""Answers that a spreadsheet has changed: a fraction made a date, or a percentage stored as a proportion."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from tutor.files.cells import Stored
from tutor.questions import Part
from tutor.questions.kinds import Probability

_MONTHS = (
    "jan|janv|ene", "feb|févr?", "mar|mrz|mär|mars", "apr|avr|abr", "may|mai", "jun|juin", "jul|juil", "aug|août|ago",
    "sept?", "oct|okt", "nov", "dec|dez|déc|dic",
)  # fmt: skip
_MONTH = "|".join(_MONTHS)
_DATE = re.compile(
    rf"(?:\d\d?[-/. ]+(?:{_MONTH})\.?(?:[-/ ]\d{{2,4}})?|(?:{_MONTH})\.?[-/ ]\d{{1,4}}(?:,? \d{{4}})?"
    r"|(?:19|20)\d\d([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)?\d\d|(?:\d{4}年)?\d\d?月(?:\d\d?日)?)"
    r"(?:[ t]0?0:00(?::00)?)?"
)
_DAY_NUMBERS = range(43_000, 55_000)
"""How spreadsheets number the days from 2017 to 2050."""
_PROPORTION = re.compile(r"-?\d{1,2}[.,]\d{1,17}")


@dataclass(frozen=True)
class Repair:
    """What the student must have typed, or None if a person has to say. `note` is a plain sentence."""

    text: str | None
    note: str


def repair(text: str, part: Part, is_right: Callable[[str], bool]) -> Repair | None:
    """For an answer that earned less than full marks. None if nothing suggests that a spreadsheet changed it."""
    if isinstance(text, Stored) and text.kind == "time":
        return Repair(None, "The spreadsheet made this a time of day. Retype it from the script.")
    if fractions := _fractions(text.lower(), part):
        # Only a probability tells 7/9 from 9/7, which for a ratio would be the commonest mistake of all.
        right = [
            f"{a}/{b}" for a, b in fractions if isinstance(part.takes, Probability) and a < b and is_right(f"{a}/{b}")
        ]
        if right:
            return Repair(right[0], f"the spreadsheet's date {text} was read as {right[0]}.")
        guesses = " or ".join(f"{a}/{b}" for a, b in fractions)
        return Repair(None, f"The spreadsheet made this a date, perhaps from {guesses}. Retype it from the script.")
    if _PROPORTION.fullmatch(text) and part.numeric and part.numeric.quantity.percentage:
        percentage = f"{Decimal(text.replace(',', '.')).scaleb(2):f}%"
        if is_right(percentage):
            return Repair(percentage, f"{text} was read as {percentage}, which a spreadsheet stores in that way.")
    return None


def _fractions(text: str, part: Part) -> list[tuple[int, int]]:
    """What may have been typed, if `text` is a date."""
    if len(text) == 5 and text.isdecimal() and int(text) in _DAY_NUMBERS and not re.search(r"\d{4}", part.answer):
        text = str(date(1899, 12, 30) + timedelta(int(text)))
    if not _DATE.fullmatch(text):
        return []
    for number, names in enumerate(_MONTHS, 1):
        text = re.sub(rf"(?<![^\W\d])(?:{names})(?![^\W\d])", f" {number} ", text)
    numbers = [int(digits) for digits in re.findall(r"\d+", text)][:3]
    if len(numbers) == 2:
        pairs = [(numbers[0] % 100, numbers[1] % 100)]
    elif len(numbers) == 3:
        year, a, b = numbers if numbers[0] > 31 else (numbers[2], *numbers[:2])
        pairs = [(a, b), *([(a * b, year % 100)] if 1 in (a, b) else [])]  # 3/27 becomes the first of March 2027
    else:
        return []
    return list(dict.fromkeys(pair for a, b in pairs if a and b for pair in ((a, b), (b, a))))
