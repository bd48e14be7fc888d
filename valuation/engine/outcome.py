"""From a simulation's sums to figures, standard errors and profiles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from ledger.state.policy import Policy
from valuation.adjustments.integrals import INTEGRALS
from valuation.arrays import Days, Floats
from valuation.engine.blocks import dates_needed
from valuation.engine.portfolio import Portfolio
from valuation.engine.results import ADJUSTMENTS, Figures, NettingSetResult, Profile, added
from valuation.engine.simulation import PROFILES, Sums
from valuation.market.market import Market


def _uncovered(portfolio: Portfolio) -> float:
    return max(portfolio.value - portfolio.held.variation - portfolio.held.initial_received, 0.0)


@dataclass(frozen=True, slots=True)
class Outcome:
    days: Days
    row_of: Mapping[Portfolio, int]  # those of defaulted parties are not simulated
    sums: Sums

    def _mean(self, by_scramble: Floats) -> float:
        return float(by_scramble.sum() / (self.sums.paths.sum() or 1))

    def _alone(self, portfolio: Portfolio) -> Figures:
        """Its figures without the capital that depends on the rest of the book."""
        if portfolio not in self.row_of:
            return Figures(portfolio.value, (1 - portfolio.credit.recovery) * _uncovered(portfolio))
        means = map(self._mean, self.sums.alone[:, self.row_of[portfolio]])
        return Figures(portfolio.value, **dict(zip(INTEGRALS, means, strict=True)))

    def errors(self, portfolios: Sequence[Portfolio]) -> dict[str, float]:
        """Of their sum. Scrambles are independent, though the paths within one are not."""
        if not (rows := [self.row_of[each] for each in portfolios if each in self.row_of]):
            return dict.fromkeys(ADJUSTMENTS, 0.0)
        sums = dict(zip(INTEGRALS, self.sums.alone[:, rows].sum(axis=1), strict=True))
        sums["kva"] = sums["kva"] + self.sums.coupled[rows].sum(axis=0)
        sums["fva"] = sums["fca"] + sums["fba"]
        means = {kind: sums[kind] / self.sums.paths for kind in ADJUSTMENTS}
        return {kind: float(m.std(ddof=1) / np.sqrt(len(m))) for kind, m in means.items()}

    def result(
        self, portfolio: Portfolio | None, market: Market, policy: Policy, detail: bool
    ) -> NettingSetResult:
        profile = self._profile(portfolio, market, policy) if detail else None
        if portfolio is None:
            return NettingSetResult(profile=profile)
        figures = self._alone(portfolio)
        if portfolio not in self.row_of:
            return NettingSetResult(figures, _uncovered(portfolio), profile=profile)
        row = self.row_of[portfolio]
        figures = replace(figures, kva=figures.kva + self._mean(self.sums.coupled[row]))
        ead = float(self.sums.ead_today[row])
        return NettingSetResult(figures, ead, self.errors([portfolio]), profile)

    def step(
        self, number: int, before: Mapping[str, Portfolio], after: Mapping[str, Portfolio]
    ) -> Figures:
        """The change in the bank's total. Netting sets that did not change add no rounding."""
        new = added(self._alone(p) for key, p in after.items() if before.get(key) is not p)
        old = added(self._alone(p) for key, p in before.items() if after.get(key) is not p)
        coupled = self._mean(np.diff(self.sums.coupled_totals[number : number + 2]))
        return added([new - old, Figures(kva=coupled)])

    def _profile(self, portfolio: Portfolio | None, market: Market, policy: Policy) -> Profile:
        """On all of a grid that the policy gives. On the default grid, until exposure has ended."""
        own = dates_needed(portfolio, self.days) if portfolio in self.row_of and portfolio else 1
        count = len(self.days) if policy.grid else own
        series = {name: np.zeros(count) for name in (*PROFILES, "pfe")}
        if portfolio in self.row_of and portfolio:
            row = self.row_of[portfolio]
            for name, sums in zip(PROFILES, self.sums.profiles[:, row], strict=True):
                series[name][:own] = sums[:own] / policy.paths
            series["pfe"][:own] = self.sums.tail[:own, row].min(axis=1)
        elif portfolio:
            series["epe"][0] = series["pfe"][0] = _uncovered(portfolio)
        dates = [market.as_of + timedelta(day) for day in self.days[:count].tolist()]
        shown = ("epe", "ene", "pfe", "im", "capital")
        return Profile(dates, **{name: (series[name] + 0.0).tolist() for name in shown})
