"""A case as ledger events."""

from collections.abc import Iterator
from typing import Any

from benchmarks.case import (
    Json,
)


def swap(trade: Json) -> Json:
    crossed = trade["type"] == "xccy_swap"
    legs = []
    for leg in ("fixed", "float"):
        prefix = f"{leg}_" if crossed else ""
        currency = trade[f"{prefix}currency"]
        fixed = {"day_count": trade["fixed_day_count"], "rate": trade["fixed_rate"]}
        floating = {
            "day_count": "ACT/360",
            "index": f"{currency}-FLOAT",
            "spread": trade["float_spread"],
            "fixing_days": 0,
        }
        legs.append(
            {
                "side": "pay" if trade["pay_fixed"] == (leg == "fixed") else "receive",
                "currency": currency,
                "notional": trade[f"{prefix}notional"],
                "frequency": f"{trade[f'{leg}_months']}M",
                **(fixed if leg == "fixed" else floating),
            }
        )
    dates = {"start": trade["start"], "end": trade["end"], "calendar": "none"}
    return {"kind": "swap", **dates, "exchange_notional": crossed, "legs": legs}


def product(trade: Json, base: str) -> Json:
    kind, position = trade["type"], "long" if trade.get("long") else "short"
    if kind == "fx_forward":
        sides = {
            side: {"currency": trade[f"{side}_currency"], "amount": trade[f"{side}_amount"]}
            for side in ("buy", "sell")
        }
        return {"kind": kind, "settlement": trade["settlement"], **sides}
    if kind == "swaption":
        terms = {"exercise": [trade["expiry"]], "settlement": "physical", "swap": swap(trade)}
        return {"kind": kind, "position": position, **terms}
    if kind == "fx_option":
        foreign = {"currency": trade["currency"], "amount": trade["notional"]}
        home = {"currency": base, "amount": round(trade["notional"] * trade["strike"], 2)}
        sides = {"buy": foreign, "sell": home} if trade["call"] else {"buy": home, "sell": foreign}
        return {"kind": kind, "position": position, "expiry": trade["expiry"], **sides}
    return swap(trade)


def market(case: Json) -> Json:
    base, bank = case["base_currency"], case["bank"]
    curves, fx, models = {}, {}, {}
    for name, data in case["currencies"].items():
        curves[name] = {"zero": dict(data["discount"])}
        curves[f"{name}-FLOAT"] = {"zero": dict(data["projection"])}
        models[name] = {"mean_reversion": data["mean_reversion"], "sigma": data["sigma"]}
        if name != base:
            fx[name + base], models[name + base] = data["fx_spot"], {"sigma": data["fx_vol"]}

    def factor(name: str) -> str:
        return name[3:] + (base if name.startswith("FX:") else "")

    return {
        "curves": curves,
        "fx": fx,
        "models": models,
        "correlations": [[factor(f), factor(g), rho] for f, g, rho in case["correlations"]],
        "credit": {
            name: {"hazard": data["hazard_rate"], "recovery": data["recovery"]}
            for name, data in {**case["counterparties"], "BANK": bank}.items()
        },
        "funding": {"borrow": bank["borrowing_spread"], "lend": bank["lending_spread"]},
    }


def csa_terms(csa: Json, currency: str) -> Json:
    return {
        "currency": currency,
        "threshold_counterparty": csa["threshold_receive"],
        "threshold_bank": csa["threshold_pay"],
        "minimum_transfer_counterparty": csa["mta_receive"],
        "minimum_transfer_bank": csa["mta_pay"],
        "mpor_days": csa["mpor_days"],
    }


def events(case: Json) -> Iterator[Json]:
    base = case["base_currency"]

    def event(key: str, kind: str, /, **fields: Any) -> Json:
        return {"id": key, "type": kind, "effective": case["as_of"], **fields}

    rules = {"grid": case["grid"], "integration": "end", "margin_period_flows": "paid"}
    yield event("policy", "policy_set", currency=base, bank="BANK", seed=1, **rules)
    yield event("market", "market_published", **market(case))
    for party in case["counterparties"]:
        yield event(f"party-{party}", "party_registered", party=party)
    for name, data in case["netting_sets"].items():
        party = data["counterparty"]
        yield event(f"set-{name}", "netting_set_opened", netting_set=name, counterparty=party)
        if data["csa"]:
            terms = csa_terms(data["csa"], base)
            yield event(f"csa-{name}", "csa_signed", netting_set=name, terms=terms)
    for trade in case["trades"]:
        booking = {"trade": trade["id"], "netting_set": trade["netting_set"], "desk": "rates"}
        yield event(f"book-{trade['id']}", "trade_booked", **booking, product=product(trade, base))
