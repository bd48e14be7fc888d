"""The terms of trades, seen from the bank."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from ledger.events.base import Record
from ledger.events.conventions import CENTRE_OF_CURRENCY, INDICES, DayCount, centres_of
from ledger.events.fields import Currency, Day, Flag, Name, Positive, Rate, Whole, quoted
from ledger.money import is_currency


def months_in(frequency: str) -> int:
    if not (found := re.fullmatch("([1-9][0-9]{0,2})([MY])", frequency)):
        raise ValueError(f"{quoted(frequency)} is not a frequency such as 3M, 6M or 1Y")
    return int(found[1]) * (12 if found[2] == "Y" else 1)


def _frequency(frequency: str) -> str:
    months_in(frequency)
    return frequency


def _calendar(calendar: str) -> str:
    centres_of(calendar)
    return calendar


class Leg(Record):
    side: Literal["pay", "receive"]
    currency: Currency
    notional: Positive
    frequency: Annotated[Name, AfterValidator(_frequency)]
    day_count: DayCount
    rate: Rate | None = None
    index: Name | None = None
    spread: Rate | None = None
    fixing_days: Annotated[Whole, Field(ge=0, le=10)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _index_brings_its_conventions(cls, given: Any) -> Any:
        """They are stored with the trade, so that a later change of convention cannot move it."""
        if not isinstance(given, dict) or not isinstance(given.get("index"), str):
            return given
        usual: dict[str, object] = {"spread": 0, "fixing_days": 0}
        if index := INDICES.get(given["index"]):
            usual["frequency"] = f"{index.months or 12}M"
            usual["day_count"] = index.day_count
            usual["fixing_days"] = index.fixing_days
        return given | {name: value for name, value in usual.items() if given.get(name) is None}

    @field_validator("index")
    @classmethod
    def _index_fits_the_leg(cls, name: str | None, info: ValidationInfo) -> str | None:
        if name is None:
            return None
        own = name.partition("-")[0]
        if is_currency(own) and info.data.get("currency", own) != own:
            raise ValueError(f"{name} is a {own} rate, but the leg is in {info.data['currency']}")
        tenor = INDICES[name].months if name in INDICES else None
        if tenor and "frequency" in info.data and months_in(info.data["frequency"]) != tenor:
            raise ValueError(f"{name} is paid every {tenor}M, not {info.data['frequency']}")
        return name

    @field_validator("fixing_days")
    @classmethod
    def _no_lookback(cls, days: int | None, info: ValidationInfo) -> int | None:
        index = INDICES.get(info.data.get("index") or "")
        if days and index and index.months is None:
            raise ValueError("must be 0 for an overnight index: a lookback is not supported")
        return days

    @model_validator(mode="after")
    def _fixed_or_floating(self) -> Self:
        if (self.rate is None) == (self.index is None):
            raise ValueError("a leg takes either a rate or an index")
        if self.index is None and (self.spread or self.fixing_days):
            raise ValueError("a fixed leg takes no spread or fixing_days")
        return self

    @property
    def sign(self) -> int:
        return 1 if self.side == "receive" else -1


class Swap(Record):
    kind: Literal["swap"] = "swap"
    start: Day
    end: Day
    legs: Annotated[tuple[Leg, ...], Field(max_length=8)]
    calendar: Annotated[Name, AfterValidator(_calendar)] | None = Field(None, validate_default=True)
    exchange_notional: Flag = False
    # On this date the swap settles at its value and ends.
    mandatory_break: Day | None = None

    @field_validator("end")
    @classmethod
    def _after_start(cls, end: date, info: ValidationInfo) -> date:
        if end <= info.data.get("start", date.min):
            raise ValueError(f"end {end} is not after start {info.data['start']}")
        return end

    @field_validator("mandatory_break")
    @classmethod
    def _before_the_end(cls, day: date | None, info: ValidationInfo) -> date | None:
        if day and day >= info.data.get("end", date.max):
            raise ValueError(f"{day} is not before the end, {info.data['end']}")
        return day

    @field_validator("legs")
    @classmethod
    def _has_a_leg(cls, legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
        if not legs:
            raise ValueError("a swap needs at least one leg")
        return legs

    @field_validator("calendar")
    @classmethod
    def _usual_calendar(cls, calendar: str | None, info: ValidationInfo) -> str | None:
        """Left out, it joins the calendars of the known indices and of the other currencies."""
        if calendar or "legs" not in info.data:
            return calendar
        legs: tuple[Leg, ...] = info.data["legs"]
        indexed = [leg for leg in legs if leg.index in INDICES]
        centres = {
            c for leg in indexed for c in centres_of(INDICES[str(leg.index)].payment_calendar)
        }
        for currency in {leg.currency for leg in legs} - {leg.currency for leg in indexed}:
            if currency not in CENTRE_OF_CURRENCY:
                raise ValueError(f'no holidays are known for {currency}: give one, or "weekends"')
            centres.add(CENTRE_OF_CURRENCY[currency])
        return "+".join(sorted(centres))

    @property
    def maturity(self) -> date:
        return self.mandatory_break or self.end

    def notionals(self) -> list[tuple[str, Decimal]]:
        return [(leg.currency, leg.notional) for leg in self.legs]

    def scaled(self, factor: Decimal) -> Self:
        legs = (leg.model_copy(update={"notional": leg.notional * factor}) for leg in self.legs)
        return self.model_copy(update={"legs": tuple(legs)})


class Payment(Record):
    currency: Currency
    amount: Positive


class Exchange(Record):
    """One currency against another."""

    buy: Payment
    sell: Payment

    @field_validator("sell")
    @classmethod
    def _two_currencies(cls, sell: Payment, info: ValidationInfo) -> Payment:
        if "buy" in info.data and info.data["buy"].currency == sell.currency:
            raise ValueError(f"buys and sells the same currency, {sell.currency}")
        return sell

    def notionals(self) -> list[tuple[str, Decimal]]:
        return [(side.currency, side.amount) for side in (self.buy, self.sell)]

    def scaled(self, factor: Decimal) -> Self:
        buy, sell = (
            side.model_copy(update={"amount": side.amount * factor})
            for side in (self.buy, self.sell)
        )
        return self.model_copy(update={"buy": buy, "sell": sell})


class FxForward(Exchange):
    kind: Literal["fx_forward"] = "fx_forward"
    settlement: Day

    @property
    def maturity(self) -> date:
        return self.settlement


class FxOption(Exchange):
    kind: Literal["fx_option"] = "fx_option"
    position: Literal["long", "short"]
    expiry: Day

    @property
    def maturity(self) -> date:
        return self.expiry


class Swaption(Record):
    kind: Literal["swaption"] = "swaption"
    position: Literal["long", "short"]
    settlement: Literal["physical", "cash"]
    swap: Swap
    exercise: tuple[Day, ...]

    @field_validator("exercise")
    @classmethod
    def _in_order(cls, days: tuple[date, ...], info: ValidationInfo) -> tuple[date, ...]:
        if not days or list(days) != sorted(set(days)):
            raise ValueError("needs one or more dates, in rising order")
        if "swap" in info.data and days[-1] >= info.data["swap"].end:
            raise ValueError(f"{days[-1]} is not before the end of the swap")
        return days

    @property
    def maturity(self) -> date:
        return self.swap.maturity if self.settlement == "physical" else self.exercise[-1]

    def notionals(self) -> list[tuple[str, Decimal]]:
        return self.swap.notionals()

    def scaled(self, factor: Decimal) -> Self:
        return self.model_copy(update={"swap": self.swap.scaled(factor)})


Product = Annotated[Swap | FxForward | Swaption | FxOption, Field(discriminator="kind")]
