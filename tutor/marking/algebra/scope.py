"""The names that a script may use: the question's symbols, its steps and other names, and the student's own."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from solutions.formula.numerics.floating import INFINITY
from solutions.formula.numerics.work import TooMuch, extent, spend
from solutions.formula.reading.operators import UNSAID
from solutions.formula.reading.spelling import is_indexed, own_name
from solutions.formula.reading.working import Vocabulary
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk
from solutions.working import Working
from solutions.working.steps import Step

MOST_NODES, DEEPEST = 5000, 200
MOMENTS = ("E", "Var", "SD")

_FUNCTION = re.compile(r"(?P<name>[A-Za-z](?:_?\w{1,2})?'*)\((?P<parameters>\w+(?:,\w+)*)\)")


class Function(NamedTuple):
    parameters: tuple[str, ...]
    body: Expr


def step_of(name: str) -> Sym:
    """A step, in a tree. No name that can be typed is like this."""
    return Sym(f"<{name}>")


def step_named(expr: Expr) -> str:
    return expr.name[1:-1] if isinstance(expr, Sym) and expr.name.startswith("<") else ""


def steps_in(expr: Expr) -> list[str]:
    return [name[1:-1] for name in names(expr) if name.startswith("<")]


def within_limits(expr: Expr) -> Expr:
    size, depth = extent(expr)
    if size > MOST_NODES or depth > DEEPEST:
        raise TooMuch
    return expr


class Scope:
    """`spelt_out` leaves a tree in symbols, steps and operators, with any name that means nothing left as it is."""

    def __init__(self, working: Working, target: Step) -> None:
        assert target.algebraic is not None
        notation = self.notation = target.algebraic.notation
        self.working, self.needed = working, {target.name, *target.ancestors}
        self.variables: dict[str, Expr] = {}
        self.functions: dict[str, Function] = {}
        self.own: set[str] = set()
        self.unknowns = [s.algebraic.unknown for s in working.steps.values() if s.algebraic and s.algebraic.unknown]
        self.symbols = {*notation.symbols, *notation.random}
        self.facts = {name: self.of_solver(tree) for name, tree in notation.known.items() if name in self.symbols}
        for name in (*notation.symbols, *notation.random):
            self._enter(name, Sym(name))
        for label, step in notation.labels.items():
            self._enter(label, step_of(step))
        for name, tree in notation.known.items():
            self._enter(name, self.of_solver(tree))

    def of_solver(self, tree: Expr) -> Expr:
        steps = {name for name in names(tree) if name in self.working.steps and self.working.steps[name].algebraic}
        return substitute(tree, {name: step_of(name) for name in steps - self.symbols})

    @cached_property
    def vocabulary(self) -> Vocabulary:
        functions = {*(name.rstrip("'") for name in self.functions), *self.functions, "E", "V"}
        indexed = [name for name, meaning in self.variables.items() if is_indexed(name)]
        indexed = [name for name in indexed if "(" in name or not step_named(self.variables[name])]
        variables = sorted(self.variables, key=lambda name: name not in self.own)
        random = [name for name in variables if {*names(self.variables[name])} & {*self.notation.random, *self.facts}]
        return Vocabulary(tuple(variables), tuple(sorted(functions)), tuple(indexed), tuple(random))

    def define(self, name: str, meaning: Expr, parameter: str = "") -> None:
        """A name may be given a new meaning. It may then also be written with a hat, for its estimate."""
        for table in (self.variables, self.functions):
            for old in (name, f"{name}'"):
                table.pop(old, None)
        self.own.add(name)
        self.__dict__.pop("vocabulary", None)
        if parameter:
            self.functions[name] = Function((parameter,), meaning)
            return
        if name not in self.symbols:  # an earlier definition may have used it already
            waiting = (own for own in self.own if name in names(self.variables.get(own, UNSAID)))
            self.variables |= {own: within_limits(substitute(self.variables[own], {name: meaning})) for own in waiting}
        self.variables[name] = meaning

    def free_in(self, tree: Expr) -> set[str]:
        """The names that mean nothing, other than an integral's variable."""
        bound = {names(node.args[1])[0] for node in walk(tree) if isinstance(node, Op) and node.name in _BINDING}
        return {name for name in names(tree) if name not in self.symbols and name[0] != "<"} - bound

    def spelt_out(self, tree: Expr, held: Sequence[str] = ()) -> Expr:
        """Names that are `held` are the variables of a definition or an integral, and keep no other meaning."""
        spend(5)
        match tree:
            case Sym(name):
                return tree if name in held else self._name(name)
            case Op("call", (Sym(name), *arguments)):
                return within_limits(self._call(name, arguments, held))
            case Op("diff", (f, Sym(x))):
                return self._slope(self.spelt_out(f, held), x, held)
            case Op("integral" | "between" as kind, (f, Sym(x), *ends)):
                x = self._variable_of(f) if x == UNSAID.name else x
                f, lower, upper = self.spelt_out(f, (*held, x)), *(self.spelt_out(end, held) for end in ends)
                if kind == "between" and upper != INFINITY:
                    return Op("-", (Op("at", (f, Sym(x), upper)), Op("at", (f, Sym(x), lower))))
                return Op("integral", (Op("diff", (f, Sym(x))) if kind == "between" else f, Sym(x), lower, upper))
            case Op(name, args):
                return within_limits(Op(name, tuple(self.spelt_out(arg, held) for arg in args)))
        return tree

    def _enter(self, label: str, meaning: Expr) -> None:
        """The first meaning of a name stands. `S(t)` is a function, but `E(T)`, or `p(x)` beside `p`, is one name."""
        match = _FUNCTION.fullmatch(label)
        if match and match["name"] not in ("E", "V", "Var", *self.symbols):
            self.functions.setdefault(_plain(match["name"]), Function(tuple(match["parameters"].split(",")), meaning))
        elif _plain(label) not in self.functions:
            self.variables.setdefault(label, meaning)

    def _name(self, name: str) -> Expr:
        if name in self.variables:
            return self.variables[name]
        if name in self.functions or name.endswith("'"):
            return self._call(name, [], ())
        plain = name.replace("_hat", "")
        if plain in self.variables and (plain in self.own or step_named(self.variables[plain])):
            return substitute(self.variables[plain], self.hats)
        return Sym(name)

    @cached_property
    def hats(self) -> Mapping[str, Expr]:
        """Each parameter's estimate, where that is a symbol."""
        return {name.replace("_hat", ""): Sym(name) for name in self.notation.symbols if "_hat" in name}

    def _call(self, name: str, arguments: Sequence[Expr], held: Sequence[str]) -> Expr:
        values = [self.spelt_out(argument, held) for argument in arguments]
        if name in ("E", "V") and len(values) == 1 and name not in self.functions:
            return Op("E" if name == "E" else "Var", (values[0],))
        if not (function := self._function(name)):
            return Op("call", (Sym(name), *values)) if values else Sym(name)
        parameters, body = function
        if (
            isinstance(body, Sym)
            and body.name in self.symbols
            and values
            and set(names(values[0])) & self.symbols - {"t"}
        ):
            return Op("*", (body, values[0]))
        if values and parameters[0] in self.unknowns and self._is_own(arguments[0]) and name not in self.own:
            return self._in_own_terms(name, names(arguments[0])[0])
        for parameter, value in zip(parameters, values, strict=False):
            if value != Sym(parameter) and (len(parameters) == 1 or not isinstance(value, Sym)):
                body = (
                    Op("at", (body, Sym(parameter), value)) if _is_late(body) else substitute(body, {parameter: value})
                )
        return body

    def _is_own(self, argument: Expr) -> bool:
        """Is this the student's name for a function of the parameter?"""
        is_own = isinstance(argument, Sym) and argument.name in self.own and argument.name in self.variables
        return is_own and any(x in self.unknowns for x in names(self.spelt_out(argument)))

    def _in_own_terms(self, name: str, variable: str) -> Expr:
        """After `k = 1/θ`, `l(k)` is the log-likelihood itself, and `l'(k)` is its slope in k."""
        if name.endswith("'"):
            return self._slope(self._in_own_terms(name[:-1], variable), variable, ())
        return self._name(name)

    def _function(self, name: str) -> Function | None:
        if name in self.functions:
            return self.functions[name]
        if name in self.own and name in self.variables and len(used := names(self.variables[name])) > 0:
            return Function((self._main_variable(used),), self.variables[name])
        if name.endswith("'") and (function := self._function(name[:-1])):
            return Function(function.parameters, Op("diff", (function.body, Sym(function.parameters[0]))))
        return None

    def _slope(self, f: Expr, x: str, held: Sequence[str]) -> Expr:
        """With respect to a name that stands for a formula, it is a ratio of two slopes."""
        meaning = Sym(x) if x in held else self._name(x)
        if (name := step_named(meaning)) and (algebraic := self.working.steps[name].algebraic):
            meaning = Sym(algebraic.unknown or x)
        if isinstance(meaning, Sym):
            own = (self.functions.get(f"{g}'") for g, same in self.functions.items() if same == ((meaning.name,), f))
            return next((slope.body for slope in own if slope), Op("diff", (f, meaning)))
        variable = Sym(self._main_variable(names(meaning) or (x,)))
        return Op("/", (Op("diff", (f, variable)), Op("diff", (meaning, variable))))

    def _main_variable(self, used: Sequence[str]) -> str:
        return next((x for x in ("t", *reversed(self.unknowns)) if x in used), used[0])

    def _variable_of(self, body: Expr) -> str:
        called = {names(node)[0] for node in walk(body) if isinstance(node, Op) and node.name == "call"}
        loose = [x for x in names(body) if x not in called and x not in self.variables and x not in self.functions]
        return next(iter(loose or ["t"] * ("t" in names(body)) or [x for x in names(body) if x in self.own]), "t")


_BINDING = ("integral", "at")


def _is_late(body: Expr) -> bool:
    """Must a value wait to be put in, until steps and functions of time are known and derivatives have been taken?"""
    has_operator = any(isinstance(node, Op) and node.name in ("diff", "integral", *MOMENTS) for node in walk(body))
    return has_operator or any(name[0] == "<" or name.endswith(")") for name in names(body))


def _plain(name: str) -> str:
    """One spelling of a function's name, so that `p11` and `p_11` are the same."""
    stem = name.rstrip("'")
    found = own_name(stem, 0)
    return found[0] + name[len(stem) :] if found and found[1] == len(stem) else name
