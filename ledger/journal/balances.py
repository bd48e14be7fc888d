"""Account and reserve balances on a date, as known at a position."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import sqlalchemy as sa

from ledger.events.postings import RunRecorded
from ledger.journal.accounts import RESERVE
from ledger.money import to_money
from ledger.store.log import Log
from ledger.store.schema import journal_lines


class ReserveKey(NamedTuple):
    netting_set: str
    kind: str
    currency: str


@dataclass(frozen=True, slots=True)
class AccountBalance:
    account: str
    desk: str
    currency: str
    amount: Decimal


def _totals(
    log: Log, position: int, as_of: date, by: tuple[str, ...], prefix: str = ""
) -> list[sa.Row[tuple[object, ...]]]:
    lines = journal_lines.c
    keys = [lines[name] for name in by]
    query = (
        sa.select(*keys, sa.func.sum(lines.amount).label("amount"))
        .where(lines.position <= position, lines.date <= as_of, lines.account.startswith(prefix))
        .group_by(*keys)
        .order_by(*(key.collate("C") for key in keys))
    )
    with log.engine.connect() as connection:
        return list(connection.execute(query))


def account_balances(log: Log, position: int, as_of: date = date.max) -> list[AccountBalance]:
    """A debit balance is positive."""
    rows = _totals(log, position, as_of, ("desk", "currency", "account"))
    return [AccountBalance(row.account, row.desk, row.currency, row.amount) for row in rows]


def reserve_balances(log: Log, position: int, as_of: date = date.max) -> dict[ReserveKey, Decimal]:
    """Signed as the run's figures are: a cost is positive. Released reserves are left out."""
    rows = _totals(log, position, as_of, ("netting_set", "account", "currency"), RESERVE)
    return {
        ReserveKey(row.netting_set, row.account.removeprefix(RESERVE), row.currency): -row.amount
        for row in rows
        if row.amount
    }


def reserves_required(run: RunRecorded) -> dict[ReserveKey, Decimal]:
    """What `reserve_balances` must be after a run. This is where a figure is rounded, once."""
    required = {
        ReserveKey(netting_set, kind, run.currency): to_money(figures[kind], run.currency)
        for netting_set, figures in run.netting_sets.items()
        for kind in run.reserves
    }
    return {key: amount for key, amount in required.items() if amount}
