"""A script as statements: formulas joined by equals signs, each with the words that lead up to it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from solutions.formula.numerics.work import spend
from solutions.formula.reading.characters import plain_characters
from solutions.formula.reading.unreadable import MAX_ANSWER, MAX_FORMULA, check_length
from tutor.marking.algebra.prose import gaps, prepared
from tutor.marking.reading.script import Chain, Side, chains

_DEFINES = re.compile(r"\b(?:let|letting|put|putting|write|writing|define|denote|call|substitute|take|where|with)\b")
_BACKWARDS = re.compile(r"\b(?:where|with|writing)\Z")
_ASIDE = re.compile(r"\b(?:where|with|since|because|as|using)\Z")
_CONCLUDES = re.compile(
    r"(?:\A|\b(?:is|are|be|gives?|giving|gets?|obtain|have|equals?|leav\w+|yields?|to|at|by|so|hence|thus|therefore|"
    r"becomes|variance|answer|approximately|about|roughly|just|simply|i\.e\.)|[:~⇒→>∴])\Z"
)
_AROUND_A_SUBJECT = re.compile(r"\A(?:\W|so\b|hence|thus|therefore|and\b|i\.e\.)*| is\b.*")
_A_DERIVATIVE = re.compile(r"deriv|differentiat|slope|gradient")
_IS = re.compile(r"(?:is|equals)(?: (?:approximately|about|roughly|equal to|just|then|therefore))?")
_HEDGE = re.compile(r"\b(?:or|maybe|perhaps|possibly)\b")
_ARITHMETIC = re.compile(r"times|plus|minus|over|(?:divided|multiplied) by|squared")
_AT_LEAST = ("≥", "≤", ">=", "<=")
_A_NAME = re.compile(r"[^\s(]{1,12}(?:\(\w+\))?")
_A_PART = re.compile(r"(?:\A|[-+*/] ?)\([a-e]\)")
_LETTER = re.compile(r"[^\W\d]")
_OPERATORS = {"variance of": "Var", "var of": "Var", "mean of": "E", "expectation of": "E", "expected value of": "E"}
_SOME_TERMS = re.compile(r"(?i)(?:sum|prod|[ΣΠ])\s*_\s*[{(](?!\s*[ij]\s*(?:=\s*1\s*)?[})])")


@dataclass(frozen=True)
class Run:
    """One formula, as it was typed."""

    line: int
    start: int
    text: str
    unsure: bool = False
    """It may mean something other than it says, as a sum over only some subjects does, so it is never called wrong."""
    proportional: bool = False


@dataclass
class Statement:
    runs: list[Run]
    lead: str = ""
    """The words just before it, in lower case."""
    named: bool = False
    """An equals sign follows those words, as in `score = ...`."""
    bare: bool = False
    """It is on a line with no words."""
    operator: str = ""
    """What the words do to the first formula, as "the variance of" does."""
    aside: bool = False
    backwards: bool = False
    """It explains the statement before it: "..., where a = ..."."""
    is_range: bool = False
    """It stands beside a sign of inequality."""

    @property
    def is_mention(self) -> bool:
        return len(self.runs) == 1 and not self.named

    @property
    def defines(self) -> bool:
        return self.backwards or _DEFINES.search(self.lead) is not None

    @property
    def concludes(self) -> bool:
        return not self.aside and _CONCLUDES.search(self.lead) is not None

    @property
    def subject(self) -> str:
        """What the words before a formula say that it is, as in "so the variance is about"."""
        return _AROUND_A_SUBJECT.sub("", self.lead).strip()

    @property
    def is_slope(self) -> bool:
        return _A_DERIVATIVE.search(self.lead) is not None

    @property
    def hedges(self) -> bool:
        return _HEDGE.search(self.lead) is not None


def statements(text: str) -> list[Statement]:
    """In the order in which to read them, so that a "where" clause comes before what it explains."""
    check_length(text, MAX_ANSWER)
    for line in re.split("[\n;]", text):
        check_length(line, 2 * MAX_FORMULA)
    spend(15 * len(text))
    plain, found = plain_characters(text), list[Statement]()
    every = chains(prepared(text))
    wordy = {chain.line for chain in every if chain.join.strip(",") or any(_has_words(side) for side in chain.sides)}
    is_open = False
    for chain in every:
        carried = next((s for s in reversed(found) if not s.aside and (s.bare or not s.is_mention)), None)
        continues = (
            is_open
            or (carried is not None and _runs_on(carried, chain))
            or (len(chain.sides) > 1 and not chain.sides[0].text.strip())
        )
        for statement in _statements(chain, plain, carried if continues else None):
            before = found[-1] if found and found[-1].runs[-1].line == chain.line else None
            follows = before is not None and statement.lead.strip(", ") in ("", "and")
            follows &= _A_NAME.fullmatch(statement.runs[0].text) is not None
            statement.bare = chain.line not in wordy
            statement.aside = bool(_ASIDE.search(statement.lead) or (follows and before and before.aside))
            statement.aside &= before is not None or statement.lead in ("where", "with")
            statement.backwards = bool(_BACKWARDS.search(statement.lead) or (follows and before and before.backwards))
            found.append(statement)
        is_open = len(chain.sides) > 1 and not chain.sides[-1].text.strip()
    return _definitions_first([s for s in found if not (s.is_range and s.is_mention)])


def _runs_on(statement: Statement, chain: Chain) -> bool:
    """Is the chain's first side the rest of a formula that was too long for one line?"""
    last, first = statement.runs[-1], chain.sides[0].text.strip()
    is_joined = first.startswith(("+", "*")) or last.text.endswith((" +", " -", " *"))
    is_joined |= first.startswith("- ") and len(chain.sides) == 1
    return is_joined and not chain.join and last.line < chain.line and len(last.text) < MAX_FORMULA


