"""Seven days in the books."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from ledger.events.collateral import MarginCalled
from ledger.intake.documents import batch_of
from ledger.intake.record import record
from ledger.store.log import Log
from valuation.booking.close import Close, close
from valuation.booking.margin import margin
from valuation.booking.quote import Quote, quote
from valuation.engine.valuation import Effort
from xvaledger.demo.book import FIRST_DAY, MILLION, PayerSwap, csa, event, opening_book, product
from xvaledger.demo.market import Document, market

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, NEXT_MONDAY, NEXT_TUESDAY = (
    FIRST_DAY + timedelta(days) for days in (0, 1, 2, 3, 4, 7, 8)
)
DISPUTED = Decimal(MILLION)


@dataclass(slots=True)
class Story:
    log: Log
    closes: dict[date, tuple[str, Close]] = field(default_factory=dict)

    def record(self, *events: Document) -> None:
        record(self.log, batch_of(events, "demo"))

    def open(self, day: date, *events: Document) -> None:
        self.record(market(day, with_history=day == FIRST_DAY), *events)

    def close(self, day: date, what_happened: str) -> None:
        self.closes[day] = what_happened, close(self.log, day, Effort())

    def meet(self, call: MarginCalled, day: date, amount: Decimal | None = None) -> None:
        terms = call.model_dump(include={"netting_set", "asset", "call", "account", "movement"})
        name = f"met-{call.call}-on-{day}"
        self.record(
            event(name, "collateral_transferred", day, amount=amount or call.amount, **terms)
        )


def _new_swap(key: str, millions: int) -> Document:
    swap = product(PayerSwap("USD", "2.9", millions, "2019-10-02", 100), start=THURSDAY)
    terms = {"trade": "CORP-8", "netting_set": "CORP", "desk": "rates", "product": swap}
    return event(key, "trade_booked", TUESDAY, **terms)


def deal(story: Story) -> Quote:
    story.open(MONDAY, *opening_book())
    story.close(MONDAY, "Opening book, which is not charged")
    story.open(TUESDAY)
    quoted = quote(story.log, batch_of([_new_swap("new-swap", 100)], "demo"), TUESDAY, Effort())
    story.record(_new_swap("new-swap", 100))
    story.close(TUESDAY, "CORP deals a 100m five-year swap")
    return quoted


def sign_a_csa(story: Story) -> None:
    signing = event("legacy-csa", "csa_signed", WEDNESDAY, netting_set="LEGACY", terms=csa(0, 0))
    story.open(WEDNESDAY, signing)
    for call in margin(story.log, WEDNESDAY, issue=True).recorded:
        story.meet(call, WEDNESDAY)
    story.close(WEDNESDAY, "LEGACY signs a CSA: we now fund its margin")


def novate_and_dispute(story: Story) -> MarginCalled:
    moved = {"trade": "CORP-1", "new_trade": "DEALER-1", "to_netting_set": "DEALER"}
    story.open(THURSDAY, event("novation", "trade_novated", THURSDAY, fraction="0.5", **moved))
    calls = margin(story.log, THURSDAY, issue=True).recorded
    contested = next(c for c in calls if (c.netting_set, c.account) == ("DEALER", "variation"))
    dispute = {"call": contested.call, "amount": DISPUTED}
    story.record(event("dispute", "margin_call_disputed", THURSDAY, **dispute))
    for call in calls:
        story.meet(call, THURSDAY, call.amount - DISPUTED * (call is contested))
    story.close(THURSDAY, "Half of a CORP swap is novated to DEALER")
    return contested


def correct(story: Story, contested: MarginCalled) -> None:
    story.open(
        FRIDAY,
        event("void-new-swap", "event_voided", FRIDAY, event="new-swap", reason="Wrong notional"),
        _new_swap("new-swap-corrected", 150),
        event("dispute-ends", "margin_call_agreed", FRIDAY, call=contested.call),
    )
    story.meet(contested, FRIDAY, DISPUTED)
    story.close(FRIDAY, "Late news: Tuesday's swap was for 150m")


def default(story: Story) -> None:
    story.open(NEXT_MONDAY, event("default", "counterparty_defaulted", NEXT_MONDAY, party="CORP"))
    story.close(NEXT_MONDAY, "CORP defaults: CVA is now the expected loss")
    value = story.closes[NEXT_MONDAY][1].valuation.netting_sets["CORP"].figures.value
    millions = round(value / MILLION)
    terms = {"amount": millions * MILLION, "currency": "USD", "recovery_rate": "0.4"}
    story.open(
        NEXT_TUESDAY,
        event("close-out", "close_out_agreed", NEXT_TUESDAY, netting_set="CORP", **terms),
    )
    story.close(NEXT_TUESDAY, f"CORP is closed out at {millions}m, 40% recovery")
