"""Reading one side of a line of working, which may hold calculus, calls of functions and names that are not known.

Beyond the operations of any formula, its tree may hold `diff`, `integral`, `between`, `E`, `Var`, `SD` and
`call(name, arguments...)`, whose name keeps its primes.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Literal

from solutions.formula.numerics.precise import check_constants
from solutions.formula.numerics.work import spend
from solutions.formula.reading.grammar import parse
from solutions.formula.reading.operators import between, closing, derivative, integral
from solutions.formula.reading.spelling import is_word, own_name, spelling, unindexed
from solutions.formula.reading.tokens import Token, tokens, word_at
from solutions.formula.reading.unreadable import MAX_FORMULA, TwoReadings, Unreadable, check_length
from solutions.formula.tree import Expr, Num, Op, Sym, names

Leaning = Literal["spacing", "apart", "together"]
"""How `1/2t` and its like are taken: as the spaces suggest, as (1/2)t, or as 1/(2t)."""

CONSTANT = "©"
"""Stands in a text for the words "a constant"."""
MOST_NESTED, MOST_DOUBTS = 8, 8

_FUNCTIONS = {
    "Var": re.compile(r"\\?(?i:var(?:iance)?)(?![a-z])"),
    "SD": re.compile(r"(?i:s[de])(?=\s*[(\[{])"),
    "E": re.compile(r"𝔼|\\E(?![a-z])"),
    "logit": re.compile(r"\\?logit"),
    "expit": re.compile(r"expit|logistic"),
    "log squared": re.compile(r"\\?(?:log|ln)(?:²|\^2|\^\{2\})"),
}
_PRIMES = re.compile(r"""['"]{1,3}|\^\{?'{1,2}\s*\}?""")
_TRAILING_ZERO = re.compile(r"\d{0,9}\.\d{0,9}0(?![\d.eE])")
_LETTERS = re.compile(r"(?<![A-Za-z])[A-Za-z]+")
_WIDER = (
    (re.compile(r"((?:(?! / ).)+) / ((?:(?! / ).)+)"), r"(\1)/(\2)"),
    (re.compile(r"(-?\s*[d∂]\s*/\s*[d∂]\w+|-?\s*\\frac\{\s*[d∂]\s*\}\{[^{}]*\})(.+)"), r"\1(\2)"),
    (re.compile(r"(.*?)E(\([^()]*\)(?:²|\^2))(.*)"), r"\1E(\2)\3"),
)
"""What may be meant to cover more than it does: a spaced division, a derivative, and the mean in `E(X - m)²`."""
_TIMES = re.compile(r"(?<=[\w)\]²³] )[xX] +[\w(\[√]|(?<=[\d)])[xX] *[\d(]")


@dataclass(frozen=True)
class Vocabulary:
    variables: tuple[str, ...]
    functions: tuple[str, ...]
    """Brackets after one of these hold its arguments. After a variable they hold a factor."""
    indexed: tuple[str, ...] = ()
    """Variables that may go without their index."""
    random: tuple[str, ...] = ()
    """Where `E` or `V` is a variable, it is still an operator before a bracket that holds one of these."""

    @cached_property
    def spellings(self) -> list[tuple[str, re.Pattern[str]]]:
        exact = [(name, spelling(name)) for name in (*self.variables, *self.functions)]
        return exact + [(name, spelling(unindexed(name))) for name in self.indexed]


def readings(text: str, vocabulary: Vocabulary) -> tuple[list[Expr], Unreadable | None]:
    """Each way to read plain text, the likeliest first, and the doubt if there is more than one."""
    check_length(text, MAX_FORMULA)
    first = _Reader(vocabulary, "spacing")
    found = [first.read(text, 0)]
    for leaning in ("apart", "together") if first.doubts else ():
        with suppress(Unreadable):
            found.append(_Reader(vocabulary, leaning).read(text, 0))
    for pattern, bracketed in _WIDER:
        if match := pattern.fullmatch(text):
            with suppress(Unreadable):
                found.append(_Reader(vocabulary, "spacing").read(match.expand(bracketed), 0))
    return list(dict.fromkeys(found)), first.doubts[0] if first.doubts else None


@dataclass
class _Reader:
    vocabulary: Vocabulary
    leaning: Leaning
    doubts: list[Unreadable] = field(default_factory=list)
    nested: int = 0

    def read(self, text: str, start: int) -> Expr:
        if self.nested > MOST_NESTED:
            raise Unreadable(f"Functions and integrals are nested too deeply: the limit is {MOST_NESTED}.", start)
        spend(100 + 40 * len(text))
        self.nested += 1
        found = tokens(" " * start + text, self.vocabulary.variables, self._further)
        self.nested -= 1
        if not found:
            raise Unreadable("There is no formula here.", start)
        while True:
            try:
                tree = parse(found)
            except TwoReadings as doubt:
                self.doubts.append(doubt)
                if len(self.doubts) > MOST_DOUBTS:
                    raise
                spend(20 * len(text))
                found = _settled(found, doubt, self.leaning)
            else:
                check_constants(tree)
                return tree

    def _further(self, text: str, position: int) -> list[Token]:
        if text[position] == CONSTANT:
            return [Token("NAME", "const", position, position + 1)]
        if number := _TRAILING_ZERO.match(text, position):
            figures = len(number[0].replace(".", "").lstrip("0"))
            return [Token("TREE", "", *number.span(), Num(Fraction(number[0]), figures))]
        for operator in (derivative, integral, between):
            if found := operator(text, position, self.read, self._name_at):
                return found
        name = self._name_at(text, position)
        known = name is not None and name[0] in (*self.vocabulary.variables, *self.vocabulary.functions)
        known &= not text.startswith("e^", position)
        words = [Token("FUNCTION", f, *m.span()) for f, word in _FUNCTIONS.items() if (m := word.match(text, position))]
        word = max(filter(None, (*words, word_at(text, position))), key=lambda token: token.end, default=None)
        if word and word.kind == "TIMES" and not _TIMES.match(text, position):
            word = None
        if word and (
            not name or word.end > name[1] or (not known and (word.end == name[1] or name[0].startswith("e_")))
        ):
            return (
                [word] if not (name and is_word(name[0]) and name[1] > word.end) else self._named(text, position, *name)
            )
        return self._named(text, position, *name) if name else []

    def _name_at(self, text: str, position: int) -> tuple[str, int] | None:
        """The longest name that starts here. One that is known wins a tie."""
        if not (text[position : position + 1].isalpha() or text.startswith("\\", position)):
            return None
        found = [(name, m.end()) for name, form in self.vocabulary.spellings if (m := form.match(text, position))]
        letters = _LETTERS.match(text, position)
        if letters and is_word(letters[0]) and len(letters[0]) > 3:
            found.append((letters[0], letters.end()))
        return max(filter(None, (*found, own_name(text, position))), key=lambda name: name[1], default=None)

    def _named(self, text: str, start: int, name: str, end: int) -> list[Token]:
        if primes := _PRIMES.match(text, end):
            name, end = name + "'" * (primes[0].count("'") + 2 * primes[0].count('"')), primes.end()
        takes_arguments = name in self.vocabulary.functions or name not in self.vocabulary.variables
        opening = end + len(text[end:]) - len(text[end:].lstrip())
        brackets = "([{" if name in ("E", "V") else "("
        is_near = opening == end or name == "E" or re.match(r"\(\s*\\?\w+\s*\)", text[opening:])
        if takes_arguments and is_near and text[opening : opening + 1] in tuple(brackets):
            close = closing(text, opening)
            call = Op("call", (Sym(name), *self._arguments(text[opening + 1 : close], opening + 1)))
            is_factor = name in ("E", "V") and name in self.vocabulary.variables
            if not is_factor or any(x in self.vocabulary.random or "_hat" in x for x in names(call)):
                return [Token("TREE", "", start, close + 1, call)]
        is_mean = name == "E" and name not in self.vocabulary.variables and text[opening : opening + 1].isalpha()
        return [Token("FUNCTION" if is_mean and opening > end else "NAME", name, start, end)]

    def _arguments(self, text: str, start: int) -> list[Expr]:
        """What a function is conditioned on, after a bar or semicolon, is left out unless it is given a value."""
        own, *given = re.split(r"[|;]", text, maxsplit=1)
        if given and re.search(r"=|(?<![\w{])\d", given[0]):
            raise Unreadable("A function cannot be checked at given values of its covariates.", start + len(own))
        pieces = own.split(",")
        starts = accumulate((len(piece) + 1 for piece in pieces), initial=start)
        return [self.read(piece, at) for piece, at in zip(pieces, starts, strict=False)]


def _settled(found: Sequence[Token], doubt: TwoReadings, leaning: Leaning) -> list[Token]:
    """The tokens with a times sign, or brackets, put in at the place that has two readings."""
    at = next((i for i, token in enumerate(found) if token.start == doubt.position and token.end > token.start), 0)
    depths = list(accumulate((t.kind.endswith("OPEN") - t.kind.endswith("CLOSE") for t in found), initial=0))
    over = [i for i in range(at) if found[i].kind == doubt.under and depths[i] == depths[at]]
    if not over:
        raise doubt
    here = replace(found[at], end=found[at].start)
    is_spaced = found[at - 1].end < found[at].start and doubt.under != "FUNCTION"
    if leaning == "apart" or (leaning == "spacing" and is_spaced):
        return [*found[:at], replace(here, kind="TIMES"), *found[at:]]
    end = at + 1
    while end < len(found) and (depths[end] > depths[at] or _goes_on(found[end - 1], found[end], leaning)):
        end += 1
    first, last = over[-1] + 1, found[end - 1].end
    opener = replace(found[first - 1], kind="CALL") if doubt.under == "FUNCTION" else found[first - 1]
    inner = [Token("OPEN", "(", opener.end, opener.end), *found[first:end], Token("CLOSE", ")", last, last)]
    return [*found[: first - 1], opener, *inner, *found[end:]]


def _goes_on(before: Token, token: Token, leaning: Leaning) -> bool:
    if before.kind in ("POWER", "FUNCTION", "CALL", "SERIES"):
        return True
    is_touching = leaning == "together" or before.end == token.start
    return is_touching and token.kind not in ("PLUS", "MINUS", "TIMES", "OVER", "CLOSE", "BAR_CLOSE")
