"""Print a formula tree as LaTeX."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from solutions.formula.tree import Expr, Num, Op, Sym

SUM, SIGNED, PRODUCT, FRACTION, POWER, ATOM = range(6)
_GREEK = re.compile("alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega")
_PLAIN_SYMBOL = re.compile(r"(\\(hat|bar|tilde) ?)?\{?([A-Za-z]|\\[a-z]+)\}?([_^](\{[^{}]*\}|\w))*")
_SIGNS = {"+": "+", "-": "-", "pm": r"\pm"}
_NAMED = {
    "log": r"\log", "log10": r"\log_{10}", "Gamma": r"\Gamma", "min": r"\min", "max": r"\max", "pnorm": r"\Phi",
    "mean": r"\operatorname{mean}", "lower": r"\operatorname{lower}", "upper": r"\operatorname{upper}",
    "column": "", "interval": "", "E": r"\mathrm{E}", "Var": r"\mathrm{Var}", "SD": r"\mathrm{SD}",
}  # fmt: skip
_PATTERNS = {
    "pi": r"\pi",
    "infinity": r"\infty",
    "between": r"\left[#0\right]_{#2}^{#3}",
    "sqrt": r"\sqrt{#0}",
    "abs": r"\left|#0\right|",
    "ceil": r"\left\lceil #0 \right\rceil",
    "floor": r"\left\lfloor #0 \right\rfloor",
    "choose": r"\binom{#0}{#1}",
    "qnorm": r"z_{#0}",
    "qchisq": r"\chi^2_{#1,\, #0}",
    "qt": r"t_{#1,\, #0}",
    "chisq_tail": r"\Pr(\chi^2_{#1} > #0)",
    "t_tail": r"\Pr(t_{#1} > #0)",
}
_BIG = {"sum": r"\sum", "prod": r"\prod", "cumsum": r"\sum_{j \le i}", "cumprod": r"\prod_{j \le i}"}


def latex(expr: Expr, symbols: Mapping[str, str] | None = None) -> str:
    """The formula, with `symbols` giving the LaTeX of any name that is not printed as it is spelt."""
    return _Printer(symbols or {}).print(expr)[0]


def symbol_latex(name: str) -> str:
    """`lambda` as a Greek letter, `w1` and `S_0` with subscripts, and a longer name upright."""
    stem, _, subscript = name.partition("_") if "_" in name else re.sub(r"(\d+)$", r"_\1", name).partition("_")
    head = f"\\{stem}" if _GREEK.fullmatch(stem) else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    return f"{head}_{{{subscript if subscript.isdigit() else symbol_latex(subscript)}}}" if subscript else head


def bracketed(text: str) -> str:
    return rf"\left({text}\right)" if re.search(r"\\(frac|sum|prod|int|binom)", text) else f"({text})"


def decimal_latex(text: str) -> str:
    """A number as Python prints it, with `7.3e-08` turned into a power of ten."""
    mantissa, _, exponent = text.lower().partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else text


def _number(value: Fraction) -> tuple[str, int]:
    if value.denominator == 1:
        return str(value.numerator), ATOM
    decimal = Decimal(value.numerator) / Decimal(value.denominator)
    if decimal != value:
        return rf"\frac{{{value.numerator}}}{{{value.denominator}}}", FRACTION
    return (f"{decimal:f}", ATOM) if value >= 1e-5 else (decimal_latex(f"{decimal:e}"), PRODUCT)


class _Printer:
    def __init__(self, symbols: Mapping[str, str]) -> None:
        self.symbols = symbols

    def print(self, expr: Expr) -> tuple[str, int]:
        """The LaTeX, and how tightly it binds."""
        if isinstance(expr, Num):
            return _number(expr.value)
        if isinstance(expr, Sym):
            return self._symbol(expr.name)
        name, args = expr.name, expr.args
        if name in _SIGNS:
            right = self.operand(args[1], PRODUCT if name != "+" or self._negative(args[1]) else SUM)
            return f"{self.operand(args[0], SUM)} {_SIGNS[name]} {right}", SUM
        if name == "neg":
            operator = isinstance(args[0], Op) and args[0].name in ("diff", "integral", "sum")
            return "-" + self.operand(args[0], SIGNED if operator else PRODUCT), SIGNED
        if name == "*":
            return self._product(*args)
        if name == "/":
            return rf"\frac{{{self.operand(args[0], SUM)}}}{{{self.operand(args[1], SUM)}}}", FRACTION
        if name == "^":
            return self._power(*args), POWER
        if name in _BIG:
            return f"{_BIG[name]} {self.operand(args[0], PRODUCT)}", SIGNED
        return self._function(expr)

    def operand(self, expr: Expr, tightness: int) -> str:
        text, own = self.print(expr)
        return text if own >= tightness else bracketed(text)

    def _symbol(self, name: str) -> tuple[str, int]:
        text = self.symbols.get(name) or symbol_latex(name)
        outside = text
        while (shorter := re.sub(r"\{[^{}]*\}|\([^()]*\)|\[[^][]*\]", "", outside)) != outside:
            outside = shorter
        if re.search(r"[-+]", outside):
            return text, SUM
        return text, PRODUCT if re.search(r"\\(log|sum|frac)|/", outside) else POWER if "^" in outside else ATOM

    def _negative(self, expr: Expr) -> bool:
        return self.print(expr)[0].startswith("-")

    def _product(self, first: Expr, second: Expr) -> tuple[str, int]:
        left = self.operand(first, SIGNED if self._negative(first) else PRODUCT)
        right = self.operand(second, PRODUCT)
        numeric = re.match(r"\d|\\frac\{[-\d]|\\(sqrt|log)[({][\d\\]*\d|(\\left)?\(-?[\d.]+\W*(\\right)?\)", right)
        crossed = numeric or self._wordy(first, -1) or self._wordy(second, 0) or right.startswith(r"\frac")
        sign = r" \times " if crossed else " "
        return left + sign + right, SIGNED if left.startswith("-") else PRODUCT

    def _wordy(self, expr: Expr, side: int) -> bool:
        """Whether the factor on this side has a name that would run into its neighbour's."""
        if isinstance(expr, Op) and expr.name in ("*", "neg", "^"):
            return self._wordy(expr.args[0 if expr.name == "^" else side], side)
        return isinstance(expr, Sym) and not _PLAIN_SYMBOL.fullmatch(self._symbol(expr.name)[0])

    def _power(self, base: Expr, exponent: Expr) -> str:
        return f"{self.operand(base, ATOM)}^{{{self._inline(exponent)}}}"

    def _inline(self, expr: Expr) -> str:
        """An exponent, in which a fraction is written on one line."""
        if isinstance(expr, Op) and expr.name == "neg" and isinstance(expr.args[0], Op) and expr.args[0].name == "/":
            return "-" + self._inline(expr.args[0])
        if isinstance(expr, Op) and expr.name == "/":
            return f"{self.operand(expr.args[0], SIGNED)}/{self.operand(expr.args[1], POWER)}"
        return self.operand(expr, SUM)

    def _function(self, expr: Op) -> tuple[str, int]:
        name, args = expr.name, [self.operand(arg, SUM) for arg in expr.args]
        if name == "exp":
            if args[0] == "1":
                return "e", ATOM
            tall = len(args[0]) > 30 or re.search(r"\\(frac|sum|int|sqrt|pm)|\^", args[0])
            return (r"\exp" + bracketed(args[0]) if tall else f"e^{{{args[0]}}}"), POWER
        if name == "diff":
            return rf"\frac{{d}}{{d{args[1]}}} {self.operand(expr.args[0], POWER)}", SIGNED
        if name == "integral":
            return rf"\int_{{{args[2]}}}^{{{args[3]}}} {self.operand(expr.args[0], SIGNED)} \, d{args[1]}", SIGNED
        if name == "call":
            return args[0] + bracketed(", ".join(args[1:])), POWER
        if name == "at":
            return rf"\left[{args[0]}\right]_{{{args[1]} = {args[2]}}}", ATOM
        if name in _PATTERNS:
            text = re.sub(r"#(\d)", lambda match: args[int(match[1])], _PATTERNS[name])
            return text, ATOM if name in ("pi", "infinity", "abs", "qnorm", "qt", "choose") else POWER
        return _NAMED[name] + bracketed(r",\; ".join(args)), POWER if _NAMED[name] else ATOM
