"""Typed, versioned records of what happened."""

from ledger.events.base import Event
from ledger.events.collateral import CollateralTransferred, MarginCalled
from ledger.events.csa import CsaAmended, CsaSigned, CsaTerminated
from ledger.events.defaults import CloseOutAgreed, CounterpartyDefaulted, RecoveryReceived
from ledger.events.market import MarketPublished
from ledger.events.parties import NettingSetOpened, PartyRegistered
from ledger.events.policy import PolicySet
from ledger.events.postings import EntryPosted, RunRecorded
from ledger.events.trades import TradeAmended, TradeBooked, TradeNovated, TradeTerminated
from ledger.events.voids import EventVoided


def _by_type(*events: type[Event]) -> dict[str, type[Event]]:
    return {event.type: event for event in events}


INPUT_TYPES = _by_type(
    PolicySet,
    MarketPublished,
    PartyRegistered,
    NettingSetOpened,
    CsaSigned,
    CsaAmended,
    CsaTerminated,
    TradeBooked,
    TradeAmended,
    TradeTerminated,
    TradeNovated,
    MarginCalled,
    CollateralTransferred,
    CounterpartyDefaulted,
    CloseOutAgreed,
    RecoveryReceived,
    EventVoided,
)
POSTING_TYPES = _by_type(RunRecorded, EntryPosted)
EVENT_TYPES = INPUT_TYPES | POSTING_TYPES
