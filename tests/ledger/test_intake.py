"""Bad input: one message with the file, the line and the field, and nothing recorded."""

import json

import pytest

from tests.stories import (
    MONDAY,
    client,
    csa,
    event,
    floating,
    forward,
    leg,
    market,
    opening,
    policy,
    swap,
    swap_of,
    trade,
)

BAD = [
    (trade("T", swap(end="2026-04-01")), "product.end", "not after start"),
    (trade("T", swap(rate=float("nan"))), "product.legs[0].rate", "NaN is not a finite number"),
    (trade("T", swap(rate="NaN")), "product.legs[0].rate", "not a number"),
    (trade("T", swap(rate=3.85)), "product.legs[0].rate", "0.03 is 3%"),
    (trade("T", swap(notional=True)), "product.legs[0].notional", "not a number"),
    (trade("T", swap(notional="1,500")), "product.legs[0].notional", "not a number"),
    (trade("T", swap(notional=-5)), "product.legs[0].notional", "greater than 0"),
    (trade("T", swap(notional="1e999")), "product.legs[0].notional", "too large"),
    (trade("T", swap(currency="USX")), "product.legs[0].currency", "ISO 4217"),
    (trade("T", swap(frequency="quarterly")), "product.legs[1].frequency", "3M, 6M or 1Y"),
    (trade("T", swap(calendar="Mars")), "product.calendar", "unknown calendar"),
    (trade("T", swap(currency="THB", calendar=None)), "product.calendar", "no holidays"),
    (trade("T", swap(colour="red")), "product.colour", "unknown field"),
    (trade("T", swap_of()), "product.legs", "at least one leg"),
    (trade("T", swap_of(leg("pay"))), "product.legs[0]", "either a rate or an index"),
    (trade("T", swap_of(leg("pay", rate=0.01, spread=0.01))), "product.legs[0]", "no spread"),
    (trade("T", swap_of(floating("pay", index="GBP-SONIA"))), "product.legs[0].index", "GBP rate"),
    (
        trade("T", swap_of(floating("pay", "EUR", index="EUR-EURIBOR-6M"))),
        "product.legs[0].index",
        "every 6M",
    ),
    (
        trade("T", swap_of(floating("pay", index="USD-SOFR", fixing_days=2))),
        "product.legs[0].fixing_days",
        "lookback",
    ),
    (trade("T", forward(sell=("EUR", 1))), "product.sell", "same currency"),
    (trade("T", {"kind": "tarn"}), "product", "unknown kind 'tarn'"),
    (trade("T", colour="red"), "colour", "unknown field"),
    (trade("T", day="02/03/2026"), "effective", "YYYY-MM-DD"),
    (trade("T", day="2026-02-30"), "effective", "not a day"),
    (trade("T", day=20260302), "effective", "YYYY-MM-DD"),
    (trade("T", desk="ra\0tes"), "desk", "U+0000"),
    (trade("T", desk="\ud83d"), "desk", "U+D83D"),
    (trade("T", desk="rates "), "desk", "space at one end"),
    (trade("T", id="run:1"), "id", "kept for closes"),
    (event("trade_terminated"), "trade", "is missing"),
    (event("trade_terminated", trade="T", fraction=1.5), "fraction", "less than or equal to 1"),
    (event("trade_novated", trade="T", new_trade="U"), "to_netting_set", "give both"),
    (event("trade_boked"), "type", "Did you mean trade_booked?"),
    (event("entry_posted"), "type", "only a close"),
    (client("X", rating="Good")[0], "rating", "not a rating"),
    (csa(threshold_bank=-1), "terms.threshold_bank", "greater than or equal to 0"),
    (event("csa_amended", netting_set="ACME", terms={"rounding": None}), "terms.rounding", "null"),
    (policy(reserves=["cva", "dva", "fva"]), "reserves", "own credit twice"),
    (policy(reserves=["dva", "fba"]), "reserves", "own credit twice"),
    (policy(reserves=["fva", "fca"]), "reserves", "not both"),
    (policy(grid=["2027-01-01", "2026-06-01"]), "grid", "must rise"),
    (policy(paths=10**9), "paths", "1048576"),
    (market(correlations=[["USD", "EUR", 1.2]]), "correlations[0][2]", "less than or equal to 1"),
    (market(correlations=[["USD", "EURUSD", 0], ["USDEUR", "USD", 0]]), "correlations", "twice"),
    (market(fx={"EURUSD": 1.1, "USDEUR": 0.9}), "fx", "both"),
    (market(sigma=0.8), "models", "100 bp"),
    (market(fixings={"USD-SOFR": {"2026-03-03": 0.04}}), "fixings", "cannot be known"),
    ('{"id": "a", "id": "b"}', "id", "given twice"),
]


