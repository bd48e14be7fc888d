"""Working out the day's margin calls, and recording them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count

from ledger.errors import Place, XvaError
from ledger.events.collateral import MarginCalled
from ledger.intake.documents import Batch
from ledger.intake.record import record
from ledger.state.admission import Proposed
from ledger.store.log import KnownAt, Log
from valuation.booking.snapshot import Snapshot, read_snapshot
from valuation.engine.margin_calls import Requirement, requirements


@dataclass(frozen=True, slots=True)
class Margin:
    snapshot: Snapshot
    requirements: list[Requirement]
    recorded: list[MarginCalled]


def margin(log: Log, as_of: date, known_at: KnownAt = None, issue: bool = False) -> Margin:
    """A recorded call counts as in transit, so a second run on the day calls nothing more."""
    if issue and known_at is not None:
        raise XvaError("Calls can only be recorded on all that is known: leave out --known-at.")
    snapshot = read_snapshot(log, as_of, known_at)
    found = requirements(snapshot.book, snapshot.market)
    calls = list(_calls(found, snapshot)) if issue else []
    if calls:
        batch = Batch([Proposed(Place(f"call {call.call}"), call) for call in calls])
        record(log, batch, expected=snapshot.position)
    return Margin(snapshot, found, calls)


def _calls(found: Sequence[Requirement], snapshot: Snapshot) -> Iterator[MarginCalled]:
    events = [recorded.event for recorded in snapshot.inputs]
    taken = {event.id for event in events} | {e.call for e in events if isinstance(e, MarginCalled)}
    names = (name for n in count(1) if (name := f"call-{snapshot.as_of}-{n}") not in taken)
    for each, name in zip((each for each in found if each.amount), names, strict=False):
        yield MarginCalled(
            id=name,
            effective=snapshot.as_of,
            call=name,
            netting_set=each.netting_set,
            account=each.account,
            movement=each.movement,
            asset=each.currency,
            amount=each.amount,
            due=each.due,
        )
