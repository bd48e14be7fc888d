"""What a close writes: the run and its journal entries. Users cannot import or void these."""

from collections import defaultdict
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field, PlainSerializer, field_validator

from ledger.events.base import Event, Record
from ledger.events.fields import Currency, Day, Name
from ledger.events.policy import ReserveKind

# The ids of runs and entries start with this, and no other id may.
RUN_PREFIX = "run:"

# Unlike an amount that a user gives, a posted amount keeps its currency's decimal places.
Posted = Annotated[Decimal, PlainSerializer(lambda amount: f"{amount:f}", when_used="json")]
Figure = Annotated[float, Field(allow_inf_nan=False)]
EntryKind = Literal["reserve", "incremental", "reversal"]


class RunRecorded(Event):
    """A valuation as of `effective`, of the log as known at the position `known_at`."""

    type = "run_recorded"

    known_at: int
    currency: Currency
    reserves: tuple[ReserveKind, ...]
    policy: dict[str, object]
    seed: int
    engine: int
    capital_rules: str
    libraries: dict[str, str]
    total: dict[str, Figure]
    netting_sets: dict[Name, dict[str, Figure]]
    notices: tuple[str, ...]


class Line(Record):
    """A debit is positive."""

    nullable = frozenset({"netting_set"})

    account: str
    desk: Name
    netting_set: Name | None
    currency: Currency
    amount: Posted


class EntryPosted(Event):
    type = "entry_posted"

    run: Name
    kind: EntryKind
    lines: Annotated[tuple[Line, ...], Field(min_length=2)]
    # The events behind the entry. A charge has one.
    events: tuple[Name, ...] = ()
    # The flow desk of a charge.
    desk: Name | None = None
    # Set when the entry books late news: the earliest closed date that the news belongs to.
    corrects: Day | None = None
    reverses: Name | None = None

    @field_validator("lines")
    @classmethod
    def _each_desk_balances(cls, lines: tuple[Line, ...]) -> tuple[Line, ...]:
        totals: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for line in lines:
            totals[line.desk, line.currency] += line.amount
        for (desk, currency), total in totals.items():
            if total:
                raise ValueError(f"desk {desk} is out of balance by {total} {currency}")
        return lines
