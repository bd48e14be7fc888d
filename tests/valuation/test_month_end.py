"""What product control hands to the auditor."""

from decimal import Decimal

import pytest

from tests.stories import (
    FRIDAY,
    KINDS,
    MONDAY,
    THURSDAY,
    TUESDAY,
    WEDNESDAY,
    client,
    collateral,
    csa,
    event,
    forward,
    market,
    opening,
    policy,
    promise,
    swap,
    trade,
    void,
    world,
)
from tests.valuation.desk import CENT, cents, xva

MOVES = ("new_business", "released", "used", "remeasured", "corrections")


def moved(books, since, *more):
    """The roll-forward's columns, over all kinds."""
    kinds = books.json("roll-forward", "--since", since, *more)["total"]["USD"].values()
    return {c: sum(Decimal(own[c]) for own in kinds) for c in ("opening", *MOVES, "closing")}


def booked(books, *more):
    return sum(sum(own.values()) for own in books.reserves(*more).values())


def test_the_roll_forward_tells_business_from_the_market_and_ties_to_the_journal(monday):
    start = xva(monday.value(TUESDAY))
    monday.record(trade("N", day=TUESDAY))
    bigger = xva(monday.value(TUESDAY))
    monday.record(event("trade_terminated", TUESDAY, trade="T3"))
    end = xva(monday.close(TUESDAY))
    monday.close(WEDNESDAY)

    columns, opening_balance = (
        moved(monday, TUESDAY, "--as-of", TUESDAY),
        booked(monday, "--as-of", MONDAY),
    )
    assert (columns["opening"], columns["closing"]) == (
        opening_balance,
        booked(monday, "--as-of", TUESDAY),
    )
    assert columns["opening"] + sum(columns[name] for name in MOVES) == columns["closing"]
    assert float(columns["new_business"]) == pytest.approx(bigger - start, abs=0.02)
    assert float(columns["released"] + columns["remeasured"]) == pytest.approx(
        end - bigger + start - float(opening_balance), abs=0.05
    )
    assert moved(monday, MONDAY)["closing"] == booked(monday)
    assert moved(monday, WEDNESDAY)["new_business"] == 0
    assert "Remeasured" in monday.text("roll-forward")


def test_what_an_event_releases_is_what_its_desk_is_paid(monday):
    monday.record(event("trade_terminated", TUESDAY, trade="T3"))
    monday.close(TUESDAY)
    assert abs(moved(monday, TUESDAY)["released"] - monday.charges()[0][3]) <= 3 * CENT


@pytest.mark.parametrize(
    "late",
    [
        void(trade("T2")),
        event("rating_changed", MONDAY, party="ACME", rating="B"),
        trade("N", day=MONDAY),
    ],
)
def test_the_effect_of_late_news_is_a_correction(monday, late):
    before = xva(monday.value(TUESDAY))
    monday.record(late)
    effect = xva(monday.close(TUESDAY)) - before
    assert float(moved(monday, TUESDAY)["corrections"]) == pytest.approx(effect, abs=0.02)
    assert abs(effect) > 1000


def test_a_voided_trade_whose_market_has_gone_does_not_block_the_close(books):
    wrong = trade("F", forward())
    books.record(*opening(), world(), market(TUESDAY), trade("T"), wrong)
    books.close(MONDAY)
    books.record(void(wrong))
    assert "shows as remeasurement" in books.close(TUESDAY)["notices"][0]


@pytest.mark.parametrize(
    "product", [promise(1e9, WEDNESDAY, "2025-03-04"), swap(mandatory_break=WEDNESDAY)]
)
def test_maturity_or_a_break_releases_the_reserve_and_charges_nobody(books, product):
    books.record(*opening(), market(), market(WEDNESDAY), trade("T", product))
    books.close(MONDAY)
    books.close(WEDNESDAY)
    columns = moved(books, TUESDAY)
    assert columns["released"] == -columns["opening"] < 0
    assert (books.charges(), books.state(WEDNESDAY)["trades"]) == ([], {})


def test_a_locked_period_takes_events_but_no_postings(monday):
    lock = monday.json("lock", "--through", TUESDAY)["event"]
    for day in (MONDAY, TUESDAY):
        assert "2026-03-03 is locked" in monday.refusal("close", "--as-of", day)
    frozen = monday.json("trial-balance", "--as-of", TUESDAY)["lines"]
    monday.record(trade("LATE", day=TUESDAY), collateral(5, "BOREAL", TUESDAY))
    run = monday.close(WEDNESDAY)["run"]
    entries = [e for e in monday.json("journal", "--run", run)["entries"] if e["events"]]
    assert {(e["date"], e["corrects"]) for e in entries} == {(WEDNESDAY, TUESDAY)}
    assert {e["kind"] for e in entries} == {"incremental", "collateral", "reserve"}
    assert monday.json("trial-balance", "--as-of", TUESDAY)["lines"] == frozen

    again = monday.json("lock", "--through", FRIDAY)["event"]
    monday.record(void({"id": again}))
    assert again != lock
    assert monday.close(THURSDAY)["entries"]