def _has_words(side: Side) -> bool:
    return any(side.text[start] != "," for start, _ in gaps(side.text))


def _statements(chain: Chain, plain: str, current: Statement | None) -> Iterator[Statement]:
    """`current` is one that the chain carries on. Each statement is given out when it begins, and then grows."""
    words = chain.join
    for number, side in enumerate(chain.sides):
        pieces = list(_pieces(side))
        for i, (gap, start, text) in enumerate(pieces):
            words = f"{words} {gap}".strip() if not i and not number else gap or words * (current is None)
            if not text:
                current = None if gap and (i == len(pieces) - 1) and number < len(chain.sides) - 1 else current
                continue
            after = pieces[i + 1][0] if i + 1 < len(pieces) else ""
            in_words = any(_ARITHMETIC.fullmatch(beside) for beside in (gap, after))
            unsure = (
                in_words
                or _A_PART.search(text) is not None
                or _SOME_TERMS.search(plain, start, start + len(text)) is not None
            )
            run = Run(chain.line, start, text, unsure, bool(number) and plain[side.start - 1] == "∝")
            if current and not gap and not number and (text[0] in "+*-" or current.runs[-1].text[-1] in "+*-"):
                current.runs[-1] = replace(current.runs[-1], text=f"{current.runs[-1].text} {text}")
                continue
            if current and gap in _AT_LEAST and _LETTER.search(text) and _LETTER.search(current.runs[-1].text):
                current.runs.append(replace(run, unsure=True))
                continue
            if current and (not gap or (current.operator and current.is_mention and _IS.fullmatch(gap))):
                current.runs.append(run)
                continue
            current = Statement([run], words, named=bool(number) and not i and not gap)
            current.operator = next((name for end, name in _OPERATORS.items() if words.endswith(end)), "")
            current.is_range = any(sign in "<>≤≥≠∈" for sign in gap[-2:] + after[:1])
            yield current


def _pieces(side: Side) -> Iterator[tuple[str, int, str]]:
    """Each formula, with the words before it and its position. Words at the end come with an empty one."""
    position, words = 0, ""
    for start, end in (*gaps(side.text), (len(side.text), len(side.text))):
        between = side.text[position:start]
        if text := between.strip().rstrip(".?:").strip():
            yield words.strip().lower(), side.start + position + between.index(text), text
            words = ""
        position, words = max(position, end), f"{words} {side.text[start:end]}"
    if words.strip():
        yield words.strip().lower(), 0, ""


def _definitions_first(found: list[Statement]) -> list[Statement]:
    ordered: list[Statement] = []
    explained = 0
    for statement in found:
        if statement.backwards and not statement.is_mention and ordered:
            ordered.insert(explained, statement)
            explained += 1
        else:
            explained = explained if statement.is_mention and not statement.bare and statement.lead else len(ordered)
            ordered.append(statement)
    return ordered
