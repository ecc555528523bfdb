"""One spelling for each sign, however it was typed. No character moves, so a position always means the same."""

import re
import unicodedata

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵈᵉᵏᵐᵖʳˢᵗᵘᵛˣʸᶻᵅᵝᵞᶿ"
VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₓₑ"

_ALIKE = {
    "-": "−–—‐‑‒―﹣ー",
    "*": "×✕✖⨯∗⋅∙•",
    "/": "÷∕⁄",
    "=": "≈≃≅≒≡",
    ".": "。",
    ",": "、",
    "[": "【〔",
    "]": "】〕",
    "'": "’‘′`´",
    '"': "“”″",
    "~": "〜∼",
    "^": "ˆ",
    "Σ": "∑",
    "Π": "∏",
    "l": "ℓ",
    " ": "$\u200b\u200c\u200d\u2060\ufeff\r",
}
_PLAIN = {variant: sign for sign, variants in _ALIKE.items() for variant in variants}
_KEPT = frozenset(SUPERSCRIPTS + SUBSCRIPTS + VULGAR_FRACTIONS)

_COMMANDS = {
    "times": "*",
    "cdot": "*",
    "ast": "*",
    "div": "/",
    "pm": "±",
    "mp": "±",
    "approx": "=",
    "simeq": "=",
    "propto": "∝",
    "partial": "∂",
    "infty": "∞",
    "ell": "l",
    "prime": "'",
    "lvert": "|",
    "rvert": "|",
    "Rightarrow": "⇒",
    "implies": "⇒",
    "therefore": "∴",
    "iff": "⇔",
    "Leftrightarrow": "⇔",
    "Longrightarrow": "⇒",
    "rightarrow": "→",
    "to": "→",
    "equiv": "=",
    "sim": "~",
    "mid": "|",
    "ne": "≠",
    "neq": "≠",
    "ge": "≥",
    "geq": "≥",
    "le": "≤",
    "leq": "≤",
    **dict.fromkeys(("left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "Bigg"), ""),
    **dict.fromkeys(("quad", "qquad", "displaystyle", "limits"), ""),
}
_COMMAND = re.compile(r"\\([A-Za-z]+)|\\[,;:! ()\[\]]|\\(?=[%{}])")
_FONT = re.compile(r"(\\(?:mathrm|mathbb|mathcal|mathit|mathbf|textrm|text|operatorname|boxed) ?\{)([^{}]*)\}")
_LIMITS = re.compile(
    r"((?i:sum|prod(?:uct)?)|\\Sigma|\\Pi|[ΣΠ])\s*+_\s*+(?:\{[^{}]*+\}|\([^()]*+\)|[ij]=1)"
    r"(?:\s*+\^\s*+(?:\{[^{}]*+\}|\w))?"
)


def plain_characters(text: str) -> str:
    """The text, at its own length, with full-width forms, typographic signs and LaTeX's spacing made plain."""
    if not text.isascii() or "$" in text or "\r" in text or "`" in text:
        text = "".join(map(_plain, text))
    if "\\" in text:
        text = _FONT.sub(lambda match: " " * len(match[1]) + match[2] + " ", text)
        text = _COMMAND.sub(_command, text)
    return text.replace("+/-", "±  ")


def without_limits(text: str) -> str:
    """The text with the limits of its sums and products blanked, so that the `=` in `i=1` is not read as one."""
    return _LIMITS.sub(lambda match: match[1].ljust(len(match[0])), text)


def blank(pattern: re.Pattern[str], text: str) -> str:
    """The text with spaces wherever the pattern matches."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


def _plain(character: str) -> str:
    if character in _KEPT:
        return character
    if character in _PLAIN:
        return _PLAIN[character]
    if character.isdecimal():
        return str(unicodedata.decimal(character))
    folded = unicodedata.normalize("NFKC", character)
    return _PLAIN.get(folded, folded) if len(folded) == 1 else character


def _command(match: re.Match[str]) -> str:
    sign = _COMMANDS.get(match[1]) if match[1] else ""
    if sign is None:
        return match[0]
    return sign.rjust(len(match[0])) if sign.isalpha() else sign.ljust(len(match[0]))
