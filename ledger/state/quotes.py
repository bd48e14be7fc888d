"""Rules for firm quotes."""

from dataclasses import replace

from ledger.events.base import Chargeable
from ledger.events.codec import terms_digest
from ledger.events.quotes import QuoteGiven
from ledger.state.book import Book, FirmQuote, Refusal


def give_quote(book: Book, event: QuoteGiven) -> None:
    if event.quote in book.quotes:
        raise Refusal("quote", f"quote {event.quote} is already recorded")
    book.quotes[event.quote] = FirmQuote(event)


def after_dealing(book: Book, name: str, event: Chargeable) -> FirmQuote:
    quote, terms = book.quote(name), terms_digest(event)
    if event.effective > quote.given.expires:
        raise Refusal("quote", f"quote {name} expired on {quote.given.expires}")
    matching = [n for n, quoted in enumerate(quote.given.events) if quoted.terms == terms]
    if not matching:
        raise Refusal("quote", f"the terms differ from those of quote {name}")
    for number in matching:
        if number not in quote.dealt.values():
            return replace(quote, dealt={**quote.dealt, event.id: number})
    raise Refusal("quote", f"quote {name} is already dealt")
