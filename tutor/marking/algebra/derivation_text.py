"""Reading a derivation: its lines, and the sides of each."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solutions.formula.reading.characters import blank, plain_characters, without_limits
from solutions.formula.reading.reader import read_formula
from solutions.formula.reading.spelling import GREEK
from solutions.formula.reading.unreadable import MAX_ANSWER, MAX_FORMULA, Unreadable, check_length
from solutions.formula.tree import Expr, Op, Sym, substitute
from solutions.formula.typed import typed
from solutions.working import Working
from solutions.working.notation import Notation

MOST_FORMULAS = 80

_LINE = re.compile(r"[^\n;]+")
_CLAUSE = re.compile(r"(?i)=+>|-+>|[⇒⟹→⇔∴]|,?\s(?:so|hence|thus|therefore|giving|gives|which gives|and so|then)\b,?")
_LEAD_IN = re.compile(
    r"(?i)\A\s*+(?:\(?\d\d?[.)]\s|[^=:]*+:|(?:(?:so|hence|thus|therefore|then|and|now|set|setting|let|put|solve)\b,?\s*+)+)"
)
_AFTERWORD = re.compile(
    r"(?:[<>] ?0.*|\s(?:by|since|because|using|as required|for|where)\b.*|\s\((?:by|since|using) .*|[.,]\s*)\Z"
)
_SIDE = re.compile(r"[^=∝]*")
_UNCHECKED = re.compile(r"∫|\\int|\bint(?:egral)?\b|\blim\b|\]\s*_|(?:\bE|\\E|[Vv]ar|Cov|\bPr?)\s*[(\[]")
_NAME = re.compile(r"\s*[^\W\d][\w\u0300-\u036f\s'-]*+(?:\([^()]*\))?\s*")
_MATHS_WORDS = frozenset({*GREEK, "exp", "log", "sqrt", "frac", "sum", "prod", "hat", "abs", "Gamma"})


@dataclass(frozen=True)
class Statement:
    """`head = sides[0] = sides[1] ...`, in which a step's label stands as a symbol with the step's name."""

    line: int
    head: Expr | None
    sides: tuple[Expr, ...]
    continues: bool
    """It opened with an equals sign."""
    read_as: str


def statements(text: str, working: Working, notation: Notation) -> list[Statement]:
    check_length(text, MAX_ANSWER)
    text = without_limits(plain_characters(text)).replace("\\\\", "; ").replace("&", " ")
    if text.count("=") + len(_LINE.findall(text)) > 2 * MOST_FORMULAS:
        raise Unreadable(f"That is too long: a derivation may hold about {MOST_FORMULAS} formulas.")
    reader = _Reader(working, notation)
    lines = [line for line in _LINE.finditer(text) if line[0].strip()]
    found = [
        statement
        for number, line in enumerate(lines, 1)
        for start, clause in _clauses(line[0])
        if (statement := reader.statement(number, clause, line.start() + start))
    ]
    if not found:
        raise Unreadable("There is no formula here.", len(text.rstrip()))
    return found


def _clauses(line: str) -> Iterator[tuple[int, str]]:
    check_length(line, 2 * MAX_FORMULA)
    start = 0
    for join in (*_CLAUSE.finditer(line), None):
        clause = line[start : join.start() if join else None]
        yield start, blank(_AFTERWORD, blank(_LEAD_IN, clause))
        start = join.end() if join else 0


def meanings(working: Working, notation: Notation) -> dict[str, Expr]:
    """What each label stands for: `S(t)`, and from it `S'(t)`, `S''(t)` and `S(m)` for an `m` that is solved for."""
    found: dict[str, Expr] = {label: Sym(name) for label, name in notation.labels.items()}
    solved = {label: working.steps[name].algebraic for label, name in notation.labels.items()}
    for label, name in notation.labels.items():
        if label[:3] in ("Var", "SE(", "Cov"):
            found.setdefault(label[:3].lower() + label[3:], Sym(name))
        head, _, argument = label.removesuffix(")").partition("(")
        if argument not in notation.symbols:
            continue
        slope: Expr = Sym(name)
        for primes in ("'", "''"):
            slope = Op("diff", (slope, Sym(argument)))
            for form in (f"{head}{primes}({argument})", f"{head}{primes}"):
                found.setdefault(form, slope)
        for other, algebraic in solved.items():
            if algebraic and algebraic.unknown == argument:
                at = Op("at", (Sym(name), Sym(argument), Sym(notation.labels[other])))
                found.setdefault(f"{head}({other})", at)
    return found


class _Reader:
    def __init__(self, working: Working, notation: Notation) -> None:
        self.meanings: Mapping[str, Expr] = meanings(working, notation)
        self.symbols = (*notation.symbols, *self.meanings)
        self.steps = {name.replace("_", " "): name for name, step in working.steps.items() if step.algebraic}

    def statement(self, line: int, text: str, start: int) -> Statement | None:
        """None for a line of words alone."""
        first, *rest = [(start + side.start(), side[0]) for side in _SIDE.finditer(text) if side[0] or not side.start()]
        if not rest and (not first[1].strip() or _is_prose(first[1])):
            return None
        head = self._head(*first) if rest else None
        read = [side for offset, words in rest or [first] if (side := self._side(offset, words)) is not None]
        continues = bool(rest) and not first[1].strip()
        shown = [*([typed(head)] if head else [""] * continues), *map(typed, read)]
        sides = tuple(substitute(side, self.meanings) for side in read)
        return Statement(line, head and substitute(head, self.meanings), sides, continues, " = ".join(shown).strip())

    def _head(self, start: int, text: str) -> Expr | None:
        """A name that is not known, such as `answer`, makes no claim."""
        if name := self.steps.get(re.sub(r"[-_\s]+", " ", text).strip().lower()):
            return Sym(name)
        try:
            return self._side(start, text) if text.strip() else None
        except Unreadable:
            if _NAME.fullmatch(text):
                return None
            raise

    def _side(self, start: int, text: str) -> Expr | None:
        """None for an integral, an expectation or the like, which is passed over unchecked."""
        try:
            return read_formula(text, self.symbols, calculus=True)
        except Unreadable as fault:
            if _UNCHECKED.search(text):
                return None
            raise fault.shifted(start) from None


def _is_prose(text: str) -> bool:
    words = [word for word in re.findall(r"[A-Za-z]{3,}", text) if word not in _MATHS_WORDS]
    return (len(words) >= 2 or bool(re.fullmatch(r"\s*[A-Z]?[a-z]{7,}\W*", text))) and not re.search(r"[*/^+]", text)
