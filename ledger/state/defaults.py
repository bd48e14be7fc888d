"""Rules for default, close-out and recovery."""

from dataclasses import replace

from ledger.events.defaults import CloseOutAgreed, CounterpartyDefaulted, RecoveryReceived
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


def receive_recovery(book: Book, event: RecoveryReceived) -> None:
    netting_set = book.netting_set(event.netting_set)
    agreed = netting_set.close_out
    if agreed is None:
        raise Refusal("netting_set", f"{netting_set.id} has no close-out to recover on")
    if agreed.final:
        raise Refusal("netting_set", f"{netting_set.id} has had its final recovery")
    if event.currency != agreed.currency:
        raise Refusal("currency", f"the close-out of {netting_set.id} is in {agreed.currency}")
    after = replace(agreed, recovered=agreed.recovered + event.amount, final=event.final)
    book.netting_sets[netting_set.id] = replace(netting_set, close_out=after)
