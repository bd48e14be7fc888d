"""Charges between the flow desks and the XVA desk."""

from collections.abc import Iterator, Sequence

from ledger.events.postings import EntryPosted
from ledger.journal.entries import Draft, charge_lines, reversal
from ledger.money import ZERO, settle, split, to_money
from valuation.booking.increments import Increment
from valuation.booking.news import News


def incremental_charges(
    increments: Sequence[Increment], kinds: Sequence[str], currency: str, news: News
) -> Iterator[Draft]:
    """It is the running total that is rounded, so the charges add up to the whole change."""
    exact, billed = 0.0, ZERO
    for increment in increments:
        payers, event = increment.payers, increment.event.id
        figures = {kind: increment.figures[kind] for kind in kinds}
        if not (payers.shares and any(figures.values())):
            continue
        exact += increment.figures.total(kinds)
        total = to_money(exact, currency) - billed
        billed += total
        whole = sum(payers.shares.values())
        for desk, amount in split(total, payers.shares, currency).items():
            share = payers.shares[desk] / whole
            by_kind = settle(amount, {kind: share * f for kind, f in figures.items()}, currency)
            if lines := charge_lines(desk, payers.netting_set, currency, by_kind):
                yield Draft("incremental", lines, (event,), desk, news.corrects(event))


def reversals(charges: Sequence[EntryPosted], voided: set[str], news: News) -> Iterator[Draft]:
    """The charge of an event that is voided, or is charged afresh, goes back as it was posted."""
    undone = voided | {recorded.event.id for recorded in news.to_charge}
    reversed_already = {entry.reverses for entry in charges}
    for entry in charges:
        stands = entry.kind == "incremental" and entry.id not in reversed_already
        if stands and entry.events[0] in undone:
            yield reversal(entry, news.corrects(entry.events[0]))
