"""The close: value the book, record the run and post, in one transaction."""

import platform
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version

from ledger.errors import XvaError
from ledger.events.postings import RUN_PREFIX, EntryPosted, RunRecorded
from ledger.events.voids import EventVoided
from ledger.journal.balances import reserve_balances, reserves_required
from ledger.state.fold import Recorded, voided_ids
from ledger.store.log import Log
from valuation.booking.charges import incremental_charges, reversals
from valuation.booking.increments import value_increments
from valuation.booking.news import by_netting_set, news_for
from valuation.booking.reserves import reserve_movements
from valuation.booking.snapshot import Snapshot, read_snapshot
from valuation.capital.rules import RULES
from valuation.engine.results import Valuation
from valuation.engine.valuation import ENGINE_VERSION, Effort

ATTEMPTS = 5
_LIBRARIES = ("xva-ledger", "numpy", "scipy", "QuantLib")


@dataclass(frozen=True, slots=True)
class Close:
    valuation: Valuation
    run: RunRecorded
    entries: list[EntryPosted]


def close(log: Log, as_of: date, effort: Effort) -> Close:
    """The log is not locked while the book is valued. If news lands meanwhile, it starts again."""
    for _ in range(ATTEMPTS):
        position = log.position()
        previous = log.latest_run(position)
        if previous and as_of < previous.effective:
            raise XvaError(
                f"The books are closed to {previous.effective} ({previous.id}), so {as_of} cannot"
                " be closed. Late news is posted by the next close."
            )
        planned = plan_close(log, as_of, position, effort)
        with log.writing() as writer:
            if any(_bears_on(as_of, r) for r in log.between(position, writer.head)):
                continue
            if previous and _still_stands(previous, as_of, log, position):
                return Close(planned.valuation, previous, [])
            writer.append([planned.run, *planned.entries])
        return planned
    raise XvaError(
        f"Events for {as_of} landed during each of {ATTEMPTS} valuations. Nothing was posted."
    )


def _bears_on(as_of: date, recorded: Recorded) -> bool:
    return (
        isinstance(recorded.event, RunRecorded | EventVoided) or recorded.event.effective <= as_of
    )


def _still_stands(run: RunRecorded, as_of: date, log: Log, position: int) -> bool:
    if (run.effective, run.engine) != (as_of, ENGINE_VERSION):
        return False
    since = (r for r in log.between(run.known_at, position) if r.event.id != run.id)
    return not any(_bears_on(as_of, recorded) for recorded in since)


def plan_close(log: Log, as_of: date, position: int, effort: Effort) -> Close:
    """All that a close would write. It reads nothing beyond `position`, so it can be repeated."""
    snapshot, previous = read_snapshot(log, as_of, position), log.latest_run(position)
    news = news_for(snapshot, previous)
    valuation, increments = value_increments(snapshot, news.to_charge, effort)
    run = _run(snapshot, valuation, previous)
    held, touched = reserve_balances(log, position), by_netting_set(news, snapshot)
    drafts = [
        *reversals(log.entries(position, charges=True), voided_ids(snapshot.inputs), news),
        *incremental_charges(increments, run.reserves, run.currency, news),
        *reserve_movements(held, reserves_required(run), touched),
    ]
    entries = [draft.posted(run.id, number, as_of) for number, draft in enumerate(drafts, start=1)]
    return Close(valuation, run, entries)


def _run(snapshot: Snapshot, valuation: Valuation, previous: RunRecorded | None) -> RunRecorded:
    number = int(previous.id.removeprefix(RUN_PREFIX)) + 1 if previous else 1
    policy = snapshot.book.policy
    machine = {"python": platform.python_version(), "machine": platform.machine()}
    return RunRecorded(
        id=f"{RUN_PREFIX}{number}",
        effective=snapshot.as_of,
        known_at=snapshot.position,
        currency=valuation.currency,
        reserves=policy.reserves,
        policy=policy.model_dump(mode="json"),
        seed=policy.seed,
        engine=ENGINE_VERSION,
        capital_rules=RULES,
        libraries={name: version(name) for name in _LIBRARIES} | machine,
        total=valuation.total.by_name(),
        netting_sets={
            key: result.figures.by_name()
            | {"ead": result.ead}
            | {f"{kind}_error": error for kind, error in result.errors.items()}
            for key, result in valuation.netting_sets.items()
        },
        notices=tuple(valuation.notices),
    )
