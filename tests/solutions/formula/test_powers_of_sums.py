import pytest

from solutions.formula.parse import parse
from solutions.formula.reading.reader import read_formula
from solutions.formula.typed import typed

SYMBOLS = ("w_i", "y_i", "m")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("sum(w_i)/sum(w_i)^2", "sum(w_i)/(sum(w_i))^2"),
        ("m/sum(1/w_i)²", "m/(sum(1/w_i))^2"),
        ("sum(y_i - m)^2", "sum((y_i - m)^2)"),
        ("sum(1/w_i)^2*w_i", "sum((1/w_i)^2*w_i)"),
        ("prod(m*w_i)^y_i", "prod((m*w_i)^y_i)"),
        ("Σw_i^2", "sum(w_i^2)"),
        ("(sum(y_i - m))^2", "(sum(y_i - m))^2"),
    ],
)
def test_a_power_after_a_sum_is_read_as_it_is_meant(text, meaning):
    expr = parse(meaning)
    assert read_formula(text, SYMBOLS) == expr
    assert read_formula(typed(expr), SYMBOLS) == expr
