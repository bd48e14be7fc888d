"""Rules for margin calls and collateral."""

from dataclasses import replace
from decimal import Decimal

from ledger.events.collateral import CollateralTransferred, MarginCalled
from ledger.money import ZERO, plain
from ledger.state.book import Book, Call, Holdings, NettingSet, Refusal
from ledger.state.parties import terms_of


def call_margin(book: Book, event: MarginCalled) -> None:
    if event.call in book.calls:
        raise Refusal("call", f"call {event.call} is already recorded")
    terms_of(book.open_set(event.netting_set))
    book.calls[event.call] = Call(
        event.call, event.netting_set, event.asset, event.amount, event.due
    )


def transfer_collateral(book: Book, event: CollateralTransferred) -> None:
    moved = _after_transfer(book.open_set(event.netting_set), event)
    if event.call:
        book.calls[event.call] = _after_settling(book.call(event.call), event)
    book.netting_sets[moved.id] = moved


def _after_transfer(netting_set: NettingSet, event: CollateralTransferred) -> NettingSet:
    """A delivery needs a CSA. A return needs only something to give back."""
    returned, incoming = event.movement == "return", event.amount > 0
    if not returned:
        terms_of(netting_set)
    banks_own = incoming == returned
    if event.account == "variation":
        holdings, sign = netting_set.collateral, -1 if banks_own else 1
    else:
        holdings, sign = netting_set.initial_posted if banks_own else netting_set.initial_held, 1
    available = max(sign * holdings.get(event.asset, ZERO), ZERO)
    if returned and abs(event.amount) > available:
        raise Refusal(
            "amount",
            f"returns {plain(abs(event.amount))} {event.asset}, but the bank"
            f" {'has posted' if banks_own else 'holds'} only {plain(available)}",
        )
    if event.account == "variation":
        return replace(netting_set, collateral=_plus(holdings, event.asset, event.amount))
    if banks_own:
        return replace(netting_set, initial_posted=_plus(holdings, event.asset, -event.amount))
    return replace(netting_set, initial_held=_plus(holdings, event.asset, event.amount))


def _plus(holdings: Holdings, asset: str, amount: Decimal) -> Holdings:
    after = {**holdings, asset: holdings.get(asset, ZERO) + amount}
    return {asset: balance for asset, balance in after.items() if balance}


def _after_settling(call: Call, event: CollateralTransferred) -> Call:
    if call.netting_set != event.netting_set:
        raise Refusal("call", f"call {call.id} belongs to netting set {call.netting_set}")
    if (call.amount > 0) != (event.amount > 0):
        raise Refusal("amount", f"it moves the other way from call {call.id}")
    return replace(call, settled=call.settled + event.amount) if event.asset == call.asset else call
