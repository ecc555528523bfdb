"""What marking needs to know of a symbolic step: the symbols in use, the names it goes by, and when it is finished."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from solutions.formula.calculus import resolved
from solutions.formula.latex import latex
from solutions.formula.tree import Expr, Op, Sym, names, substitute, walk

Bound = float | Expr | None
UpTo = Literal["factor", "term"] | None
Line = tuple[Expr | None, Expr]
"""An equation. With no left side it is one more form of the step's own value."""


@dataclass
class Notation:
    """Shared by the symbolic steps of one working."""

    symbols: dict[str, str]
    """Each symbol's LaTeX."""
    domains: dict[str, tuple[Bound, Bound]]
    definitions: dict[str, Expr]
    """Symbols that are short for a formula in others, as `v` is for `sum(t_i)`."""
    labels: dict[str, str] = field(default_factory=dict)
    """What a student may call a step, such as `S(t)` or `l`, and that step's name."""
    known: dict[str, Expr] = field(default_factory=dict)
    """What a student's lines may take as known: the meaning of a further name, or a fact about a symbol."""
    random: dict[str, tuple[Expr, Expr]] = field(default_factory=dict)
    """The mean and variance of each independent random variable."""

    def latex(self, expr: Expr, more: Mapping[str, str] | None = None) -> str:
        return latex(expr, {**self.symbols, **(more or {})})

    def agree(
        self,
        given: Expr,
        right: Expr,
        up_to: UpTo = None,
        parameters: Sequence[str] = (),
        *,
        rounded: bool = False,
        figures: int = 3,
    ) -> bool:
        from solutions.formula.numerics.compare import equivalent

        given, right = self._in_common_terms(given, right)
        return equivalent(given, right, self.domains, up_to, parameters, rounded=rounded, figures=figures)

    def _in_common_terms(self, a: Expr, b: Expr) -> tuple[Expr, Expr]:
        """Two formulas with their abbreviations spelt out, if either uses what an abbreviation stands for."""
        defining = {name for meaning in self.definitions.values() for name in names(meaning)}
        used = {*names(a), *names(b)}
        indexed = any(isinstance(node, Op) and node.name in ("sum", "prod") for e in (a, b) for node in walk(e))
        if indexed or used & defining:
            return self._spelt_out(a), self._spelt_out(b)
        return a, b

    def _spelt_out(self, expr: Expr) -> Expr:
        """Where an abbreviation is itself the variable of a derivative or a substitution, that is done first."""
        variables = (node.args[1] for node in walk(expr) if isinstance(node, Op) and node.name in ("diff", "at"))
        is_bound = any(name in self.definitions for variable in variables for name in names(variable))
        return substitute(resolved(expr) if is_bound else expr, self.definitions)


@dataclass(frozen=True)
class Form:
    """A shape that the last line of a derivation must have, and what to tell a student whose line lacks it."""

    holds: Callable[[Expr], bool]
    advice: str


@dataclass(frozen=True)
class Algebraic:
    """The symbolic side of a step."""

    notation: Notation
    rule: Expr | None
    """In the names of earlier steps. None for a formula that the question gives."""
    lines: Callable[[], Sequence[Line]] = tuple
    """What a student would write on the way to the result."""
    up_to: UpTo = None
    parameters: tuple[str, ...] = ()
    stated: bool = False
    """The question states the result, so that the result alone shows nothing."""
    form: Form | None = None
    landmarks: Callable[[], Sequence[Expr]] = tuple
    """The rule with earlier formulas put in, and any lines that the solver wrote. Unlike `lines`, it needs no sympy."""
    direct: bool = False
    """The solution has no line between the rule and the result."""

    def agree(self, given: Expr, right: Expr, *, rounded: bool = False) -> bool:
        """Is one formula as good as the other, as a value of this step?"""
        return self.notation.agree(given, right, self.up_to, self.parameters, rounded=rounded)

    @property
    def relation(self) -> str:
        return r"\propto" if self.up_to == "factor" else "="

    def stated_result(self, symbol: str, value: Expr) -> str:
        return f"{symbol} {self.relation} {self.notation.latex(value)}"

    @property
    def unknown(self) -> str | None:
        """The symbol that the step solves an equation for."""
        match self.rule:
            case Op("root", (_, Sym(name), *_)):
                return name
        return None


def _has_power(product: Expr) -> bool:
    """Has this product a factor that is an exponential, or a power with a symbol in its exponent?"""
    match product:
        case Op("*" | "/", factors):
            return any(map(_has_power, factors))
        case Op("^", (_, exponent)):
            return bool(names(exponent))
    return isinstance(product, Op) and product.name in ("exp", "prod")


LOGS_TAKEN = Form(
    lambda expr: not any(isinstance(n, Op) and n.name == "log" and _has_power(n.args[0]) for n in walk(expr)),
    "Use the laws of logs to write it as a sum of terms.",
)


def typed_label(symbol: str) -> str:
    r"""A LaTeX symbol as it would be typed: `\hat{S}_0(t)` is `S_hat_0(t)`, and `\ell(\lambda)` is `l(lambda)`."""
    text = re.sub(r"\\(?:wide)?(hat|bar) ?(?:\{([^{}]*)\}|(\\?[A-Za-z]+))", r"\2\3_\1", symbol)
    text = re.sub(r"\\(?:operatorname|mathrm|mathbb|text|left|right)\b|\\[,;! ]", "", text).replace(r"\ell", "l")
    return re.sub(r"[\\{}\s]", "", text)
