"""The reserve roll-forward, summed from the journal's own lines."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import sqlalchemy as sa

from ledger.accounts import RESERVE, Books
from ledger.journal.balances import in_books
from ledger.money import to_money
from ledger.store.log import Log
from ledger.store.schema import journal_lines

COLUMNS = ("opening", "new_business", "released", "used", "remeasured", "corrections", "closing")


class Reserve(NamedTuple):
    currency: str
    netting_set: str
    kind: str


def roll_forward(
    log: Log, position: int, period: tuple[date, date], books: Books
) -> dict[Reserve, dict[str, Decimal]]:
    """Both ends of `period` are in it. A rise in a reserve is positive."""
    lines = journal_lines.c
    column = sa.case((lines.date < period[0], "opening"), else_=lines.cause).label("heading")
    keys = (lines.currency, lines.netting_set, lines.account, column)
    query = (
        sa.select(*keys, sa.func.sum(-lines.amount))
        .where(lines.position <= position, lines.date <= period[1], in_books(books))
        .where(lines.account.startswith(RESERVE), lines.cause != "transfer")
        .group_by(*keys)
    )
    found: dict[Reserve, dict[str, Decimal]] = defaultdict(dict)
    with log.engine.connect() as connection:
        for currency, netting_set, account, heading, amount in connection.execute(query):
            found[Reserve(currency, netting_set, account.removeprefix(RESERVE))][heading] = amount
    return {
        reserve: dict.fromkeys(COLUMNS, to_money(0, reserve.currency))
        | amounts
        | {"closing": sum(amounts.values(), Decimal(0))}
        for reserve, amounts in sorted(found.items())
    }
