"""A script's chains as statements about numbers. Prose, units and formulas in letters are passed over."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from solutions.formula.reading.unreadable import Unreadable
from tutor.marking.reading.intervals import read_limits, without_brackets
from tutor.marking.reading.numerals import Typed
from tutor.marking.reading.quantities import read_quantity
from tutor.marking.reading.script import Chain, Side, words_in
from tutor.marking.reading.wording import CHANGES_THE_VALUE

_SPELT = {"plus or minus": "±", "times": "*", "divided by": "/", "plus": "+", "minus": "-", "out of": "/", "over": "/"}
_SPELT_SIGN = re.compile(rf"(?<=[\d)] )(?:{'|'.join(_SPELT)})(?= [-\d(])")
THOUSANDS = re.compile(r"(?<![\d.,])(?<!per )[1-9]\d{0,2}(?:,\d{3})+(?![\d,])")
_ROW = re.compile(r"\s*[A-Z]\d*\s+(?=-?\d)")
_UNDER_A_HEADING = (":", "→", "->", "gives")
_LETTER = re.compile(r"[^\W\d]")
_UNIT = re.compile(r"\s[^\W\d]{2,}\D*\Z")
_OFFER = re.compile(r"\b(?:[Oo]r(?: [a-z]+){0,4}|(?i:maybe|perhaps|possibly|alternatively))[\s,]*\Z")
_TAIL = re.compile(r"(?<=[\d%)])(?:,\s+[^\W\d].*|\s+[A-DF-WYZa-df-wyz](?![\w(])[^\d+*^]*)\Z")
"""A word of one letter after a figure, and what follows it: a unit such as L/min, or the start of a remark."""
_BETWEEN = re.compile(r"(?<=[\d%)] )(?:to|and)(?= +[-\d(.])")
_CAPTION = re.compile(
    r"\d+ ?% *(?=CI|C\.I|conf|level|interval|limits|sig|point|crit)|\d+ *(?=d\.?[fp]\b|s\.?f\b|degrees?\b)"
    r"|(?<=,) a (?=\d)",
    re.IGNORECASE,
)
_AT_MOST = re.compile(r"\b(?:most|least)\b")
"""As in "so at most 9 strata", which answers "how many?"."""
_COMPARISON = re.compile(r"[<>≤≥].*")
_DASHED_REMARK = re.compile(r"\s-\s+(?!(?:exp|log|ln|sqrt)\b)[^\W\d]{2,}\s.*|\s-\s*\Z")


@dataclass(frozen=True)
class Figure:
    """One side that could be read: a number, an interval or a list."""

    text: str
    numbers: Sequence[Typed]
    is_interval: bool = False

    @property
    def worked(self) -> bool:
        return any(number.expr for number in self.numbers)


@dataclass(eq=False)
class Statement:
    """Figures that are said to be equal, the result last, with the line on which each stands."""

    label: str = ""
    figures: list[Figure] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    in_prose: bool = False
    """Its figure was picked out from among words."""
    unit: str = ""
    """The words after a figure that stands alone."""
    offered: bool = False
    """It follows "or", as another try at the figure before it."""
    parts: tuple["Statement", ...] = ()
    """Those that it was put together from, as an interval is from its two limits."""

    @property
    def result(self) -> Figure:
        return self.figures[-1]

    @property
    def worked(self) -> bool:
        return any(figure.worked for figure in self.figures)

    @property
    def bare(self) -> bool:
        return not (self.label or self.unit or self.worked or self.in_prose)


class Statements:
    """`wants_interval` settles what `0.41-0.81` is. `faults` are the lines of arithmetic that could not be read."""

    def __init__(self, chains: Sequence[Chain], *, wants_interval: bool) -> None:
        self.all: list[Statement] = []
        self.faults: dict[int, Unreadable] = {}
        self._wants_interval = wants_interval
        self._has_points = any(re.search(r"\d\.\d", side.text) for chain in chains for side in chain.sides)
        current, heading = Statement(), ""
        for chain in chains:
            first, *rest = chain.sides
            if first.text.strip() or not rest:
                current = Statement(heading if chain.join in _UNDER_A_HEADING else "")
                current = (self._head if rest else self._alone)(current, first, chain.line)
            for side in rest:
                figures = list(self._figures(side, chain.line, is_last=side is rest[-1]))
                self._add(current, figures[0] if figures else None, chain.line)
                for figure in (f for f in figures[1:] if _OFFER.search(side.text.rpartition(f.text)[0])):
                    self._add(Statement(current.label, offered=True), figure, chain.line)
            heading = "" if rest else first.text.strip()
        self.all = [statement for statement in self.all if statement.figures]

    def _head(self, statement: Statement, side: Side, line: int) -> Statement:
        """Before an equals sign stands a label, some arithmetic, or one and then the other."""
        text, figures = side.text.strip(), list(self._figures(side, line, is_last=False))
        last = figures[-1] if figures and text.endswith(figures[-1].text) else None
        last = last if last and (last.worked or not _LETTER.search(text)) else None
        statement.label = text.removesuffix(last.text if last else "").strip() or statement.label
        self._add(statement, last, line)
        return statement

    def _alone(self, statement: Statement, side: Side, line: int) -> Statement:
        """With no equals sign, each figure is a statement, labelled by the words before it. The last may carry on."""
        if row := _ROW.match(side.text):
            statement.label, side = row[0].strip(), Side(side.start + row.end(), side.text[row.end() :])
        figures = list(self._figures(side, line, is_last=True))
        words = [word[0].lower() for word in words_in(_BETWEEN.sub("", side.text))]
        for figure in figures:
            before, _, after = side.text.rpartition(figure.text)
            opening = re.split(r"\S*\d", before or figure.text)[0].strip()
            each = Statement(statement.label, offered=bool(_OFFER.search(before or opening)))
            each.label = opening if _LETTER.search(opening) and not each.offered else each.label
            each.unit = unit[0].strip(" .").lower() if (unit := _UNIT.search(figure.text)) else ""
            each.in_prose = len(words) > 2 or ("or" not in words and (len(figures) > 1 or bool(after.strip(" .,"))))
            self._add(each, figure, line)
        return self.all[-1] if figures else statement

    def _add(self, statement: Statement, figure: Figure | None, line: int) -> None:
        if statement not in self.all[-1:]:
            self.all.append(statement)
        if figure:
            statement.figures.append(figure)
            statement.lines.append(line)

    def _figures(self, side: Side, line: int, *, is_last: bool) -> Iterator[Figure]:
        """The whole side if it can be read, or else each run between its words that can."""
        if not re.search(r"(?<![\w^])\d|\d\.\d|(?:ln|log)\d", side.text):
            return
        text = _DASHED_REMARK.sub("", side.text).strip()
        try:
            whole = self._figure(text, is_last)
            if len(whole.numbers) == 1 or self._wants_interval or len(words_in(text)) < 3:
                yield whole
                return
        except Unreadable as fault:
            if not re.search(r"[^\W\d]", re.sub(r"exp|log|ln|sqrt|\bto\b|\bx\b", "", _COMPARISON.sub("a", text))):
                self.faults.setdefault(line, fault.shifted(side.start + side.text.index(text)))
                return
        masked = _SPELT_SIGN.sub(lambda sign: "+" * len(sign[0]), _BETWEEN.sub(lambda word: "+" * len(word[0]), text))
        masked = _CAPTION.sub(lambda caption: "a" * (len(caption[0]) - 1) + " ", _COMPARISON.sub("", masked))
        edges = [0, *(edge for word in words_in(masked) for edge in word.span()), len(masked)]
        for start, end in list(zip(edges[::2], edges[1::2], strict=True))[:40]:
            run, before, after = _trimmed(text[start:end]), masked[:start].split()[-1:], masked[end:].split()[:1]
            for each in (run, _TAIL.sub("", run)) if re.search(r"\d", run) else ():
                beside = _AT_MOST.sub("", " ".join(before + after * (each == run)))
                with suppress(Unreadable):
                    if each != text and not CHANGES_THE_VALUE.search(beside):
                        yield self._figure(each, is_last)
                        break

    def _figure(self, text: str, is_last: bool) -> Figure:
        plain = (
            _SPELT_SIGN.sub(lambda sign: _SPELT[sign[0]].center(len(sign[0])), text) if "out of" not in text else text
        )
        if self._has_points:
            plain = THOUSANDS.sub(lambda number: number[0].replace(",", "'"), plain)
        is_decimal = not self._has_points and re.fullmatch(r"-?\d+,\d+", plain)
        readers = [_number, _interval][:: -1 if is_last and self._wants_interval and not is_decimal else 1]
        faults = []
        for reader in (*readers, _list):
            try:
                numbers = reader(plain)
            except Unreadable as fault:
                faults.append(fault)
            else:
                return Figure(text if plain == text or "'" in plain else plain, numbers, reader is _interval)
        raise faults[0]


def _number(text: str) -> Sequence[Typed]:
    return [read_quantity(text, None)]


def _interval(text: str) -> Sequence[Typed]:
    return read_limits(text, (None, None))


def _list(text: str) -> Sequence[Typed]:
    items = re.split(r",?\s+and\s+|,\s+|(?<=\d)\s+(?=-?\d)", without_brackets(text).strip(" ."))
    if len(items) < 2:
        raise Unreadable("There is no list here.")
    return [read_quantity(item, None) for item in items]


def _trimmed(run: str) -> str:
    """Without the punctuation at its ends, or a bracket that belongs to the words beside it."""
    run = run.strip(" \t,:").rstrip(".")
    if (surplus := run.count("(") - run.count(")")) > 0:
        run = run[1:] if run[0] == "(" else run[: run.rindex("(")]
    elif surplus < 0:
        run = run[:-1] if run[-1] == ")" else run[run.index(")") + 1 :]
    return run.strip(" \t,:")
