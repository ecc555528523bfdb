"""The grammar of typed formulas, and the tree that each of its rules builds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any

import lark

from solutions.formula.build import is_op
from solutions.formula.numerics.work import extent
from solutions.formula.reading.spelling import is_indexed
from solutions.formula.reading.tokens import Token
from solutions.formula.reading.unreadable import MAX_DEPTH, Unreadable, two_readings
from solutions.formula.tree import Expr, Num, Op, Sym, names, number

GRAMMAR = """
?start: sum
?sum: signed | sum PLUS signed -> add | sum MINUS signed -> add
?signed: term -> product | MINUS signed -> sign | PLUS signed -> sign
term: item | term item | term TIMES operand | term OVER operand
?item: factor | SERIES
?operand: item | MINUS operand -> sign | PLUS operand -> sign
?factor: suffixed | suffixed POWER exponent -> power | FUNCTION factor -> bare_call
?exponent: factor | MINUS exponent -> sign | PLUS exponent -> sign
?suffixed: atom | suffixed FACTORIAL -> factorial | suffixed PERCENT -> percent
?atom: NUMBER -> number | NAME -> name | CONSTANT -> constant | TREE -> tree | group
     | CALL group -> call | FRACTION atom atom -> fraction | BINOMIAL atom atom -> binomial | ROOT group atom -> root
     | BAR_OPEN sum BAR_CLOSE -> absolute
