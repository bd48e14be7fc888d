"""Each reserve shared among trades and desks, to the cent."""

from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal

from ledger.errors import XvaError
from ledger.money import settle, to_money
from valuation.booking.snapshot import Snapshot
from valuation.engine.results import Figures
from valuation.engine.valuation import Effort


@dataclass(frozen=True, slots=True)
class Share:
    netting_set: str
    # None for the CVA of a defaulted set that has only collateral left.
    trade: str | None
    desk: str | None
    amounts: dict[str, Decimal]


def allocate(snapshot: Snapshot, effort: Effort, netting_set: str | None = None) -> list[Share]:
    book, currency = snapshot.book, snapshot.market.currency
    if netting_set and netting_set not in book.netting_sets:
        raise XvaError(f"There is no netting set {netting_set} on {snapshot.as_of}.")
    names = [netting_set] if netting_set else sorted(book.netting_sets)
    valuation, kinds = snapshot.value(replace(effort, allocate=set(names))), book.policy.reserves
    members: dict[str, dict[str, Figures]] = defaultdict(dict)
    for key, result in valuation.trades.items():
        if result.share:
            members[book.trades[key].netting_set][key] = result.share
    shares = []
    for name in names:
        figures, own = valuation.netting_sets[name].figures, members[name]
        reserves: dict[str, Decimal] = {kind: to_money(figures[kind], currency) for kind in kinds}
        if own:
            parts = {
                k: settle(n, {t: s[k] for t, s in own.items()}, currency)
                for k, n in reserves.items()
            }
            shares += [
                Share(name, t, book.trades[t].desk, {k: parts[k][t] for k in parts}) for t in own
            ]
        elif any(reserves.values()):
            shares.append(Share(name, None, None, reserves))
    return shares
