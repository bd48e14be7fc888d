"""`xva margin`, and the life of a call."""

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger.events.csa import CsaTerms
from ledger.state.margin import credit_support, transfer_due
from tests.stories import (
    FRIDAY,
    MONDAY,
    THURSDAY,
    TUESDAY,
    WEDNESDAY,
    collateral,
    csa,
    event,
    market,
    opening,
    promise,
    trade,
    void,
)
from valuation.exposure.collateral import CallTerms, after_call

PRICES = {"UST": {"currency": "USD", "price": 1}, "BUND": {"currency": "EUR", "price": 0.8}}
DAYS = [MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, "2026-03-09"]


def exposed(books, amount, *events, **terms):
    """With zero rates, the exposure is `amount` on every day."""
    markets = [market(day, rate=0, prices=PRICES, fx={"EURUSD": 1.25}) for day in DAYS]
    books.record(*opening(), *markets, trade("T", promise(amount)), csa(**terms), *events)


def call(amount, due=TUESDAY, name="C", day=MONDAY):
    return event(
        "margin_called", day, call=name, netting_set="ACME", asset="USD", amount=amount, due=due
    )


def row(books, day, *more):
    (only,) = books.json("margin", "--as-of", day, *more)["calls"]
    return tuple(Decimal(only[key]) for key in ("exposure", "required", "held", "amount"))


def test_a_call_counts_what_is_in_transit_until_it_is_overdue(books):
    exposed(
        books,
        12_340_000,
        collateral(5_000_000),
        collateral(2_000_000, asset="UST"),
        call(500_000),
        independent_amount_counterparty=1_000_000,
        threshold_counterparty=5_000_000,
        minimum_transfer_counterparty=250_000,
        rounding=100_000,
        eligible={"USD": {}, "UST": {"haircut": "0.02"}},
    )
    assert row(books, TUESDAY) == (12_340_000, 8_340_000, 7_460_000, 900_000)
    assert row(books, WEDNESDAY) == (12_340_000, 8_340_000, 6_960_000, 1_400_000)
    assert books.state(WEDNESDAY)["calls"]["C"]["status"] == "overdue"
    assert "1,400,000.00" in books.text("margin", "--as-of", WEDNESDAY)


@pytest.mark.parametrize(("shortfall", "called"), [(245_000, 0), (250_000, 250_000)])
def test_the_minimum_transfer_is_tested_before_rounding(books, shortfall, called):
    exposed(books, shortfall, minimum_transfer_counterparty=250_000, rounding=10_000)
    assert row(books, MONDAY)[3] == called


def test_both_haircuts_come_off_and_what_is_no_longer_eligible_counts_as_nothing(books):
    eligible = {"BUND": {"haircut": "0.02", "fx_haircut": "0.08"}}
    narrowed = event("csa_amended", TUESDAY, netting_set="ACME", terms={"eligible": {"USD": {}}})
    exposed(books, 1_000_000, collateral(1_000_000, asset="BUND"), narrowed, eligible=eligible)
    assert [row(books, day)[2] for day in (MONDAY, TUESDAY)] == [900_000, 0]
    assert "UST is not eligible: ACME takes USD" in books.refuses(
        collateral(1, day=TUESDAY, asset="UST")
    )
    books.record(collateral(-1_000_000, day=TUESDAY, asset="BUND", movement="return"))


def test_a_call_from_issue_through_dispute_to_settlement(books):
    exposed(books, 1_000_000, call(1_000_000, THURSDAY), minimum_transfer_counterparty=250_000)

    def after(day, *events):
        books.record(*events)
        return books.state(day)["calls"]["C"]["status"], *row(books, day)[2:]

    assert after(MONDAY) == ("issued", 1_000_000, 0)
    dispute = event("margin_call_disputed", MONDAY, call="C", amount=900_000)
    assert after(MONDAY, dispute) == ("disputed", 100_000, 0)  # 100,000 moves, under the minimum
    assert after(TUESDAY, collateral(100_000, day=TUESDAY, call="C")) == ("disputed", 100_000, 0)
    assert after(FRIDAY) == ("disputed", 100_000, 900_000)
    agreed = event("margin_call_agreed", WEDNESDAY, call="C", amount=800_000)
    assert after(WEDNESDAY, agreed) == ("part settled", 800_000, 0)
    assert after(THURSDAY, collateral(700_000, day=THURSDAY, call="C")) == ("settled", 800_000, 0)
    assert "is settled" in books.refuses(event("margin_call_cancelled", FRIDAY, call="C"))
    assert "only 0 of call C" in books.refuses(dispute | {"id": "again", "effective": FRIDAY})


