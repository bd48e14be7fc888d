"""The incremental XVA of events (Zeitsch (2017) eq. 23), and who pays it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ledger.events.base import Chargeable
from ledger.events.csa import CsaEvent
from ledger.events.trades import TradeBooked, TradeEvent
from ledger.state.book import Book
from ledger.state.fold import Recorded, apply
from valuation.booking.snapshot import Snapshot
from valuation.engine.results import Step, Valuation
from valuation.engine.valuation import Effort
from valuation.market.market import CannotValue
from valuation.products import gross_notional


@dataclass(frozen=True, slots=True)
class Payers:
    netting_set: str
    shares: dict[str, float]  # by desk, in any unit


@dataclass(frozen=True, slots=True)
class Change:
    """A step in the management books, and the same step in the financial ones."""

    managed: Step
    reported: Step


@dataclass(frozen=True, slots=True)
class Increment:
    event: Chargeable
    payers: Payers
    change: Change


@dataclass(frozen=True, slots=True)
class Increments:
    valuation: Valuation
    events: list[Increment]
    # From the uncorrected book, if one was given, to the book before the events.
    correction: Change | None


def value_increments(
    snapshot: Snapshot, added: Sequence[Recorded], effort: Effort, uncorrected: Book | None = None
) -> Increments:
    """Value the book, and each `added` event on top of those before it, on the same paths."""
    events = [each.event for each in added if isinstance(each.event, Chargeable)]
    payers: list[Payers] = []

    def earlier_books() -> Iterator[Book]:
        if uncorrected:
            yield uncorrected
        for event, books in zip(events, _books_without(snapshot.in_force, added), strict=True):
            payers.append(_payers(event, *books, snapshot))
            yield books[1]

    packaged = {e.netting_set for e in events if isinstance(e, TradeBooked) and e.package}
    valuation = snapshot.value(replace(effort, allocate=packaged), earlier_books())
    reported = (valuation.financial or valuation).steps
    changes = [Change(*steps) for steps in zip(valuation.steps, reported, strict=True)]
    correction = changes.pop(0) if uncorrected else None
    increments = [Increment(*each) for each in zip(events, payers, changes, strict=True)]
    return Increments(valuation, increments, correction)


def _books_without(
    ordered: list[Recorded], added: Sequence[Recorded]
) -> Iterator[tuple[Book, Book]]:
    """For each added event: the book just before it, and the day's book without it or later ones.

    An event that only makes sense after a missing one, such as a call under a new CSA, is
    refused there and so goes with it.
    """
    if not added:
        return
    positions, so_far = {recorded.position for recorded in added}, Book()
    settled = [recorded for recorded in ordered if recorded.position not in positions]
    done = 0
    for recorded in ordered:
        if recorded.position in positions:
            without = so_far.copy()
            apply(without, settled[done:])
            yield so_far, without
        else:
            done += 1
        apply(so_far, [recorded])


def _payers(event: Chargeable, just_before: Book, without: Book, snapshot: Snapshot) -> Payers:
    if isinstance(event, TradeEvent):
        trade = event if isinstance(event, TradeBooked) else just_before.trades[event.trade]
        return Payers(trade.netting_set, {trade.desk: 1.0})
    assert isinstance(event, CsaEvent)
    if event.desk:
        return Payers(event.netting_set, {event.desk: 1.0})
    shares: dict[str, float] = defaultdict(float)
    for trade in without.live_trades(snapshot.as_of).values():
        if trade.netting_set == event.netting_set:
            with suppress(CannotValue):  # The valuation names it, with all else that is missing.
                shares[trade.desk] += gross_notional(trade.product, snapshot.market)
    return Payers(event.netting_set, dict(sorted(shares.items())))
