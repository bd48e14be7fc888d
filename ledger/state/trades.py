"""Rules for the life of a trade."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from ledger.events.products import Product
from ledger.events.trades import (
    TradeAmended,
    TradeBooked,
    TradeEvent,
    TradeNovated,
    TradeTerminated,
    TradeTransferred,
)
from ledger.state.book import Book, Refusal, Trade


def book_trade(book: Book, event: TradeBooked) -> None:
    _require_unused(book, event.trade, "trade")
    book.trading_set(event.netting_set)
    _require_life_left(event.product, event.effective)
    book.trades[event.trade] = Trade(event.trade, event.netting_set, event.desk, event.product)


def amend_trade(book: Book, event: TradeAmended) -> None:
    trade = _changeable(book, event)
    _require_life_left(event.product, event.effective)
    book.trades[trade.id] = replace(trade, product=event.product)


def terminate_trade(book: Book, event: TradeTerminated) -> None:
    trade = _changeable(book, event)
    _reduce(book, trade, event.fraction, "terminated", event.effective)


def novate_trade(book: Book, event: TradeNovated) -> None:
    trade = _changeable(book, event)
    if event.new_trade and event.to_netting_set:
        _require_unused(book, event.new_trade, "new_trade")
        if book.trading_set(event.to_netting_set, "to_netting_set").id == trade.netting_set:
            raise Refusal("to_netting_set", f"{trade.id} is already in {trade.netting_set}")
        moved = trade.product.scaled(event.fraction)
        book.trades[event.new_trade] = Trade(
            event.new_trade, event.to_netting_set, trade.desk, moved
        )
    _reduce(book, trade, event.fraction, "novated", event.effective)


def transfer_trade(book: Book, event: TradeTransferred) -> None:
    trade = book.live_trade(event.trade, event.effective)
    if trade.desk == event.desk:
        raise Refusal("desk", f"{trade.id} already belongs to {event.desk}")
    book.trades[trade.id] = replace(trade, desk=event.desk)


def _changeable(book: Book, event: TradeEvent) -> Trade:
    """After a default, only the close-out ends a trade."""
    trade = book.live_trade(event.trade, event.effective)
    book.trading_set(trade.netting_set, "trade")
    return trade


def _reduce(book: Book, trade: Trade, fraction: Decimal, how: str, day: date) -> None:
    """A fraction is of the trade as it stands, not as it was booked."""
    if fraction == 1:
        book.end_trade(trade.id, how, day)
    else:
        book.trades[trade.id] = replace(trade, product=trade.product.scaled(1 - fraction))


def _require_unused(book: Book, trade: str, field: str) -> None:
    if trade in book.trades or trade in book.ended:
        raise Refusal(field, f"trade {trade} is already booked")


def _require_life_left(product: Product, day: date) -> None:
    if product.maturity <= day:
        raise Refusal("product", f"it matures on {product.maturity}, not after the event's date")
