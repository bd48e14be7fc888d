from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger.money import plain, settle, split, to_money


@pytest.mark.parametrize(
    ("figure", "currency", "booked"),
    [
        (1234.567, "USD", "1234.57"),
        (0.125, "USD", "0.12"),
        (0.375, "USD", "0.38"),
        (-0.004, "USD", "0.00"),
        (1234.5678, "JPY", "1235"),
        (1.23456, "KWD", "1.235"),
    ],
)
def test_a_figure_is_rounded_to_its_currencys_minor_unit(figure, currency, booked):
    assert str(to_money(figure, currency)) == booked


def test_the_odd_cent_goes_to_the_largest_remainder():
    shares = split(Decimal("1.00"), {"a": 1, "b": 2, "c": 4}, "USD")  # 14.29, 28.57, 57.14 cents
    assert shares == {"a": Decimal("0.14"), "b": Decimal("0.29"), "c": Decimal("0.57")}


def test_a_part_that_is_nothing_gets_no_odd_cent():
    parts = settle(Decimal("0.02"), {"mva": 0.0, "cva": 0.004}, "USD")
    assert parts == {"mva": 0, "cva": Decimal("0.02")}


@given(st.integers(-(10**14), 10**14), st.lists(st.floats(1e-3, 1e12), min_size=1, max_size=9))
def test_shares_add_up_exactly_and_each_is_within_a_cent(cents, weights):
    total = Decimal(cents).scaleb(-2)
    shares = split(total, dict(enumerate(weights)), "USD")
    assert sum(shares.values()) == total
    for key, weight in enumerate(weights):
        fair = Fraction(total) * Fraction(weight) / sum(map(Fraction, weights))
        assert abs(Fraction(shares[key]) - fair) < Fraction(1, 100)


@pytest.mark.parametrize(
    ("number", "text"), [("1E+8", "100000000"), ("1.500", "1.5"), ("-0.0", "0"), ("100", "100")]
)
def test_a_number_has_one_spelling(number, text):
    assert plain(Decimal(number)) == text
