"""What a close has to deal with that the one before it did not."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from ledger.events.base import Chargeable, Event
from ledger.events.market import MarketPublished
from ledger.events.policy import PolicySet
from ledger.events.postings import RunRecorded
from ledger.events.products import Swap
from ledger.events.trades import TradeBooked, TradeNovated
from ledger.events.voids import EventVoided
from ledger.state.book import Book
from ledger.state.fold import Recorded, apply, locked_through
from valuation.booking.snapshot import Snapshot


@dataclass(frozen=True, slots=True)
class Item:
    """A new event, or the void of one that has been through a close."""

    id: str
    subject: Event  # the event itself, or the one that it voids
    # Set for late news: the closed date that it belongs to.
    corrects: date | None


class News:
    def __init__(self, snapshot: Snapshot, previous: RunRecorded | None) -> None:
        self._snapshot, self._previous = snapshot, previous
        self._by_id = {recorded.event.id: recorded for recorded in snapshot.inputs}
        locked = locked_through(snapshot.inputs) or date.min
        self._closed_to = max(previous.effective, locked) if previous else date.min

        fresh = [recorded for recorded in snapshot.in_force if not self._has_been_closed(recorded)]
        self.to_charge = self._with_dependants(
            {each.position for each in fresh if isinstance(each.event, Chargeable)}
        )
        events = {each.event.id: each.event for each in (*fresh, *self.to_charge)}
        self.items = [Item(key, event, self.corrects(key)) for key, event in events.items()]
        self._taken_back = []
        for void in (
            each for each in snapshot.inputs if previous and each.position > previous.known_at
        ):
            target = (
                self._by_id.get(void.event.event) if isinstance(void.event, EventVoided) else None
            )
            if target and self._has_been_closed(target):
                self._taken_back.append(target)
                self.items.append(Item(void.event.id, target.event, self.corrects(target.event.id)))
        self._unseen = {
            r.position
            for r in fresh
            if self.corrects(r.event.id) or isinstance(r.event, Chargeable)
        }

    def _has_been_closed(self, recorded: Recorded) -> bool:
        previous = self._previous
        if previous is None:  # What is older than the first close is the opening book.
            return recorded.event.effective < self._snapshot.as_of
        known = recorded.position <= previous.known_at
        return known and recorded.event.effective <= previous.effective

    def _with_dependants(self, new: set[int]) -> list[Recorded]:
        """A closed event that rests on a replaced one was charged for an effect it never had."""
        ordered = self._snapshot.in_force
        refused = (
            apply(Book(), (each for each in ordered if each.position not in new)) if new else []
        )
        due = new | {each.position for each, _ in refused if isinstance(each.event, Chargeable)}
        return [recorded for recorded in ordered if recorded.position in due]

    def corrects(self, event: str) -> date | None:
        """The event's date, if that is an earlier day whose books are closed."""
        day = self._by_id[event].event.effective if event in self._by_id else date.max
        return day if day <= self._closed_to and day < self._snapshot.as_of else None

    def uncorrected_book(self) -> Book | None:
        """The book before today's business, had no late news come. None if no different."""
        late = (
            item
            for item in self.items
            if item.corrects and not isinstance(item.subject, Chargeable)
        )
        if not (self._taken_back or any(late)):
            return None
        kept = [each for each in self._snapshot.in_force if each.position not in self._unseen]
        book = Book()
        apply(book, sorted(kept + self._taken_back, key=lambda r: (r.event.effective, r.position)))
        return book

    def by_netting_set(self) -> dict[str, list[Item]]:
        """The news that bears on each netting set. The day's market and policy are left out."""
        book, sets_of = self._snapshot.book, defaultdict(set)
        for event in (recorded.event for recorded in self._snapshot.inputs):
            if isinstance(event, TradeBooked):
                sets_of["trade", event.trade].add(event.netting_set)
            elif isinstance(event, TradeNovated) and event.new_trade and event.to_netting_set:
                sets_of["trade", event.new_trade].add(event.to_netting_set)
        for netting_set in book.netting_sets.values():
            party = book.parties[netting_set.counterparty]
            for name in (party.id, *party.aliases.values()):
                sets_of["party", name].add(netting_set.id)

        def touched(item: Item) -> Iterable[str]:
            if isinstance(item.subject, PolicySet | MarketPublished):
                return _reach(item.subject, book) if item.corrects else ()
            subjects = item.subject.subjects()
            named = {name for kind, name in subjects if kind == "netting set"}
            return named.union(*(sets_of[s] for s in subjects if s[0] == "trade" or not named))

        found = defaultdict(list)
        for item in self.items:
            for netting_set_id in touched(item):
                found[netting_set_id].append(item)
        return found


def _reach(event: PolicySet | MarketPublished, book: Book) -> set[str]:
    """Of an earlier date's market, only the fixings still matter."""
    if isinstance(event, PolicySet):
        return set(book.netting_sets)
    return {
        trade.netting_set
        for trade in book.trades.values()
        if isinstance(trade.product, Swap)
        and any(leg.index in (event.fixings or {}) for leg in trade.product.legs)
    }
