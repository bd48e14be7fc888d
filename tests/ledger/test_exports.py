"""The journal's files, read back by other programs."""

import csv
import subprocess
import sys
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.stories import MONDAY, TUESDAY, client, collateral, csa, market, opening, policy, trade

NAME = '=HYPERLINK("x");\\ é'
DESKS = ["@desk", "a b", "a-b", "a_b", "A_b", "-1+1", "金利"]


@pytest.fixture
def lines(books):
    """The financial books' lines, from a ledger full of awkward names."""
    credit = {name: {"hazard": 0.02, "recovery": 0.4} for name in (NAME, "BANK")}
    books.record(
        *opening(financial_reserves=["cva", "fva"]),
        policy(accounts={"reserve": "+2400 Reserves"}),
        *client(NAME),
        *(market(day, credit=credit, fx={"EURUSD": 1.1}) for day in (MONDAY, TUESDAY)),
        csa(NAME, threshold_counterparty=1e6),
        collateral("1000.5", NAME, asset="EUR"),
        *(trade(desk, None, NAME, desk, MONDAY, id=f"={desk}") for desk in DESKS),
    )
    books.close(MONDAY)
    books.close(TUESDAY)
    entries = books.json("journal", "--books", "financial")["entries"]
    return [line for entry in entries for line in entry["lines"]]


def exported(books, name, *more):
    books.json("export", books.folder / name, *more)
    return books.folder / name


def test_csv_has_every_line_and_no_formula(books, lines):
    with exported(books, "gl.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    amounts = [Decimal(row["debit"] or 0) - Decimal(row["credit"] or 0) for row in rows]
    assert amounts == [Decimal(line["amount"]) for line in lines]
    assert {row["netting_set"] for row in rows} == {"'" + NAME}
    assert "'+2400 Reserves" in {row["gl_account"] for row in rows}
    text = [cell for row in rows for column, cell in row.items() if column != "quantity"]
    assert not [cell for cell in text if cell.startswith(("=", "+", "-", "@"))]
    assert not [row for row in rows if "kva" in row["account"]]
    assert "kva" in exported(books, "all.csv", "--books", "management").read_text("utf-8")
    assert MONDAY not in exported(books, "day.csv", "--since", TUESDAY).read_text("utf-8")


def test_excel_has_numbers_as_numbers_and_text_as_text(books, lines):
    path = exported(books, "gl.xlsx")
    headings, *cells = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    rows = [dict(zip(headings, row, strict=True)) for row in cells]
    assert [(r["debit"] or 0) - (r["credit"] or 0) for r in rows] == [
        float(n["amount"]) for n in lines
    ]
    assert [row["desk"] for row in rows] == [line["desk"] for line in lines]
    assert (rows[0]["netting_set"], str(rows[0]["date"])) == (NAME, MONDAY)
    with zipfile.ZipFile(path) as workbook:
        assert b"<f>" not in workbook.read("xl/worksheets/sheet1.xml")


def test_bean_check_accepts_the_beancount_text(books, lines):
    path, bean_check = exported(books, "gl.beancount"), Path(sys.executable).with_name("bean-check")
    checked = subprocess.run([bean_check, "--no-cache", path], capture_output=True, text=True)
    assert (checked.returncode, checked.stdout, checked.stderr) == (0, "", "")
    text = path.read_text("utf-8")
    assert text.count(" open ") == len({(line["desk"], line["gl_account"]) for line in lines})

    path.write_text(text.replace(f"  {lines[0]['amount']} USD", "  1.00 USD", 1), "utf-8")
    assert subprocess.run([bean_check, "--no-cache", path], capture_output=True).returncode


def test_a_file_that_cannot_be_written_is_a_plain_message(books):
    assert "must end in .csv" in books.refusal("export", books.folder / "gl.pdf")
    assert "cannot be written" in books.refusal("export", books.folder / "no" / "gl.csv")
