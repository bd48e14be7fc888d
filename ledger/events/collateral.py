"""Margin calls and the transfers that meet them."""

from datetime import date
from typing import Literal

from pydantic import ValidationInfo, field_validator

from ledger.events.base import Event, Record
from ledger.events.fields import Currency, Day, Flag, Name, NotNegative, NotZero, Positive

Account = Literal["variation", "initial"]
Movement = Literal["delivery", "return"]


class MarginCalled(Event):
    """A positive amount is for the counterparty to deliver."""

    type = "margin_called"

    call: Name
    netting_set: Name
    asset: Name
    amount: NotZero
    due: Day
    account: Account = "variation"
    movement: Movement = "delivery"

    @field_validator("due")
    @classmethod
    def _not_before_the_call(cls, due: date, info: ValidationInfo) -> date:
        if due < info.data.get("effective", date.min):
            raise ValueError(f"{due} is before the call, on {info.data['effective']}")
        return due


class MarginCallDisputed(Event):
    """`amount` is the size of the part in dispute. The rest is still to move."""

    type = "margin_call_disputed"

    call: Name
    amount: Positive


class MarginCallAgreed(Event):
    """Ends any dispute. `amount` is the size agreed, if that is less than was called."""

    type = "margin_call_agreed"

    call: Name
    amount: NotNegative | None = None


class MarginCallCancelled(Event):
    type = "margin_call_cancelled"

    call: Name


class CollateralTransferred(Event):
    """A positive amount comes to the bank."""

    type = "collateral_transferred"

    netting_set: Name
    asset: Name
    amount: NotZero
    call: Name | None = None
    account: Account = "variation"
    movement: Movement = "delivery"


class Lot(Record):
    asset: Name
    amount: Positive


class CollateralSubstituted(Event):
    type = "collateral_substituted"

    netting_set: Name
    posted_by: Literal["counterparty", "bank"]
    returned: Lot
    delivered: Lot
    account: Account = "variation"


class CollateralInterestPaid(Event):
    """A positive amount is due to the bank. If `capitalised`, it joins the balance instead."""

    type = "collateral_interest_paid"

    netting_set: Name
    currency: Currency
    amount: NotZero
    capitalised: Flag = False
