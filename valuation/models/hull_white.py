"""Hull-White rates with lognormal FX, under the reporting currency's bank account.

Green (2016) §16.3.2 and §16.4, with constant parameters. There is no smile, and the basis between
curves of one currency is deterministic.

The simulated state is Gaussian with mean zero: each currency's short-rate factor x, each FX rate's
Brownian part w, and each integral y of x. All drifts are deterministic and are added when pricing.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from valuation.arrays import YEAR, Days, Floats
from valuation.market.curves import Curve
from valuation.market.market import Market
from valuation.models.factors import Factors

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_SERIES_BELOW = 0.02


def decayed(a: float, years: ArrayLike) -> Floats:
    """B = (1 - exp(-a t)) / a."""
    t = np.asarray(years, dtype=float)
    return -np.expm1(-a * t) / a if a else t


def _integrals_of_b(a: float, t: Floats) -> tuple[Floats, Floats]:
    """Of B and of B squared. The closed forms cancel as a t nears 0, where a series takes over."""
    z, b, safe = a * t, decayed(a, t), a or 1.0
    first = t**2 * np.polyval([1 / 720, -1 / 120, 1 / 24, -1 / 6, 1 / 2], z)
    second = t**3 * np.polyval([31 / 2520, -1 / 24, 7 / 60, -1 / 4, 1 / 3], z)
    small = np.abs(z) < _SERIES_BELOW
    return (
        np.where(small, first, (t - b) / safe),
        np.where(small, second, (t - 2 * b + decayed(2 * a, t)) / safe**2),
    )


@dataclass(frozen=True, slots=True)
class Economy:
    """One currency: its rates, its FX rate, and the rows of the state that drive them."""

    curve: Curve
    spot: float
    a: float
    rate_variance: float
    fx_variance: float
    quanto_drift: float
    x: int
    w: int | None  # None for the reporting currency
    y: int

    def deviation(self, day: int) -> float:
        """The standard deviation of x."""
        return float(np.sqrt(self.rate_variance * decayed(2 * self.a, day / YEAR)))

    def bond(self, day: int | Days, maturity: Days) -> tuple[Floats, Floats]:
        """(log A, B) such that the bond is worth exp(log A - B x) on `day`."""
        t, b = np.asarray(day) / YEAR, decayed(self.a, (maturity - day) / YEAR)
        elapsed = decayed(self.a, t)
        shift = elapsed * (self.quanto_drift + self.rate_variance * elapsed / 2)
        variance = self.rate_variance * decayed(2 * self.a, t)
        forward = self.curve.log_discount(maturity) - self.curve.log_discount(day)
        return forward - b * (shift + b * variance / 2), b

    def log_bank(self, days: int | Days) -> Floats:
        """The log of the bank account, less y."""
        of_b, of_b_squared = _integrals_of_b(self.a, np.asarray(days) / YEAR)
        drift = self.quanto_drift * of_b + self.rate_variance * of_b_squared / 2
        return drift - self.curve.log_discount(days)


class Model:
    def __init__(self, factors: Factors, market: Market, priced: set[str]) -> None:
        """Only the currencies in `priced` need a curve and a spot rate."""
        count, q = len(factors.currencies), factors.covariance
        self.factors, self.drivers, self.size = factors, 2 * count - 1, 3 * count - 1
        self.economies: dict[str, Economy] = {}
        for x, currency in enumerate(factors.currencies):
            if currency in priced or x == 0:
                w = count + x - 1 if x else None
                self.economies[currency] = Economy(
                    curve=market.curve(currency),
                    spot=market.spot(currency),
                    a=float(factors.mean_reversions[x]),
                    rate_variance=q[x, x],
                    fx_variance=0.0 if w is None else q[w, w],
                    quanto_drift=0.0 if w is None else -q[x, w],
                    x=x,
                    w=w,
                    y=self.drivers + x,
                )
        self.domestic = self.economies[market.currency]

    def _responses(self, years: Floats) -> Floats:
        """How much of a shock to its driver each state keeps after `years`: (states, times)."""
        reversions = self.factors.mean_reversions
        x = [np.exp(-a * years) for a in reversions]
        w = [np.ones_like(years)] * (len(reversions) - 1)
        return np.array([*x, *w, *(decayed(a, years) for a in reversions)])

    def carry(self, days: int) -> Floats:
        """The matrix that takes a state to its expectation `days` later."""
        count = len(self.factors.currencies)
        response, matrix = self._responses(np.array([days / YEAR]))[:, 0], np.eye(self.size)
        x = np.arange(count)
        matrix[x, x], matrix[self.drivers + x, x] = response[:count], response[self.drivers :]
        return matrix

    def noise_covariance(self, shorter: int, longer: int) -> Floats:
        """Between what the state gains in its first `shorter` days and in its first `longer`."""
        times, weights = (_NODES + 1) * shorter / (2 * YEAR), _WEIGHTS * shorter / (2 * YEAR)
        early = self._responses(shorter / YEAR - times)
        late = self._responses(longer / YEAR - times)
        driver = np.arange(self.size) % self.drivers
        covariance: Floats = (early * weights) @ late.T
        return covariance * self.factors.covariance[np.ix_(driver, driver)]
