"""What proposed events would be charged. Nothing is recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ledger.errors import BadInput, Fault, XvaError
from ledger.events.trades import TradeAmended, TradeBooked, TradeNovated
from ledger.events.voids import EventVoided
from ledger.intake.documents import Batch
from ledger.intake.record import check
from ledger.store.log import KnownAt, Log
from valuation.booking.increments import Increment, value_increments
from valuation.booking.snapshot import snapshot_of
from valuation.engine.results import Figures, Valuation, added
from valuation.engine.valuation import Effort


@dataclass(frozen=True, slots=True)
class Quote:
    position: int
    valuation: Valuation  # of the book with the events
    kinds: Sequence[str]  # those that policy charges
    increments: list[Increment]
    incremental: Figures
    total: float
    # On the trades that the events create or amend. None when there are no such trades.
    running_bp: float | None


def quote(
    log: Log,
    batch: Batch,
    as_of: date,
    effort: Effort,
    known_at: KnownAt = None,
    paths: int | None = None,
) -> Quote:
    """As at a close, an event that is not chargeable is in the book both before and after."""
    position = log.position(known_at)
    admission = check(log, batch, position, until=as_of)
    faults = [
        Fault(each.place, "effective", f"{each.event.effective} is after the quote's date, {as_of}")
        for each in batch.proposed
        if each.event.effective > as_of and not isinstance(each.event, EventVoided)
    ]
    faults += [
        Fault(each.place, "id", f"{each.event.id} is already recorded, so it adds nothing")
        for each in admission.repeats
        if each.event.chargeable
    ]
    if faults:
        raise BadInput(faults)

    inputs = log.inputs(position, market_on=as_of) + admission.new
    snapshot = snapshot_of(inputs, as_of, position, paths)
    proposed = [r for r in snapshot.in_force if r.position > position and r.event.chargeable]
    if not proposed:
        raise XvaError("There is nothing to quote: propose a trade event or a CSA event.")
    valuation, increments = value_increments(snapshot, proposed, effort)
    incremental, kinds = added(valuation.steps), snapshot.book.policy.reserves
    total, annuity = incremental.total(kinds), _annuity(increments, valuation)
    running_bp = 1e4 * total / annuity if annuity else None
    return Quote(position, valuation, kinds, increments, incremental, total, running_bp)


def _annuity(increments: Sequence[Increment], valuation: Valuation) -> float:
    events = [increment.event for increment in increments]
    trades = {event.trade for event in events if isinstance(event, TradeBooked | TradeAmended)}
    trades |= {e.new_trade for e in events if isinstance(e, TradeNovated) and e.new_trade}
    return sum(valuation.trades[key].annuity for key in sorted(trades) if key in valuation.trades)
