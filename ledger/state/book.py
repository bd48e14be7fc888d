"""The book: what the events add up to on one date."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from typing import Any, Self, TypeVar

from ledger.events.csa import CsaTerms
from ledger.events.products import Product
from ledger.money import ZERO
from ledger.state.policy import Policy

Item = TypeVar("Item")
Holdings = Mapping[str, Decimal]  # by asset, with no zero balances


class Refusal(Exception):
    """An event that the book as it stands cannot take."""

    def __init__(self, field: str, cause: str) -> None:
        super().__init__(cause)
        self.field, self.cause = field, cause


@dataclass(frozen=True, slots=True)
class Party:
    id: str
    name: str | None
    lei: str | None
    rating: str | None
    sector: str | None
    region: str | None
    defaulted: date | None = None


@dataclass(frozen=True, slots=True)
class CloseOut:
    day: date
    amount: Decimal
    currency: str
    recovery_rate: Decimal
    recovered: Decimal = ZERO
    final: bool = False


@dataclass(frozen=True, slots=True)
class NettingSet:
    id: str
    counterparty: str
    csa: CsaTerms | None = None
    # Variation margin nets: positive is held by the bank. Initial margin is segregated.
    collateral: Holdings = field(default_factory=dict)
    initial_held: Holdings = field(default_factory=dict)
    initial_posted: Holdings = field(default_factory=dict)
    close_out: CloseOut | None = None


@dataclass(frozen=True, slots=True)
class Trade:
    id: str
    netting_set: str
    desk: str
    product: Product


@dataclass(frozen=True, slots=True)
class Call:
    id: str
    netting_set: str
    asset: str
    amount: Decimal
    due: date
    settled: Decimal = ZERO


@dataclass(slots=True)
class Book:
    """Only the fold changes a book, and the values in it never change, so copies are cheap."""

    policy: Policy = field(default_factory=Policy)
    parties: dict[str, Party] = field(default_factory=dict)
    netting_sets: dict[str, NettingSet] = field(default_factory=dict)
    # Maturity is no event, so matured trades stay here: see `live_trades`.
    trades: dict[str, Trade] = field(default_factory=dict)
    # How each ended trade ended. Its id is never used again.
    ended: dict[str, str] = field(default_factory=dict)
    calls: dict[str, Call] = field(default_factory=dict)

    def copy(self) -> Self:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        copies: dict[str, Any] = {k: dict(v) for k, v in values.items() if isinstance(v, dict)}
        return replace(self, **copies)

    def live_trades(self, as_of: date) -> dict[str, Trade]:
        return {key: trade for key, trade in self.trades.items() if trade.product.maturity > as_of}

    def party(self, party: str, field: str = "party") -> Party:
        return _known(self.parties, party, field, "party")

    def netting_set(self, netting_set: str, field: str = "netting_set") -> NettingSet:
        return _known(self.netting_sets, netting_set, field, "netting set")

    def call(self, call: str) -> Call:
        return _known(self.calls, call, "call", "call")

    def open_set(self, netting_set: str, field: str = "netting_set") -> NettingSet:
        found = self.netting_set(netting_set, field)
        if found.close_out:
            raise Refusal(field, f"{netting_set} was closed out on {found.close_out.day}")
        return found

    def trading_party(self, party: str, field: str) -> Party:
        found = self.party(party, field)
        if found.defaulted:
            raise Refusal(field, f"{party} defaulted on {found.defaulted}: no new business")
        return found

    def trading_set(self, netting_set: str, field: str = "netting_set") -> NettingSet:
        found = self.open_set(netting_set, field)
        self.trading_party(found.counterparty, field)
        return found

    def live_trade(self, trade: str, day: date) -> Trade:
        if trade in self.ended:
            raise Refusal("trade", f"trade {trade} was {self.ended[trade]}")
        found = _known(self.trades, trade, "trade", "trade")
        if found.product.maturity <= day:
            raise Refusal("trade", f"trade {trade} matured on {found.product.maturity}")
        return found

    def end_trade(self, trade: str, how: str, day: date) -> None:
        del self.trades[trade]
        self.ended[trade] = f"{how} on {day}"


def _known(items: Mapping[str, Item], key: str, field: str, kind: str) -> Item:
    if key not in items:
        raise Refusal(field, f"unknown {kind} {key}: none is recorded by this event's date")
    return items[key]
