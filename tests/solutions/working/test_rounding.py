from itertools import product

import pytest

from solutions.working import NUMBER, PROBABILITY, VARIANCE, Working
from solutions.working.band import band
from solutions.working.display import as_asked, as_worked
from solutions.working.quantities import round_half_up
from solutions.working.rounding import careful


@pytest.mark.parametrize(("value", "rounded"), [(0.0567, 0.06), (0.0025, 0.0025), (0.004, 0.004), (2.675, 2.68)])
def test_careful_rounding_stays_within_15_per_cent(value, rounded):
    assert careful(value, 2, False) == rounded


def test_a_log_may_round_to_zero():
    assert careful(0.004, 2, True) == 0


def test_the_band_is_what_every_mix_of_rounding_reaches():
    w = Working({})
    for name, rule in (("x", "1/7"), ("y", "2/3"), ("z", "x / y")):
        w.step(name, rule, NUMBER, name, name)
    w.step("result", "100*z - y", NUMBER, "r", "r")
    reached = []
    for i, j, k in product([2, 3, 4, 5, 15], repeat=3):
        y = round(2 / 3, j)
        reached.append(100 * round(round(1 / 7, i) / y + 1e-12, k) - y)
    assert band(w, "result") == [pytest.approx((min(reached), max(reached)))]


def test_given_data_is_never_rounded():
    w = Working({"x": 0.123456})
    w.step("y", "1000 * x", NUMBER, "y", "y")
    assert band(w, "y") == [pytest.approx((123.456, 123.456))]


def test_numbers_are_printed_as_people_round_them():
    assert (round_half_up(2.675, 2), as_asked(-0.0003, NUMBER), as_asked(0.3125, PROBABILITY)) == (
        2.68,
        "0.00",
        "0.313",
    )
    assert (as_asked(7.268e-8, VARIANCE), as_asked(12345.6, VARIANCE)) == ("7.27e-8", "12300")


def test_a_worked_value_never_seems_to_round_the_other_way():
    assert (as_worked(3.8449, NUMBER), as_asked(3.8449, NUMBER)) == ("3.8449", "3.84")
