"""From a simulation's sums to figures, standard errors and profiles."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from math import fsum

import numpy as np

from ledger.state.policy import Policy
from valuation.adjustments.integrals import INTEGRALS, Costs
from valuation.arrays import Days, Floats
from valuation.engine.blocks import dates_needed
from valuation.engine.portfolio import InDefault, Portfolio, Standing
from valuation.engine.results import ADJUSTMENTS, Figures, NettingSetResult, Profile, added
from valuation.engine.simulation import PROFILES, Sums
from valuation.market.market import Market


@dataclass(frozen=True, slots=True)
class Outcome:
    days: Days
    row_of: Mapping[Portfolio, int]
    sums: Sums
    # To restate the funding adjustments at other spreads than were simulated.
    restated: Costs | None = None

    def _mean(self, by_scramble: Floats) -> float:
        return float(by_scramble.sum() / (self.sums.paths.sum() or 1))

    def _alone(self, standing: Standing) -> Figures:
        """Its figures without the capital that depends on the rest of the book."""
        if isinstance(standing, InDefault):
            return Figures(standing.value, cva=(1 - standing.recovery) * standing.exposure)
        row = self.row_of[standing]
        means = dict(zip(INTEGRALS, map(self._mean, self.sums.alone[:, row]), strict=True))
        if self.restated:
            profiles = self.sums.profiles[:, row] / self.restated.policy.paths
            terms = self.restated.weights(standing.credit)[:, : profiles.shape[1]] * profiles
            again = dict(zip(INTEGRALS, map(fsum, terms), strict=True))
            means |= {kind: again[kind] for kind in ("fca", "fba", "mva")}
        return Figures(standing.value, **means)

    def figures(self, standing: Standing | None) -> Figures:
        if not isinstance(standing, Portfolio):
            return self._alone(standing) if standing else Figures()
        alone = self._alone(standing)
        return replace(alone, kva=alone.kva + self._mean(self.sums.coupled[self.row_of[standing]]))

    def errors(self, sets: Iterable[Standing]) -> dict[str, float]:
        """Of their sum. Scrambles are independent, though the paths within one are not."""
        if not (rows := [self.row_of[each] for each in sets if isinstance(each, Portfolio)]):
            return dict.fromkeys(ADJUSTMENTS, 0.0)
        sums = dict(zip(INTEGRALS, self.sums.alone[:, rows].sum(axis=1), strict=True))
        sums["kva"] = sums["kva"] + self.sums.coupled[rows].sum(axis=0)
        sums["fva"] = sums["fca"] + sums["fba"]
        means = {kind: sums[kind] / self.sums.paths for kind in ADJUSTMENTS}
        return {kind: float(m.std(ddof=1) / np.sqrt(len(m))) for kind, m in means.items()}

    def result(
        self, standing: Standing | None, market: Market, policy: Policy, detail: bool
    ) -> NettingSetResult:
        profile = self._profile(standing, market, policy) if detail else None
        if isinstance(standing, Portfolio):
            ead = float(self.sums.ead_today[self.row_of[standing]])
        else:
            ead = standing.exposure if standing else 0.0
        errors = self.errors([standing] if standing else [])
        return NettingSetResult(self.figures(standing), ead, errors, profile)

    def change(self, number: int, before: Standing | None, after: Standing | None) -> Figures:
        """In the bank's total from book `number` to the next, which differ in one netting set."""
        old, new = (self._alone(each) if each else Figures() for each in (before, after))
        coupled = self._mean(np.diff(self.sums.coupled_totals[number : number + 2]))
        return added([new - old, Figures(kva=coupled)])

    def _profile(self, standing: Standing | None, market: Market, policy: Policy) -> Profile:
        """On all of a grid that the policy gives. On the default grid, until exposure has ended."""
        own = dates_needed(standing, self.days) if isinstance(standing, Portfolio) else 1
        count = len(self.days) if policy.grid else own
        series = {name: np.zeros(count) for name in (*PROFILES, "pfe")}
        if isinstance(standing, Portfolio):
            row = self.row_of[standing]
            for name, sums in zip(PROFILES, self.sums.profiles[:, row], strict=True):
                series[name][:own] = sums[:own] / policy.paths
            series["pfe"][:own] = self.sums.tail[:own, row].min(axis=1)
        elif standing:
            series["epe"][0] = series["pfe"][0] = standing.exposure
        dates = [market.as_of + timedelta(day) for day in self.days[:count].tolist()]
        shown = ("epe", "ene", "pfe", "im", "capital")
        return Profile(dates, **{name: (series[name] + 0.0).tolist() for name in shown})
