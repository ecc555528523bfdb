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
    named = {letter: name for name, letter in GREEK.items()} | {"lamda": "lambda"}
    base = match["name"] or match["letter"]
    return named.get(base, base) + unicodedata.normalize("NFKC", match["digits"] or match["braced"] or ""), match.end()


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
