"""Charges between the flow desks and the desks that own the reserves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ledger.accounts import CHARGE, INTERDESK, PREMIUM, Books
from ledger.events.base import Chargeable
from ledger.events.policy import Billing
from ledger.events.postings import BillingAgreed, EntryKind, RunRecorded
from ledger.events.trades import TradeBooked
from ledger.journal.entries import Draft, Lines, lines_of
from ledger.journal.posting import Posting
from ledger.money import ZERO, settle, split, to_money
from valuation.arrays import YEAR
from valuation.booking.bills import Bill
from valuation.booking.snapshot import Snapshot

Amounts = dict[str, Decimal]
_LATER = "billing:"


@dataclass(frozen=True, slots=True)
class Life:
    """What payments over a new trade's life are worth today."""

    annuity: float  # 1 a year, paid daily
    risky_annuity: float  # the same, until the counterparty defaults
    on_survival: float  # 1 at maturity, if it has not


def life_of(event: Chargeable, snapshot: Snapshot) -> Life | None:
    """Only a booking has a life to spread a charge over."""
    market, book = snapshot.market, snapshot.book
    if not isinstance(event, TradeBooked) or event.product.maturity <= market.as_of:
        return None
    party = book.parties[book.netting_sets[event.netting_set].counterparty]
    if party.defaulted or event.trade not in book.trades:
        return None
    days = np.arange(1, market.day(event.product.maturity) + 1)
    discounts = market.curve(market.currency).discount(days)
    risky = discounts * market.credit(*party.names).survival(days)
    return Life(float(discounts.sum()) / YEAR, float(risky.sum()) / YEAR, float(risky[-1]))


def billing_of(event: Chargeable, snapshot: Snapshot) -> Billing:
    own = event.billing if isinstance(event, TradeBooked) else "upfront"
    return own or snapshot.book.policy.charging.billing


class Charges:
    def __init__(self, posting: Posting, run: RunRecorded, snapshot: Snapshot) -> None:
        self._posting, self._run, self._snapshot = posting, run, snapshot
        self.agreed: list[BillingAgreed] = []

    def bill(self, bill: Bill) -> None:
        event, currency = bill.increment.event, self._run.currency
        billing = billing_of(event, self._snapshot)
        life = None if billing == "upfront" else life_of(event, self._snapshot)
        amounts = dict(bill.amounts)
        if life and billing == "premium_return":
            if (premium := amounts.get("cva", ZERO)) > 0:
                amounts[PREMIUM] = to_money(float(premium) * life.on_survival, currency)
                self._agree(bill, billing, {PREMIUM: premium})
        elif life:
            annuity = life.risky_annuity if billing == "risky_running" else life.annuity
            yearly = {kind: to_money(float(n) / annuity, currency) for kind, n in amounts.items()}
            return self._agree(bill, billing, yearly)
        return self._upfront(bill, amounts)

    def _upfront(self, bill: Bill, amounts: Amounts) -> None:
        event, payers, currency = bill.increment.event.id, bill.increment.payers, self._run.currency
        if not (payers.shares and amounts):
            return
        whole = sum(payers.shares.values())
        for desk, total in split(sum(amounts.values(), ZERO), payers.shares, currency).items():
            share = payers.shares[desk] / whole
            own = settle(total, {kind: share * float(n) for kind, n in amounts.items()}, currency)
            draft = Draft(
                "incremental",
                self._lines(desk, payers.netting_set, currency, own),
                (event,),
                desk=desk,
                amounts=own,
                model=to_money(share * bill.model, currency),
                corrects=self._posting.corrects(event),
            )
            self._posting.add(draft)

    def _agree(self, bill: Bill, billing: Billing, amounts: Amounts) -> None:
        event, run = bill.increment.event, self._run
        assert isinstance(event, TradeBooked)
        agreement = BillingAgreed(
            id=f"{run.id}:billing:{len(self.agreed) + 1}",
            effective=run.effective,
            run=run.id,
            event=event.id,
            desk=event.desk,
            netting_set=event.netting_set,
            billing=billing,
            currency=run.currency,
            until=event.product.maturity,
            amounts=amounts,
            upfront=sum(bill.amounts.values(), ZERO),
        )
        self.agreed.append(agreement)

    def accrue(self, agreements: Sequence[BillingAgreed]) -> None:
        """Bring each agreement's payments up to what is due by today."""
        for agreed in agreements:
            source, owed = _LATER + agreed.id, self._due_by_today(agreed)
            for entry in self._posting.of_source(source):
                for kind, amount in (entry.amounts or {}).items():
                    owed[kind] -= amount
            kind_of: EntryKind = "premium_return" if PREMIUM in owed else "running"
            lines = self._lines(agreed.desk, agreed.netting_set, agreed.currency, owed)
            self._posting.add(
                Draft(
                    kind_of, lines, (agreed.event,), desk=agreed.desk, amounts=owed, source=source
                )
            )

    def _due_by_today(self, agreed: BillingAgreed) -> Amounts:
        """It runs on if the trade ends early: the desk is paid for that event separately."""
        book, until = self._snapshot.book, min(self._snapshot.as_of, agreed.until)
        defaulted = book.parties[book.netting_sets[agreed.netting_set].counterparty].defaulted
        if agreed.billing == "premium_return":
            survived = until == agreed.until and not (defaulted and defaulted <= until)
            return {PREMIUM: -agreed.amounts[PREMIUM] * survived + 0}
        if defaulted and agreed.billing == "risky_running":
            until = min(until, defaulted)
        days = max((until - agreed.effective).days, 0)
        return {
            kind: to_money(n * days / 365, agreed.currency) for kind, n in agreed.amounts.items()
        }

    def _lines(
        self, desk: str, netting_set: str, currency: str, amounts: Mapping[str, Decimal]
    ) -> Lines:
        """The flow desk's cost is the owner's income, so the bank as a whole sees nil."""
        owners: dict[str, str] = {str(kind): owner for kind, owner in self._run.owners.items()}
        debits: list[tuple[str, str, Books, Decimal]] = []
        for kind, amount in amounts.items():
            reserve = "cva" if kind == PREMIUM else kind
            books: Books = "financial" if reserve in self._run.financial_reserves else "management"
            for payer, paid in ((desk, amount), (owners[reserve], -amount)):
                debits += [(payer, CHARGE + kind, books, paid), (payer, INTERDESK, books, -paid)]
        in_order = sorted(
            debits, key=lambda debit: (debit[0] != desk, debit[0], debit[1] == INTERDESK)
        )
        return lines_of(netting_set, currency, in_order)


def still_running(agreements: Sequence[BillingAgreed], ended: set[str]) -> list[BillingAgreed]:
    """An event that was charged afresh may have an older agreement, which its reversal ended."""
    latest = {agreed.event: agreed for agreed in agreements}
    return [agreed for event, agreed in latest.items() if event not in ended]
