"""Discount, survival and funding curves."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from valuation.arrays import YEAR, Days, Floats

_FAR_DAY = 200_000


@dataclass(frozen=True, slots=True)
class Curve:
    """Log-linear in discount factors from 1 today, with the last forward rate continued."""

    knots: Floats
    logs: Floats

    @classmethod
    def of_zero_rates(cls, days: Days, rates: Floats) -> "Curve":
        knots, logs = np.append(0.0, days), np.append(0.0, -rates * days / YEAR)
        slope = (logs[-1] - logs[-2]) / (knots[-1] - knots[-2])
        return cls(
            np.append(knots, knots[-1] + _FAR_DAY), np.append(logs, logs[-1] + slope * _FAR_DAY)
        )

    def log_discount(self, days: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(days, dtype=float), self.knots, self.logs))

    def discount(self, days: ArrayLike) -> Floats:
        return np.exp(self.log_discount(days))


@dataclass(frozen=True, slots=True)
class Credit:
    hazard: float
    recovery: float

    def survival(self, days: Days) -> Floats:
        return np.exp(-self.hazard * days / YEAR)


class Funding(NamedTuple):
    """Spreads over the discount curve."""

    borrow: float
    lend: float
