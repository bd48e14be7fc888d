"""The books: balances, the journal and the desks' charges."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal

from ledger.events.postings import EntryPosted
from ledger.journal.balances import account_balances, reserve_balances
from ledger.journal.entries import charged
from ledger.money import ZERO, to_money
from ledger.state.fold import fold
from ledger.state.policy import USUAL_RESERVES
from ledger.store.log import Log
from xvaledger.reports.report import Cell, Report, Section, Table


def balances_report(log: Log, position: int, as_of: date, accounts_too: bool = True) -> Report:
    run, held = log.latest_run(position, as_of), reserve_balances(log, position, as_of)
    book, accounts = fold(log.inputs(position), as_of), account_balances(log, position, as_of)
    currency = run.currency if run else book.policy.currency
    kinds: list[str] = list(dict.fromkeys([*USUAL_RESERVES, *(run.reserves if run else ())]))
    nil = to_money(0, currency) if currency else ZERO
    names = sorted({*book.netting_sets, *(key.netting_set for key in held)})
    reserves = {name: dict.fromkeys(kinds, nil) for name in names}
    for key, amount in held.items():
        reserves[key.netting_set][key.kind] = amount

    def sections() -> Iterator[Section]:
        if run is None:
            yield "Nothing is booked: there has been no close."
            return
        rows = [[*own.values(), sum(own.values(), nil)] for own in reserves.values()]
        yield Table(
            f"Reserves in {currency} after the close of {run.effective} ({run.id})",
            ["Netting set", *(kind.upper() for kind in kinds), "Total"],
            [[name, *row] for name, row in zip(reserves, rows, strict=True)],
            ["Total", *(sum(column, nil) for column in zip(*rows, strict=True))],
        )
        if accounts_too:
            yield Table(
                "Accounts",
                ["Desk", "Account", "Currency", "Debit", "Credit"],
                [[a.desk, a.account, a.currency, *debit_and_credit(a.amount)] for a in accounts],
            )

    return Report(
        lambda: {
            "position": position,
            "run": run and run.id,
            "currency": currency,
            "reserves": reserves,
            "accounts": [asdict(account) for account in accounts],
        },
        sections,
    )


def debit_and_credit(amount: Decimal) -> list[Cell]:
    return [amount, None] if amount >= 0 else [None, -amount]


def _heading(entry: EntryPosted) -> dict[str, object]:
    return {
        "date": entry.effective,
        "run": entry.run,
        "kind": entry.kind,
        "correction": entry.corrects is not None,
        "corrects": entry.corrects,
        "reverses": entry.reverses,
    }


def _remark(entry: EntryPosted) -> str:
    return f"corrects {entry.corrects}" if entry.corrects else ""


def journal_report(entries: Sequence[EntryPosted], position: int) -> Report:
    def document() -> dict[str, object]:
        documents = [
            {"id": e.id, **_heading(e), "events": e.events, "lines": list(map(dict, e.lines))}
            for e in entries
        ]
        return {"position": position, "entries": documents}

    def rows() -> Iterator[list[Cell]]:
        for entry in entries:
            first: list[Cell] = [entry.id, entry.effective, entry.kind]
            about: Cell = " ".join(
                [*entry.events[:3], "..." * (len(entry.events) > 3), _remark(entry)]
            )
            for line in entry.lines:
                where = [line.desk, line.netting_set, line.account, line.currency]
                yield [*first, *where, *debit_and_credit(line.amount), about]
                first, about = [None] * 3, None

    headings = ["Entry", "Date", "Kind", "Desk", "Netting set", "Account", "Currency"]
    return Report(
        document,
        lambda: [Table("Journal", [*headings, "Debit", "Credit", "Events"], list(rows()))],
    )


def charges_report(entries: Sequence[EntryPosted], position: int) -> Report:
    def total(entry: EntryPosted) -> Decimal:
        return sum(charged(entry).values(), ZERO)

    def document() -> dict[str, object]:
        charges = [
            {"event": entry.events[0], "desk": entry.desk, "total": total(entry), "entry": entry.id}
            | {"netting_set": entry.lines[0].netting_set, "currency": entry.lines[0].currency}
            | {"amounts": charged(entry), **_heading(entry)}
            for entry in entries
        ]
        return {"position": position, "charges": charges}

    def sections() -> Iterator[Section]:
        yield Table(
            "Charges (positive: the flow desk pays the XVA desk)",
            ["Date", "Event", "Kind", "Desk", "Currency", "Amount", ""],
            [
                [
                    e.effective,
                    e.events[0],
                    e.kind,
                    e.desk,
                    e.lines[0].currency,
                    total(e),
                    _remark(e),
                ]
                for e in entries
            ],
        )

    return Report(document, sections)
