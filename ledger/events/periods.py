"""Accounting periods."""

from ledger.events.base import Event


class PeriodLocked(Event):
    """No close may be dated on or before `effective`."""

    type = "period_locked"
