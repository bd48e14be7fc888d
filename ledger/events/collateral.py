"""Margin calls and the transfers that meet them."""

from datetime import date
from typing import Literal

from pydantic import ValidationInfo, field_validator

from ledger.events.base import Event
from ledger.events.fields import Day, Name, NotZero

Account = Literal["variation", "initial"]


class MarginCalled(Event):
    """A positive amount is for the counterparty to deliver."""

    type = "margin_called"

    call: Name
    netting_set: Name
    asset: Name
    amount: NotZero
    due: Day

    @field_validator("due")
    @classmethod
    def _not_before_the_call(cls, due: date, info: ValidationInfo) -> date:
        if due < info.data.get("effective", date.min):
            raise ValueError(f"{due} is before the call, on {info.data['effective']}")
        return due


class CollateralTransferred(Event):
    """A positive amount comes to the bank."""

    type = "collateral_transferred"

    netting_set: Name
    asset: Name
    amount: NotZero
    call: Name | None = None
    account: Account = "variation"
    movement: Literal["delivery", "return"] = "delivery"
