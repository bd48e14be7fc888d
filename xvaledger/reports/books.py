"""Balances, the trial balance and the reserve roll-forward."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, get_args

from ledger.accounts import RESERVE, REVALUED, Books, ReserveKind, mapped
from ledger.journal.balances import Balances, read_balances
from ledger.journal.roll_forward import COLUMNS, roll_forward
from ledger.money import ZERO, to_money
from ledger.state.book import Book
from ledger.state.fold import fold
from ledger.state.policy import USUAL_RESERVES
from ledger.store.log import Log
from xvaledger.reports.report import Cell, Report, Section, Table, debit_and_credit, summed


@dataclass(frozen=True)
class View:
    """One set of books over a period, as known at a position."""

    log: Log
    position: int
    since: date = date.min
    as_of: date = date.max
    books: Books = "management"

    @cached_property
    def book(self) -> Book:
        return fold(self.log.inputs(self.position), self.as_of)

    def balances(self) -> Balances:
        return read_balances(self.log, self.position, self.as_of, self.books)

    def gl_account(self, account: str) -> str:
        return mapped(account, self.book.policy.accounts)

    def heading(self) -> dict[str, object]:
        as_of = None if self.as_of == date.max else self.as_of
        since = {} if self.since == date.min else {"since": self.since}
        return {"position": self.position, **since, "as_of": as_of, "books": self.books}

    def title(self, name: str) -> str:
        since = "" if self.since == date.min else f" from {self.since}"
        until = "" if self.as_of == date.max else f" to {self.as_of}"
        return f"{name}{since}{until}" + " in the financial books" * (self.books == "financial")


class _Account(NamedTuple):
    desk: str
    currency: str
    account: str


def _by_account(balances: Balances) -> dict[_Account, Decimal]:
    totals: dict[_Account, Decimal] = defaultdict(Decimal)
    for key, amount in balances.amounts.items():
        totals[_Account(key.desk, key.currency, key.account)] += amount
    return dict(sorted(totals.items()))


def _by_group(
    reserves: Mapping[str, dict[str, Decimal]], book: Book
) -> dict[str, dict[str, Decimal]]:
    """For each party that is the parent of another, over itself and all below it."""
    parents = {party.parent for party in book.parties.values()}
    groups: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for name, netting_set in book.netting_sets.items():
        for party in parents.intersection(book.group_of(netting_set.counterparty)):
            for kind, amount in reserves[name].items():
                groups[str(party)][kind] += amount
    return dict(sorted(groups.items()))


def balances_report(view: View, accounts_too: bool = True) -> Report:
    run, book, balances = view.log.latest_run(view.position, view.as_of), view.book, view.balances()
    currency = run.currency if run else book.policy.currency
    booked = run and (run.financial_reserves if view.books == "financial" else run.reserves)
    kinds: list[str] = list(dict.fromkeys([*USUAL_RESERVES, *(booked or ())]))
    nil, held = to_money(0, currency) if currency else ZERO, balances.reserves()
    names = sorted({*book.netting_sets, *(key.netting_set for key in held)})
    reserves = {name: dict.fromkeys(kinds, nil) for name in names}
    for key, amount in held.items():
        if (kind := key.account.removeprefix(RESERVE)) in kinds:  # Any other nets to nothing.
            reserves[key.netting_set][kind] += amount
    accounts, groups = _by_account(balances), _by_group(reserves, book)
    holdings = [
        (key, quantity, balances.amounts[key])
        for key, quantity in balances.quantities.items()
        if key.account in REVALUED and (quantity or balances.amounts[key])
    ]

    def rows(figures: Mapping[str, dict[str, Decimal]]) -> list[list[Cell]]:
        return [[name, *own.values(), sum(own.values(), nil)] for name, own in figures.items()]

    def sections() -> Iterator[Section]:
        if run is None:
            yield "Nothing is booked: there has been no close."
            return
        headings = [*(kind.upper() for kind in kinds), "Total"]
        title = f"Reserves in {currency} after the close of {run.effective} ({run.id})"
        yield Table(title, ["Netting set", *headings], rows(reserves), summed(rows(reserves)))
        if groups:
            yield Table("Reserves by group", ["Parent", *headings], rows(groups))
        if not accounts_too:
            return
        yield Table(
            view.title("Accounts"),
            ["Desk", "Currency", "Account", "Debit", "Credit"],
            [[*key, *debit_and_credit(amount)] for key, amount in accounts.items() if amount],
        )
        if foreign := [each for each in holdings if each[0].asset != currency]:
            yield Table(
                "Of which held in other currencies and in securities",
                ["Netting set", "Account", "Asset", "Quantity", f"In {currency}"],
                [[key.netting_set, key.account, key.asset, *both] for key, *both in foreign],
            )

    return Report(
        lambda: {
            **view.heading(),
            "run": run and run.id,
            "currency": currency,
            "reserves": reserves,
            "groups": groups,
            "accounts": [
                key._asdict() | {"gl_account": view.gl_account(key.account), "amount": amount}
                for key, amount in accounts.items()
            ],
            "holdings": [key._asdict() | {"quantity": q, "amount": n} for key, q, n in holdings],
        },
        sections,
    )


def trial_balance_report(view: View) -> Report:
    """For the bank as a whole, on its own chart of accounts."""
    totals: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for key, amount in _by_account(view.balances()).items():
        totals[key.currency][view.gl_account(key.account)] += amount
    lines = [
        (currency, account, max(amount, 0 * amount) + 0, max(-amount, 0 * amount) + 0)
        for currency, own in sorted(totals.items())
        for account, amount in sorted(own.items())
        if amount
    ]

    def sections() -> Iterator[Section]:
        for currency in sorted(totals) or [""]:
            rows: list[list[Cell]] = [
                [a, d or None, c or None] for unit, a, d, c in lines if unit == currency
            ]
            yield Table(
                view.title(f"Trial balance {currency}"),
                ["Account", "Debit", "Credit"],
                rows,
                summed(rows),
            )

    keys = ("currency", "account", "debit", "credit")
    return Report(
        lambda: {**view.heading(), "lines": [dict(zip(keys, line, strict=True)) for line in lines]},
        sections,
    )


def roll_forward_report(view: View, by_netting_set: bool = True) -> Report:
    moves = roll_forward(view.log, view.position, (view.since, view.as_of), view.books)
    totals: dict[str, dict[str, dict[str, Decimal]]] = defaultdict(dict)
    for reserve, own in moves.items():
        so_far = totals[reserve.currency].get(reserve.kind, {})
        totals[reserve.currency][reserve.kind] = {c: so_far.get(c, ZERO) + own[c] for c in COLUMNS}
    headings = [column.replace("_", " ").capitalize() for column in COLUMNS]

    def sections() -> Iterator[Section]:
        if not moves:
            yield "No reserve has been booked."
        for currency, kinds in totals.items():
            order = sorted(kinds, key=get_args(ReserveKind).index)
            rows: list[list[Cell]] = [
                [heading, *(own := [kinds[kind][column] for kind in order]), sum(own, ZERO)]
                for heading, column in zip(headings, COLUMNS, strict=True)
            ]
            names = ["", *(kind.upper() for kind in order), "Total"]
            yield Table(
                view.title(f"Reserve roll-forward in {currency}"), names, rows[:-1], rows[-1]
            )
        if moves and by_netting_set:
            yield Table(
                "By netting set",
                ["Netting set", "Reserve", "Currency", *headings],
                [
                    [r.netting_set, r.kind.upper(), r.currency, *own.values()]
                    for r, own in moves.items()
                ],
            )

    return Report(
        lambda: {
            **view.heading(),
            "total": totals,
            "lines": [r._asdict() | own for r, own in moves.items()],
        },
        sections,
    )
