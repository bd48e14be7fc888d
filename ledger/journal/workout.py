"""The postings of a close-out and its recoveries. Amounts are in the close-out's currency."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from ledger import accounts
from ledger.accounts import COLLATERAL_DESK, INTERDESK, Books
from ledger.events.defaults import CloseOutAgreed
from ledger.journal.balances import Balances, Key
from ledger.journal.entries import Draft, Leg, Prices, lines_of
from ledger.journal.operations import initial_legs, variation_legs
from ledger.money import ZERO, by_size, is_currency, settle, to_money, with_gap
from ledger.state.book import CloseOut, Holdings, NettingSet


@dataclass(frozen=True, slots=True)
class SetOff:
    legs: list[Leg]
    amount: Decimal  # positive when it lowers what the counterparty owes


def set_off(agreed: CloseOutAgreed, held: NettingSet, interest: Holdings, prices: Prices) -> SetOff:
    """Collateral counts at its full price. `interest` is what the bank still owes on it.

    Segregated margin only meets what is left owing by the side that posted it. The rest goes back.
    """
    unit = agreed.currency
    variation = prices.total(held.collateral, unit) + prices.total(interest, unit)
    owing = to_money(agreed.amount, unit) - variation
    enforced = min(
        max(owing, -prices.total(held.initial_posted, unit)), prices.total(held.initial_held, unit)
    )
    legs = [
        *variation_legs(held.collateral, {}),
        *(Leg(COLLATERAL_DESK, accounts.INTEREST_DUE, *owed) for owed in interest.items()),
        *initial_legs(held, replace(held, initial_held={}, initial_posted={})),
        Leg(COLLATERAL_DESK, accounts.CASH, unit, enforced),
        Leg(COLLATERAL_DESK, INTERDESK, unit, -variation - enforced),
    ]
    for asset, quantity in held.collateral.items():
        if not is_currency(asset):  # It has changed owner for good, and is collateral no longer.
            legs.append(Leg(COLLATERAL_DESK, accounts.SECURITIES, asset, -quantity))
            legs.append(Leg(COLLATERAL_DESK, accounts.TRADING_LEDGER, asset, quantity))
    return SetOff(legs, variation + enforced)


def desk_shares(
    agreed: CloseOutAgreed, values: Mapping[str, float], collateral: Decimal
) -> dict[str, tuple[Decimal, Decimal]]:
    """Each desk's part of the close-out amount, and of Zeitsch's (2017) eq. 1 payment.

    A desk contributes the value of its trades, and the gap to the agreed amount is shared by size.
    Collateral held covers all contributions alike. Collateral posted is shared by size.
    """
    unit, amount, loss_rate = (
        agreed.currency,
        to_money(agreed.amount, agreed.currency),
        1 - agreed.recovery_rate,
    )
    parts = with_gap(values, amount)
    payments = dict.fromkeys(parts, ZERO)
    if amount > collateral:
        cover = (
            {d: p / Fraction(amount) for d, p in parts.items()}
            if collateral > 0
            else by_size(values)
        )
        losses = {
            d: Fraction(loss_rate) * (p - Fraction(collateral) * cover[d]) for d, p in parts.items()
        }
        payments = settle(to_money(loss_rate * (amount - collateral), unit), losses, unit)
    return {desk: (part, payments[desk]) for desk, part in settle(amount, parts, unit).items()}


def close_out_drafts(
    agreed: CloseOutAgreed,
    collateral: SetOff,
    values: Mapping[str, float],
    owner: str,
    prices: Prices,
    balances: Balances,
) -> Iterator[Draft]:
    """`values` are the flow desks' marks, and `owner` is the desk that carries credit risk."""
    name, unit, events = agreed.netting_set, agreed.currency, (agreed.id,)
    shares = desk_shares(agreed, values, collateral.amount)
    legs = []
    for desk, (part, payment) in shares.items():
        legs.append(Leg(desk, accounts.TRADING_LEDGER, unit, -part))
        legs.append(Leg(desk, INTERDESK, unit, part - payment))
        legs.append(Leg(desk, accounts.UNCOVERED, unit, payment))
    rest = sum((part - payment for part, payment in shares.values()), -collateral.amount)
    legs += collateral.legs
    legs.append(Leg(owner, accounts.CLAIM if rest > 0 else accounts.PAYABLE, unit, rest))
    legs.append(Leg(owner, INTERDESK, unit, -rest))
    yield Draft("close_out", prices.lines(name, legs), events)

    loss = ZERO
    for desk, (_, payment) in shares.items():
        paid = [
            Leg(desk, INTERDESK, unit, payment),
            Leg(desk, accounts.UNCOVERED, unit, -payment),
            Leg(owner, accounts.DEFAULT_LOSS, unit, payment),
            Leg(owner, INTERDESK, unit, -payment),
        ]
        loss += (worth := prices.worth(payment, unit))
        yield Draft("default", prices.lines(name, paid), events, desk=desk, amounts={"cva": -worth})
    yield _reserve_used(agreed, owner, loss, prices.currency, balances)


def _reserve_used(
    agreed: CloseOutAgreed, owner: str, loss: Decimal, currency: str, balances: Balances
) -> Draft:
    reserve = accounts.RESERVE + "cva"
    both: tuple[Books, Books] = ("financial", "management")
    reported, extra = (
        -balances.amounts[Key(agreed.netting_set, owner, reserve, currency, b)] for b in both
    )
    first = max(min(reported, loss), ZERO)
    used = (first, max(min(reported + extra, loss), ZERO) - first)
    debits = [
        (owner, account, books, sign * amount)
        for books, amount in zip(both, used, strict=True)
        for account, sign in ((reserve, 1), (accounts.DEFAULT_LOSS, -1))
    ]
    return Draft("reserve", lines_of(agreed.netting_set, currency, debits), (agreed.id,), "used")


def recovery_legs(
    claim: Decimal, payable: Decimal, before: CloseOut, after: CloseOut, owner: str
) -> list[Leg]:
    """Cash clears the claim first. What is over, or is left at the end, is the owner's P&L."""

    def outstanding(workout: CloseOut) -> tuple[Decimal, Decimal]:
        given_up = workout.final or workout.written_off
        still_claimed = ZERO if given_up else max(claim - workout.recovered, ZERO)
        return still_claimed, min(payable + workout.paid, ZERO)

    cash = after.recovered - before.recovered - after.paid + before.paid
    claimed, owed = (
        now - was for was, now in zip(outstanding(before), outstanding(after), strict=True)
    )
    moves = {accounts.CASH: cash, accounts.CLAIM: claimed, accounts.PAYABLE: owed}
    moves[accounts.RECOVERY] = -cash - claimed - owed
    return [Leg(owner, account, after.currency, amount) for account, amount in moves.items()]
