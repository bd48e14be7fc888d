"""Balances on a date, as known at a position."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import sqlalchemy as sa

from ledger.accounts import RESERVE, Books
from ledger.events.postings import Line, RunRecorded
from ledger.money import ZERO, to_money
from ledger.store.log import Log
from ledger.store.schema import journal_lines


class Key(NamedTuple):
    netting_set: str
    desk: str
    account: str
    currency: str
    books: Books
    asset: str | None = None


@dataclass(slots=True)
class Balances:
    """A debit balance is positive."""

    amounts: dict[Key, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    quantities: dict[Key, Decimal] = field(default_factory=lambda: defaultdict(Decimal))

    def post(self, lines: Iterable[Line]) -> None:
        for line in lines:
            where = (line.netting_set or "", line.desk, line.account, line.currency)
            key = Key(*where, line.books, line.asset)
            self.amounts[key] += line.amount
            self.quantities[key] += line.quantity or ZERO

    def reserves(self) -> dict[Key, Decimal]:
        """Signed as the run's figures are: a cost is positive. Released ones are left out."""
        held = ((key, amount) for key, amount in self.amounts.items() if amount)
        return {key: -amount for key, amount in held if key.account.startswith(RESERVE)}


def in_books(books: Books) -> sa.ColumnElement[bool]:
    """The management books hold the financial lines too."""
    return journal_lines.c.books == books if books == "financial" else sa.true()


def read_balances(
    log: Log, position: int, as_of: date = date.max, books: Books = "management"
) -> Balances:
    lines, balances = journal_lines.c, Balances()
    keys = [lines[name] for name in Key._fields]
    query = (
        sa.select(*keys, sa.func.sum(lines.amount), sa.func.sum(lines.quantity))
        .where(lines.position <= position, lines.date <= as_of, in_books(books))
        .group_by(*keys)
        .order_by(*(key.collate("C") for key in keys))
    )
    with log.engine.connect() as connection:
        for *key, amount, quantity in connection.execute(query):
            balances.amounts[Key(*key)], balances.quantities[Key(*key)] = amount, quantity or ZERO
    return balances


def as_reserves(
    run: RunRecorded, netting_set: str, figures: dict[str, float], financial: dict[str, float]
) -> dict[Key, Decimal]:
    """Here a figure is rounded, once. Management lines make up the two books' difference."""
    reserves = {}
    for kind in dict.fromkeys([*run.reserves, *run.financial_reserves]):
        managed = to_money(figures[kind] * (kind in run.reserves), run.currency)
        reported = to_money(financial[kind] * (kind in run.financial_reserves), run.currency)
        where = (netting_set, run.owners[kind], RESERVE + kind, run.currency)
        reserves[Key(*where, "financial")] = reported
        reserves[Key(*where, "management")] = managed - reported
    return {key: amount for key, amount in reserves.items() if amount}


def reserves_required(run: RunRecorded) -> dict[Key, Decimal]:
    """What `Balances.reserves` must be after a run."""
    financial, required = run.financial or run.netting_sets, {}
    for netting_set, figures in run.netting_sets.items():
        required.update(as_reserves(run, netting_set, figures, financial[netting_set]))
    return required
