"""Valuing a book, or a series of books on the same paths."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from threadpoolctl import threadpool_limits

from ledger.state.book import Book
from ledger.state.market import MarketData
from ledger.state.policy import Policy
from valuation.adjustments.integrals import Costs
from valuation.arrays import Days
from valuation.engine.notices import notices_on
from valuation.engine.outcome import Outcome
from valuation.engine.portfolio import Gaps, Portfolio, Portfolios, Standing
from valuation.engine.results import TradeResult, Valuation, added
from valuation.engine.simulation import Simulation, Sums
from valuation.market.market import CannotValue, Market
from valuation.models.factors import factors_of, note_assumed_correlations
from valuation.models.grid import exposure_days
from valuation.models.hull_white import Model

# Raised whenever the same log would give other figures, so that a replay can say why it differs.
ENGINE_VERSION = 1

Sets = dict[str, Standing]


@dataclass(frozen=True, slots=True)
class Effort:
    """How to do the work. None of it changes a figure."""

    detail: bool = False
    workers: int | None = None  # None: as many as pay
    block_size: int = 64


def market_for(policy: Policy, data: MarketData) -> Market:
    if policy.currency is None:
        raise CannotValue(f"There is no reporting currency on {data.as_of}: record a policy_set.")
    if not data.published:
        raise CannotValue(f"There is no market for {data.as_of}: record a market_published.")
    return Market(data, policy.currency)


def value_book(
    book: Book, market: Market, effort: Effort, earlier: Iterable[Book] = ()
) -> Valuation:
    """Value `book`. The `earlier` books lead up to it, and give the result its `steps`."""
    gaps, days = Gaps(), np.zeros(1, np.int64)
    with gaps.of():
        days = exposure_days(market, book.policy.grid)
    gaps.raise_any(market)
    portfolios = Portfolios(market, gaps, int(days[-1]))
    series = [*map(portfolios.of, earlier), portfolios.of(book)]
    # Matrices here are small, and the work is already shared out by batch.
    with threadpool_limits(1):
        outcome = _simulate(series, book.policy, market, days, gaps, effort)

    sets = series[-1]
    results = {
        key: outcome.result(sets.get(key), market, book.policy, effort.detail)
        for key in sorted(book.netting_sets)
    }
    trades = dict.fromkeys(book.live_trades(market.as_of), TradeResult())
    for each in (trade for portfolio in sets.values() for trade in portfolio.trades):
        trades[each.trade.id] = TradeResult(each.value, each.notional, each.resolved.annuity)
    return Valuation(
        as_of=market.as_of,
        currency=market.currency,
        paths=book.policy.paths,
        total=added(result.figures for result in results.values()),
        errors=outcome.errors(sets.values()),
        netting_sets=results,
        trades=dict(sorted(trades.items())),
        notices=sorted(market.notices.union(notices_on(sets, book.policy, days))),
        steps=[outcome.step(number, *pair) for number, pair in enumerate(pairwise(series))],
    )


def _simulate(
    series: Sequence[Sets], policy: Policy, market: Market, days: Days, gaps: Gaps, effort: Effort
) -> Outcome:
    books = [[each for each in sets.values() if isinstance(each, Portfolio)] for sets in series]
    if not any(books):
        gaps.raise_any(market)
        return Outcome(days, {}, Sums.zeros(rows=0, books=len(books), dates=0, tail=0))
    with gaps.of("the bank"):
        if policy.bank is None:
            raise CannotValue("no credit curve: the policy does not name the bank")
        bank = market.credit(policy.bank)
    with gaps.of():
        borrow, lend = market.funding_spread("borrow"), market.funding_spread("lend")
    with gaps.of():
        market.curve(market.currency)
    with gaps.of():
        factors = factors_of(market)
    gaps.raise_any(market)

    used = {market.currency}.union(*(each.currencies() for book in books for each in book))
    note_assumed_correlations(market, factors, used)
    costs = Costs(policy, days, bank, borrow, lend)
    with gaps.of():
        model = Model(factors, market, used)
        simulation = Simulation(books, model, costs, effort.detail, effort.block_size)
    gaps.raise_any(market)
    sums = simulation.run(effort.workers)
    if not all(np.isfinite(each).all() for each in (sums.alone, sums.coupled, sums.coupled_totals)):
        raise CannotValue("The simulation overflowed. Check the models' volatilities.")
    return Outcome(days, simulation.row_of, sums)
