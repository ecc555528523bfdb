from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from solutions.formula.numerics.compare import equivalent
from solutions.formula.reading.reader import read_formula
from solutions.formula.tree import Num, Op, Sym, names
from solutions.formula.typed import typed

SYMBOLS = ["lambda", "t", "S", "E", "w1"]
seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)
leaves = st.sampled_from([*map(Sym, SYMBOLS), Num(Fraction(2)), Num(Fraction(1, 4)), Num(Fraction(3, 2))])


def formulas(binary, unary):
    def grow(inner):
        return st.builds(Op, st.sampled_from(binary), st.tuples(inner, inner)) | st.builds(
            Op, st.sampled_from(unary), st.tuples(inner)
        )

    return st.recursive(leaves, grow, max_leaves=6)


positive = formulas(["+", "*", "/"], ["sqrt"])
anything = formulas(["+", "-", "*", "/", "^"], ["neg", "exp", "log", "sqrt", "abs", "Gamma"])


def without_constant_parts(expr):
    """With a symbol in place of every first argument that has none, so that no constant part is undefined."""
    if not isinstance(expr, Op):
        return expr
    args = [without_constant_parts(arg) for arg in expr.args]
    return Op(expr.name, (args[0] if names(args[0]) else Sym("t"), *args[1:]))


def read(text):
    return read_formula(text, None)


@settings(seeded, max_examples=200)
@given(anything.map(without_constant_parts))
def test_a_printed_formula_reads_back_as_itself(expr):
    again = read_formula(typed(expr), SYMBOLS)
    assert typed(again) == typed(expr)
    assert "-" in typed(expr) or again == expr


@seeded
@given(
    positive,
    positive,
    st.sampled_from(
        [
            ("log(A*B)", "log(A) + log(B)"),
            ("(A + B)^2", "A^2 + 2 A B + B^2"),
            ("A^B", "exp(B log(A))"),
            ("A/(A + B)", "1 - 1/(1 + A/B)"),
            ("exp(-A - B)", "1/(e^A e^B)"),
            ("-A*B^2", "B*(-B)*A"),
        ]
    ),
)
def test_an_equivalent_rewriting_is_equivalent(a, b, identity):
    texts = [side.replace("A", f"({typed(a)})").replace("B", f"({typed(b)})") for side in identity]
    assert equivalent(*(read_formula(text, SYMBOLS) for text in texts))


@seeded
@given(positive, st.sampled_from(["1.0001*(A)", "(A) + 0.001", "-(A)", "(A)*t", "(A)*(1 + exp(-t))"]))
def test_a_perturbed_formula_is_not(expr, change):
    assert not equivalent(read_formula(change.replace("A", typed(expr)), SYMBOLS), expr)


def test_a_likelihood_is_right_up_to_a_positive_factor_free_of_the_parameter():
    likelihood = read("(2*lambda)^d*exp(-lambda*v)")
    assert equivalent(read("lambda^d*exp(-lambda*v)"), likelihood, up_to="factor", parameter="lambda")
    assert not equivalent(read("lambda^d*exp(-lambda*v)"), likelihood)
    assert not equivalent(read("lambda^(d+1)*exp(-lambda*v)"), likelihood, up_to="factor", parameter="lambda")
    assert not equivalent(read("-lambda^d*exp(-lambda*v)"), likelihood, up_to="factor", parameter="lambda")


def test_a_log_likelihood_is_right_up_to_a_term_but_not_a_factor():
    log_likelihood = read("d*log(2*lambda) - lambda*v")
    assert equivalent(read("d*log(lambda) - lambda*v"), log_likelihood, up_to="term", parameter="lambda")
    assert not equivalent(read("2*(d*log(lambda) - lambda*v)"), log_likelihood, up_to="term", parameter="lambda")


def test_a_bound_may_be_another_symbol():
    assert equivalent(read("abs(d - n)"), read("n - d"), {"d": (0, Sym("n"))})
    assert not equivalent(read("abs(d - n)"), read("n - d"))


def test_a_zero_made_by_rounding_does_not_count_against_an_answer():
    p = "exp(b*t)/(1 + exp(b*t))"
    assert equivalent(read(f"log(1 - {p})"), read("-log(1 + exp(b*t))"))
    assert equivalent(read(f"1/(1 - {p})"), read("1 + exp(b*t)"))
    assert not equivalent(read("log(exp(t) - exp(t))"), read("t"))