group: OPEN sum CLOSE
%declare NUMBER NAME CONSTANT TREE FUNCTION CALL FRACTION BINOMIAL ROOT SERIES
%declare PLUS MINUS TIMES OVER POWER FACTORIAL PERCENT OPEN CLOSE BAR_OPEN BAR_CLOSE
"""

ONE = number(1)
EULER = Op("exp", (ONE,))


@dataclass(frozen=True)
class Piece:
    """Part of a formula, with what is needed to tell whether the thing beside it has a second reading."""

    expr: Expr
    start: int
    end: int
    form: str
    """The rule that made it: number, name, group, call, power, `open power` (its exponent is unbracketed)..."""
    depth: int = 0
    bracketed_base: bool = False


Item = Piece | Token


def parse(found: Sequence[Token]) -> Expr:
    parser = _parser().parse_interactive()
    for i, token in enumerate(found):
        try:
            parser.feed_token(lark.Token(token.kind, token))
        except lark.UnexpectedToken:
            empty = i and found[i - 1].kind == "OPEN" and token.kind == "CLOSE"
            reason = "These brackets are empty." if empty else "A number, symbol or bracket is missing here."
            raise Unreadable(reason, token.start) from None
    try:
        whole: Piece = parser.feed_token(lark.Token("$END", ""))
    except lark.UnexpectedToken:
        raise Unreadable("The formula stops before it is complete.", found[-1].end) from None
    return whole.expr


@cache
def _parser() -> lark.Lark:
    return lark.Lark(GRAMMAR, parser="lalr", lexer="basic", transformer=_Builder())


def _piece(expr: Expr, form: str, *parts: Item) -> Piece:
    depth = 1 + max(part.depth if isinstance(part, Piece) else 0 for part in parts)
    if depth > MAX_DEPTH:
        raise Unreadable(f"There are too many operations in a row: the limit is {MAX_DEPTH}.", parts[-1].start)
    return Piece(expr, parts[0].start, parts[-1].end, form, depth)


def _factorial(expr: Expr) -> Expr:
    return Op("Gamma", (Op("+", (expr, ONE)),))


def _function(name: str, argument: Expr) -> Expr:
    order, is_derivative, variable = name.partition("/")
    if is_derivative:
        first = Op("diff", (argument, Sym(variable)))
        return first if order == "d1" else Op("diff", (first, Sym(variable)))
    if name == "log squared":
        return Op("^", (Op("log", (argument,)), number(2)))
    if name == "logit":
        return Op("log", (Op("/", (argument, Op("-", (ONE, argument)))),))
    if name == "expit":
        return Op("/", (ONE, Op("+", (ONE, Op("exp", (Op("neg", (argument,)),))))))
    if name == "log2":
        return Op("/", (Op("log", (argument,)), Op("log", (number(2),))))
    if name == "cbrt":
        return Op("^", (argument, Op("/", (ONE, number(3)))))
    return _factorial(argument) if name == "factorial" else Op(name, (argument,))


def _with_own_tokens(rule: Callable[..., Any], _name: str, children: Sequence[Any], _meta: object) -> Any:
    return rule(*(child.value if isinstance(child, lark.Token) else child for child in children))


@lark.v_args(wrapper=_with_own_tokens)
class _Builder(lark.Transformer[lark.Token, Piece]):
    def number(self, token: Token) -> Piece:
        return _piece(Num(Fraction(token.text)), "number", token)

    def name(self, token: Token) -> Piece:
        return _piece(Sym(token.text), "name", token)

    def tree(self, token: Token) -> Piece:
        assert token.tree is not None
        form = "number" if isinstance(token.tree, Num) else "name" if isinstance(token.tree, Sym) else "call"
        return Piece(token.tree, token.start, token.end, form, extent(token.tree).depth)

    def constant(self, token: Token) -> Piece:
        return _piece(EULER if token.text == "e" else Op("pi", ()), "name", token)

    def group(self, opening: Token, inner: Piece, closing: Token) -> Piece:
        return Piece(inner.expr, opening.start, closing.end, "group", inner.depth)

    def absolute(self, opening: Token, inner: Piece, closing: Token) -> Piece:
        return _piece(Op("abs", (inner.expr,)), "group", opening, inner, closing)

    def call(self, function: Token, argument: Piece) -> Piece:
        return _piece(_function(function.text, argument.expr), "call", function, argument)

    def bare_call(self, function: Token, argument: Piece) -> Piece:
        return _piece(_function(function.text, argument.expr), "open call", function, argument)

    def fraction(self, command: Token, top: Piece, bottom: Piece) -> Piece:
        return _piece(Op("/", (top.expr, bottom.expr)), "group", command, top, bottom)

    def binomial(self, command: Token, n: Piece, k: Piece) -> Piece:
        if max(n.depth, k.depth) > 3:
            raise Unreadable("Write this binomial coefficient with factorials.", command.start)
        below = Op("*", (_factorial(k.expr), _factorial(Op("-", (n.expr, k.expr)))))
        return _piece(Op("/", (_factorial(n.expr), below)), "group", command, replace(n, depth=n.depth + 5), k)

    def root(self, command: Token, index: Piece, radicand: Piece) -> Piece:
        return _piece(Op("^", (radicand.expr, Op("/", (ONE, index.expr)))), "call", command, index, radicand)

    def factorial(self, value: Piece, mark: Token) -> Piece:
        return _piece(_factorial(value.expr), "group", replace(value, depth=value.depth + 1), mark)

    def percent(self, value: Piece, mark: Token) -> Piece:
        if isinstance(value.expr, Op) and value.form != "group":
            raise Unreadable("A per cent sign goes after a number.", mark.start)
        return _piece(Op("/", (value.expr, number(100))), "number", value, mark)

    def power(self, base: Piece, _: Token, exponent: Piece) -> Piece:
        expr = Op("exp", (exponent.expr,)) if base.expr == EULER else Op("^", (base.expr, exponent.expr))
        closed = exponent.form in ("group", "call")
        piece = _piece(expr, "power" if closed else "open power", base, exponent)
        return replace(piece, bracketed_base=base.form == "group")

    def sign(self, sign: Token, value: Item) -> Piece:
        if isinstance(value, Token):
            raise Unreadable("Put brackets round this sum and its sign.", sign.start)
        form = value.form if value.form.startswith("open") else "signed"
        return _piece(Op("neg", (value.expr,)) if sign.kind == "MINUS" else value.expr, form, sign, value)

    def add(self, left: Piece, sign: Token, right: Piece) -> Piece:
        return _piece(Op(sign.text, (left.expr, right.expr)), "sum", left, right)

    def term(self, *parts: Item | list[Item]) -> list[Item]:
        return [item for part in parts for item in (part if isinstance(part, list) else [part])]

    def product(self, items: list[Item]) -> Piece:
        return _product(items)


def _product(items: Sequence[Item]) -> Piece:
    """Multiply and divide from left to right, refusing whatever people read in two ways."""
    items = _with_series_applied(items)
    result = previous = items[0]
    assert isinstance(result, Piece) and isinstance(previous, Piece)
    sign, dividing = "", False
    for item in items[1:]:
        if isinstance(item, Token):
            sign = "/" if item.kind == "OVER" else "*"
            continue
        if not sign:
            _check_side_by_side(previous, item, dividing)
        result = _piece(Op(sign or "*", (result.expr, item.expr)), "product", result, item)
        previous, dividing, sign = item, sign == "/", ""
    return result


def _with_series_applied(items: Sequence[Item]) -> list[Item]:
    """A Σ or Π covers the rest of its term, up to the next one; `sum(...)` covers its brackets alone."""
    items = list(items)
    end = len(items)
    for i in reversed(range(len(items))):
        mark = items[i]
        if isinstance(mark, Token) and mark.kind == "SERIES":
            body = items[i + 1 : end]
            if body and isinstance(body[-1], Token):
                body.pop()
            if not body or isinstance(body[0], Token):
                raise Unreadable("Something to sum or multiply is missing here.", mark.end)
            is_call = body[0].start == mark.end and mark.end - mark.start in (3, 4)
            if is_call and (raised := _raised_series(mark, body)):
                items[i : i + 2], end = [raised], i
                continue
            if is_call and body[0].form == "group":
                body = body[:1]
            inner = _product(body)
            items[i : i + 1 + len(body)] = [_piece(Op(mark.text, (inner.expr,)), "call", mark, inner)]
            end = i
    return items


def _raised_series(mark: Token, body: Sequence[Item]) -> Piece | None:
    """`sum(w_i)^2` squares the total. `sum(y_i - m)^2` and `sum(1/v_i)^2 v_i` are written for sums of squares."""
    match body:
        case [Piece(Op("^", (base, exponent)), bracketed_base=True) as first, *rest]:
            after = [exponent, *(item.expr for item in rest if isinstance(item, Piece))]
            is_indexed_after = any(is_indexed(name) for expr in after for name in names(expr))
            if not is_indexed_after and not (isinstance(base, Op) and base.name in ("+", "-")):
                return _piece(Op("^", (Op(mark.text, (base,)), exponent)), first.form, mark, first)
    return None


def _check_side_by_side(left: Piece, right: Piece, dividing: bool) -> None:
    touching = left.end == right.start
    begins_with_number = right.form == "number" or (right.form.endswith("power") and _is_power_of_number(right.expr))
    if begins_with_number and left.form != "group" and (not names(left.expr) or (touching and left.form == "name")):
        raise Unreadable("An operator is missing here: type * to multiply, or ^ for a power.", right.start)
    if dividing:
        raise two_readings("what is divided by: (1/2)t or 1/(2t)", right.start, "OVER")
    is_function = right.form.endswith("call") or is_op(right.expr, "exp")
    if left.form == "open power" and touching:
        starts_afresh = (
            is_function or right.form == "group" or (right.form.endswith("power") and _is_power_of_bracket(right.expr))
        )
        if is_op(left.expr, "exp") or _is_negative_power(left.expr) or not starts_afresh:
            raise two_readings("where the power ends: e^(-2t) or e^(-2)*t", right.start, "POWER")
    if left.form == "open call" and not is_function and (touching or not is_op(left.expr, "sqrt")):
        raise two_readings("what the function covers: log(2t) or log(2)*t", right.start, "FUNCTION")


def _is_power_of_number(expr: Expr) -> bool:
    return isinstance(expr, Op) and expr.name == "^" and isinstance(expr.args[0], Num)


def _is_power_of_bracket(power: Expr) -> bool:
    return isinstance(power, Op) and isinstance(power.args[0], Op)


def _is_negative_power(expr: Expr) -> bool:
    return isinstance(expr, Op) and is_op(expr.args[-1], "neg")
