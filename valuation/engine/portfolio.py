"""From books to the netting sets that the simulation values. All that is missing is found here."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from math import fsum
from typing import NamedTuple

from ledger.errors import some_of
from ledger.events.csa import CsaTerms
from ledger.state.book import Book, NettingSet, Party, Trade
from valuation.capital.rules import RiskWeights, risk_weights
from valuation.market.curves import Credit
from valuation.market.market import CannotValue, Market
from valuation.models.factors import require_model
from valuation.products import gross_notional, resolve
from valuation.products.flows import Flows, net
from valuation.products.resolved import Resolved


class Gaps:
    """Collects what stops a run, so that one message can name it all."""

    def __init__(self) -> None:
        self._needed_by: dict[str, dict[str, None]] = defaultdict(dict)

    @contextmanager
    def of(self, owner: str = "") -> Iterator[None]:
        try:
            yield
        except CannotValue as gap:
            self._needed_by[str(gap)][owner] = None

    def raise_any(self, market: Market) -> None:
        lines = []
        for gap, owners in self._needed_by.items():
            named = list(filter(None, owners))
            lines.append(f"  {gap} ({some_of(named)})" if named else f"  {gap}")
        if lines:
            raise CannotValue(
                "\n".join([f"The book cannot be valued as of {market.as_of}:", *lines])
            )


@dataclass(frozen=True, slots=True)
class PricedTrade:
    trade: Trade
    resolved: Resolved
    value: float
    notional: float
    last_day: int


class Held(NamedTuple):
    """The collateral in the ledger, at today's value in the reporting currency."""

    variation: float
    initial_received: float
    initial_posted: float


@dataclass(frozen=True, slots=True, eq=False)
class Portfolio:
    """One netting set with flows still to come, as it stands in one or more books."""

    id: str
    party: Party
    csa: CsaTerms | None
    trades: list[PricedTrade]
    flows: dict[str, Flows]
    last_day: int
    value: float
    held: Held
    credit: Credit
    risk_weights: RiskWeights

    def currencies(self) -> set[str]:
        return {*self.flows, *([self.csa.currency] if self.csa else [])}


@dataclass(frozen=True, slots=True, eq=False)
class InDefault:
    """A netting set between its party's default and its close-out. Nothing is being paid."""

    party: Party
    trades: list[PricedTrade]
    value: float
    exposure: float
    recovery: float


Standing = Portfolio | InDefault


class Portfolios:
    """Prices each trade and nets each set once, however many books share them."""

    def __init__(self, market: Market, gaps: Gaps, last_grid_day: int) -> None:
        self._market, self._gaps, self._last_grid_day = market, gaps, last_grid_day
        self._trades: dict[tuple[str, int], PricedTrade] = {}
        self._sets: dict[str, tuple[tuple[NettingSet, Party, list[Trade]], Standing | None]] = {}

    def of(self, book: Book) -> dict[str, Standing]:
        members = defaultdict(list)
        for trade in book.trades.values():
            members[trade.netting_set].append(trade)
        found = {}
        for key, netting_set in sorted(book.netting_sets.items()):
            party = book.parties[netting_set.counterparty]
            facts = (netting_set, party, members[key])
            if key not in self._sets or self._sets[key][0] != facts:
                self._sets[key] = (
                    facts,
                    (self._in_default if party.defaulted else self._net)(*facts),
                )
            if standing := self._sets[key][1]:
                found[key] = standing
        return found

    def _price(self, trade: Trade, paid_to: int = 0) -> PricedTrade | None:
        key, market = (trade.id, paid_to), self._market
        if key in self._trades and self._trades[key].trade == trade:
            return self._trades[key]
        with self._gaps.of(f"trade {trade.id}"):
            resolved = resolve(trade.product, market, paid_to)
            if not resolved.flows:
                return None
            if (last_day := resolved.last_day()) > self._last_grid_day:
                end = market.as_of + timedelta(self._last_grid_day)
                raise CannotValue(f"the grid ends on {end}, before the last payment")
            value, notional = resolved.present_value(market), gross_notional(trade.product, market)
            self._trades[key] = PricedTrade(trade, resolved, value, notional, last_day)
            return self._trades[key]
        return None

    def _in_default(
        self, netting_set: NettingSet, party: Party, trades: list[Trade]
    ) -> InDefault | None:
        assert party.defaulted is not None
        market = self._market
        priced = list(filter(None, (self._price(t, market.day(party.defaulted)) for t in trades)))
        if priced or netting_set.collateral:
            with self._gaps.of(f"netting set {netting_set.id}"):
                value, held = fsum(each.value for each in priced), _held(netting_set, market)
                exposure = max(value - held.variation - held.initial_received, 0.0)
                return InDefault(party, priced, value, exposure, market.credit(party.id).recovery)
        return None

    def _net(self, netting_set: NettingSet, party: Party, trades: list[Trade]) -> Portfolio | None:
        market, gaps, owner = self._market, self._gaps, f"netting set {netting_set.id}"
        priced = list(filter(None, map(self._price, trades)))
        if not priced and all(trade.product.maturity <= market.as_of for trade in trades):
            if netting_set.collateral:
                market.notices.add(
                    f"Netting set {netting_set.id} has collateral but no trades: no reserve is"
                    " held against it, as it is taken to go back at once."
                )
            return None
        legs = defaultdict(list)
        for currency, flows in (leg for each in priced for leg in each.resolved.flows):
            legs[currency].append(flows)
        for currency in sorted({*legs, *([netting_set.csa.currency] if netting_set.csa else [])}):
            for need in (market.curve, market.spot, lambda ccy: require_model(market, ccy)):
                with gaps.of(owner):
                    need(currency)
        held = Held(0.0, 0.0, 0.0)
        with gaps.of(owner):
            held = _held(netting_set, market)
        with gaps.of(owner):
            credit = market.credit(party.id)
            if priced:
                return Portfolio(
                    id=netting_set.id,
                    party=party,
                    csa=netting_set.csa,
                    trades=priced,
                    flows={currency: net(flows) for currency, flows in legs.items()},
                    last_day=max(each.last_day for each in priced),
                    value=fsum(each.value for each in priced),
                    held=held,
                    credit=credit,
                    risk_weights=risk_weights(party),
                )
        return None


def _held(netting_set: NettingSet, market: Market) -> Held:
    accounts = (netting_set.collateral, netting_set.initial_held, netting_set.initial_posted)
    csa, assets = netting_set.csa, {asset for account in accounts for asset in account}
    if assets and csa is None:
        market.notices.add(
            f"Netting set {netting_set.id} has collateral but no CSA: it counts today only."
        )
    elif csa and (others := sorted(assets - {csa.currency})):
        market.notices.add(
            f"In netting set {netting_set.id}, collateral in {', '.join(others)} counts as"
            f" {csa.currency} cash at today's value, with no haircut."
        )
    return Held(*map(market.worth, accounts))
