"""The postings of collateral, its interest, and fees."""

from decimal import Decimal

import pytest

from tests.stories import (
    FRIDAY,
    MONDAY,
    TUESDAY,
    WEDNESDAY,
    collateral,
    csa,
    event,
    market,
    opening,
    swap,
    trade,
    void,
)

NEXT_MONDAY = "2026-03-09"


def held(books):
    return {
        name: amount for (desk, name), amount in books.accounts().items() if desk == "collateral"
    }


def close(books, day, *events, **data):
    books.record(market(day, **data), *events)
    return books.close(day)


def test_cash_that_changes_sides_changes_accounts_and_a_void_puts_it_right(books):
    first = collateral(400)
    books.record(*opening(), csa(), first)
    assert books.json("journal")["entries"] == []
    close(books, MONDAY)
    assert held(books) == {"cash": 400, "collateral:received": -400}
    close(books, TUESDAY, collateral(-1000, day=TUESDAY))
    assert held(books) == {"cash": -600, "collateral:posted": 600}
    run = close(books, WEDNESDAY, void(first))["run"]
    assert held(books) == {"cash": -1000, "collateral:posted": 1000}
    assert all(entry["correction"] for entry in books.json("journal", "--run", run)["entries"])
    assert books.close(WEDNESDAY)["entries"] == 0


def test_initial_margin_is_segregated(books):
    moves = [collateral(700, account="initial"), collateral(-500, account="initial")]
    close(books, MONDAY, *opening(), csa(initial_margin={}), *moves)
    assert held(books) == {
        "initial_margin:custody": 700,
        "initial_margin:received": -700,
        "initial_margin:posted": 500,
        "cash": -500,
    }


def test_foreign_collateral_keeps_both_amounts_and_is_revalued(books):
    close(books, MONDAY, *opening(), csa(), collateral(1000, asset="EUR"), fx={"EURUSD": 1.1})
    line = books.json("journal")["entries"][0]["lines"][0]
    assert (line["amount"], line["currency"], line["quantity"], line["asset"]) == (
        "1100.00",
        "USD",
        "1000",
        "EUR",
    )
    close(books, TUESDAY, fx={"EURUSD": 1.25})
    assert held(books) == {"cash": 1250, "collateral:received": -1250}
    assert {(h["quantity"], h["amount"]) for h in books.json("balances")["holdings"]} == {
        ("1000", "1250.00"),
        ("-1000", "-1250.00"),
    }

    books.record(
        market(WEDNESDAY), collateral(-1000, day=WEDNESDAY, asset="EUR", movement="return")
    )
    assert "no FX rate EURUSD" in books.refusal("close", "--as-of", WEDNESDAY)
    close(books, WEDNESDAY, fx={"EURUSD": 1.3})
    assert held(books) == {}


def test_a_substitution_swaps_one_asset_for_another(books):
    def swap_for(asset, returned=400):
        lots = {
            "returned": {"asset": "USD", "amount": returned},
            "delivered": {"asset": asset, "amount": 500},
        }
        return event(
            "collateral_substituted", MONDAY, netting_set="ACME", posted_by="counterparty", **lots
        )

    books.record(*opening(), csa(eligible={"USD": {}, "UST": {"haircut": 0.1}}), collateral(1000))
    assert 'field "delivered.asset": JUNK is not eligible' in books.refuses(swap_for("JUNK"))
    assert 'field "returned.amount": returns 1001 USD' in books.refuses(swap_for("UST", 1001))
    close(books, MONDAY, swap_for("UST"), prices={"UST": {"currency": "USD", "price": 0.9}})
    assert held(books) == {"cash": 600, "securities": 450, "collateral:received": -1050}
    sticky = event("csa_amended", MONDAY, netting_set="ACME", terms={"substitution": False})
    assert "no substitution" in books.refuses(sticky, swap_for("UST"))


@pytest.mark.parametrize(
    ("balance", "terms", "owed"),
    [
        (10_000_000, {"rate": 0.036}, "3000"),
        (-10_000_000, {"rate": 0.036}, "-3000"),
        (10_000_000, {"index": "USD-SOFR", "rate": -0.004}, "3000"),
        (10_000_000, {"rate": 0.0365, "basis": 365}, "3000"),
        (10_000_000, {"rate": 0.036, "compound": True}, "3000.30"),  # 1.0001 cubed
        (10_000_000, {"rate": -0.036}, "0"),
        (10_000_000, {"rate": -0.036, "negative": True}, "-3000"),
    ],
)
def test_interest_from_friday_to_monday(books, balance, terms, owed):
    close(books, FRIDAY, *opening(), csa(interest={"USD": terms}), collateral(balance, day=FRIDAY))
    assert "pnl:interest" not in held(books)
    close(books, NEXT_MONDAY, fixings={"USD-SOFR": {FRIDAY: 0.04}})
    assert (
        held(books).get("pnl:interest", 0)
        == -held(books).get("collateral:interest", 0)
        == Decimal(owed)
    )


def test_it_is_the_months_total_that_is_floored_and_a_missing_fixing_is_named(books):
    books.record(
        *opening(),
        csa(interest={"USD": {"index": "USD-SOFR"}}),
        collateral(360_000),
        market(WEDNESDAY),
    )
    assert f"no fixing of USD-SOFR on {MONDAY}, {TUESDAY}" in books.refusal(
        "close", "--as-of", WEDNESDAY
    )
    close(books, WEDNESDAY, fixings={"USD-SOFR": {MONDAY: 0.03, TUESDAY: -0.01}})
    assert held(books)["pnl:interest"] == 20


@pytest.mark.parametrize(
    ("capitalised", "cash", "balance"), [(False, 359_970, 360_000), (True, 360_000, 360_030)]
)
def test_interest_is_paid_out_or_added_to_the_balance(books, capitalised, cash, balance):
    paid = event(
        "collateral_interest_paid",
        TUESDAY,
        netting_set="ACME",
        currency="USD",
        amount=-30,
        capitalised=capitalised,
    )
    close(
        books, TUESDAY, *opening(), csa(interest={"USD": {"rate": 0.03}}), collateral(360_000), paid
    )
    assert held(books) == {"cash": cash, "collateral:received": -balance, "pnl:interest": 30}


def test_a_fee_goes_to_the_trading_ledger_from_the_trades_desk(books):
    def fee(amount):
        return {"currency": "USD", "amount": amount}

    stepping_in = trade(
        "T", swap(), day=MONDAY, type="trade_stepped_in", transferor="Old Bank", fee=fee(900)
    )
    moved = event("trade_transferred", MONDAY, trade="T", desk="treasury")
    close(
        books,
        MONDAY,
        *opening(),
        stepping_in,
        moved,
        event("trade_novated", MONDAY, trade="T", fee=fee(-250)),
    )
    cash = {
        key: amount
        for key, amount in books.accounts().items()
        if key[1] in ("cash", "trading_ledger")
    }
    assert cash == {
        ("rates", "cash"): 900,
        ("rates", "trading_ledger"): -900,
        ("treasury", "cash"): -250,
        ("treasury", "trading_ledger"): 250,
    }
    step_in, step_out = books.charges()
    assert (step_in[2], step_out[2], step_in[3]) == ("rates", "treasury", -step_out[3])
    assert step_in[3] > 0
