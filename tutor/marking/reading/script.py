"""A script of working as chains of `label = expression = value`, for numeric and symbolic parts alike.

Nothing here knows what a side means. Every position counts from the start of the text as it was typed.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeVar

from solutions.formula.reading.characters import plain_characters, without_limits
from solutions.formula.reading.spelling import GREEK
from solutions.formula.reading.unreadable import MAX_ANSWER, MAX_FORMULA, Unreadable, check_length

Reading = TypeVar("Reading")

MOST_SIDES = 160
_TOO_LONG = f"That is too long: working may hold about {MOST_SIDES // 2} lines."
_MATHS_WORDS = {*GREEK, "exp", "log", "ln", "lg", "sqrt", "frac", "sum", "prod", "hat", "bar", "abs", "gamma", "logit"}
_JOIN = re.compile(
    r"""<?=+>|<?-+>|[⇒⟹→⇔⟺∴]|(?<!\.\w)(?<!\.)(?:[.?]|(?<=[a-z]{3})!)\s+(?=\S)|:(?=\s|\Z)|(?<=[^\W\d]):
    |(?:,\s*|\s|\A)(?:and\s+|which\s+)?(?P<word>so(?:\s+that)?|hence|thus|therefore|giving|gives|then|i\.e\.|since|because|where)(?!\w),?
    |(?P<weak>,\s+(?:and\s+)?|\s+and\s+)""",
    re.VERBOSE | re.IGNORECASE,
)
_WORD = re.compile(r"(?<![\w\\])[^\W\d_]{2,}(?:['-][^\W\d_]+)*(?![\w(^_])")


class Side(NamedTuple):
    start: int
    text: str


@dataclass(frozen=True)
class Chain:
    line: int
    """Counted from 1, among the lines that are not empty."""
    sides: tuple[Side, ...]
    """The first is blank if the chain opens with an equals sign, and so carries on from the one before."""
    join: str = ""
    """What joins it to the chain before on its line, in lower case: "so", "where", "⇒", ":", "," and so on."""


def chains(text: str) -> list[Chain]:
    """Split at newlines, and outside brackets at semicolons, arrows, joining words and the ends of sentences."""
    return chains_of(enumerate(lines_of(text), 1))


def lines_of(text: str) -> list[Side]:
    """Those that are not empty."""
    check_length(text, MAX_ANSWER)
    text = without_limits(plain_characters(text)).replace("\\\\", "; ").replace("&", " ")
    if sum(map(text.count, "=∝;\n")) > MOST_SIDES:
        raise Unreadable(_TOO_LONG)
    rows = (Side(row.start(), row[0]) for row in re.finditer(r"[^\n]+", text))
    return [line for row in rows for line in _split(row, ";") if line.text.strip()]


def chains_of(lines: Iterable[tuple[int, Side]]) -> list[Chain]:
    """Of numbered lines."""
    found = [
        Chain(number, tuple(_split(clause, "=∝")), join) for number, line in lines for join, clause in _clauses(line)
    ]
    if sum(len(chain.sides) for chain in found) > 2 * MOST_SIDES:
        raise Unreadable(_TOO_LONG)
    return found


def words_in(text: str) -> list[re.Match[str]]:
    """The runs of two or more letters that name no function and no Greek letter."""
    return [word for word in _WORD.finditer(text) if word[0].lower() not in _MATHS_WORDS]


def maths_in(side: Side, read: Callable[[str], Reading], *, last: bool = False) -> Reading:
    """What `read` makes of a side or, failing that, of the longest run in it that lies between words.

    With `last`, later runs come first. If nothing can be read, the whole side's fault is raised.
    """
    try:
        return read(side.text)
    except Unreadable as fault:
        edges = [0, *(edge for word in words_in(side.text) for edge in word.span()), len(side.text)]
        runs = [_trimmed(side.text[start:end]) for start, end in zip(edges[::2], edges[1::2], strict=True)]
        for run in (runs[::-1] if last else sorted(runs, key=len, reverse=True))[:12]:
            try:
                if run and run != side.text.strip():
                    return read(run)
            except Unreadable:
                continue
        raise fault.shifted(side.start) from None


def depths(text: str) -> list[int]:
    """How many brackets are open after each character."""
    depth = 0
    return [depth := depth + (character in "([{") - (character in ")]}") for character in text]


def _trimmed(run: str) -> str:
    """Without the punctuation at its ends, or a bracket that belongs to the words beside it."""
    run = run.strip(" \t,.:")
    while run and (open_brackets := depths(run))[-1]:
        if open_brackets[-1] > 0:
            run = run[: max(i for i, depth in enumerate([0, *open_brackets]) if depth <= 0)]
        else:
            run = run[open_brackets.index(-1) + 1 :]
    return run.strip(" \t,.:")


def _outside_brackets(text: str) -> Callable[[int], bool]:
    """Where brackets do not pair off, they hold nothing together."""
    depth = depths(text)
    return lambda position: depth[-1] != 0 or depth[position] <= 0


def _split(whole: Side, signs: str) -> Iterator[Side]:
    outside = _outside_brackets(whole.text)
    cuts = [sign.start() for sign in re.finditer(f"(?<![<>!])[{signs}]", whole.text) if outside(sign.start())]
    for before, after in pairwise([-1, *cuts, len(whole.text)]):
        yield Side(whole.start + before + 1, whole.text[before + 1 : after])


def _clauses(line: Side) -> Iterator[tuple[str, Side]]:
    """A comma or "and" parts two clauses only if what follows has its own equals sign, or opens with words."""
    check_length(line.text, 2 * MAX_FORMULA)
    text, outside = line.text, _outside_brackets(line.text)
    joins = [join for join in _JOIN.finditer(text) if outside(join.start())]
    start, joined = 0, ""
    for join, following in pairwise([*joins, None]):
        assert join is not None
        after = text[join.end() : following.start() if following else None]
        opens_with_words = "," in join[0] and any(word.start() == 0 for word in words_in(after[:40]))
        if (
            not join["weak"]
            or opens_with_words
            or ("=" in after and ("," in join[0] or "=" in text[start : join.start()]))
        ):
            if text[start : join.start()].strip():
                yield joined, Side(line.start + start, text[start : join.start()])
            start, joined = join.end(), (join["word"] or join[0]).strip().lower()
    if text[start:].strip():
        yield joined, Side(line.start + start, text[start:])
