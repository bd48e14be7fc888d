"""Rules for moving collateral."""

from dataclasses import replace
from decimal import Decimal

from ledger.events.collateral import (
    Account,
    CollateralInterestPaid,
    CollateralSubstituted,
    CollateralTransferred,
)
from ledger.money import ZERO, plain
from ledger.state.book import Book, NettingSet, Refusal, plus
from ledger.state.calls import after_settling
from ledger.state.parties import terms_of


def transfer_collateral(book: Book, event: CollateralTransferred) -> None:
    move = _returned if event.movement == "return" else _delivered
    moved = move(book.open_set(event.netting_set), event.account, event.asset, event.amount, "")
    if event.call:
        book.calls[event.call] = after_settling(book, event.call, event)
    book.netting_sets[moved.id] = moved


def substitute_collateral(book: Book, event: CollateralSubstituted) -> None:
    """The two lots need not be worth the same: the next call makes up any difference."""
    netting_set, out, new = book.open_set(event.netting_set), event.returned, event.delivered
    if not terms_of(netting_set).substitution:
        raise Refusal("netting_set", f"the CSA of {netting_set.id} allows no substitution")
    sign = 1 if event.posted_by == "counterparty" else -1
    less = _returned(netting_set, event.account, out.asset, -sign * out.amount, "returned.")
    book.netting_sets[less.id] = _delivered(
        less, event.account, new.asset, sign * new.amount, "delivered."
    )


def pay_interest(book: Book, event: CollateralInterestPaid) -> None:
    netting_set = book.open_set(event.netting_set)
    if netting_set.csa and event.currency not in (netting_set.csa.interest or {}):
        raise Refusal(
            "currency", f"the CSA of {netting_set.id} has no interest on {event.currency}"
        )
    if event.capitalised:
        balances = plus(netting_set.collateral, event.currency, -event.amount)
        book.netting_sets[netting_set.id] = replace(netting_set, collateral=balances)


def _delivered(
    netting_set: NettingSet, account: Account, asset: str, amount: Decimal, field: str
) -> NettingSet:
    """Collateral can be given without a CSA. Valuation then says how it counts."""
    terms = netting_set.csa
    if terms and not terms.valuation_percentage(asset):
        eligible = ", ".join(terms.eligible or ())
        raise Refusal(
            f"{field}asset", f"{asset} is not eligible: {netting_set.id} takes {eligible}"
        )
    return _moved(netting_set, account, asset, amount, banks_own=amount < 0)


def _returned(
    netting_set: NettingSet, account: Account, asset: str, amount: Decimal, field: str
) -> NettingSet:
    banks_own = amount > 0
    if account == "variation":
        available = netting_set.collateral.get(asset, ZERO) * (-1 if banks_own else 1)
    else:
        segregated = netting_set.initial_posted if banks_own else netting_set.initial_held
        available = segregated.get(asset, ZERO)
    if abs(amount) > available:
        raise Refusal(
            f"{field}amount",
            f"returns {plain(abs(amount))} {asset}, but the bank"
            f" {'has posted' if banks_own else 'holds'} only {plain(max(available, ZERO))}",
        )
    return _moved(netting_set, account, asset, amount, banks_own)


def _moved(
    netting_set: NettingSet, account: Account, asset: str, amount: Decimal, banks_own: bool
) -> NettingSet:
    if account == "variation":
        return replace(netting_set, collateral=plus(netting_set.collateral, asset, amount))
    if banks_own:
        return replace(netting_set, initial_posted=plus(netting_set.initial_posted, asset, -amount))
    return replace(netting_set, initial_held=plus(netting_set.initial_held, asset, amount))
