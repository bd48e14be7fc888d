"""Rules for the life of a margin call."""

from dataclasses import replace

from ledger.events.collateral import (
    CollateralTransferred,
    MarginCallAgreed,
    MarginCallCancelled,
    MarginCallDisputed,
    MarginCalled,
)
from ledger.money import ZERO, plain
from ledger.state.book import Book, Call, Refusal, plus
from ledger.state.parties import terms_of


def call_margin(book: Book, event: MarginCalled) -> None:
    if event.call in book.calls:
        raise Refusal("call", f"call {event.call} is already recorded")
    terms_of(book.open_set(event.netting_set))
    book.calls[event.call] = Call(
        id=event.call,
        netting_set=event.netting_set,
        account=event.account,
        movement=event.movement,
        asset=event.asset,
        amount=event.amount,
        issued=event.effective,
        due=event.due,
    )


def _standing(book: Book, name: str) -> Call:
    call = book.call(name)
    if call.cancelled:
        raise Refusal("call", f"call {name} was cancelled")
    return call


def dispute_call(book: Book, event: MarginCallDisputed) -> None:
    call = _standing(book, event.call)
    if event.amount > (unsettled := max(abs(call.amount) - abs(call.settled), ZERO)):
        raise Refusal("amount", f"only {plain(unsettled)} of call {call.id} is unsettled")
    book.calls[call.id] = replace(call, disputed=event.amount.copy_sign(call.amount), agreed=False)


def agree_call(book: Book, event: MarginCallAgreed) -> None:
    call = _standing(book, event.call)
    size = abs(call.amount) if event.amount is None else event.amount
    if size > abs(call.amount):
        raise Refusal("amount", f"call {call.id} was for only {plain(abs(call.amount))}")
    amount = size if call.amount > 0 else -size
    book.calls[call.id] = replace(call, amount=amount, disputed=ZERO, agreed=True)


def cancel_call(book: Book, event: MarginCallCancelled) -> None:
    """What has moved already stays where it is."""
    call = _standing(book, event.call)
    if call.status(event.effective) == "settled":
        raise Refusal("call", f"call {call.id} is settled")
    book.calls[call.id] = replace(call, cancelled=True)


def after_settling(book: Book, name: str, event: CollateralTransferred) -> Call:
    call = _standing(book, name)
    if call.netting_set != event.netting_set:
        raise Refusal("call", f"call {call.id} belongs to netting set {call.netting_set}")
    if call.amount * event.amount <= 0:
        raise Refusal("amount", f"it moves the other way from call {call.id}")
    if call.account != event.account:
        raise Refusal("account", f"call {call.id} is for {call.account} margin")
    if event.asset == call.asset:
        return replace(call, settled=call.settled + event.amount)
    return replace(call, in_kind=plus(call.in_kind, event.asset, event.amount))
