"""CVA capital by the reduced basic approach (Basel MAR50.14-16). It couples all counterparties."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from valuation.arrays import Floats
from valuation.capital import rules

_COMMON = rules.CVA_CORRELATION**2


def stand_alone_rate(weight: float, notionals: Floats, maturities: Floats, years: Floats) -> Floats:
    """A netting set's SCVA per unit of EAD at each of `years`.

    Effective maturity is weighted by notional, floored at a year, and not capped.
    """
    left = np.maximum(maturities - years[:, None], 0.0)
    alive = np.maximum((notionals * (left > 0)).sum(axis=1), np.finfo(float).tiny)
    maturity = np.maximum((notionals * left).sum(axis=1) / alive, 1.0)
    discounted = -np.expm1(-rules.SUPERVISORY_RATE * maturity) / rules.SUPERVISORY_RATE
    rate: Floats = weight / rules.ALPHA * discounted
    return rate


def _membership(groups: Sequence[Sequence[int]], size: int) -> Any:
    members = [member for group in groups for member in group]
    starts = np.cumsum([0, *map(len, groups)])
    return csr_array((np.ones(len(members)), np.array(members, int), starts), (len(groups), size))


class CvaCapital:
    """The requirement of several books, each a choice of rows from one table of netting sets."""

    def __init__(self, parties: Sequence[str], books: Sequence[Sequence[int]]) -> None:
        # A group is one counterparty's rows in one book. Successive books share most of them.
        groups: dict[tuple[int, ...], int] = {}
        chosen = []
        for book in books:
            by_party = defaultdict(list)
            for row in sorted(book):
                by_party[parties[row]].append(row)
            own = (tuple(by_party[party]) for party in sorted(by_party))
            chosen.append([groups.setdefault(group, len(groups)) for group in own])
        self._groups = _membership(list(groups), len(parties))
        self._books = _membership(chosen, len(groups))
        self._a_row_of_group = np.array([group[0] for group in groups], int)
        self._last_book = self._books[[-1]]
        self._group_in_last_book = self._groups.multiply(self._last_book.T).T.tocsr()

    def allocated(self, scva: Floats) -> Floats:
        """The last book's requirement, shared among its rows by Euler's rule: (rows, paths)."""
        by_party = self._groups @ scva
        total = self._last_book @ by_party
        scale = _scale(total, self._last_book @ by_party**2)
        own_party = self._group_in_last_book @ by_party
        shares: Floats = scva * (_COMMON * total + (1 - _COMMON) * own_party) * scale
        return shares

    def weighted_totals(self, scva: Floats, weights: Floats) -> Floats:
        """The sum of `weights` times Euler shares, for every book: (books, paths).

        A weight belongs to a counterparty, so no share has to be worked out.
        """
        by_party = self._groups @ scva
        squares, weight = by_party**2, weights[self._a_row_of_group, None]
        total = self._books @ by_party
        common = _COMMON * total * (self._books @ (weight * by_party))
        own = (1 - _COMMON) * (self._books @ (weight * squares))
        totals: Floats = (common + own) * _scale(total, self._books @ squares)
        return totals


def _scale(total: Floats, squares: Floats) -> Floats:
    reduced = np.sqrt(_COMMON * total**2 + (1 - _COMMON) * squares)
    return rules.CVA_DISCOUNT_SCALAR / np.where(reduced > 0, reduced, np.inf)
