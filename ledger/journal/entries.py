"""The postings that a close can make."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ledger.events.postings import EntryKind, EntryPosted, Line
from ledger.journal.accounts import CHARGE, INTERDESK, RESERVE, RESERVE_MOVEMENT, XVA_DESK
from ledger.money import ZERO


@dataclass(frozen=True, slots=True)
class Draft:
    """An entry that has no run yet."""

    kind: EntryKind
    lines: tuple[Line, ...]
    events: tuple[str, ...] = ()
    desk: str | None = None
    corrects: date | None = None
    reverses: str | None = None

    def posted(self, run: str, number: int, day: date) -> EntryPosted:
        return EntryPosted(
            id=f"{run}:{number}",
            effective=day,
            run=run,
            kind=self.kind,
            lines=self.lines,
            events=self.events,
            desk=self.desk,
            corrects=self.corrects,
            reverses=self.reverses,
        )


def lines_of(
    desk: str, netting_set: str, currency: str, debits: Mapping[str, Decimal]
) -> tuple[Line, ...]:
    return tuple(
        Line(account=account, desk=desk, netting_set=netting_set, currency=currency, amount=amount)
        for account, amount in debits.items()
        if amount
    )


def reserve_lines(netting_set: str, kind: str, currency: str, rise: Decimal) -> tuple[Line, ...]:
    """A reserve is a credit balance, built from the XVA desk's P&L."""
    debits = {RESERVE_MOVEMENT + kind: rise, RESERVE + kind: -rise}
    return lines_of(XVA_DESK, netting_set, currency, debits)


def charge_lines(
    desk: str, netting_set: str, currency: str, amounts: Mapping[str, Decimal]
) -> tuple[Line, ...]:
    """The flow desk's cost is the XVA desk's income, so the bank as a whole sees nil."""
    paid = {CHARGE + kind: amount for kind, amount in amounts.items()}
    paid[INTERDESK] = -sum(amounts.values(), ZERO)
    earned = {account: -amount for account, amount in paid.items()}
    return lines_of(desk, netting_set, currency, paid) + lines_of(
        XVA_DESK, netting_set, currency, earned
    )


def reversal(entry: EntryPosted, corrects: date | None) -> Draft:
    lines = tuple(line.model_copy(update={"amount": -line.amount}) for line in entry.lines)
    return Draft("reversal", lines, entry.events, entry.desk, corrects, entry.id)


def charged(entry: EntryPosted) -> dict[str, Decimal]:
    """What the flow desk pays in an entry, by kind."""
    amounts: dict[str, Decimal] = {}
    for line in entry.lines:
        if line.desk == entry.desk and line.account.startswith(CHARGE):
            kind = line.account.removeprefix(CHARGE)
            amounts[kind] = amounts.get(kind, ZERO) + line.amount
    return amounts
