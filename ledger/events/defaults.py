"""A counterparty's default and its workout."""

from ledger.events.base import Event
from ledger.events.fields import Currency, Flag, Name, NotNegative, Number, Positive, Share


class CounterpartyDefaulted(Event):
    type = "counterparty_defaulted"

    party: Name


class CloseOutAgreed(Event):
    """`amount` is before collateral, and positive when the counterparty owes it."""

    type = "close_out_agreed"

    netting_set: Name
    amount: Number
    currency: Currency
    recovery_rate: Share


class RecoveryReceived(Event):
    type = "recovery_received"

    netting_set: Name
    amount: NotNegative
    currency: Currency
    final: Flag = False


class ClaimWrittenOff(Event):
    """Anything that is recovered afterwards is a gain."""

    type = "claim_written_off"

    netting_set: Name


class CloseOutPaid(Event):
    """The bank pays what it owed after the set-off."""

    type = "close_out_paid"

    netting_set: Name
    amount: Positive
    currency: Currency
