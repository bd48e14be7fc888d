"""Moving each reserve to the run's figure."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby

from ledger.journal.balances import ReserveKey
from ledger.journal.entries import Draft, reserve_lines
from ledger.money import ZERO
from valuation.booking.news import Item


def reserve_movements(
    held: Mapping[ReserveKey, Decimal],
    required: Mapping[ReserveKey, Decimal],
    news: Mapping[str, Sequence[Item]],
) -> Iterator[Draft]:
    """One entry per netting set. A reserve that is no longer required is released."""
    for netting_set, keys in groupby(sorted({*held, *required}), lambda key: key.netting_set):
        rises = ((key, required.get(key, ZERO) - held.get(key, ZERO)) for key in keys)
        if lines := tuple(line for key, rise in rises for line in reserve_lines(*key, rise)):
            items = news.get(netting_set, ())
            corrects = min((item.corrects for item in items if item.corrects), default=None)
            yield Draft("reserve", lines, tuple(item.id for item in items), corrects=corrects)
