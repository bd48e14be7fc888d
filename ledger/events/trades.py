"""The life of a trade."""

from decimal import Decimal

from pydantic import Field, ValidationInfo, field_validator

from ledger.events.base import Event
from ledger.events.fields import Fraction, Name
from ledger.events.products import Product


class TradeEvent(Event):
    chargeable = True

    trade: Name


class TradeBooked(TradeEvent):
    type = "trade_booked"

    netting_set: Name
    desk: Name
    product: Product


class TradeAmended(TradeEvent):
    type = "trade_amended"

    product: Product


class TradeTerminated(TradeEvent):
    type = "trade_terminated"

    fraction: Fraction = Decimal(1)


class TradeNovated(TradeEvent):
    """The part that moves becomes a new trade. With nowhere to go, the bank steps out."""

    type = "trade_novated"

    new_trade: Name | None = None
    to_netting_set: Name | None = Field(None, validate_default=True)
    fraction: Fraction = Decimal(1)

    @field_validator("to_netting_set")
    @classmethod
    def _both_or_neither(cls, destination: str | None, info: ValidationInfo) -> str | None:
        if "new_trade" in info.data and (destination is None) != (info.data["new_trade"] is None):
            raise ValueError("give both new_trade and to_netting_set, or neither to step out")
        return destination
