"""Antiderivatives in the form that a student would reach. Importing this imports sympy."""

import sympy

from solutions.formula.algebra.bridge import NoClosedForm, Sympy


def real_logs(primitive: Sympy, x: Sympy) -> Sympy:
    """Sympy integrates 1/(20 - t) to -log(t - 20), which is not real where it is wanted."""
    return primitive.replace(sympy.log, lambda u: sympy.log(-u if u.subs(x, 0).is_negative else u))


def _by_substitution(term: Sympy, x: Sympy) -> Sympy:
    """A constant times u' exp(u), or times u' u^k."""
    if not term.has(x):
        return term * x
    for factor in sympy.Mul.make_args(term):
        if factor.has(x):
            base, exponent = factor.as_base_exp()
            if exponent.has(x) and base.has(x):
                continue
            u = exponent * sympy.log(base) if exponent.has(x) else base
            constant = sympy.powsimp(sympy.factor_terms(term / factor / u.diff(x)))
            if constant.has(x):
                continue
            if exponent.has(x):
                return constant * factor
            return constant * (sympy.log(u) if exponent == -1 else u ** (exponent + 1) / (exponent + 1))
    raise NoClosedForm


def _by_hand(f: Sympy, x: Sympy) -> Sympy:
    from sympy.integrals.manualintegrate import manualintegrate

    if f.is_rational_function(x):
        raise NoClosedForm
    return _generic(manualintegrate(f, x))


def _generic(result: Sympy) -> Sympy:
    """The first case of a result that sets special values of the parameters apart."""
    return result.replace(sympy.Piecewise, lambda *cases: cases[0][0])


METHODS = (
    lambda f, x: sympy.Add(*(_by_substitution(term, x) for term in sympy.Add.make_args(f))),
    _by_hand,
    lambda f, x: _generic(sympy.integrate(f, x)),
)
"""Ways of integrating f over x, the quickest and plainest first. One that fails raises or leaves an `Integral`."""
