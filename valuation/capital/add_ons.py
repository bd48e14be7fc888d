"""SA-CCR's add-on (Basel CRE52.30-72) as the trades age, on each path's FX rates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import log, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from valuation.arrays import Floats
from valuation.capital import rules
from valuation.products.resolved import RiskPosition

_SHORTEST = rules.SHORTEST_MPOR_DAYS / rules.BUSINESS_YEAR


def option_delta(call: bool, forward: float, strike: float, vol: float, expiry: float) -> float:
    """The supervisory delta of a bought option (CRE52.40)."""
    d1 = (log(forward / strike) + vol**2 * expiry / 2) / (vol * sqrt(expiry))
    return NormalDist().cdf(d1) - (not call)


def _weights(positions: Sequence[RiskPosition], years: Floats) -> Floats:
    """The add-on per unit of notional, (2, years, positions).

    The first layer has the unmargined maturity factor. The second has none, since the margined
    factor is the same for the whole netting set.
    """
    maturity, start, end = (
        np.array([getattr(each, name) for each in positions]) - years[:, None]
        for name in ("maturity", "start", "end")
    )
    factors = [
        each.delta * rules.SUPERVISORY[each.asset_class, each.subclass].factor for each in positions
    ]
    weights = (maturity > 0) * np.array(factors)
    if positions[0].asset_class in ("rates", "basis", "credit"):
        rate = rules.SUPERVISORY_RATE
        duration = (np.exp(-rate * np.maximum(start, 0)) - np.exp(-rate * end)) / rate
        weights *= np.maximum(duration, _SHORTEST)
    return np.array([weights * np.sqrt(np.clip(maturity, _SHORTEST, 1)), weights])


def _hedging_set_add_on(positions: Sequence[RiskPosition], years: Floats) -> Floats:
    """Euler shares in the set's own currency, (2, years, positions).

    Positions in one bucket net in full, and buckets offset by their correlations.
    """
    amounts = _weights(positions, years) * np.array([each.notional for each in positions])
    if positions[0].asset_class in ("rates", "basis"):
        # Rounded so that exactly one or five years stays on its edge despite the subtraction.
        left = np.round(np.array([each.end for each in positions]) - years[:, None], 9)
        buckets = [left < 1, (left >= 1) & (left <= 5), left > 5]
        correlations = np.array(rules.RATE_BUCKET_CORRELATIONS)
    else:
        entities = {each.entity: each for each in positions}
        buckets = [np.array([each.entity == name for each in positions]) for name in entities]
        rho = [
            rules.SUPERVISORY[each.asset_class, each.subclass].correlation
            for each in entities.values()
        ]
        correlations = np.outer(rho, rho)
        np.fill_diagonal(correlations, 1.0)
    sums = [(amounts * bucket).sum(axis=2, keepdims=True) for bucket in buckets]
    pulls = [sum(rho * each for rho, each in zip(row, sums, strict=True)) for row in correlations]
    products = amounts * sum(bucket * pull for bucket, pull in zip(buckets, pulls, strict=True))
    squares = products.sum(axis=2, keepdims=True)
    shares: Floats = products / np.sqrt(np.where(squares > 0, squares, np.inf))
    return shares


class _Cross(NamedTuple):
    """An FX hedging set between two foreign currencies."""

    rows: list[int]
    legs: dict[str, Floats]  # notionals, (positions, 1)
    weights: Floats


class AddOns:
    """The add-ons of a block of netting sets at each of `years`.

    Each position names a row of the result: that of its netting set, or one of its own to see its
    Euler share.
    """

    def __init__(
        self, sets: Sequence[Sequence[tuple[int, RiskPosition]]], rows: int, years: Floats
    ) -> None:
        self._shape = (2, rows)
        self._linear: dict[str, Floats] = defaultdict(lambda: np.zeros((rows, len(years), 2)))
        self._crosses: list[_Cross] = []
        for positions in sets:
            hedging_sets = defaultdict(list)
            for row, position in positions:
                hedging_sets[position.asset_class, position.hedging_set].append((row, position))
            for members in hedging_sets.values():
                self._add([row for row, _ in members], [each for _, each in members], years)

    def _add(self, rows: list[int], members: list[RiskPosition], years: Floats) -> None:
        currency = members[0].currency
        if others := [each.other_leg for each in members if each.other_leg]:
            legs = {
                currency: np.array([[each.notional] for each in members]),
                others[0][0]: np.array([[notional] for _, notional in others]),
            }
            self._crosses.append(_Cross(rows, legs, _weights(members, years)))
        else:
            np.add.at(self._linear[currency], rows, _hedging_set_add_on(members, years).T)

    def on(self, date: int, fx: Mapping[str, Floats]) -> Floats:
        """(2, rows, paths): unmargined, and margined before its maturity factor."""
        total = np.zeros((*self._shape, len(next(iter(fx.values())))))
        for currency in sorted(self._linear):
            total += self._linear[currency][:, date].T[:, :, None] * fx[currency]
        for cross in self._crosses:
            weights = cross.weights[:, date]
            if not weights.any():
                continue
            larger = np.maximum(*(notionals * fx[ccy] for ccy, notionals in cross.legs.items()))
            net = weights @ larger
            if cross.rows[0] == cross.rows[-1]:
                total[:, cross.rows[0]] += np.abs(net)
            else:
                total[:, cross.rows] += np.sign(net)[:, None] * weights[:, :, None] * larger
        return total
