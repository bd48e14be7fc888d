"""Credit support annexes."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field, field_validator

from ledger.events.base import Event, Patch, Record
from ledger.events.fields import Confidence, Currency, Name, NotNegative, Whole
from ledger.money import ZERO

CalendarDays = Annotated[Whole, Field(ge=0, le=366)]


class InitialMarginTerms(Record):
    method: Literal["model"] = "model"
    confidence: Confidence = Decimal("0.99")
    days: Annotated[CalendarDays, Field(ge=1)] = 14
    posted_by: Literal["both", "bank"] = "both"


class CsaChanges(Patch):
    nullable = frozenset({"threshold_counterparty", "threshold_bank", "initial_margin"})

    currency: Currency | None = None
    threshold_counterparty: NotNegative | None = None
    threshold_bank: NotNegative | None = None
    minimum_transfer_counterparty: NotNegative | None = None
    minimum_transfer_bank: NotNegative | None = None
    rounding: NotNegative | None = None
    mpor_days: CalendarDays | None = None
    initial_margin: InitialMarginTerms | None = None


class CsaTerms(Record):
    """Amounts are in `currency`. A threshold of None means that this side never posts."""

    nullable = frozenset({"threshold_counterparty", "threshold_bank"})

    currency: Currency
    threshold_counterparty: NotNegative | None = ZERO
    threshold_bank: NotNegative | None = ZERO
    minimum_transfer_counterparty: NotNegative = ZERO
    minimum_transfer_bank: NotNegative = ZERO
    rounding: NotNegative = ZERO
    mpor_days: CalendarDays = 14
    initial_margin: InitialMarginTerms | None = None

    def amended(self, changes: CsaChanges) -> "CsaTerms":
        return self.model_copy(update=changes.given())


class CsaEvent(Event):
    chargeable = True

    netting_set: Name
    desk: Name | None = None


class CsaSigned(CsaEvent):
    type = "csa_signed"

    terms: CsaTerms


class CsaAmended(CsaEvent):
    type = "csa_amended"

    terms: CsaChanges

    @field_validator("terms")
    @classmethod
    def _changes_something(cls, terms: CsaChanges) -> CsaChanges:
        if not terms.given():
            raise ValueError("changes nothing")
        return terms


class CsaTerminated(CsaEvent):
    type = "csa_terminated"
