"""The journal, and the way from an entry back to its events."""

from collections.abc import Iterator, Sequence

from ledger.errors import some_of
from ledger.events.postings import EntryPosted
from ledger.journal.entries import only_in
from valuation.booking.trace import Trace
from xvaledger.reports.books import View
from xvaledger.reports.log import row_document, rows_table
from xvaledger.reports.report import Cell, Report, Section, Table, debit_and_credit


def entries_in(view: View, run: str | None = None) -> list[EntryPosted]:
    return only_in(view.books, view.log.entries(view.position, (view.since, view.as_of), run))


def about(entry: EntryPosted) -> dict[str, object]:
    return {
        "date": entry.effective,
        "run": entry.run,
        "kind": entry.kind,
        "correction": entry.corrects is not None,
        "corrects": entry.corrects,
        "reverses": entry.reverses,
    }


def remark(entry: EntryPosted) -> str:
    return f"corrects {entry.corrects}" if entry.corrects else ""


def _document(entry: EntryPosted, view: View) -> dict[str, object]:
    lines = [dict(line) | {"gl_account": view.gl_account(line.account)} for line in entry.lines]
    return {
        "id": entry.id,
        **about(entry),
        "cause": entry.cause,
        "events": entry.events,
        "lines": lines,
    }


def _table(title: str, entries: Sequence[EntryPosted]) -> Table:
    def rows() -> Iterator[list[Cell]]:
        for entry in entries:
            first: list[Cell] = [
                entry.id,
                entry.effective,
                (entry.cause or entry.kind).replace("_", " "),
            ]
            notes = [some_of(entry.events), remark(entry)]
            for line in entry.lines:
                if line.asset not in (None, line.currency) and line.quantity:
                    notes.append(f"{line.asset} {line.quantity:,f}")
                notes.append("management only" * (line.books == "management"))
                where = [line.desk, line.netting_set, line.account, line.currency]
                yield [
                    *first,
                    *where,
                    *debit_and_credit(line.amount),
                    "; ".join(filter(None, notes)),
                ]
                first, notes = [None] * 3, []

    headings = ["Entry", "Date", "Kind", "Desk", "Netting set", "Account", "Currency"]
    return Table(title, [*headings, "Debit", "Credit", "Notes"], list(rows()))


def journal_report(view: View, run: str | None) -> Report:
    entries = entries_in(view, run)
    return Report(
        lambda: {**view.heading(), "entries": [_document(entry, view) for entry in entries]},
        lambda: [_table(view.title("Journal"), entries)],
    )


def trace_report(trace: Trace, view: View) -> Report:
    entry, run = trace.entry, trace.run
    names = {line.netting_set for line in entry.lines}
    figures = {key: own for key, own in run.netting_sets.items() if key in names}

    def sections() -> Iterator[Section]:
        yield _table("Entry", [entry])
        yield (
            f"\nPosted by {run.id}: as of {run.effective}, known at position {run.known_at},"
            f" engine {run.engine}, seed {run.seed}. To recompute it: xva replay {run.id}"
        )
        yield rows_table("Events behind the entry", trace.events)
        yield rows_table("Other events that its figures rest on", trace.inputs)

    return Report(
        lambda: {
            "entry": _document(entry, view),
            "run": run.model_dump(mode="json", exclude={"financial"}) | {"netting_sets": figures},
            "events": list(map(row_document, trace.events)),
            "inputs": list(map(row_document, trace.inputs)),
        },
        sections,
    )
