"""A firm quote. Only `xva quote --record` writes one."""

from ledger.events.base import Event, Record
from ledger.events.fields import Currency, Day, Name, Posted


class QuotedEvent(Record):
    id: Name
    terms: str  # a digest: see codec.terms_digest
    amounts: dict[str, Posted]


class QuoteGiven(Event):
    type = "quote_given"

    quote: Name
    expires: Day
    currency: Currency
    known_at: int
    events: tuple[QuotedEvent, ...]