@pytest.mark.parametrize(("bad", "field", "cause"), BAD, ids=[f"{f} {c}" for _, f, c in BAD])
def test_a_fault_is_named_with_its_line_and_field(books, bad, field, cause):
    message = books.refuses(*opening(), bad).splitlines()
    assert message[0].startswith(f'{books.folder / "events.jsonl"} line 6, field "{field}": ')
    assert cause in message[0]
    assert message[-1] == "Nothing was recorded."


def test_every_fault_of_form_and_of_substance_comes_at_once(books):
    lines = books.refuses(
        *opening(),
        "{not json",
        trade("T1", netting_set="NOWHERE"),
        "",
        trade("T2", swap(end="2020-01-01"), colour="red"),
        "[1]",
        "[" * 100_000,
    ).splitlines()
    places = [line.split(" line ")[1].split(":")[0].split(",")[0] for line in lines[:-1]]
    assert places == ["6", "7", "9", "9", "10", "11"]


def test_one_bad_file_stops_the_good_ones_too(books):
    message = books.refusal("import", books.file(*opening()), books.folder / "absent.jsonl")
    assert "absent.jsonl: cannot be read" in message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_marked_encodings_and_any_line_ending_give_the_same_text(books, encoding, ending):
    name = "Société \u2028 d'Été 🏦"
    text = ending.join(
        json.dumps(each, ensure_ascii=False)
        for each in [client("X")[0] | {"name": name}, client("X")[1]]
    )
    (books.folder / "saved").write_bytes(text.encode(encoding))
    books.json("import", books.folder / "saved")
    assert books.state(MONDAY)["parties"]["X"]["name"] == name


def test_a_code_page_is_not_guessed(books):
    text = "\n" + json.dumps(client("Été")[0], ensure_ascii=False)
    (books.folder / "saved").write_bytes(text.encode("cp1252"))
    assert "line 2: is not UTF-8" in books.refusal("import", books.folder / "saved")


def test_amounts_are_read_as_exact_decimals(books):
    line = json.dumps(trade("T", swap(notional=1))).replace(
        '"notional": 1,', '"notional": 12345678901234567.89,'
    )
    books.record(*opening(), line)
    legs = books.state(MONDAY)["trades"]["T"]["product"]["legs"]
    assert legs[0]["notional"] == "12345678901234567.89"


def test_a_dry_run_prints_events_that_import_as_the_same(books):
    events = [*opening(), market(), trade("T"), csa(threshold_bank=None)]
    printed = books.json("import", books.file(*events), "--dry-run")["events"]
    assert books.position() == 0
    assert [each["id"] for each in printed] == [each["id"] for each in events]
    assert books.record(*events) == books.record(*printed) == len(events)


def test_a_known_index_brings_its_conventions(books):
    euribor = {"side": "pay", "currency": "EUR", "notional": 1, "index": "EUR-EURIBOR-6M"}
    books.record(*opening(), trade("T", swap_of(euribor, leg("receive", rate=0), calendar=None)))
    product = books.state(MONDAY)["trades"]["T"]["product"]
    brought = {"frequency": "6M", "day_count": "ACT/360", "fixing_days": 2}
    assert product["legs"][0].items() >= brought.items()
    assert product["calendar"] == "EUTA+USNY"
