"""Reading a formula that a person typed. Nothing typed is ever run as code."""

from collections.abc import Iterable

from solutions.formula.reading.characters import plain_characters
from solutions.formula.reading.unreadable import MAX_FORMULA, Unreadable, check_length
from solutions.formula.tree import Expr


def read_formula(text: str, symbols: Iterable[str] | None = ()) -> Expr:
    """The tree of a formula in the given symbols, typed plainly, in Unicode or in LaTeX.

    With `symbols` None, every letter but `e`, and every Greek name, is a symbol. `Σ` and `Π` are read where a symbol
    has the index `_i` or `_j`. Raises `Unreadable` for text with no reading or with two, and for a constant part that
    has no value, such as `1/0`.
    """
    check_length(text, MAX_FORMULA)
    from solutions.formula.numerics.precise import check_constants
    from solutions.formula.reading.grammar import parse
    from solutions.formula.reading.tokens import tokens

    found = tokens(plain_characters(text), None if symbols is None else tuple(symbols))
    if not found:
        raise Unreadable("There is no formula here.", len(text))
    expr = parse(found)
    check_constants(expr)
    return expr
