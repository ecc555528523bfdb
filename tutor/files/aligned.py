"""Tables that a program or a paper has printed in columns, with empty cells, spaces in their labels, or ruled lines."""

import re

from tutor.files.cells import Row, cleaned, looks_numeric

Span = tuple[int, int]

_RULE = re.compile(r"^[ |+-]*(?:-\+|\+-)[ |+-]*$|^ *\|-{3,}\| *$", re.MULTILINE)


def is_boxed(text: str) -> bool:
    """As Stata rules its tables."""
    return "+" in text and _RULE.search(text.replace("\r", "")) is not None


def aligned_rows(text: str) -> list[Row]:
    """The columns are those of the lines of figures. There are no rows if the text is no such table."""
    lines = enumerate((line.replace("|", " ") * (not _RULE.match(line)) for line in text.splitlines()), 1)
    figures = {(number, line): sum(map(looks_numeric, line.split())) for number, line in lines if line.strip()}
    body = [line for (_, line), count in figures.items() if count and 2 * count >= max(figures.values())]
    spans = _columns(body)
    if len(spans) < 3 or len(body) < max(2, len(figures) - 4):
        return []
    return [(number, _cells(line, spans)) for number, line in figures]


def _columns(lines: list[str]) -> list[Span]:
    inked = {i for line in lines for i, character in enumerate(line) if character != " "}
    outline = "".join("x" if i in inked else " " for i in range(max(inked, default=0) + 1))
    spans: list[Span] = []
    for start, end in (run.span() for run in re.finditer("x+", outline)):
        pairs = [(line[slice(*spans[-1])].strip(), line[start:end].strip()) for line in lines] if spans else []
        # One space parts two words of a label, unless it parts figures or there is a word on its right alone.
        is_apart = any(right and (not left or looks_numeric(right)) for left, right in pairs)
        spans.append((spans.pop()[0] if spans and start == spans[-1][1] + 1 and not is_apart else start, end))
    return spans


def _cells(line: str, spans: list[Span]) -> list[str]:
    """A phrase over one column belongs to it. Otherwise a word goes to the first column that ends after it starts."""
    cells: list[list[str]] = [[] for _ in spans]
    for phrase in re.finditer(r"\S+(?: \S+)*", line):
        over = [i for i, (start, end) in enumerate(spans) if start < phrase.end() and phrase.start() < end]
        for word in re.finditer(r"\S+", phrase[0]):
            following = (i for i, (_, end) in enumerate(spans) if phrase.start() + word.start() < end)
            cells[over[0] if len(over) == 1 else next(following, -1)].append(word[0])
    return [cleaned(" ".join(words)) for words in cells]
