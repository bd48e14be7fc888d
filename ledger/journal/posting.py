"""The entries of one close, as they are drafted.

Outside the reserves, every posting has a *source*: a transfer, a close-out, an accrual. A close
states what each source should have in the books by now, and only the difference is posted. So
voids and back-dated events need no rules of their own.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from ledger.accounts import REVALUATION, REVALUED
from ledger.events.postings import EntryPosted, Line
from ledger.journal.balances import Balances, Key
from ledger.journal.entries import Draft, Prices, lines_of, reversal
from ledger.money import ZERO, to_money


@dataclass(frozen=True, slots=True)
class Due:
    """A one-off posting. It stands for as long as the facts behind it, `basis`, do."""

    source: str
    basis: str
    drafts: Callable[[], Iterable[Draft]]


class Posting:
    def __init__(
        self,
        balances: Balances,
        earlier: Sequence[EntryPosted],
        corrects: Callable[[str], date | None],
    ) -> None:
        """`corrects` gives the closed date, if any, that an event belongs to."""
        self.balances, self.corrects = balances, corrects
        self.drafts: list[Draft] = []
        undone = {entry.reverses for entry in earlier}
        self.standing = [e for e in earlier if e.kind != "reversal" and e.id not in undone]
        self._by_source: dict[str, list[EntryPosted | Draft]] = defaultdict(list)
        for entry in self.standing:
            if entry.source:
                self._by_source[entry.source].append(entry)

    def add(self, draft: Draft) -> None:
        if draft.lines:
            self.drafts.append(draft)
            self.balances.post(draft.lines)
            if draft.source and draft.kind != "reversal":
                self._by_source[draft.source].append(draft)

    def reverse(self, unwanted: Callable[[EntryPosted], bool]) -> None:
        """As they were posted, whatever the market has done since."""
        kept = []
        for entry in self.standing:
            if unwanted(entry):
                if entry.source:
                    self._by_source[entry.source].remove(entry)
                self.add(reversal(entry, self.corrects(entry.events[0])))
            else:
                kept.append(entry)
        self.standing = kept

    def of_source(self, source: str) -> list[EntryPosted | Draft]:
        return self._by_source[source]

    def sources(self, prefix: str) -> list[str]:
        return [source for source in self._by_source if source.startswith(prefix)]

    def quantity(self, source: str, account: str) -> Decimal:
        lines = (line for entry in self.of_source(source) for line in entry.lines)
        return sum((line.quantity or ZERO for line in lines if line.account == account), ZERO)

    def bring_up_to(self, dues: Sequence[Due]) -> None:
        bases = {due.source: due.basis for due in dues}
        self.reverse(lambda e: e.basis is not None and bases.get(e.source or "") != e.basis)
        for due in dues:
            if not self.of_source(due.source):
                for draft in due.drafts():
                    corrects = self.corrects(draft.events[0])
                    self.add(replace(draft, source=due.source, basis=due.basis, corrects=corrects))

    def revalue(self, prices: Prices) -> None:
        """Bring each holding to its quantity at today's price, in today's reporting currency."""
        wanted: dict[Key, Decimal] = defaultdict(Decimal)
        for key, quantity in self.balances.quantities.items():
            if key.account in REVALUED:
                wanted[key] += 0
                wanted[key._replace(currency=prices.currency)] += quantity
        rises: dict[tuple[str, str], list[Line]] = defaultdict(list)
        for key, quantity in sorted(wanted.items()):
            worth = (
                prices.worth(quantity, key.asset or "") if quantity else to_money(0, key.currency)
            )
            if rise := worth - self.balances.amounts[key]:
                rises[key.netting_set, key.currency].append(Line(amount=rise, **key._asdict()))
        for (netting_set, currency), lines in rises.items():
            gains = ((line.desk, REVALUATION, line.books, -line.amount) for line in lines)
            self.add(Draft("revaluation", (*lines, *lines_of(netting_set, currency, gains))))
