"""The ways in which a symbol's name may be typed."""

import re
import unicodedata
from functools import lru_cache

from solutions.formula.reading.characters import SUBSCRIPTS

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "  # noqa: SIM905
        "Delta Theta Lambda Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστφχψωΔΘΛΦΨΩ",
        strict=True,
    )
)
_MISSPELT = {"lambda": "lamda|lamba|lambada"}
_ACCENTS = {"hat": ("\u0302", "(?:wide)?hat"), "bar": ("[\u0304\u0305]", "bar|overline")}
_LOWERED = {unicodedata.normalize("NFKC", character): character for character in SUBSCRIPTS}
_GREEK_NAME = "|".join(sorted(GREEK, key=len, reverse=True))
_PIECE = re.compile(
    rf"(?P<base>{_GREEK_NAME}|[A-Za-z])(?:_(?P<before>hat|bar))?(?:_?(?P<digits>\d+)|_(?!hat|bar)(?P<word>[A-Za-z\d]+))?"
    r"(?:_(?P<after>hat|bar))?|(?P<sign>\S)"
)
_SIGNS = {"(": r"[(\[{]", "[": r"[(\[{]", ")": r"[)\]}]", "]": r"[)\]}]"}
_ANY_NAME = re.compile(
    rf"(?:\\?(?P<name>{_GREEK_NAME}|lamda)|(?P<letter>[A-Za-z{''.join(GREEK.values())}]))"
    rf"(?:_?(?P<digits>[\d{SUBSCRIPTS[:10]}]{{1,3}})(?![\d.])|_\{{(?P<braced>\d{{1,3}})\}})?"
)

_BASE = rf"(?:\\?(?:var)?(?:{_GREEK_NAME}|lamda)|[A-Za-zα-ωΔΘΛΦΨΩâÂĉĈêÊĝĜĥĤŝŜûÛŵŴŷŶẑẐ])"
_OWN_NAME = re.compile(
    rf"(?:\\?(?:wide)?(?P<accent>hat|bar|tilde)\s*(?P<open>[{{(])?\s*)?(?P<base>{_BASE})(?(open)\s*[}})])"
    r"(?P<mark>[\u0302-\u0305]|[_ -]?(?:hat|bar)(?![a-z]))?"
    rf"(?P<subscript>_\{{[^{{}}]{{1,20}}\}}|_\([^()]{{1,20}}\)|_(?!hat|bar)(?:\d+(?:\.\d+)?|[A-Z]+|{_BASE}(?:[a-z]{{2,}}\b)?)"
    rf"|[{SUBSCRIPTS}]+|\d{{1,2}}(?![\d.]))?(?P<late>[_ -]?hat(?![a-z]))?"
)
_LETTERS = {letter: name for name, letter in GREEK.items()} | {"lamda": "lambda"}
_MATHS = re.compile(rf"(?i:exp|logit|log|ln|sqrt|sum|prod|frac|hat|bar|gamma)|{_GREEK_NAME}|lamb?a?da|lamba|[-']")


def is_word(letters: str) -> bool:
    """Is this run of letters English, and not a product such as `npq` or `lambdat`?"""
    rest = _MATHS.sub("", letters)
    return letters.isascii() and len(rest) >= 3 and (rest.isupper() or re.search("(?i)[aeiou]", rest) is not None)


def own_name(text: str, position: int) -> tuple[str, int] | None:
    """Any name that a student might make up, with its accent and subscript, and where it ends."""
    if not (match := _OWN_NAME.match(text, position)):
        return None
    base = unicodedata.normalize("NFD", match["base"]).removeprefix("\\").removeprefix("var")
    marks = "".join(match[group] or "" for group in ("accent", "mark", "late")) + base[-1] * (base[-1] == "\u0302")
    accent = "_hat" if "hat" in marks or "\u0302" in marks else "_bar" * bool(marks)
    base = base.removesuffix("\u0302")
    subscript = unicodedata.normalize("NFKC", match["subscript"] or "").strip("_{}() ").replace("\\", "")
    return _LETTERS.get(base, base) + accent + f"_{_LETTERS.get(subscript, subscript)}" * bool(subscript), match.end()


def unindexed(name: str) -> str:
    return re.sub(r"_[ij]", "", name)


def is_indexed(name: str) -> bool:
    """Does the symbol, like `t_i` or `d_j`, take a value for each term of a sum?"""
    return re.search(r"_[ij](?![A-Za-z\d])", name) is not None


@lru_cache(maxsize=1024)
def spelling(name: str) -> re.Pattern[str]:
    r"""What matches a name: `lambda_hat` is also `λ̂` and `\hat{\lambda}`, and `w1` is also `w_{1}` and `w₁`.

    A name may hold brackets and signs, as `S_0(t)` and `Var(p_hat)` do.
    """
    pieces = [_piece(match) for match in _PIECE.finditer(name)]
    return re.compile(r"\s*+".join(pieces))


def any_name(text: str, position: int) -> tuple[str, int] | None:
    """The letter or Greek name, with any numeric subscript, that starts at a position, and where it ends."""
    match = _ANY_NAME.match(text, position)
    if match is None:
        return None
    base = match["name"] or match["letter"]
    digits = unicodedata.normalize("NFKC", match["digits"] or match["braced"] or "")
    return _LETTERS.get(base, base) + digits, match.end()


def _piece(match: re.Match[str]) -> str:
    if match["sign"]:
        return _SIGNS.get(match["sign"], re.escape(match["sign"]))
    base = match["base"]
    if base in GREEK:
        base = "(?:" + "|".join([rf"\\?(?:var)?{base}", GREEK[base], _MISSPELT.get(base, base)]) + ")"
    subscript = _subscript(match["digits"] or match["word"] or "")
    accent = match["before"] or match["after"]
    if accent is None:
        return base + subscript
    mark, word = _ACCENTS[accent]
    composed = unicodedata.normalize("NFC", match["base"] + ("\u0302" if accent == "hat" else "\u0304"))
    forms = [
        rf"(?:{base}(?:{mark}|[_ -]?{accent})|{composed}){subscript}",
        rf"{base}{subscript}[_ -]?{accent}",
        rf"\\?(?:{word})\s*(?:[{{(]\s*{base}\s*[}})]{subscript}|[{{(]\s*{base}{subscript}\s*[}})]|{base}{subscript})",
    ]
    return "(?:" + "|".join(forms) + ")"


def _subscript(text: str) -> str:
    if not text:
        return ""
    if text in ("i", "j"):
        return r"(?:_?[ij]|_\{[ij]\}|[ᵢⱼ])"
    lowered = "".join(_LOWERED.get(character, character) for character in text)
    return rf"(?:_\s*\{{\s*{text}\s*\}}|(?:_\s*)?{text}|{lowered})" + (r"(?![\d.])" if text.isdigit() else "")
