"""Rules for default, close-out and recovery."""

from dataclasses import replace

from ledger.events.defaults import (
    ClaimWrittenOff,
    CloseOutAgreed,
    CloseOutPaid,
    CounterpartyDefaulted,
    RecoveryReceived,
)
from ledger.state.book import Book, CloseOut, Refusal


def record_default(book: Book, event: CounterpartyDefaulted) -> None:
    party = book.party(event.party)
    if party.defaulted:
        raise Refusal("party", f"{party.id} already defaulted on {party.defaulted}")
    book.parties[party.id] = replace(party, defaulted=event.effective)


def close_out(book: Book, event: CloseOutAgreed) -> None:
    """Every trade ends, and the collateral is set off against the amount."""
    netting_set = book.open_set(event.netting_set)
    if not book.parties[netting_set.counterparty].defaulted:
        raise Refusal("netting_set", f"{netting_set.counterparty} has not defaulted")
    for trade in [trade for trade in book.trades.values() if trade.netting_set == netting_set.id]:
        book.end_trade(trade.id, "closed out", event.effective)
    book.netting_sets[netting_set.id] = replace(
        netting_set,
        collateral={},
        initial_held={},
        initial_posted={},
        close_out=CloseOut(event.effective, event.amount, event.currency, event.recovery_rate),
    )


def _workout(book: Book, name: str, currency: str | None = None) -> CloseOut:
    agreed = book.netting_set(name).close_out
    if agreed is None:
        raise Refusal("netting_set", f"{name} has no close-out yet")
    if currency not in (None, agreed.currency):
        raise Refusal("currency", f"the close-out of {name} is in {agreed.currency}")
    return agreed


def _claim(book: Book, name: str, currency: str | None = None) -> CloseOut:
    agreed = _workout(book, name, currency)
    if agreed.final:
        raise Refusal("netting_set", f"{name} has had its final recovery")
    return agreed


def _update(book: Book, name: str, close_out: CloseOut) -> None:
    book.netting_sets[name] = replace(book.netting_sets[name], close_out=close_out)


def receive_recovery(book: Book, event: RecoveryReceived) -> None:
    agreed = _claim(book, event.netting_set, event.currency)
    recovered = agreed.recovered + event.amount
    _update(book, event.netting_set, replace(agreed, recovered=recovered, final=event.final))


def write_off(book: Book, event: ClaimWrittenOff) -> None:
    agreed = _claim(book, event.netting_set)
    if agreed.written_off:
        raise Refusal("netting_set", f"the claim on {event.netting_set} is already written off")
    _update(book, event.netting_set, replace(agreed, written_off=True))


def pay_close_out(book: Book, event: CloseOutPaid) -> None:
    agreed = _workout(book, event.netting_set, event.currency)
    _update(book, event.netting_set, replace(agreed, paid=agreed.paid + event.amount))
