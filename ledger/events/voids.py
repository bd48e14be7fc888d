"""The only way to take an event back."""

from ledger.events.base import Event
from ledger.events.fields import Name, Text


class EventVoided(Event):
    """Once known, it removes `event` on every date, whatever its own."""

    type = "event_voided"

    event: Name
    reason: Text
