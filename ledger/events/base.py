"""What all events and their parts have in common."""

from typing import Any, ClassVar

from pydantic import (
    BaseModel,
    ConfigDict,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    field_validator,
    model_serializer,
)

from ledger.events.fields import Day, Name, Text

Subject = tuple[str, str]

_SUBJECT_OF_FIELD = {
    "trade": "trade",
    "new_trade": "trade",
    "call": "call",
    "netting_set": "netting set",
    "to_netting_set": "netting set",
    "party": "party",
    "counterparty": "party",
    "quote": "quote",
}


class Record(BaseModel):
    """An immutable value that checks itself when built."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # Fields in which null means something of its own. Elsewhere it is the same as leaving them out.
    nullable: ClassVar[frozenset[str]] = frozenset()

    @model_serializer(mode="wrap")
    def _leave_out_what_says_nothing(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        fields = dump(self).items()
        return {name: value for name, value in fields if value is not None or self._keeps(name)}

    def _keeps(self, null_field: str) -> bool:
        return null_field in self.nullable and null_field in self.model_fields_set


class Patch(Record):
    """A record of changes: a field that is left out stays as it is."""

    @field_validator("*", mode="after")
    @classmethod
    def _null_must_mean_something(cls, value: object, info: ValidationInfo) -> object:
        if value is None and info.field_name not in {*cls.nullable, *Event.model_fields}:
            raise ValueError("cannot be null: leave it out to keep it as it is")
        return value

    def given(self) -> dict[str, Any]:
        own = self.model_fields_set - Event.model_fields.keys()
        return {name: getattr(self, name) for name in own}


class Event(Record):
    """Something that happened on the business date `effective`."""

    # The stored name and shape. A new shape takes a new version: see codec.py.
    type: ClassVar[str]
    version: ClassVar[int] = 1

    id: Name
    effective: Day
    actor: Name | None = None
    reason: Text | None = None

    def subjects(self) -> set[Subject]:
        """The trades, calls, quotes, netting sets and parties that the event names."""
        named = ((kind, getattr(self, field, None)) for field, kind in _SUBJECT_OF_FIELD.items())
        return {(kind, name) for kind, name in named if name}


class Chargeable(Event):
    """A flow desk pays for the change in XVA that it causes, or what `quote` promised."""

    quote: Name | None = None
