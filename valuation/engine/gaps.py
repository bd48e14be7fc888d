"""Collecting all that stops a run, so that one message can name it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from ledger.errors import some_of
from valuation.market.market import CannotValue, Market


class Gaps:
    def __init__(self) -> None:
        self._needed_by: dict[str, dict[str, None]] = defaultdict(dict)

    @contextmanager
    def of(self, owner: str = "") -> Iterator[None]:
        try:
            yield
        except CannotValue as gap:
            self._needed_by[str(gap)][owner] = None

    def raise_any(self, market: Market) -> None:
        lines = []
        for gap, owners in self._needed_by.items():
            named = list(filter(None, owners))
            lines.append(f"  {gap} ({some_of(named)})" if named else f"  {gap}")
        if lines:
            raise CannotValue(
                "\n".join([f"The book cannot be valued as of {market.as_of}:", *lines])
            )