def test_financial_books_have_their_own_reserves_and_funding_curve(monday):
    consensus = {"consensus": {"borrow": 0.002, "lend": 0.002}}
    choice = policy(
        TUESDAY, financial_reserves=["cva", "dva", "fca"], financial_funding_curve="consensus"
    )
    monday.record(choice, trade("N", day=TUESDAY))
    assert "no funding spread on the curve consensus" in monday.refusal("close", "--as-of", TUESDAY)
    monday.record(event("market_published", TUESDAY, funding_curves=consensus))
    acme = monday.close(TUESDAY)["netting_sets"]["ACME"]

    assert monday.reserves()["ACME"] == {kind: cents(acme[kind]) for kind in KINDS}
    reported = {"cva": cents(acme["cva"]), "dva": cents(acme["dva"]), "fca": cents(acme["fca"] / 3)}
    assert monday.reserves("--books", "financial")["ACME"] == dict.fromkeys(KINDS, 0) | reported
    assert ("rates", "pnl:charge:kva") in monday.accounts().keys() - monday.accounts(
        "--books", "financial"
    ).keys()
    assert moved(monday, MONDAY, "--books", "financial")["closing"] == booked(
        monday, "--books", "financial"
    )
    assert monday.json("verify")["ok"]
    assert monday.json("replay", "run:2")["identical"]


def test_the_trial_balance_is_on_the_banks_own_chart(monday):
    chart = {"reserve": "2400", "reserve:kva": "2490", "pnl": "7100"}
    assert "no account or heading 'reserves'" in monday.refuses(policy(accounts={"reserves": "1"}))
    monday.record(policy(accounts=chart))
    lines = {
        n["account"]: (Decimal(n["debit"]), Decimal(n["credit"]))
        for n in monday.json("trial-balance")["lines"]
    }
    total, kva = booked(monday), sum(own["kva"] for own in monday.reserves().values())
    assert lines == {"2400": (0, total - kva), "2490": (0, kva), "7100": (total, 0)}
    assert monday.text("trial-balance").count(f"{total:,}") == 3


def test_groups_and_aliases(books):
    books.record(
        *opening(),
        event("party_registered", party="HOLDINGS"),
        event("party_changed", party="ACME", parent="HOLDINGS", aliases={"murex": "ACM01"}),
        event("party_registered", party="SUB", parent="ACM01", aliases={"risk": "BANK2"}),
        event("netting_set_opened", netting_set="SUB", counterparty="BANK2"),
        market(),
        market(credit={"BANK2": {"hazard": 0.05, "recovery": 0.4}}),
        *(trade(name, netting_set=name) for name in ("ACME", "SUB", "BOREAL")),
    )
    books.close(MONDAY)
    cva = {name: own["cva"] for name, own in books.reserves().items()}
    groups = {name: Decimal(own["cva"]) for name, own in books.json("balances")["groups"].items()}
    assert groups == dict.fromkeys(["ACME", "HOLDINGS"], cva["ACME"] + cva["SUB"])
    assert books.state(MONDAY)["netting_sets"]["SUB"]["counterparty"] == "SUB"
    assert "its own parent" in books.refuses(event("party_changed", party="HOLDINGS", parent="SUB"))
    assert "already names the party ACME" in books.refuses(client("X", aliases={"a": "ACM01"})[0])
    assert "already registered" in books.refuses(client("ACM01")[0])


def test_a_posting_leads_to_its_run_and_its_events(monday):
    novation = event("trade_novated", TUESDAY, trade="T1", new_trade="N", to_netting_set="BOREAL")
    monday.record(novation, csa(day=THURSDAY))
    run = monday.close(TUESDAY)
    entries = monday.json("journal", "--run", "2")["entries"]
    entry = next(e for e in entries if e["cause"] == "new_business")
    found = monday.json("trace", entry["id"])
    assert (found["entry"], found["run"]["known_at"]) == (entry, run["position"])
    assert list(found["run"]["netting_sets"]) == ["BOREAL"]
    assert [each["id"] for each in found["events"]] == [novation["id"]]
    inputs = [each.get("trade", each["type"]) for each in found["inputs"]]
    assert inputs == [
        "policy_set",
        "party_registered",
        "netting_set_opened",
        "market_published",
        "T1",
        "T3",
        "csa_signed",
    ]
    assert "xva replay run:2" in monday.text("trace", entry["id"])
    assert "no journal entry run:2" in monday.refusal("trace", "run:2")


def test_the_books_are_never_shown_half_closed(monday):
    shown = monday.json("balances", "--known-at", monday.position() - 1)
    assert (shown["run"], shown["accounts"]) == (None, [])
