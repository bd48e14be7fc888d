"""From the log to the book."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from ledger.errors import StoreError
from ledger.events.base import Event
from ledger.events.collateral import CollateralTransferred, MarginCalled
from ledger.events.csa import CsaAmended, CsaSigned, CsaTerminated
from ledger.events.defaults import CloseOutAgreed, CounterpartyDefaulted, RecoveryReceived
from ledger.events.parties import NettingSetOpened, PartyRegistered
from ledger.events.policy import PolicySet
from ledger.events.trades import TradeAmended, TradeBooked, TradeNovated, TradeTerminated
from ledger.events.voids import EventVoided
from ledger.state import collateral, defaults, parties, trades
from ledger.state.book import Book, Refusal


@dataclass(frozen=True, slots=True)
class Recorded:
    """An event at its place in the log."""

    position: int
    event: Event


def _set_policy(book: Book, event: PolicySet) -> None:
    book.policy = book.policy.changed_by(event)


# A rule refuses before it changes anything, so a refused event leaves the book as it was.
RULES: dict[type[Event], Callable[[Book, Any], None]] = {
    PolicySet: _set_policy,
    PartyRegistered: parties.register_party,
    NettingSetOpened: parties.open_netting_set,
    CsaSigned: parties.sign_csa,
    CsaAmended: parties.amend_csa,
    CsaTerminated: parties.terminate_csa,
    TradeBooked: trades.book_trade,
    TradeAmended: trades.amend_trade,
    TradeTerminated: trades.terminate_trade,
    TradeNovated: trades.novate_trade,
    MarginCalled: collateral.call_margin,
    CollateralTransferred: collateral.transfer_collateral,
    CounterpartyDefaulted: defaults.record_default,
    CloseOutAgreed: defaults.close_out,
    RecoveryReceived: defaults.receive_recovery,
}


def voided_ids(log: Iterable[Recorded]) -> set[str]:
    return {entry.event.event for entry in log if isinstance(entry.event, EventVoided)}


def in_force(log: list[Recorded], as_of: date = date.max) -> list[Recorded]:
    """The events that have taken effect and are not voided, in the order in which they fold."""
    voided = voided_ids(log)
    standing = (r for r in log if r.event.effective <= as_of and r.event.id not in voided)
    return sorted(standing, key=lambda r: (r.event.effective, r.position))


def apply(book: Book, ordered: Iterable[Recorded]) -> list[tuple[Recorded, Refusal]]:
    """Fold events into `book`, and return those that it refused."""
    refused = []
    for recorded in ordered:
        if rule := RULES.get(type(recorded.event)):
            try:
                rule(book, recorded.event)
            except Refusal as refusal:
                refused.append((recorded, refusal))
    return refused


def fold(log: list[Recorded], as_of: date = date.max) -> Book:
    """The book on `as_of`. The rules were checked on writing, and are checked again here."""
    book = Book()
    for recorded, refusal in apply(book, in_force(log, as_of)):
        raise StoreError(
            f"The log contradicts itself at position {recorded.position}"
            f" ({recorded.event.id}): {refusal.cause}. Void that event."
        )
    return book
