"""The postings of collateral movements and fees: Green (2016) §2.4."""

from collections.abc import Iterator
from decimal import Decimal

from ledger import accounts
from ledger.accounts import COLLATERAL_DESK
from ledger.events.codec import digest
from ledger.events.collateral import CollateralInterestPaid
from ledger.events.postings import EntryKind
from ledger.events.trades import Fee
from ledger.journal.entries import Draft, Leg, Prices
from ledger.journal.posting import Due
from ledger.money import ZERO, is_currency, plain
from ledger.state.book import Holdings, NettingSet


def own_account(asset: str) -> str:
    return accounts.CASH if is_currency(asset) else accounts.SECURITIES


def _changes(before: Holdings, after: Holdings) -> Iterator[tuple[str, Decimal, Decimal]]:
    for asset in dict.fromkeys([*before, *after]):
        yield asset, before.get(asset, ZERO), after.get(asset, ZERO)


def variation_legs(before: Holdings, after: Holdings) -> Iterator[Leg]:
    """A balance that changes sign leaves one account and enters the other."""
    for asset, was, now in _changes(before, after):
        yield Leg(COLLATERAL_DESK, accounts.RECEIVED, asset, max(was, ZERO) - max(now, ZERO))
        yield Leg(COLLATERAL_DESK, accounts.POSTED, asset, min(was, ZERO) - min(now, ZERO))


def initial_legs(before: NettingSet, after: NettingSet) -> Iterator[Leg]:
    """What the bank receives stays with a custodian, and never reaches its own cash."""
    for asset, was, now in _changes(before.initial_held, after.initial_held):
        yield Leg(COLLATERAL_DESK, accounts.CUSTODY, asset, now - was)
        yield Leg(COLLATERAL_DESK, accounts.INITIAL_RECEIVED, asset, was - now)
    for asset, was, now in _changes(before.initial_posted, after.initial_posted):
        yield Leg(COLLATERAL_DESK, accounts.INITIAL_POSTED, asset, now - was)
        yield Leg(COLLATERAL_DESK, own_account(asset), asset, was - now)


def transfer_legs(before: NettingSet, after: NettingSet) -> Iterator[Leg]:
    for asset, was, now in _changes(before.collateral, after.collateral):
        yield Leg(COLLATERAL_DESK, own_account(asset), asset, now - was)
    yield from variation_legs(before.collateral, after.collateral)
    yield from initial_legs(before, after)


def interest_paid_legs(
    event: CollateralInterestPaid, before: NettingSet, after: NettingSet
) -> Iterator[Leg]:
    if not event.capitalised:
        yield Leg(COLLATERAL_DESK, accounts.CASH, event.currency, event.amount)
    yield from variation_legs(before.collateral, after.collateral)
    yield Leg(COLLATERAL_DESK, accounts.INTEREST_DUE, event.currency, -event.amount)


def fee_legs(fee: Fee, desk: str) -> Iterator[Leg]:
    """A fee pays for clean value, which the trading ledger carries."""
    yield Leg(desk, accounts.CASH, fee.currency, fee.amount)
    yield Leg(desk, accounts.TRADING_LEDGER, fee.currency, -fee.amount)


def due_for(
    kind: EntryKind, event: str, netting_set: str, legs: Iterator[Leg], prices: Prices
) -> Due:
    moved = [leg for leg in legs if leg.quantity]
    basis = digest([netting_set, [[*leg[:3], plain(leg.quantity)] for leg in moved]])
    return Due(
        f"{kind}:{event}", basis, lambda: [Draft(kind, prices.lines(netting_set, moved), (event,))]
    )
