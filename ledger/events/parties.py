"""Counterparties and their netting sets."""

from typing import Annotated

from pydantic import AfterValidator

from ledger.events.base import Event
from ledger.events.conventions import grade_of
from ledger.events.fields import Name, Text


def _rating(rating: str) -> str:
    grade_of(rating)
    return rating


Rating = Annotated[Name, AfterValidator(_rating)]


class PartyRegistered(Event):
    type = "party_registered"

    party: Name
    name: Text | None = None
    lei: Name | None = None
    rating: Rating | None = None
    sector: Name | None = None
    region: Name | None = None


class NettingSetOpened(Event):
    type = "netting_set_opened"

    netting_set: Name
    counterparty: Name
