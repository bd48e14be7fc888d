"""A week in the books."""

import tempfile
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

from ledger.errors import XvaError
from ledger.intake.documents import batch_of
from ledger.intake.record import record
from ledger.journal.balances import reserves_required
from ledger.money import ZERO, to_money
from ledger.store.connection import database
from ledger.store.log import Log
from ledger.store.migrate import upgrade
from ledger.verify import verify
from valuation.booking.close import Close, close
from valuation.booking.quote import quote
from valuation.booking.replay import replay
from valuation.booking.snapshot import read_snapshot
from valuation.engine.results import Valuation
from valuation.engine.valuation import Effort
from xvaledger.demo.book import FIRST_DAY, MILLION, PayerSwap, csa, event, opening_book, product
from xvaledger.demo.market import Document, market
from xvaledger.reports.books import balances_report, charges_report
from xvaledger.reports.log import verdict_report
from xvaledger.reports.report import Cell, Report, Section, Table
from xvaledger.reports.valuations import replay_report

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = (FIRST_DAY + timedelta(n) for n in range(5))

_SOURCES = """\
A week in the books of an XVA desk. Amounts are US dollars, and a cost is positive.

Published  19 swaps, one CSA's thresholds and two FX volatilities, from Zeitsch (2017),
           tables 1 (CORP), 3 (LEGACY), 7 (AGENCY), A1 and A2; each day's US Treasury yields.
Assumed    Everything else: parties, start dates, EUR and GBP curves, index spreads, fixings,
           FX spots, rate volatilities, correlations, credit, funding and the week's events."""


@dataclass(slots=True)
class Week:
    log: Log
    closes: list[tuple[str, Close]] = field(default_factory=list)

    def record(self, *events: Document) -> None:
        record(self.log, batch_of(events, "demo"))

    def publish(self, day: date) -> None:
        self.record(market(day, with_history=day == FIRST_DAY))

    def close(self, day: date, what_happened: str, *events: Document) -> Close:
        self.publish(day)
        self.record(*events)
        self.closes.append((what_happened, close(self.log, day, Effort())))
        return self.closes[-1][1]


def _new_swap(key: str, millions: int) -> Document:
    swap = product(PayerSwap("USD", "2.9", millions, "2019-10-02", 100), start=THURSDAY)
    terms = {"trade": "CORP-8", "netting_set": "CORP", "desk": "rates", "product": swap}
    return event(key, "trade_booked", TUESDAY, **terms)


def run_demo(keep: Path | None) -> Report:
    if keep and keep.exists() and (not keep.is_dir() or any(keep.iterdir())):
        raise XvaError(
            f"{keep} is in use. The demo only builds its ledger in a new or empty folder."
        )
    with ExitStack() as stack:
        folder = keep or stack.enter_context(tempfile.TemporaryDirectory(prefix="xva-demo-"))
        engine = stack.enter_context(database(str(folder), create=True))
        upgrade(engine)
        report = _tell(Week(Log(engine)))
    if keep is None:
        return report
    hint = f"\nTo look around: xva journal --db {keep}"
    return Report(report.document, lambda: [*report.sections(), hint])


def _tell(week: Week) -> Report:
    log = week.log
    week.close(MONDAY, "Opening book, which is not charged", *opening_book())
    week.publish(TUESDAY)
    enquiry = _new_swap("new-swap", 100)
    quoted = quote(log, batch_of([enquiry], "demo"), TUESDAY, Effort())
    tuesday = week.close(TUESDAY, "CORP deals a 100m five-year swap", enquiry)
    owed = round(tuesday.valuation.netting_sets["LEGACY"].figures.value / MILLION)
    posted = {"netting_set": "LEGACY", "asset": "USD", "amount": owed * MILLION}
    week.close(
        WEDNESDAY,
        f"LEGACY signs a CSA, so we fund {-owed}m of margin",
        event("legacy-csa", "csa_signed", WEDNESDAY, netting_set="LEGACY", terms=csa(0, 0)),
        event("legacy-margin", "collateral_transferred", WEDNESDAY, **posted),
    )
    novation = {"trade": "CORP-1", "new_trade": "DEALER-1", "to_netting_set": "DEALER"}
    week.close(
        THURSDAY,
        "Half of a CORP swap is novated to DEALER",
        event("novation", "trade_novated", THURSDAY, fraction="0.5", **novation),
    )
    week.close(
        FRIDAY,
        "Late news: Tuesday's swap was for 150m",
        event("void-new-swap", "event_voided", FRIDAY, event="new-swap", reason="Wrong notional"),
        _new_swap("new-swap-corrected", 150),
    )

    position, now = log.position(), read_snapshot(log, TUESDAY).value(Effort())
    balances = balances_report(log, position, FRIDAY, accounts_too=False)
    charges = charges_report(log.entries(position, charges=True), position)
    replayed, verified = (
        replay_report(replay(log, tuesday.run.id, Effort())),
        verdict_report(verify(log)),
    )
    views = {tuesday.run.known_at: tuesday.valuation, position: now}
    sections: list[Section] = [
        _SOURCES,
        _closes(week),
        *balances.sections(),
        *charges.sections(),
        f"The quote for new-swap, before it was dealt: {to_money(quoted.total, 'USD'):,f} upfront,"
        f" or {quoted.running_bp:.1f} bp running.",
        _then_and_now(views),
        "",
        *replayed.sections(),
        next(iter(verified.sections())),
    ]
    document = {
        "balances": balances.document(),
        "charges": charges.document()["charges"],
        "quote": quoted.total,
        "tuesday": [{"position": at, **view.total.by_name()} for at, view in views.items()],
        "replay": replayed.document(),
        "verify": verified.document(),
    }
    return Report(lambda: document, lambda: sections)


def _closes(week: Week) -> Table:
    rows: list[list[Cell]] = []
    before = ZERO
    for what_happened, closed in week.closes:
        reserves = sum(reserves_required(closed.run).values(), ZERO)
        rows.append([closed.run.effective, what_happened, reserves, reserves - before])
        before = reserves
    return Table("Closes", ["Date", "What happened", "Reserves", "Change"], rows)


def _then_and_now(views: dict[int, Valuation]) -> Table:
    kinds = ("value", "cva", "fva", "mva", "kva")
    rows: list[list[Cell]] = [
        [f"As known {when} (position {at})", *(view.total[kind] for kind in kinds)]
        for when, (at, view) in zip(("then", "now"), views.items(), strict=True)
    ]
    then, now = (view.total for view in views.values())
    return Table(
        f"The same past date, {TUESDAY}, before and after the late news",
        ["", "Value", *(kind.upper() for kind in kinds[1:])],
        rows,
        ["Difference", *((now - then)[kind] for kind in kinds)],
    )
