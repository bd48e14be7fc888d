import json
from datetime import date

import pytest

from ledger.journal.entries import Draft, lines_of
from tests.stories import MONDAY, market, opening, trade

FORCED = {
    "UPDATE events SET payload = replace(payload, '0.03', '0.04') WHERE position = 7": 7,
    "UPDATE events SET effective = effective - 1 WHERE position >= 3": 3,
    "UPDATE events SET recorded_at = recorded_at - interval '1 day' WHERE position = 2": 2,
    "UPDATE events SET actor = 'someone else' WHERE position = 4": 4,
    "DELETE FROM events WHERE position = 5": 5,
    "DELETE FROM events WHERE position >= 8": 8,
    "UPDATE log_head SET hash = sha256('')": 9,
    "UPDATE journal_lines SET amount = amount + 1 WHERE line = 1": 9,
    "DELETE FROM journal_lines": 9,
    "INSERT INTO journal_lines VALUES (99, 1, '2026-01-01', '', '', NULL, 'USD', 1, '')": 10,
}


@pytest.fixture
def closed(books):
    books.record(*opening(), market(), trade("T"))
    books.close(MONDAY)
    assert books.json("verify")["ok"]
    return books


def problems(books):
    status, out, _ = books.run("verify", "--json")
    assert status == 1
    return json.loads(out)["problems"]


@pytest.mark.parametrize("statement", FORCED)
def test_a_forced_edit_is_found_at_its_position(closed, statement):
    closed.force(statement)
    assert [problem["position"] for problem in problems(closed)] == [FORCED[statement]]


def test_a_guard_that_is_left_off_is_reported(closed):
    closed.sql("ALTER TABLE events DISABLE TRIGGER append_only")
    assert problems(closed)[0]["cause"] == "the trigger append_only on events is off"


def test_a_balanced_entry_that_moves_a_reserve_off_its_run_is_found(closed, log):
    debits = [("xva", "reserve:cva", "financial", -1), ("xva", "pnl:reserve:cva", "financial", 1)]
    stray = Draft("reserve", lines_of("ACME", "USD", debits), cause="remeasured")
    with log.writing() as writer:
        writer.append([stray.posted("run:1", 2, date(2026, 3, 2))])
    assert problems(closed) == [{"position": 8, "cause": "the reserves do not tie to run:1"}]
