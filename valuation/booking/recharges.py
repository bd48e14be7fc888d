"""Which closed events must be charged afresh, because what they were priced on was taken back."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ledger.events.base import Chargeable, Event
from ledger.events.csa import CsaEvent
from ledger.events.defaults import CloseOutAgreed, CounterpartyDefaulted
from ledger.events.trades import TradeBooked, TradeEvent, TradeNovated
from ledger.state.book import Book
from ledger.state.fold import Recorded, apply
from valuation.booking.snapshot import Snapshot


class Cut(NamedTuple):
    """What a close saw."""

    known_at: int
    as_of: date

    def saw(self, recorded: Recorded) -> bool:
        return recorded.position <= self.known_at and recorded.event.effective <= self.as_of


def resting_on(replacements: set[int], snapshot: Snapshot) -> set[int]:
    """The events that make no sense without those at the positions `replacements`."""
    rest = (each for each in snapshot.in_force if each.position not in replacements)
    refused = apply(Book(), rest) if replacements else []
    return {each.position for each, _ in refused if isinstance(each.event, Chargeable)}


def priced_on(voided: Recorded, snapshot: Snapshot, cuts: Sequence[Cut]) -> set[int]:
    """The charged events whose size `voided` set: its trade's or CSA's later ones, or a default's.

    Other trades of the netting set keep their charges. They were dealt on the book as it was known.
    """

    def first_close(recorded: Recorded) -> int:
        return next((n for n, cut in enumerate(cuts) if cut.saw(recorded)), len(cuts))

    def was_charged(recorded: Recorded) -> bool:
        return first_close(recorded) > 0 or recorded.event.effective >= cuts[0].as_of

    since = first_close(voided)
    affected = _affected(voided, snapshot)
    return {each.position for each in affected if first_close(each) >= since and was_charged(each)}


def _affected(voided: Recorded, snapshot: Snapshot) -> Iterator[Recorded]:
    event, place = voided.event, voided.fold_order()
    later = (each for each in snapshot.in_force if each.fold_order() > place)
    if isinstance(event, CsaEvent):
        changes = [each for each in later if isinstance(each.event, CsaEvent)]
        yield from _following(changes, set(), {event.netting_set})
    elif isinstance(event, TradeEvent):
        yield from _following(later, {event.trade}, set())
    elif sets := _in_default(event, snapshot.book):
        yield from _following(snapshot.in_force, set(), sets)


def _in_default(event: Event, book: Book) -> set[str]:
    if isinstance(event, CloseOutAgreed):
        return {event.netting_set}
    party = (
        book.aliases.get(event.party, event.party)
        if isinstance(event, CounterpartyDefaulted)
        else None
    )
    return {each.id for each in book.netting_sets.values() if each.counterparty == party}


def _following(ordered: Iterable[Recorded], trades: set[str], sets: set[str]) -> Iterator[Recorded]:
    """The events of these trades and sets, and of what they are novated into."""
    wanted = {("trade", name) for name in trades} | {("netting set", name) for name in sets}
    for recorded in ordered:
        event = recorded.event
        if isinstance(event, Chargeable) and event.subjects() & wanted:
            yield recorded
            if isinstance(event, TradeBooked):
                wanted.add(("trade", event.trade))
            elif isinstance(event, TradeNovated) and event.new_trade:
                wanted.add(("trade", event.new_trade))
