"""Moving each reserve to the run's figure, in steps that say why it moved."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from ledger.accounts import INTERDESK, RESERVE, RESERVE_MOVEMENT
from ledger.events.postings import Cause, RunRecorded
from ledger.events.trades import TradeNovated, TradeTerminated
from ledger.journal.balances import Key, as_reserves, reserves_required
from ledger.journal.entries import Draft, Lines, lines_of
from ledger.journal.posting import Posting
from ledger.money import ZERO
from valuation.booking.increments import Change, Increment, Increments
from valuation.booking.news import Item


def _lines(rises: Mapping[Key, Decimal], against: str | None = None) -> Lines:
    """A reserve is a credit balance, built from its owner's P&L."""
    lines: Lines = ()
    for key, rise in rises.items():
        other = against or RESERVE_MOVEMENT + key.account.removeprefix(RESERVE)
        debits = [(key.desk, other, key.books, rise), (key.desk, key.account, key.books, -rise)]
        lines += lines_of(key.netting_set, key.currency, debits)
    return lines


def hand_over(posting: Posting, run: RunRecorded) -> None:
    """When policy names a new owner, the reserve moves with the cash that backs it."""
    owners = {RESERVE + kind: owner for kind, owner in run.owners.items()}
    for key, held in posting.balances.reserves().items():
        if key.desk != owners[key.account]:
            moves = {key: -held, key._replace(desk=owners[key.account]): held}
            posting.add(Draft("reserve", _lines(moves, against=INTERDESK), cause="transfer"))


def _earliest(items: Sequence[Item]) -> date | None:
    return min((item.corrects for item in items if item.corrects), default=None)


def _cause(increment: Increment, netting_set: str) -> Cause:
    leaves = isinstance(increment.event, TradeTerminated | TradeNovated)
    return "released" if leaves and netting_set == increment.payers.netting_set else "new_business"


def move_reserves(
    posting: Posting,
    run: RunRecorded,
    increments: Increments,
    news: Mapping[str, Sequence[Item]],
    first_close: bool,
) -> None:
    """Late news first, then each event's increment, and then what the market and time have done."""

    def post(change: Change, name: str, cause: Cause, items: Sequence[Item]) -> None:
        managed, reported = change.managed[name].by_name(), change.reported[name].by_name()
        lines, events = (
            _lines(as_reserves(run, name, managed, reported)),
            tuple(i.id for i in items),
        )
        posting.add(Draft("reserve", lines, events, cause, corrects=_earliest(items)))

    charged = {increment.event.id for increment in increments.events}
    others = {
        name: [item for item in items if item.id not in charged] for name, items in news.items()
    }
    if correction := increments.correction:
        for name in correction.managed:
            late = [i for i in others.get(name, ()) if i.corrects or i.id != i.subject.id]
            post(correction, name, "corrections", late)
            others[name] = [item for item in others.get(name, ()) if item not in late]
    for increment in increments.events:
        item = Item(increment.event.id, increment.event, posting.corrects(increment.event.id))
        for name in increment.change.managed:
            post(
                increment.change,
                name,
                "corrections" if item.corrects else _cause(increment, name),
                [item],
            )

    held, required = posting.balances.reserves(), reserves_required(run)
    # Where an event has emptied a set, it has made the release, and what is left is the day's move.
    live = {(key.netting_set, key.currency) for key in required}
    live |= {(name, run.currency) for each in increments.events for name in each.change.managed}
    rises: dict[tuple[str, Cause], dict[Key, Decimal]] = defaultdict(dict)
    for key in sorted({*held, *required}):
        booked = key.account.removeprefix(RESERVE) in (*run.reserves, *run.financial_reserves)
        cause: Cause = "new_business" if first_close else "remeasured"
        if not (booked and (key.netting_set, key.currency) in live):
            cause = "released"
        rises[key.netting_set, cause][key] = required.get(key, ZERO) - held.get(key, ZERO)
    for (name, cause), own in rises.items():
        items = others.get(name, [])
        events = tuple(item.id for item in items)
        posting.add(Draft("reserve", _lines(own), events, cause, corrects=_earliest(items)))