def test_a_cancelled_call_is_not_in_transit_and_cannot_be_met(books):
    exposed(books, 1000, call(1000), event("margin_call_cancelled", TUESDAY, call="C"))
    assert [row(books, day)[3] for day in (MONDAY, TUESDAY)] == [0, 1000]
    assert "was cancelled" in books.refuses(collateral(1000, day=TUESDAY, call="C"))


def test_a_call_met_in_bonds_is_not_counted_twice(books):
    exposed(books, 1000, call(1000), collateral(600, asset="UST", call="C"))
    assert row(books, MONDAY)[2:] == (1000, 0)


def test_calls_are_recorded_once_and_fall_due_on_a_business_day(books):
    exposed(books, -1000, settlement_days=2)
    (issued,) = books.json("margin", "--as-of", THURSDAY, "--record")["recorded"]
    assert (issued["amount"], issued["due"], issued["movement"]) == (
        "-1000",
        "2026-03-09",
        "delivery",
    )
    assert books.json("margin", "--as-of", THURSDAY, "--record")["recorded"] == []
    books.record(void(issued))
    (again,) = books.json("margin", "--as-of", THURSDAY, "--record")["recorded"]
    assert again["call"] != issued["call"]


def test_a_weekly_csa_is_called_once_a_week(books):
    exposed(books, 1000, call(400), collateral(400, call="C"), call_frequency="weekly")
    assert [row(books, day)[3] for day in (FRIDAY, "2026-03-09")] == [0, 600]


def test_a_downgrade_changes_the_next_call_and_the_next_close(books):
    grid = {"A-": None, "BBB-": 8_000_000, "BB": 2_000_000}
    ratings = [
        event("rating_changed", day, party="ACME", rating=r)
        for day, r in zip(DAYS[1:], ("A3", "BB+", "B", "NR"), strict=False)
    ]
    exposed(books, 10_000_000, *ratings, rating_thresholds_counterparty=grid)
    assert [row(books, day)[1] for day in DAYS[:5]] == [
        2_000_000,
        0,
        8_000_000,
        10_000_000,
        10_000_000,
    ]
    cva = [books.close(day)["total"]["cva"] for day in (MONDAY, WEDNESDAY)]
    assert cva[1] < cva[0] / 3
    assert books.charges() == []


def test_the_banks_own_rating_sets_its_threshold(books):
    bank = event("party_registered", party="BANK", rating="AA-")
    cut = event("rating_changed", TUESDAY, party="BANK", rating="A+")
    exposed(books, -1000, bank, cut, rating_thresholds_bank={"AA-": 700})
    assert [row(books, day)[3] for day in (MONDAY, TUESDAY)] == [-300, -1000]


def test_initial_margin_is_called_each_way_at_the_simulations_figure(books):
    exposed(books, 1e7, collateral(50_000, account="initial"), initial_margin={})
    theirs, ours = books.json("margin", "--as-of", MONDAY, "--record")["initial_calls"]
    posted = books.value(MONDAY, "--detail")["netting_sets"]["ACME"]["profile"]["im"][0]
    assert float(ours["amount"]) == pytest.approx(-posted, abs=0.005)
    assert Decimal(theirs["amount"]) == Decimal(theirs["required"]) - 50_000 > 0
    again = books.json("margin", "--as-of", MONDAY)["initial_calls"]
    assert [each["amount"] for each in again] == ["0.00", "0.00"]


AMOUNTS, LIMITS = st.integers(-2000, 2000), st.sampled_from([0, 30, 500])


@given(AMOUNTS, AMOUNTS, LIMITS | st.none(), LIMITS | st.none(), st.tuples(*[LIMITS] * 5))
def test_the_simulation_calls_what_operations_would(exposure, held, theirs, ours, others):
    names = [
        f"{term}_{side}"
        for term in ("minimum_transfer", "independent_amount")
        for side in ("counterparty", "bank")
    ]
    given_terms = dict(zip([*names, "rounding"], others, strict=True))
    terms = CsaTerms(
        currency="USD", threshold_counterparty=theirs, threshold_bank=ours, **given_terms
    )
    exact = held + transfer_due(credit_support(Decimal(exposure), terms), Decimal(held), terms)
    assert after_call(
        np.full((1, 1), float(exposure)), np.full((1, 1), float(held)), CallTerms.of([terms])
    ) == float(exact)


def test_paying_the_disputed_part_too_leaves_nothing_to_call(books):
    dispute = event("margin_call_disputed", MONDAY, call="C", amount=900)
    exposed(books, 1000, call(1000), dispute, collateral(1000, call="C"))
    assert row(books, MONDAY)[2:] == (1000, 0)


def test_collateral_left_from_an_ended_csa_stays_in_view(books):
    exposed(books, 1000, collateral(700), event("csa_terminated", MONDAY, netting_set="ACME"))
    assert row(books, MONDAY) == (1000, 0, 700, 0)
    assert "all is to go back" in books.text("margin", "--as-of", MONDAY)
