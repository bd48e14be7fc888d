"""Events in the desk's words, and valuation of a list of them."""

import json
from datetime import date
from itertools import count
from pathlib import Path

from ledger.intake.documents import batch_of
from ledger.state.fold import Recorded
from valuation.booking.snapshot import snapshot_of
from valuation.engine.valuation import Effort

ROOT = Path(__file__).parent.parent
FRIDAY_BEFORE = "2026-02-27"
MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = (f"2026-03-0{day}" for day in range(2, 7))
KINDS = ("cva", "fva", "mva", "kva")
_ids = count(1)


def event(kind, day=FRIDAY_BEFORE, /, **fields):
    return {"id": f"e{next(_ids)}", "type": kind, "effective": day} | fields


def policy(day=FRIDAY_BEFORE, **fields):
    return event("policy_set", day, **fields)


def flat(rate):
    return {"zero": {"2090-01-01": rate}}


def market(day=MONDAY, rate=0.03, sigma=0.01, **changes):
    """Flat dollar curves. `changes` replace whole fields, and None removes one."""
    fields = {
        "curves": {"USD": flat(rate), "USD-FLOAT": flat(rate)},
        "models": {"USD": {"mean_reversion": 0.03, "sigma": sigma}},
        "credit": {
            "ACME": {"hazard": 0.03, "recovery": 0.4},
            "BOREAL": {"hazard": 0.01, "recovery": 0.4},
            "BANK": {"hazard": 0.02, "recovery": 0.3},
        },
        "funding": {"borrow": 0.006, "lend": 0.003},
    } | changes
    return event("market_published", day, **{k: v for k, v in fields.items() if v is not None})


def world(day=MONDAY, rate_sigma=1.0, fx_sigma=1.0, **changes):
    """Three currencies, with unequal correlations that expose a wrong sign."""
    rates = {"USD": (0.03, 0.03, 0.010), "EUR": (0.02, 0.05, 0.012), "GBP": (0.04, 0.0, 0.007)}
    spreads = {"": 0, "-FLOAT": 0.002, "-OTHER": 0.003}
    curves = {
        c + s: flat(r + extra) for c, (r, _, _) in rates.items() for s, extra in spreads.items()
    }
    curves |= {"USD-SOFR": flat(0.031), "GBP-SONIA": flat(0.04), "EUR-EURIBOR-6M": flat(0.023)}
    models = {c: {"mean_reversion": a, "sigma": s * rate_sigma} for c, (_, a, s) in rates.items()}
    fields = {
        "curves": curves,
        "fx": {"EURUSD": 1.1, "GBPUSD": 1.3},
        "models": models
        | {"EURUSD": {"sigma": 0.12 * fx_sigma}, "GBPUSD": {"sigma": 0.09 * fx_sigma}},
        "correlations": [
            ["USD", "EUR", 0.4],
            ["USD", "EURUSD", 0.25],
            ["EUR", "EURUSD", -0.3],
            ["USD", "GBP", 0.5],
            ["GBP", "GBPUSD", 0.2],
            ["EURUSD", "GBPUSD", 0.45],
        ],
    }
    return market(day, **fields | changes)


def client(name="ACME", day=FRIDAY_BEFORE, **party):
    """A party, and a netting set of the same name."""
    details = {"rating": "BBB", "sector": "industrials"} | party
    return [
        event("party_registered", day, party=name, **details),
        event("netting_set_opened", day, netting_set=name, counterparty=name),
    ]


def opening(**settings):
    usual = {"currency": "USD", "bank": "BANK", "paths": 256, "seed": 1}
    return [
        policy(**usual | settings),
        *client("ACME"),
        *client("BOREAL", rating="A", sector="financials"),
    ]


def leg(side, currency="USD", notional=100_000_000, frequency="12M", day_count="30E/360", **terms):
    return {
        "side": side,
        "currency": currency,
        "notional": notional,
        "frequency": frequency,
        "day_count": day_count,
    } | terms


def floating(side, currency="USD", notional=100_000_000, frequency="3M", **terms):
    return leg(
        side, currency, notional, frequency, "ACT/360", **{"index": f"{currency}-FLOAT"} | terms
    )


def swap_of(*legs, start="2026-04-02", end="2031-04-02", **terms):
    return {
        "kind": "swap",
        "start": start,
        "end": end,
        "calendar": "none",
        "legs": list(legs),
    } | terms


def swap(side="receive", rate=0.03, notional=100_000_000, currency="USD", frequency="3M", **terms):
    other = "pay" if side == "receive" else "receive"
    fixed = leg(side, currency, notional, rate=rate)
    return swap_of(fixed, floating(other, currency, notional, frequency), **terms)


def forward(buy=("EUR", 10_000_000), sell=("USD", 11_500_000), settlement="2031-03-02"):
    sides = {name: {"currency": c, "amount": n} for name, (c, n) in (("buy", buy), ("sell", sell))}
    return {"kind": "fx_forward", "settlement": settlement} | sides


def promise(amount, day="2031-03-02", start="2030-03-02"):
    """One fixed dollar payment to the bank, or from it if negative. It accrues for one year."""
    side = "receive" if amount > 0 else "pay"
    return swap_of(leg(side, notional=abs(amount) * 10, rate=0.1), start=start, end=day)


def trade(name, product=None, netting_set="ACME", desk="rates", day=FRIDAY_BEFORE, **fields):
    terms = {"trade": name, "netting_set": netting_set, "desk": desk, "product": product or swap()}
    return event("trade_booked", day, **{"id": f"book-{name}"} | terms | fields)


def csa(netting_set="ACME", day=FRIDAY_BEFORE, **terms):
    return event("csa_signed", day, netting_set=netting_set, terms={"currency": "USD"} | terms)


def collateral(amount, netting_set="ACME", day=MONDAY, asset="USD", **fields):
    return event(
        "collateral_transferred", day, netting_set=netting_set, asset=asset, amount=amount, **fields
    )


def void(target, day=FRIDAY):
    return event("event_voided", day, event=target["id"], reason="A mistake")


def read_events(path):
    return [json.loads(line) for line in (ROOT / path).read_text(encoding="utf-8").splitlines()]


def years(day, since=MONDAY):
    return (date.fromisoformat(str(day)) - date.fromisoformat(since)).days / 365


def every(months, until_year, day=2):
    """Grid dates from March 2026."""
    steps = range(2 + months, 12 * (until_year - 2026) + 3, months)
    return [str(date(2026 + step // 12, step % 12 + 1, day)) for step in steps]


def snapshot(*events, as_of=MONDAY, paths=None):
    batch = batch_of(events, "story")
    assert batch.faults == []
    log = [Recorded(n, each.event) for n, each in enumerate(batch.proposed, start=1)]
    return snapshot_of(log, date.fromisoformat(as_of), len(log), paths)


def valued(*events, as_of=MONDAY, paths=None, **effort):
    return snapshot(*events, as_of=as_of, paths=paths).value(Effort(detail=True, **effort))
