r"""Steps whose values are formulas.

    a = Algebra(w, "lambda t d v", domains={"d": (1, None)})
    a.given("likelihood", "lambda^d * exp(-lambda*v)", r"L(\lambda)", up_to="factor", parameter="lambda")
    a.step("log_likelihood", "log(likelihood)", r"\ell(\lambda)", "the log-likelihood", expand=True,
           up_to="term", parameter="lambda")
    a.step("score", "diff(log_likelihood, lambda)", r"U(\lambda)", "the score")
    w.why("The maximum is where the slope of the log-likelihood is zero.")
    a.mistake("sign_lost", "-score", "Check the sign of each term.")
    a.step("estimator", "root(score, lambda)", r"\hat{\lambda}", "the estimator", derivation=True)
    a.number("mle", "estimator", VARIANCE, r"\hat{\lambda}", "the estimate", where={"d": "deaths", "v": "exposure"})

A generator then asks for any of these as it would for a numeric step: `sheet.ask("score", 2, "Find the score.")`.

A rule is written in the algebra's symbols and the names of earlier steps, with `exp log sqrt abs Gamma pi` and

    diff(f, x)   integral(f, x, lower, upper)   at(f, x, value)   root(f, x)   sum(f)   prod(f)   infinity

The rule gives follow-through and mistakes, since marking evaluates it numerically on the student's own formulas.
`root` looks within the domain of x. `sum` and `prod` run over the symbols whose names end in `_i` or `_j`.
A symbol such as `theta_hat`, `S_0`, `w1` or `t_i` can be typed in all the usual ways (θ̂, S₀, w_{1}, tᵢ).
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

from solutions.blocks import Equation, Text
from solutions.formula.build import is_op
from solutions.formula.calculus import is_closed, resolved
from solutions.formula.latex import symbol_latex
from solutions.formula.numerics.floating import INFINITY, approximate
from solutions.formula.parse import parse
from solutions.formula.tree import Expr, Num, Op, Sym, names, number, substitute, walk
from solutions.formula.values import Value, broadcast
from solutions.working.display import as_worked, number_latex
from solutions.working.lines import line_blocks, rule_latex, usual_lines
from solutions.working.notation import LOGS_TAKEN, Algebraic, Bound, Form, Line, Notation, UpTo, typed_label
from solutions.working.quantities import Quantity
from solutions.working.rules import Rule
from solutions.working.steps import Step
from solutions.working.working import Working

__all__ = ["LOGS_TAKEN", "Algebra", "Form"]

Source = str | Expr

EXPRESSION, DERIVATION = Quantity("expression"), Quantity("derivation")


class Algebra:
    """The symbolic steps of one working. Use `w.why` and `w.show` after a step as usual, but `mistake` from here."""

    def __init__(
        self,
        working: Working,
        symbols: str | Sequence[str] | Mapping[str, str],
        domains: Mapping[str, tuple[Bound | str, Bound | str]] | None = None,
        definitions: Mapping[str, Source] | None = None,
    ) -> None:
        """`symbols` are names with spaces between, or a mapping from each name to its LaTeX.

        A symbol is positive unless `domains` bounds it otherwise: `{"p": (0, 1), "beta": (None, None), "d": (0, "n")}`.
        `definitions` lets a student spell an abbreviation out: `{"v": "sum(t_i)", "n": "sum(1)"}`.
        """
        self.w = working
        listed = symbols.split() if isinstance(symbols, str) else symbols
        latex = dict(listed) if isinstance(listed, Mapping) else {name: _symbol_latex(name) for name in listed}
        bounds = {name: (_bound(low), _bound(high)) for name, (low, high) in (domains or {}).items()}
        self.notation = Notation(latex, bounds, {name: _tree(text) for name, text in (definitions or {}).items()})
        self._bindings: dict[str, Mapping[str, str]] = {}

    def given(
        self,
        name: str,
        formula: Source,
        symbol: str,
        *,
        labels: Sequence[str] = (),
        up_to: UpTo = None,
        parameter: str = "",
    ) -> None:
        """A formula that the question states, for later rules and a student's lines to refer to."""
        self.w.constant(name, self._put_in(self._rule_tree(formula), self.w.exact), symbol)
        step = self.w.steps[name]
        step.quantity = EXPRESSION
        step.algebraic = Algebraic(self.notation, None, up_to=up_to, parameters=tuple(parameter.split()))
        self._label(step, labels)

    def know(self, meanings: Mapping[str, Source]) -> None:
        """Tell marking what else the question's text says, so that a student's lines can be checked against it.

        A new name, such as `q_j` or `g(x)`, stands for its formula. For one of the symbols the formula is a fact, as
        `p_hat` is `a/n`: lines may rely on it, but it makes no final answer right. Formulas may name later steps.
        """
        self.notation.known.update({name: _tree(source) for name, source in meanings.items()})

    def random(self, name: str, mean: Source, variance: Source) -> None:
        """Declare a random variable, independent of any others, so that `E(...)` and `Var(...)` can be worked out."""
        self.notation.random[name] = _tree(mean), _tree(variance)

    def step(
        self,
        name: str,
        rule: Source,
        symbol: str,
        title: str,
        *,
        result: Source | None = None,
        also: Sequence[Source] = (),
        lines: Sequence[Source] | None = None,
        formula: str | None = None,
        expand: bool = False,
        up_to: UpTo = None,
        parameter: str = "",
        labels: Sequence[str] = (),
        derivation: bool = False,
        stated: bool = False,
        form: Form | None = None,
    ) -> Step:
        r"""Add a step, worked out by sympy. Raises `NoClosedForm` if that fails.

        result      The form to print, if sympy's will not do. It is checked against the rule.
        also        Other right rules, by which a student may follow through from an earlier wrong formula.
        lines       The forms on the way to the result, or whole equations (`"d/lambda = v"`) for a `root`. By default:
                    the earlier formulas put in, then the raw derivative, the antiderivative or the rearranging.
        formula     LaTeX for the first line and the second hint, in place of the rule's: `r"\E(X) - \E(Y)"`.
        expand      Give the result as a sum of terms, with logs of products taken apart.
        up_to       "factor" or "term": an answer may differ by one that is free of `parameter` (names with spaces).
        labels      What else a student may call it, as typed. `symbol`, with or without its argument, is understood.
        derivation  Ask for the student's lines, not just the result. The rest apply only then:
        stated      The question says "show that", so the result with no working earns nothing.
        form        A shape that the last line must have, such as `LOGS_TAKEN`.
        """
        tree = self._rule_tree(rule)
        put_in = self._put_in(tree, self.w.exact)
        value = self._worked(put_in, expand) if result is None else self._put_in(_tree(result), self.w.exact)

        @cache
        def on_the_way() -> Sequence[Line]:
            return usual_lines(put_in, value, self.notation) if lines is None else [*map(self._line, lines)]

        def landmarks() -> list[Expr]:
            return [put_in, *(side for line in (on_the_way() if lines else ()) for side in line if side)]

        parameters, direct = tuple(parameter.split()), lines is not None and not lines
        algebraic = Algebraic(self.notation, tree, on_the_way, up_to, parameters, stated, form, landmarks, direct)
        if result is not None and not algebraic.agree(value, put_in):
            raise ValueError(f"The result given for {name} is not what its rule gives")
        if formula is None:
            formula = rule_latex(tree, self.notation, self.w.steps) if self._inputs(tree) else ""
        step = self.w.step(
            name, self._rule(tree, value), DERIVATION if derivation else EXPRESSION, symbol, title, formula=formula
        )
        for other in map(self._rule_tree, also):
            self.w.convention(f"{name}_{len(step.conventions)}", self._rule(other), "")
            step.ancestors |= {earlier.name for earlier in self.w.leading_to(self._inputs(other))}
        step.algebraic, step.lines = algebraic, lambda: line_blocks(step)
        self._label(step, labels)
        return step

    def number(
        self,
        name: str,
        rule: Source,
        quantity: Quantity,
        symbol: str,
        title: str,
        *,
        where: Mapping[str, str] | None = None,
        formula: str = "",
    ) -> Step:
        """Add a numeric step that evaluates a rule, with `where` naming the step or field that each symbol stands for.

        It follows through from the student's own formulas as well as their numbers. A symbol that stands for a column
        gives a column, unless it is inside a sum. An integral or a root in the rule is found numerically.
        """
        tree, where = self._rule_tree(rule), where or {}
        self._bindings[name] = where
        step = self.w.step(name, self._numeric_rule(tree, where), quantity, symbol, title, formula=formula)
        if step.rule and step.rule.formula is None and not isinstance(step.value, list) and step.value == step.value:
            sides = [
                formula or rule_latex(tree, self.notation, self.w.steps),
                number_latex(as_worked(step.value, step.quantity)),
            ]
            step.lines = lambda: [Text("Working numerically,"), Equation(symbol, [side for side in sides if side])]
        return step

    def mistake(
        self, name: str, rule: Source, explanation: str, *, step: str = "", where: Mapping[str, str] | None = None
    ) -> None:
        """Recognise a wrong rule for the latest step, whose own name stands for its right value.

        For a step made by `number`, `where` replaces some of its bindings: `where={"d": "subjects"}`.
        """
        target, tree = step or self.w.latest.name, self._rule_tree(rule)
        if target in self._bindings:
            wrong = self._numeric_rule(tree, {**self._bindings[target], **(where or {})})
        else:
            wrong = self._rule(tree)
        self.w.mistake(name, wrong, explanation, step=target)

    def formula(self, source: Source) -> Expr:
        """The tree of a formula, with any step's name replaced by its value."""
        return self._put_in(self._rule_tree(source), self.w.exact)

    def latex(self, source: Source) -> str:
        return self.notation.latex(self.formula(source))

    def _rule_tree(self, source: Source) -> Expr:
        match expr := _tree(source):
            case Sym("infinity"):
                return INFINITY
            case Op("root", (f, Sym(x))):
                low, high = self.notation.domains.get(x, (0, None))
                ends = _end(low, Op("neg", (INFINITY,))), _end(high, INFINITY)
                return Op("root", (self._rule_tree(f), Sym(x), *ends))
            case Op(name, args):
                return Op(name, tuple(map(self._rule_tree, args)))
        return expr

    def _inputs(self, tree: Expr) -> tuple[str, ...]:
        return tuple(name for name in names(tree) if name not in self.notation.symbols)

    def _put_in(self, tree: Expr, values: Mapping[str, Value]) -> Expr:
        return _substituted(tree, tuple((name, _as_tree(values[name])) for name in self._inputs(tree)))

    def _rule(self, tree: Expr, result: Expr | None = None) -> Rule:
        """From the model's own earlier values it gives `result`, and from any others the rule with them put in."""
        inputs = self._inputs(tree)

        def calculate(values: Mapping[str, Value]) -> Expr:
            unchanged = all(values[name] == self.w[name] for name in inputs)
            return result if result and unchanged else self._put_in(tree, values)

        return Rule(inputs, calculate)

    def _numeric_rule(self, tree: Expr, where: Mapping[str, str]) -> Rule:
        def calculate(values: Mapping[str, Value]) -> Value:
            formula = resolved(self._put_in(tree, values))
            used = [symbol for symbol in names(formula) if "#" not in symbol]
            if not set(used) <= set(where):
                return math.nan
            if _has_series(formula):
                return approximate(formula, {symbol: values[name] for symbol, name in where.items()})
            point = {symbol: values[name] for symbol, name in where.items() if symbol in used or len(where) == 1}
            return broadcast(lambda *row: approximate(formula, dict(zip(point, row, strict=True))), *point.values())

        exact = resolved(self._put_in(tree, self.w.exact))
        printed = substitute(exact, {symbol: Sym(name) for symbol, name in where.items()}) if is_closed(exact) else None
        return Rule(tuple(dict.fromkeys([*self._inputs(tree), *where.values()])), calculate, printed)

    def _worked(self, put_in: Expr, expand: bool) -> Expr:
        from solutions.formula.algebra.closed_forms import closed_form

        return closed_form(put_in, self.notation.domains, expand)

    def _line(self, source: Source) -> Line:
        *left, right = source.split("=") if isinstance(source, str) else [source]
        sides = [self._put_in(self._rule_tree(side), self.w.exact) for side in (*left, right)]
        return sides[0] if left else None, sides[-1]

    def _label(self, step: Step, more: Sequence[str]) -> None:
        own = typed_label(step.symbol)
        head, _, argument = own.partition("(")
        is_function = len(head.rstrip("'").partition("_")[0]) == 1 and argument[:-1] in self.notation.symbols
        for label in (own, *([head] if is_function and head != "E" else []), *more):
            if label not in self.notation.symbols and "frac" not in label:
                self.notation.labels.setdefault(label, step.name)


@lru_cache(maxsize=4096)
def _substituted(tree: Expr, values: tuple[tuple[str, Expr], ...]) -> Expr:
    """Remembered, so that what is known of a tree is found again at once."""
    return substitute(tree, dict(values))


@lru_cache(maxsize=4096)
def _has_series(expr: Expr) -> bool:
    return any(is_op(node, "sum", "prod") for node in walk(expr))


def _tree(source: Source) -> Expr:
    return parse(source.strip()) if isinstance(source, str) else source


def _as_tree(value: Value) -> Expr:
    if isinstance(value, Num | Sym | Op):
        return value
    if value is None:
        raise ValueError("An earlier step has no value")
    return number(value)


def _bound(bound: Bound | str) -> Bound:
    return parse(bound) if isinstance(bound, str) else bound


def _end(bound: Bound, default: Expr) -> Expr:
    return default if bound is None else _as_tree(bound)


def _symbol_latex(name: str) -> str:
    """`theta_hat_A` as well as `theta_A`."""
    for accent in ("hat", "bar"):
        if f"_{accent}" in name:
            head, mark, subscript = symbol_latex(name.replace(f"_{accent}", "")).partition("_")
            return rf"\{accent}{{{head}}}{mark}{subscript}"
    return symbol_latex(name)
