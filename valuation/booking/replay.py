"""Recomputing a recorded run from the log alone, and comparing."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from ledger.events.postings import EntryPosted, RunRecorded
from ledger.journal.entries import charged
from ledger.money import MINOR_UNITS
from ledger.store.log import Log
from valuation.booking.close import plan_close
from valuation.engine.valuation import Effort

# Other processors and libraries round differently. Beyond this share of a figure, or two minor
# units if that is more, a difference is not rounding.
TOLERANCE = 1e-6


@dataclass(frozen=True, slots=True)
class Difference:
    figure: str
    recorded: float
    recomputed: float


@dataclass(frozen=True, slots=True)
class Replay:
    recorded: RunRecorded
    recomputed: RunRecorded
    status: Literal["identical", "within tolerance", "different"]
    compared: int
    largest_difference: float
    differences: list[Difference]  # those beyond the tolerance


def replay(log: Log, run_id: str, effort: Effort) -> Replay:
    head = log.position()
    run = log.run(run_id, head)
    entries, again = (
        log.entries(head, run=run.id),
        plan_close(log, run.effective, run.known_at, effort),
    )
    then, now = _figures(run, entries), _figures(again.run, again.entries)
    pairs = [Difference(key, then.get(key, 0.0), now.get(key, 0.0)) for key in then | now]
    least = 2 * float(MINOR_UNITS[run.currency])
    beyond = [
        p for p in pairs if abs(p.recorded - p.recomputed) > max(TOLERANCE * abs(p.recorded), least)
    ]
    identical = then == now and entries == again.entries
    return Replay(
        recorded=run,
        recomputed=again.run,
        status="identical" if identical else "different" if beyond else "within tolerance",
        compared=len(pairs),
        largest_difference=max(abs(pair.recorded - pair.recomputed) for pair in pairs),
        differences=beyond,
    )


def _figures(run: RunRecorded, entries: list[EntryPosted]) -> dict[str, float]:
    """The run's results and its charges. Reserve entries follow from the results."""
    figures: dict[str, float] = defaultdict(float)
    figures.update((f"total {kind}", figure) for kind, figure in run.total.items())
    for key, own in run.netting_sets.items():
        figures.update((f"netting set {key} {kind}", figure) for kind, figure in own.items())
    for entry in entries:
        for kind, amount in charged(entry).items():
            figures[f"{entry.kind} {kind} of {entry.events[0]} to {entry.desk}"] += float(amount)
    return dict(figures)
