"""Derivatives and integrals, as they are typed in working."""

import re
from collections.abc import Callable

from solutions.formula.numerics.floating import INFINITY
from solutions.formula.reading.characters import SUBSCRIPTS, SUPERSCRIPTS
from solutions.formula.reading.tokens import Token
from solutions.formula.reading.unreadable import Unreadable
from solutions.formula.tree import Expr, Op, Sym

Read = Callable[[str, int], Expr]
"""Reads a piece of text, given where it starts."""
NameAt = Callable[[str, int], tuple[str, int] | None]

UNSAID = Sym("?")
"""The variable of an integral that does not give one."""

_SQUARED = r"(?:²|\^?2|\^\{2\})"
_GROUP = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_BRACED = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_DERIVATIVES = (
    re.compile(rf"(?P<open>\()\s*[d∂](?P<second>{_SQUARED})?(?P<of>)\s*/\s*[d∂]\s*"),
    re.compile(
        rf"[d∂](?!elta)(?P<second>{_SQUARED})?(?P<of>(?:[^-+*/()\[]|{_GROUP}|\[[^\]]*+\])*+)/\s*[d∂](?!elta)\s*"
    ),
    re.compile(rf"\\d?frac(?P<open>\{{)\s*[d∂](?P<second>{_SQUARED})?(?P<of>(?:[^{{}}]|{_BRACED})*+)\}}\{{\s*[d∂]\s*"),
)
_INTEGRAL = re.compile(r"∫|\\?(?i:int(?:egral)?)(?![A-Za-z])")
_END = rf"{_GROUP}|{_BRACED}|\d+(?:\.\d+)?|inf[a-z]*|oo|\\?[A-Za-z]{{4,}}|\S"
_LIMITS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"\s*_\s*(?P<lower>{_END})\s*\^\s*(?P<upper>{_END})",
        rf"\s*(?P<lower>[{SUBSCRIPTS}]+)\^?(?P<upper>[{SUPERSCRIPTS}]+|{_END})",
        r"\s*from\s+(?P<lower>\S+)\s+to\s+(?:(?=.*\sof\s)(?P<long>.+?)\s+of\s|(?P<upper>\S+))",
        r"\s*_?[(\[{](?P<lower>[\d. ]+)(?:to|,|\.\.)(?P<upper>[^()\[\]{}]+)[)\]}]",
        rf"\s*(?P<lower>0)\s*(?:\^|to\s)\s*(?P<upper>{_END})",
    )
)
_DIFFERENTIAL = re.compile(r"\*?\s*d(?P<variable>[b-zα-ω])(?![A-Za-z])")
_INFINITE = re.compile(r"[({\s]*(?:∞|inf[a-z]*|oo)[)}\s]*")
_LOWERED = str.maketrans(SUBSCRIPTS[:10] + SUPERSCRIPTS[:10] + "ᵗˣᵐˢᵘ", "0123456789" * 2 + "txmsu")


def closing(text: str, position: int) -> int:
    """Where the bracket that opens at a position closes."""
    depth = 0
    for i in range(position, len(text)):
        depth += (text[i] in "([{") - (text[i] in ")]}")
        if not depth:
            return i
    raise Unreadable("This bracket is never closed.", position)


def derivative(text: str, position: int, read: Read, name_at: NameAt) -> list[Token]:
    """`dS/dt` or `d²l/dλ²`, or a bare `d/dt` as a function named after the variable and the order."""
    for pattern in _DERIVATIVES:
        if (match := pattern.match(text, position)) and (variable := name_at(text, match.end())):
            ending = _SQUARED * bool(match["second"]) + r"\s*[)}]" * ("open" in pattern.groupindex)
            if not (last := re.compile(ending).match(text, variable[1])):
                continue
            if not match["of"].strip():
                return [Token("FUNCTION", f"d{2 if match['second'] else 1}/{variable[0]}", position, last.end())]
            tree = read(match["of"], match.start("of"))
            for _ in range(2 if match["second"] else 1):
                tree = Op("diff", (tree, Sym(variable[0])))
            return [Token("TREE", "", position, last.end(), tree)]
    return []


def integral(text: str, position: int, read: Read, name_at: NameAt) -> list[Token]:
    """`∫_0^t f du`, with its limits written in any of the usual ways, before or after it."""
    if not (sign := _INTEGRAL.match(text, position)):
        return []
    limits = _limits(text, sign.end(), read)
    start = limits[2] if limits else sign.end()
    start += 3 * text.startswith(" of ", start)
    end, after, variable = _integrand(text, start)
    if not limits and (limits := _limits(text, after, read)):
        after = limits[2]
    if not limits:
        raise Unreadable("An integral needs its limits, as in ∫_0^t h(u) du.", position)
    name = name_at(variable, 0)
    body = read((text[start:end].strip() and text[start:end]) or "1", start)
    tree = Op("integral", (body, Sym(name[0]) if name else UNSAID, *limits[:2]))
    return [Token("TREE", "", position, after, tree)]


def between(text: str, position: int, read: Read, _: NameAt) -> list[Token]:
    """An antiderivative between its limits: `[F]_0^t`."""
    if text[position] != "[" or not (limits := _limits(text, (end := closing(text, position)) + 1, read)):
        return []
    tree = Op("between", (read(text[position + 1 : end], position + 1), UNSAID, *limits[:2]))
    return [Token("TREE", "", position, limits[2], tree)]


def _integrand(text: str, start: int) -> tuple[int, int, str]:
    """Where it ends, where its differential does, and the variable that this gives."""
    i = start
    while i < len(text) and text[i] not in ")]}":
        if match := _DIFFERENTIAL.match(text, i):
            return i, match.end(), match["variable"]
        i = (closing(text, i) if text[i] in "([{" else i) + 1
    return i, i, ""


def _limits(text: str, position: int, read: Read) -> tuple[Expr, Expr, int] | None:
    for pattern in _LIMITS:
        if match := pattern.match(text, position):
            ends = match["lower"], match["upper"] or match["long"]
            ends = ends if "from" in match[0] else (ends[0].translate(_LOWERED), _on_the_line(ends[1]))
            lower, upper = (
                INFINITY if _INFINITE.fullmatch(end) else read(end.split("=")[-1], position) for end in ends
            )
            return lower, upper, match.end()
    return None


def _on_the_line(limit: str) -> str:
    return limit.translate(_LOWERED) if limit[0] in SUPERSCRIPTS else limit
