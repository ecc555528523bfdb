"""Telling the English in a script from its mathematics. No character moves, so positions keep their meaning."""

import re
from collections.abc import Iterator

from solutions.formula.reading.characters import blank, plain_characters
from solutions.formula.reading.operators import closing
from solutions.formula.reading.spelling import is_word
from solutions.formula.reading.working import CONSTANT
from tutor.marking.reading.script import depths

_SHORT_WORDS = frozenset(
    "am an as at be by do eg go ie if in is it me my no of ok on or so to up us we "  # noqa: SIM905
    "that what why try logs sums must much wrt".split()
)
_LETTERS = re.compile(r"(?<![\w\\])[A-Za-z]+(?:['.-][A-Za-z]+)*(?![\w(\[{^\u0302]|'+\()")
_NAMES_A_FUNCTION = re.compile(r"(?i)log|ln|sum|exp|logit|var")
_IN_AN_INTEGRAL = re.compile(r"(?i)(?:∫|\bint(?:egral)?\b|\](?=\s*(?:from|\(?0 to)))(?=.*(?:\bd[b-z]\b|\bto\b|_))")
_INTEGRAL_WORDS = frozenset(("int", "integral", "from", "to", "of", "inf", "infinity"))
_BREAK = re.compile(r"(?<!\d),|,(?!\d)|[<>≤≥≠~∈]=?|!=|\.\.+|[…✓✔∎□]")

_SIGNPOSTS = re.compile(
    r"""(?:^|(?<=;))[ \t]*                                           # a line's number or bullet
        (?:(?i:step|line)[ ]?\d\d?[.):]?|\(?(?:\d\d?|[ivx]{1,3})\)(?![ ]*[-+*/^=])|\d\d?\.|\#+
        |\*(?=.*(?:=|[a-z]{3}[ ][a-z])))(?=[ ]+\S)
    |(?<=\s)\((?:\d|\*+)\)[ \t]*$                                    # an equation's number
    |(?i:(?<=from)|(?<=part)|(?<=\bin)|(?<=\bby)|(?<=sing))[ ]\([a-h\d]\)  # a part of the question
    |(?:(?<=sum)|(?<=Σ)|(?<=product))[ ]over[ ][\w ]{1,30}?[ ]of(?=[ ])
    |\\(?:begin|end)\{[a-z*]+\}|:(?==)""",
    re.MULTILINE | re.VERBOSE,
)
_A_CONSTANT = re.compile(
    r"""(?<=[+*])[ ]*\((?:an?[ ])?(?:const|terms?\b|factors?\b|stuff|something)[^()\n]*\)
    |(?<=[+*])[ ]*(?:an?[ ]|some[ ])?(?:terms?|factors?|stuff|something)\b[^=,;.\n]*
    |(?<=[-+*])[ ]*(?:an?[ ]|some[ ])?[Cc]onst(?:ants?)?\b\.?|\b[Cc]onst(?:ant)?\b\.?(?=[ ]*[-+*])""",
    re.VERBOSE,
)
_ROUGHLY = re.compile(
    r"~=|=~|\bapprox\b(?!\.? *[a-z]{2,} )|~(?! *(?:[NB] *[(\[]|N\b|(?i:norm|bin|ber|po|expon|chi|approx)|Exp|χ))"
)
_BRACE = re.compile(r"(\\(?:under|over)brace)(\{(?:[^{}]|\{[^{}]*+\})*+\})([_^]\{[^{}]*+\})")
_NAMING = re.compile(r"\b((?:[Ww]rit(?:e|ing)|[Ll]et|where) \S{1,8} )(for|be|denotes?|is)\b(?! [a-z]{2,} | an? )")
_DEFINING = re.compile(r"\(\s*(?:where|with|writing|let)\s[^=]*=")


def prepared(text: str) -> str:
    """The text without its numbering and its remarks in brackets, and with one sign each for "about" and "constant"."""
    text = blank(_SIGNPOSTS, plain_characters(text))
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and all(line.startswith("- ") for line in lines[1:]) and "=" in lines[-1]:
        text = blank(re.compile(r"(?m)^ *- "), text)
    text = _BRACE.sub(lambda match: " " * len(match[1]) + match[2] + " " * len(match[3]), text)
    text = _NAMING.sub(lambda match: match[1] + "=".ljust(len(match[2])), text)
    text = _ROUGHLY.sub(lambda match: "=".rjust(len(match[0])), text)
    text = _A_CONSTANT.sub(lambda match: CONSTANT.ljust(len(match[0])), text)
    return "\n".join(map(_without_remarks, text.split("\n")))


def gaps(text: str) -> list[tuple[int, int]]:
    """The spans that part one formula from the next: words, commas and signs of inequality, outside brackets."""
    depth = depths(text)
    spans = [*_words(text), *(mark.span() for mark in _BREAK.finditer(text))]
    return sorted(span for span in spans if depth[span[0]] <= 0 or depth[-1])


def _words(text: str) -> Iterator[tuple[int, int]]:
    """From the right, since `log` and `a` are words only if another follows."""
    integral = _IN_AN_INTEGRAL.search(text)
    following = -1
    for match in reversed(list(_LETTERS.finditer(text))):
        word, (start, end) = match[0], match.span()
        before, after = text[:start].rstrip()[-1:], text[end:].lstrip()[:1]
        leads = end + 1 == following and text[end] == " "
        if integral and start >= integral.start() and word.lower() in _INTEGRAL_WORDS:
            continue
        if (
            (after and after in "+*/^")
            or (before and before in "+*/^")
            or (before == "-" and not leads and not text[:start].endswith(" - "))
        ):
            continue
        if word.lower() == "var" and after and not leads:
            continue
        is_dangling = _NAMES_A_FUNCTION.fullmatch(word) and (leads or after in ("", ",", "."))
        if (
            is_word(word)
            or "." in word
            or word[0].lower() + word[1:] in _SHORT_WORDS
            or is_dangling
            or (leads and word in "aAI")
        ):
            following = start
            yield (text.rindex("-", 0, start) if before == "-" else start), end


def _without_remarks(line: str) -> str:
    """A bracket that holds an equation is opened up as a clause."""
    depth, position = depths(line), 0
    if depth and depth[-1]:
        return line
    for match in re.finditer(r"(?<!\S)[(\[]", line):
        start = match.start()
        if start < position or depth[start] != 1 or line[:start].rstrip()[-1:] in tuple("+*/^"):
            continue
        position = closing(line, start)
        inner = line[start + 1 : position]
        if _DEFINING.match(line, start):
            line = f"{line[:start]} {inner} {line[position + 1 :]}"
        elif any(depths(inner)[at] <= 0 for at, _ in _words(inner)):
            line = line[:start] + " " * (len(inner) + 2) + line[position + 1 :]
        elif "=" in inner and depths(inner)[inner.index("=")] == 0:
            line = f"{line[:start]}{' ' if inner.lstrip().startswith('=') else ','}{inner} {line[position + 1 :]}"
    return line
