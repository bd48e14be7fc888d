"""Euler allocation."""

from decimal import Decimal

import numpy as np
import pytest

from tests.stories import (
    KINDS,
    MONDAY,
    collateral,
    csa,
    event,
    every,
    forward,
    market,
    opening,
    promise,
    swap,
    trade,
    valued,
    world,
)
from valuation.engine.allocation import Members
from valuation.engine.results import ADJUSTMENTS


def test_collateral_is_shared_by_the_values_at_the_last_call():
    """Four paths by hand, under a threshold of 10 for the counterparty alone."""
    now = np.array([[8, 4, -2], [30, -5, 10], [-6, 2, 1], [12, 14, -4]], float).T
    then = np.array([[6, 3, -1], [24, -4, 8], [-5, 1, 1], [20, 18, -2]], float).T
    held = np.maximum(then.sum(axis=0, keepdims=True) - 10, 0)
    shares = (now - Members([3]).cover(held, then)) * (now.sum(axis=0) > held)
    assert shares.mean(axis=1) == pytest.approx([5.642857, 0.392857, 0.714286], abs=1e-6)


def book(scale=(1, 1, 1, 1)):
    a, b, c, d = scale
    return [
        *opening(grid=every(6, 2032), paths=512),
        world(),
        trade("A", swap(notional=1e8 * a)),
        trade("B", swap("pay", notional=4e7 * b, end="2028-04-02"), desk="fx"),
        trade("C", forward(("EUR", 1e7 * c), ("GBP", 9e6 * c), "2030-01-02")),
        trade("D", forward(("GBP", 3e6 * d), ("EUR", 4e6 * d), "2029-01-02")),
    ]


@pytest.mark.parametrize(
    ("terms", "kinds"),
    [([], ("cva", "dva", "fca", "fba")), ([csa(initial_margin={"posted_by": "bank"})], ("mva",))],
)
def test_a_share_is_the_derivative_in_the_trades_size(terms, kinds):
    shares = valued(*book(), *terms, allocate={"ACME"}).trades
    for number, name in enumerate("ABCD"):
        up, down = (valued(*book(1 + h * np.eye(4)[number]), *terms).total for h in (1e-6, -1e-6))
        for kind in kinds:
            # Margin is shared by variance, which leaves out its small correction for convexity.
            slack = 0.02 * up.mva if kind == "mva" else 1
            assert shares[name].share[kind] == pytest.approx((up - down)[kind] / 2e-6, abs=slack)


def test_capital_is_shared_by_the_derivative_of_ead():
    """With one maturity, the BA-CVA weight of a unit of EAD does not move with either trade."""

    def pair(scale=1):
        hedge = trade("B", swap("pay", 0.025, 3e7 * scale))
        return [*opening(grid=every(6, 2032)), market(), trade("A"), hedge]

    share = valued(*pair(), allocate={"ACME"}).trades["B"].share.kva
    slope = (valued(*pair(1.000001)).total.kva - valued(*pair(0.999999)).total.kva) / 2e-6
    assert share == pytest.approx(slope, rel=1e-4)
    assert share < 0


@pytest.mark.parametrize(
    "terms",
    [
        [],
        [
            csa(threshold_counterparty=2e6, threshold_bank=None, minimum_transfer_counterparty=3e5),
            collateral(1e6),
        ],
        [csa(currency="EUR", independent_amount_bank=1e6, rounding=1e5, initial_margin={})],
        [event("counterparty_defaulted", MONDAY, party="ACME"), trade("E", promise(9e6))],
    ],
)
def test_the_shares_add_up_whatever_the_collateral(terms):
    result = valued(*book(), trade("Z", netting_set="BOREAL"), *terms, allocate={"ACME"})
    shares, whole = (
        [t.share for t in result.trades.values() if t.share],
        result.netting_sets["ACME"].figures,
    )
    assert whole.cva > 0
    for kind in ADJUSTMENTS:
        assert sum(share[kind] for share in shares) == pytest.approx(
            whole[kind], rel=1e-9, abs=1e-9
        )


def test_trades_and_desks_add_up_to_the_booked_reserves_exactly(monday):
    result, reserves = monday.json("allocate", "--as-of", MONDAY), monday.reserves()
    for kind in KINDS:
        for name, own in reserves.items():
            assert (
                sum(Decimal(t[kind]) for t in result["trades"] if t["netting_set"] == name)
                == own[kind]
            )
        assert sum(Decimal(d[kind]) for d in result["desks"].values()) == sum(
            r[kind] for r in reserves.values()
        )
    assert Decimal(result["desks"]["treasury"]["cva"]) < 0
    assert "T3" not in monday.text("allocate", "--as-of", MONDAY, "--netting-set", "ACME")
    assert "no netting set X" in monday.refusal("allocate", "--as-of", MONDAY, "--netting-set", "X")
