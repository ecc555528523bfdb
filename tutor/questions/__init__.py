"""Questions by their codes, and solutions to one's own data."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from problem_bank import cards as card_bank
from problem_bank import catalogue
from problem_bank.catalogue import STYLES, Style
from problem_bank.concepts import card_sheet
from problem_bank.sheet import Sheet
from solutions.errors import DataError, InputError, did_you_mean
from solutions.fields import Data
from solutions.formula.algebra.effort import in_full
from solutions.working.working import Progress
from tutor.questions.part import Part
from tutor.questions.solution import Solution
from tutor.questions.whole import Question

__all__ = [
    "Part",
    "Question",
    "Solution",
    "cards",
    "expand",
    "in_style",
    "question",
    "question_like",
    "question_types",
    "solve",
]

CONCEPT = "concept"
_EXAM = ":exam"


def question_types() -> list[str]:
    """The names of the generated types, in teaching order."""
    return catalogue.type_names()


def cards() -> list[str]:
    """The codes of the concept cards."""
    return [f"{CONCEPT}:{name}" for name in card_bank.card_topics()]


def question(code: str, data: Mapping[str, Any] | None = None, *, style: Style | None = None) -> Question:
    """The question with a code such as `log-rank:42` or `log-rank:42:exam`, or that of a type on the given data.

    A `style` overrides the code's. A card has only one.
    """
    if style not in (None, *STYLES):
        raise InputError(f"There is no style {str(style)[:40]!r}. Use {' or '.join(STYLES)}.")
    if data is None:
        name, seed, *in_code = (code := in_style(_checked_code(code), style)).split(":")
        if name == CONCEPT:
            return _card(code, card_bank.all_cards()[seed])
        return _drawn(code, catalogue.load(name).drawn(f"{name}:{seed}"), bool(in_code))
    if code == CONCEPT:
        return _card(None, card_bank.card_from_data(data))
    name = code.removesuffix(_EXAM)
    kind = catalogue.load(name)
    working = kind.method.work(data)
    sheet = kind.written(_as_json(data), working)
    if sheet.asks and (style == "exam" or (name != code and not style)):
        sheet = _exam_sheet(name, sheet)
    if not sheet.asks:
        raise DataError("data", "leaves nothing to ask. See its worked solution with tutor solve")
    return Question(None, catalogue.entry(name), sheet)


def question_like(code: str, parts: Sequence[str]) -> Question | None:
    """The question of a generated type's code, or None as soon as its steps look unlikely to be these parts."""
    name, seed, *in_code = code.split(":")
    sheet = catalogue.load(name).drawn_like(f"{name}:{seed}", parts)
    return _drawn(code, sheet, bool(in_code)) if sheet else None


def in_style(code: str, style: Style | None) -> str:
    """The code of the same data in this style, if one is given. A card's stays as it is."""
    if style is None or code.startswith(f"{CONCEPT}:"):
        return code
    return code.removesuffix(_EXAM) + _EXAM * (style == "exam")


def _drawn(code: str, sheet: Sheet, exam: bool) -> Question:
    name = code.partition(":")[0]
    with in_full():
        return Question(code, catalogue.entry(name), _exam_sheet(name, sheet) if exam else sheet)


def _exam_sheet(name: str, steps: Sheet) -> Sheet:
    from problem_bank.exam.sheet import ExamSheet

    return ExamSheet(name, steps)


def solve(type: str, data: Mapping[str, Any], progress: Progress | None = None) -> Solution:
    """The whole working of a method on these data. A long run calls `progress(done, total)` as it goes."""
    return Solution(catalogue.entry(type), catalogue.load(type).method.work_in_full(data, progress))


def expand(what: Iterable[str]) -> list[str]:
    """The types and codes meant by a mix of topics, types and codes. Nothing means the whole syllabus."""
    found: list[str] = []
    topics, types = catalogue.topics(), question_types()
    for item in list(what) or topics:
        name = item.strip().lower().replace("_", "-")
        if name in topics:
            filed = [f"{CONCEPT}:{card}" for card, topic in card_bank.card_topics().items() if topic == name]
            found += catalogue.type_names(name) + filed
        elif name in (CONCEPT, "concepts"):
            found += cards()
        elif name in types or ":" in name:
            found.append(name if name in types else _checked_code(name))
        else:
            near = did_you_mean(name, [*topics, "concepts", *types])
            raise InputError(f"There is no topic or question type {item[:60]!r}.{near} See tutor list.")
    return list(dict.fromkeys(found))


def _checked_code(code: str) -> str:
    name, _, seed = (piece.strip() for piece in str(code).lower().replace("：", ":").partition(":"))
    if name == CONCEPT:
        if seed not in (known := card_bank.card_topics()):
            raise InputError(f"There is no concept card {seed[:60]!r}.{did_you_mean(seed, known)} See tutor list.")
        return f"{name}:{seed}"
    catalogue.entry(name := name.replace("_", "-"))
    if not (found := re.fullmatch(r"([0-9]{1,80})(?: *: *(exam|steps))?", seed)):
        raise InputError(f"A code is a type and a whole number, as in {name}:42 or {name}:42:exam, not {code[:80]!r}.")
    return f"{name}:{int(found[1])}" + _EXAM * (found[2] == "exam")


def _card(code: str | None, card: card_bank.Card) -> Question:
    return Question(code, catalogue.TypeLabel(CONCEPT, card.topic, card.title), card_sheet(card))


def _as_json(data: Mapping[str, Any]) -> Data:
    try:
        plain: Data = json.loads(json.dumps(dict(data), default=lambda value: value.tolist()))
    except (AttributeError, TypeError, ValueError):
        raise DataError("data", "must hold only numbers, text, lists and dictionaries") from None
    return plain
