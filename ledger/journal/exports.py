"""The journal as files for other systems. In each, users' text stays text."""

import csv
import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from pathlib import Path

import xlsxwriter

from ledger.accounts import ACCOUNT_TYPES, mapped
from ledger.errors import XvaError
from ledger.events.postings import EntryPosted, Line
from ledger.files import written_whole

Cell = str | Decimal | date | None
Chart = Mapping[str, str]

HEADINGS = (
    "entry date run kind desk account gl_account netting_set currency debit credit"
    " books asset quantity corrects events"
).split()
_EXCEL_ROWS, _EXCEL_DIGITS, _EXCEL_CHARACTERS = 1_048_575, 15, 32_767


def _rows(entries: Sequence[EntryPosted], chart: Chart) -> Iterator[list[Cell]]:
    for entry in entries:
        for line in entry.lines:
            debit, credit = (line.amount, None) if line.amount >= 0 else (None, -line.amount)
            yield [
                *(entry.id, entry.effective, entry.run, entry.kind, line.desk, line.account),
                *(mapped(line.account, chart), line.netting_set, line.currency, debit, credit),
                *(line.books, line.asset, line.quantity, entry.corrects, "; ".join(entry.events)),
            ]


def _csv(entries: Sequence[EntryPosted], chart: Chart, path: Path) -> None:
    def spelt(cell: Cell) -> object:
        # A spreadsheet would run these as formulas, in quotes or not.
        if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")):
            return "'" + cell
        return f"{cell:f}" if isinstance(cell, Decimal) else cell

    # The byte-order mark is how Excel knows that it is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerow(HEADINGS)
        # Quoted, since a reader that splits at semicolons would find new cells inside the text.
        rows = (map(spelt, row) for row in _rows(entries, chart))
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)


def _excel(entries: Sequence[EntryPosted], chart: Chart, path: Path) -> None:
    if sum(len(entry.lines) for entry in entries) > _EXCEL_ROWS:
        raise XvaError(f"A sheet holds {_EXCEL_ROWS:,} lines. Export a shorter period, or as CSV.")
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Journal")
        day, money = (workbook.add_format({"num_format": f}) for f in ("yyyy-mm-dd", "#,##0.00##"))
        sheet.set_column(0, len(HEADINGS) - 1, 18)
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, HEADINGS, workbook.add_format({"bold": True}))
        for row, cells in enumerate(_rows(entries, chart), start=1):
            for column, cell in enumerate(cells):
                if isinstance(cell, date):
                    sheet.write_datetime(row, column, cell, day)
                elif isinstance(cell, Decimal) and len(cell.as_tuple().digits) <= _EXCEL_DIGITS:
                    sheet.write_number(row, column, cell, money)
                elif cell:
                    text = f"{cell:f}" if isinstance(cell, Decimal) else cell
                    too_long = len(text) > _EXCEL_CHARACTERS
                    sheet.write_string(row, column, text[:1000] + " ..." if too_long else text)


def _component(name: str) -> str:
    """Beancount's names are narrow. One that loses something is marked, so no two merge."""
    if re.fullmatch("[a-z][a-z0-9_]*|[0-9][0-9-]*", name):
        return name.capitalize().replace("_", "-")
    letters = re.sub("[^A-Za-z0-9]+", "-", name).strip("-").capitalize() or "X"
    return f"{letters}-X{hashlib.sha256(name.encode()).hexdigest()[:6].upper()}"


def _string(text: object) -> str:
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _beancount(entries: Sequence[EntryPosted], chart: Chart, path: Path) -> None:
    def account(line: Line) -> str:
        parts = [line.desk, *mapped(line.account, chart).split(":")]
        return ":".join([ACCOUNT_TYPES[line.account], *map(_component, parts)])

    def notes(indent: str, **values: object) -> Iterator[str]:
        return (f"{indent}{k}: {_string(v)}" for k, v in values.items() if v is not None)

    def transaction(entry: EntryPosted) -> Iterator[str]:
        yield f"\n{entry.effective} * {_string(' '.join([entry.kind, *entry.events]))}"
        yield from notes("  ", entry=entry.id, run=entry.run, corrects=entry.corrects)
        for line in entry.lines:
            yield f"  {account(line)}  {line.amount:f} {line.currency}"
            facts = dict(line.model_dump(mode="json", exclude={"account", "amount", "currency"}))
            yield from notes("    ", **facts)

    opened = {account(line): e.effective for e in reversed(entries) for line in e.lines}
    openings = (f"{day} open {name}" for name, day in sorted(opened.items()))
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(text + "\n" for text in chain(openings, *map(transaction, entries)))


FORMATS: dict[str, Callable[[Sequence[EntryPosted], Chart, Path], None]] = {
    ".csv": _csv,
    ".xlsx": _excel,
    ".beancount": _beancount,
}


def export(entries: Sequence[EntryPosted], chart: Chart, path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise XvaError(f"{path}: the name must end in {', '.join(FORMATS)}.")
    with written_whole(path) as draft:
        FORMATS[path.suffix.lower()](entries, chart, draft)
