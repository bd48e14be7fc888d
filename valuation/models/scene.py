"""The market on one day of a batch of paths."""

from math import sqrt

import numpy as np

from valuation.arrays import YEAR, Days, Floats
from valuation.models.hull_white import Model
from valuation.models.paths import Paths


class Scenery:
    """The deterministic part of every scene, worked out once for all batches."""

    def __init__(self, model: Model, days: Days) -> None:
        self.model = model
        self.log_banks = {
            currency: dict(zip(days.tolist(), economy.log_bank(days).tolist(), strict=True))
            for currency, economy in model.economies.items()
        }


class Scene:
    def __init__(self, scenery: Scenery, paths: Paths, day: int) -> None:
        self.model, self.paths, self.day = scenery.model, paths, day
        self.state = paths.state(day)
        economies = self.model.economies
        self.log_bank = {
            currency: scenery.log_banks[currency][day] + self.state[economy.y]
            for currency, economy in economies.items()
        }
        domestic = self.log_bank[self.model.factors.currencies[0]]
        self.deflator: Floats = np.exp(-domestic)
        self.fx: dict[str, Floats] = {}
        for currency, economy in economies.items():
            noise = 0.0 if economy.w is None else self.state[economy.w]
            drift = domestic - self.log_bank[currency] - economy.fx_variance * day / (2 * YEAR)
            self.fx[currency] = economy.spot * np.exp(drift + noise)
        self._polynomials: dict[str, list[Floats]] = {}

    def hermite(self, currency: str, terms: int) -> list[Floats]:
        """He_k(z) / sqrt(k!) for k below `terms`, with z the short-rate factor standardised."""
        if currency not in self._polynomials:
            economy = self.model.economies[currency]
            z = self.state[economy.x] / (economy.deviation(self.day) or 1.0)
            self._polynomials[currency] = [np.ones_like(z), z]
        known = self._polynomials[currency]
        for k in range(len(known), terms):
            known.append((known[1] * known[-1] - sqrt(k - 1) * known[-2]) / sqrt(k))
        return known[:terms]
