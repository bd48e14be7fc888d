"""What a close has to deal with that the one before it did not."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from ledger.events.base import Event
from ledger.events.market import MarketPublished
from ledger.events.policy import PolicySet
from ledger.events.postings import RunRecorded
from ledger.events.products import Swap
from ledger.events.trades import TradeBooked, TradeNovated
from ledger.events.voids import EventVoided
from ledger.state.book import Book
from ledger.state.fold import Recorded, apply
from valuation.booking.snapshot import Snapshot


@dataclass(frozen=True, slots=True)
class Item:
    """A new event, or the void of one that has been through a close."""

    id: str
    subject: Event  # the event itself, or the one that it voids
    # Set for late news: the closed date that it belongs to.
    corrects: date | None


@dataclass(frozen=True, slots=True)
class News:
    to_charge: list[Recorded]
    items: dict[str, Item]  # by the id of their subject

    def corrects(self, event: str) -> date | None:
        return self.items[event].corrects if event in self.items else None


def news_for(snapshot: Snapshot, previous: RunRecorded | None) -> News:
    def has_been_closed(recorded: Recorded) -> bool:
        if previous is None:  # What is older than the first close is the opening book.
            return recorded.event.effective < snapshot.as_of
        known = recorded.position <= previous.known_at
        return known and recorded.event.effective <= previous.effective

    def item(name: str, subject: Event) -> Item:
        closed = previous is not None and subject.effective <= previous.effective
        late = closed and subject.effective < snapshot.as_of
        return Item(name, subject, subject.effective if late else None)

    fresh = [recorded for recorded in snapshot.in_force if not has_been_closed(recorded)]
    items = {r.event.id: item(r.event.id, r.event) for r in fresh}
    by_id = {recorded.event.id: recorded for recorded in snapshot.inputs}
    for recorded in snapshot.inputs:
        void = recorded.event
        if previous and recorded.position > previous.known_at and isinstance(void, EventVoided):
            target = by_id.get(void.event)
            if target and has_been_closed(target):
                items[void.event] = item(void.id, target.event)

    # A closed event that rests on a replaced one was charged for an effect that it no longer has.
    new = {recorded.position for recorded in fresh if recorded.event.chargeable}
    rest = (recorded for recorded in snapshot.in_force if recorded.position not in new)
    resting = [r for r, _ in apply(Book(), rest) if r.event.chargeable] if new else []
    items |= {r.event.id: item(r.event.id, r.event) for r in resting}
    due = new | {recorded.position for recorded in resting}
    return News([recorded for recorded in snapshot.in_force if recorded.position in due], items)


def by_netting_set(news: News, snapshot: Snapshot) -> dict[str, list[Item]]:
    """The news that bears on each netting set. The day's market and policy go without saying."""
    sets_of: dict[tuple[str, str], set[str]] = defaultdict(set)
    for event in (recorded.event for recorded in snapshot.inputs):
        if isinstance(event, TradeBooked):
            sets_of["trade", event.trade].add(event.netting_set)
        elif isinstance(event, TradeNovated) and event.new_trade and event.to_netting_set:
            sets_of["trade", event.new_trade].add(event.to_netting_set)
    for netting_set in snapshot.book.netting_sets.values():
        sets_of["party", netting_set.counterparty].add(netting_set.id)

    def touched(item: Item) -> Iterable[str]:
        event = item.subject
        if isinstance(event, PolicySet | MarketPublished):
            return _reach(event, snapshot) if item.corrects else ()
        subjects = event.subjects()
        named = {name for kind, name in subjects if kind == "netting set"}
        owning = (sets_of[each] for each in subjects if each[0] == "trade" or not named)
        return named.union(*owning)

    found = defaultdict(list)
    for item in news.items.values():
        for netting_set_id in touched(item):
            found[netting_set_id].append(item)
    return found


def _reach(event: PolicySet | MarketPublished, snapshot: Snapshot) -> set[str]:
    """Of an earlier date's market, only the fixings still matter."""
    if isinstance(event, PolicySet):
        return set(snapshot.book.netting_sets)
    return {
        trade.netting_set
        for trade in snapshot.book.trades.values()
        if isinstance(trade.product, Swap)
        and any(leg.index in (event.fixings or {}) for leg in trade.product.legs)
    }
