"""Dividing a typed formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from solutions.formula.reading.characters import SUPERSCRIPTS, VULGAR_FRACTIONS
from solutions.formula.reading.spelling import GREEK, any_name, is_indexed, spelling, unindexed
from solutions.formula.reading.unreadable import MAX_BRACKETS, MAX_POWER_OF_TEN, Unreadable, too_large
from solutions.formula.tree import Expr


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    """A symbol's or function's proper name, or a number as a fraction."""
    start: int
    end: int
    tree: Expr | None = None
    """For a `TREE`, which is a piece that has been read already."""


Extension = Callable[[str, int], list[Token]]
"""Reads what starts at a position in a text, if it is one of the further things that it knows."""


_DIGITS = (
    r"[1-9]\d{0,2}(?:'\d{3})+(?:\.\d+)?|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+|(?<=,\d{3},\d{3}))|\d+,\d+|\d+\.?\d*|\.\d+"
)
_NUMBER = re.compile(rf"(?P<digits>{_DIGITS})(?:(?P<e>[eE])(?P<power>[-+]?\d+))?", re.ASCII)
_RAISED = re.compile(f"[{SUPERSCRIPTS}]+(?:[.·˙][{SUPERSCRIPTS[:10]}]+)?")
_SIGNS = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "·": "TIMES", "/": "OVER", "^": "POWER", "!": "FACTORIAL"}
_SIGNS |= {"%": "PERCENT", "|": "BAR"} | dict.fromkeys("([{", "OPEN") | dict.fromkeys(")]}", "CLOSE")
_LIMITS = r"(?:\s*_\s*(?:\{[^{}]*\}|\([^()]*\)|[ij](?:=1)?)(?:\s*\^\s*(?:\{[^{}]*\}|\w))?|[ᵢⱼ])?"
_WORDS = [
    (kind, name, re.compile(pattern))
    for kind, name, pattern in (
        ("FUNCTION", "exp", r"\\?(?i:exp)"),
        ("FUNCTION", "log", r"\\?(?i:ln|log(?:_e|_\{e\}|ₑ|e(?=\())?)|In(?=\()"),
        ("FUNCTION", "log10", r"\\?(?i:lg|log(?:10(?=\s*\(| \d)|_10|_\{10\}|₁₀))"),
        ("FUNCTION", "log2", r"\\?(?i:log(?:2(?=\()|_2|_\{2\}|₂))"),
        ("FUNCTION", "sqrt", r"\\?(?i:sqrt)|√"),
        ("FUNCTION", "cbrt", r"cbrt|∛"),
        ("FUNCTION", "abs", r"(?i:abs)"),
        ("FUNCTION", "Gamma", r"\\?Gamma|Γ|(?i:gamma)(?=\()"),
        ("FUNCTION", "factorial", r"factorial"),
        ("ROOT", "root", r"\\sqrt(?=\s*\[)"),
        ("FRACTION", "frac", r"\\[dtc]?frac"),
        ("BINOMIAL", "binom", r"\\[dt]?binom"),
        ("CONSTANT", "e", r"e"),
        ("CONSTANT", "pi", r"\\?pi|π"),
        ("POWER", "^", r"\*\*"),
        ("TIMES", "*", r"(?<=[\d)\s])(?<!^0)[xX](?=\s*[\d(.]|\s+\S)"),
        ("SERIES", "sum", r"(?:\\?(?i:sum)|\\Sigma|Σ)" + _LIMITS),
        ("SERIES", "prod", r"(?:\\?(?i:prod(?:uct)?)|\\Pi|Π)" + _LIMITS),
    )
]
_SQUARED_STEM = re.compile(r"(?P<stem>\\?[A-Za-zα-ω]{1,7})(?:²|\^2|\^\{2\})(?=[_₀-₉ᵢⱼ])")
_SQUARED_GAMMA = re.compile(r"(Γ|Gamma)(²|\^2|\^\{2\})(\((?:[^()]|\([^()]*\))*\))")
"""Γ²(x) is the square of Γ(x)."""
_CHOOSE = re.compile(
    r"(?:C|choose|binom)\(\s*(\d+|[a-z])\s*,\s*(\d+|[a-z])\s*\)|\((\d+|[a-z]) choose (\d+|[a-z])\)|(\d+)C(\d+)",
    re.ASCII,
)
_LONG_GREEK = re.compile(r"\\?(?:" + "|".join(name for name in GREEK if len(name) > 3) + ")")
_ENDS_A_VALUE = ("NUMBER", "NAME", "TREE", "CONSTANT", "CLOSE", "BAR_CLOSE", "FACTORIAL", "PERCENT")
_PAIRS = {"(": ")", "[": "]", "{": "}", "|": "|"}


def tokens(text: str, symbols: Sequence[str] | None, extension: Extension | None = None) -> list[Token]:
    """The tokens of text whose characters are already plain. With `symbols` None, every letter is a symbol."""
    text = _SQUARED_GAMMA.sub(r"\1\3\2", text)
    found = _with_brackets_matched(list(_scan(text, symbols, extension)))
    for i, token in enumerate(found[:-1]):
        if token.kind == "FUNCTION" and found[i + 1].kind == "OPEN":
            found[i] = replace(token, kind="CALL")
    return found


def _scan(text: str, symbols: Sequence[str] | None, extension: Extension | None) -> Iterator[Token]:
    position, digits_wanted = 0, 0
    while position < len(text):
        character = text[position]
        if character.isspace():
            position += 1
            continue
        if digits_wanted and character in "0123456789":  # LaTeX reads \frac12 as a half
            found = [Token("NUMBER", character, position, position + 1)]
        elif choose := _CHOOSE.match(text, position):
            found = _binomial(choose, symbols)
        elif squared := _squared_before_subscript(text, position, symbols or ()):
            found = squared
        elif extension and (further := extension(text, position)):
            found = further
        elif raised := _RAISED.match(text, position):
            found = _raised(raised, symbols, extension)
        elif character in VULGAR_FRACTIONS:
            if text[position - 1 : position].isdigit():
                raise Unreadable("Write a mixed number as a decimal, or with a plus sign.", position)
            value = unicodedata.normalize("NFKC", character).replace("⁄", "/")
            found = [Token("NUMBER", value, position, position + 1)]
        elif number := _NUMBER.match(text, position):
            found = [_number(number, symbols or ())]
        else:
            found = [_word_or_sign(text, position, symbols)]
        yield from found
        position = found[-1].end
        digits_wanted = 2 if found[0].kind == "FRACTION" else max(digits_wanted - 1, 0) * (found[0].kind != "OPEN")


def _binomial(match: re.Match[str], symbols: Sequence[str] | None) -> list[Token]:
    """`C(n, k)`, `(n choose k)` or `10C3`."""
    n, k = (
        _number(digits, ())
        if (digits := _NUMBER.match(match.string, *span))
        else _word_or_sign(match.string, span[0], symbols)
        for span in map(match.span, range(1, 7))
        if span[0] >= 0
    )
    return [Token("BINOMIAL", "binom", match.start(), match.start()), n, replace(k, end=match.end())]


def _raised(match: re.Match[str], symbols: Sequence[str] | None, extension: Extension | None) -> list[Token]:
    start, end = match.span()
    lowered = unicodedata.normalize("NFKC", re.sub("[·˙]", ".", match[0])).replace("−", "-")
    try:
        inner = [replace(t, start=t.start + start, end=t.end + start) for t in _scan(lowered, symbols, extension)]
    except Unreadable as fault:
        raise fault.shifted(start) from None
    return [
        Token("POWER", "^", start, start),
        Token("OPEN", "(", start, start),
        *inner,
        Token("CLOSE", ")", end - 1, end),
    ]


def _squared_before_subscript(text: str, position: int, symbols: Sequence[str]) -> list[Token]:
    """`σ²_A` or `sigma^2_A`, as the square of `sigma_A`."""
    if not (match := _SQUARED_STEM.match(text, position)):
        return []
    rejoined = match["stem"] + text[match.end() :]
    found = [(m.end(), name) for name in symbols if (m := spelling(name).match(rejoined))]
    length, name = max(found, default=(0, ""))
    if length <= len(match["stem"]):
        return []
    end = match.end() + length - len(match["stem"])
    power = (("POWER", "^"), ("OPEN", "("), ("NUMBER", "2"), ("CLOSE", ")"))
    return [Token("NAME", name, position, end), *(Token(kind, sign, end, end) for kind, sign in power)]


def _number(match: re.Match[str], symbols: Sequence[str]) -> Token:
    digits = match["digits"]
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        readings = f"{digits.replace(',', '')} or {digits.replace(',', '.')}"
        raise Unreadable(f"{digits} could be {readings}. Type the one that you mean.", match.start())
    digits = digits.replace(",", "." if re.fullmatch(r"\d+,\d+", digits) else "").replace("'", "")
    if not match["e"] or match["e"] in symbols:
        power, end = 0, match.end("digits")
    else:
        power, end = int(match["power"]), match.end()
    if abs(power) > MAX_POWER_OF_TEN or len(digits) > MAX_POWER_OF_TEN:
        raise too_large(match.start())
    if match.string[end : end + 1] == ".":
        raise Unreadable("A number can have only one decimal point.", end)
    return Token("NUMBER", str(Fraction(digits) * Fraction(10) ** power), match.start(), end)


def word_at(text: str, position: int) -> Token | None:
    """The longest function, constant or sign spelt in letters that starts here."""
    found = (Token(kind, name, position, m.end()) for kind, name, word in _WORDS if (m := word.match(text, position)))
    return max(found, key=lambda token: (token.end, token.kind == "ROOT"), default=None)


def _word_or_sign(text: str, position: int, symbols: Sequence[str] | None) -> Token:
    """The longest thing that starts here. A symbol in use wins a tie."""
    series = any(map(is_indexed, symbols or ()))
    found = [
        Token("NAME", name, position, match.end())
        for name, pattern in _spellings(tuple(symbols or ()))
        if (match := pattern.match(text, position))
    ]
    found += [
        Token(kind, name, position, match.end())
        for kind, name, pattern in _WORDS
        if (match := pattern.match(text, position)) and (series or kind != "SERIES")
        if symbols is not None or match[0] not in ("x", "X", "gamma")
    ]
    if symbols is None and (free := any_name(text, position)):
        found.append(Token("NAME", free[0], position, free[1]))
    if text[position] in _SIGNS:
        found.append(Token(_SIGNS[text[position]], text[position], position, position + 1))
    longest = max(found, key=lambda token: (token.end, token.kind == "ROOT"), default=None)
    greek = _LONG_GREEK.match(text, position)
    if longest is None or (greek and greek.end() > longest.end):
        raise _unknown(text, position, symbols)
    return longest


@lru_cache(maxsize=256)
def _spellings(symbols: tuple[str, ...]) -> list[tuple[str, re.Pattern[str]]]:
    """A symbol may go without its index, and a function of time, such as S_0(t), without its argument."""
    forms = [(name, name) for name in symbols] + [(name, unindexed(name)) for name in symbols if is_indexed(name)]
    forms += [(name, name.removesuffix("(t)")) for name in symbols if name.endswith("(t)")]
    return [(name, spelling(form)) for name, form in forms]


def _unknown(text: str, position: int, symbols: Sequence[str] | None) -> Unreadable:
    character = text[position]
    if not (character.isalpha() or character in "\\_"):
        shown = f'"{character}"' if character.isprintable() else "This character"
        return Unreadable(f"{shown} has no meaning here.", position)
    start = position
    while start and text[start - 1].isascii() and text[start - 1].isalpha() and character.isascii():
        start -= 1
    word = re.compile(r"\\?\w{0,24}").match(text, start)
    assert word is not None
    if symbols is None:
        return Unreadable(f'"{word[0]}" has no meaning here.', start)
    if not symbols:
        return Unreadable(f'"{word[0]}" is not a number or a function such as exp, log or sqrt.', start)
    return Unreadable(f'"{word[0]}" is not a symbol here. The symbols in use are {", ".join(symbols)}.', start)


def _with_brackets_matched(found: list[Token]) -> list[Token]:
    """Check that brackets pair off, and tell the bars that open an absolute value from those that close one."""
    opened: list[Token] = []
    for i, token in enumerate(found):
        if token.kind == "BAR":
            closes = opened and opened[-1].text == "|" and found[i - 1].kind in _ENDS_A_VALUE
            token = found[i] = replace(token, kind="BAR_CLOSE" if closes else "BAR_OPEN")
        if token.kind in ("OPEN", "BAR_OPEN"):
            opened.append(token)
            if len(opened) > MAX_BRACKETS:
                raise Unreadable(f"Brackets are nested too deeply: the limit is {MAX_BRACKETS}.", token.start)
        elif token.kind in ("CLOSE", "BAR_CLOSE"):
            if not opened:
                raise Unreadable("This bracket closes nothing.", token.start)
            if _PAIRS[opener := opened.pop().text] != token.text:
                raise Unreadable(f'This bracket does not match the "{opener}" before it.', token.start)
    if opened:
        raise Unreadable("This bracket is never closed.", opened[-1].start)
    return found
