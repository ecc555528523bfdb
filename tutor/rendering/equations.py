"""Breaking a displayed equation into lines that fit a page."""

from functools import lru_cache

from solutions.blocks import Equation
from tutor.rendering.maths.parse import parse
from tutor.rendering.maths.tree import Fenced, Fraction, Grid, Node, Root, Row, Scripts, Symbol, is_sign, kind_of
from tutor.rendering.metrics import maths_width

ROOM = 33.0
"""Ems: an A4 line of 11-point type, less a part's label and its marks."""
_QUAD = Symbol("\u2003", "space")
_HANG: Row = (_QUAD, Symbol("", "word"))  # the empty word keeps a + that opens a line from being spaced as a sign


def displayed(equation: Equation, room: float = ROOM) -> Row:
    """The equation as one row, or as an aligned grid with a line for each step."""
    return _displayed(equation.left, tuple(equation.right), equation.relation, room)


@lru_cache(maxsize=4096)
def _displayed(left_latex: str, right: tuple[str, ...], relation: str, room: float) -> Row:
    left, steps = parse(left_latex), [parse(relation) + parse(step) for step in right]
    whole = sum(steps, left)
    if maths_width(whole) <= room or any(isinstance(node, Grid) and node.style == "aligned" for node in whole):
        return whole
    if not steps:
        left, *steps = _split(left)
    margin = maths_width(left)
    if steps and (margin <= room / 5 or margin + max(map(maths_width, steps)) <= room):
        lines = [line for step in steps for line in _lines(step, room - margin)]
    else:
        left, lines = (), _lines(left, room) + [(_QUAD, *line) for step in steps for line in _lines(step, room - 1)]
    return (Grid(tuple((() if index else left, line) for index, line in enumerate(lines)), "aligned"),)


def _depths(row: Row) -> list[int]:
    """How many brackets are open before each node."""
    depths = [0]
    for node in row:
        depths.append(depths[-1] + (kind_of(node) == "open") - (kind_of(node) == "close"))
    return depths


def _split(row: Row) -> list[Row]:
    """A chain of relations, cut before each. A list of separate statements is left whole."""
    if any(isinstance(node, Symbol) and node.text.startswith(_QUAD.text) for node in row):
        return [row]
    depths = _depths(row)
    cuts = [place for place, node in enumerate(row) if place and kind_of(node) == "relation" and not depths[place]]
    return [row[start:end] for start, end in zip([0, *cuts], [*cuts, len(row)], strict=True)]


def _lines(row: Row, room: float) -> list[Row]:
    row, lines = _opened(row, room - 2.5), []
    while maths_width(row) > room and (place := _best_break(row, room)):
        lines.append(row[:place])
        row = row[place + 1 :] if kind_of(row[place]) == "space" else _HANG + row[place:]
    return [*lines, row]


def _best_break(row: Row, room: float) -> int:
    """Where to break: before a sign, outside as many brackets as may be, and late in the line. 0 if nowhere."""
    costs, used, depths = {}, 0.0, _depths(row)
    for place in range(len(row)):
        if place > len(_HANG) and (cost := _cost(row, place)) is not None:
            costs[place] = cost + 2 * depths[place] + 8 * (1 - used / room) ** 2
        if (used := maths_width(row[: place + 1])) > room and costs:
            break
    return min(costs, key=costs.__getitem__, default=0)


def _cost(row: Row, place: int) -> float | None:
    node = row[place]
    if not isinstance(node, Symbol):
        return 4 if isinstance(node, Fenced) and isinstance(row[place - 1], Fenced) else None
    if node.kind == "space" and node.text.startswith(_QUAD.text):
        return -4
    if node.kind == "relation" or (node.kind == "binary" and not is_sign(row, place)):
        return float(node.text in "×·")
    if kind_of(row[place - 1]) == "comma":
        return 0
    return (
        1
        if (node.text == "/" and node.scale > 1) or (node.kind == "open" and kind_of(row[place - 1]) == "close")
        else None
    )


def _opened(row: Row, room: float) -> Row:
    """The row with any fraction, root or bracket that is wider than a line rewritten so that it can be broken."""
    result: Row = ()
    for place, node in enumerate(row):
        opened = _open(node, room) if maths_width((node,)) > room else (node,)
        beside = [kind_of(other) for other in (*row[:place][-1:], *row[place + 1 :][:1])]
        if isinstance(node, Fraction) and len(opened) > 1 and not set(beside) <= {"binary", "relation", "comma"}:
            opened = _bracketed(opened, room, "[", "]")
        result += opened
    return result


def _open(node: Node, room: float) -> Row:
    match node:
        case Fraction(above, below, style) if style != "binom":
            top, bottom = (
                _bracketed(part, room) if len(part) != 1 or kind_of(part[0]) is None else part
                for part in (above, below)
            )
            return (*top, Symbol("/", "plain", scale=1.8), *bottom)
        case Root(body, ()):
            return _raised(_bracketed(body, room), Scripts((), (), parse("1/2")))
        case Fenced(left, body, right) if left and right and not any(isinstance(part, Grid) for part in body):
            return _bracketed(body, room, left, right)
        case Scripts((Fenced() as fenced,), _, _, False):
            return _raised(_open(fenced, room), node)
    return (node,)


def _bracketed(body: Row, room: float, left: str = "(", right: str = ")") -> Row:
    scale = 2.4 if any(isinstance(node, Fraction | Fenced) for node in body) else 1.2
    return (Symbol(left, "open", scale=scale), *_opened(body, room), Symbol(right, "close", scale=scale))


def _raised(row: Row, scripts: Scripts) -> Row:
    return (*row[:-1], scripts._replace(base=row[-1:]))
