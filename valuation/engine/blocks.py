"""Blocks of netting sets with the same kind of margining, followed along a batch of paths."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ledger.events.csa import CsaTerms
from ledger.state.policy import Policy
from valuation.arrays import YEAR, Days, Floats, column
from valuation.capital.add_ons import AddOns
from valuation.capital.saccr import margined_ead, margined_maturity_factor, unmargined_ead
from valuation.engine.portfolio import Portfolio
from valuation.exposure.collateral import CallTerms, MarginAccount
from valuation.exposure.netting import NettedValues, Values, by_currency
from valuation.margin.quantile import InitialMargin, QuantileMargin
from valuation.models.hull_white import Model
from valuation.models.scene import Scene

SceneOn = Callable[[int], Scene]
_NO_MARGIN = InitialMargin(0.0, 0.0)


class Observation(NamedTuple):
    """(netting sets, paths) on one day, in the reporting currency and not discounted."""

    owed_to_us: Floats  # what their default would put at risk
    owed_by_us: Floats
    unfunded: Floats  # value less reusable collateral, of either sign
    im: Floats | float  # posted by us
    ead: Floats


# Called with each date's number in turn.
Observer = Callable[[int, SceneOn], Observation]


def dates_needed(portfolio: Portfolio, days: Days) -> int:
    """How many exposure dates it takes to reach one on which nothing can be at risk."""
    lag = portfolio.csa.mpor_days if portfolio.csa else 0
    return min(int(days.searchsorted(portfolio.last_day + lag)) + 1, len(days))


def _at_risk(net: Floats, initial: InitialMargin) -> tuple[Floats, Floats]:
    return np.maximum(net - initial.received, 0.0), np.maximum(-initial.posted - net, 0.0)


class Block:
    def __init__(self, sets: Sequence[Portfolio], days: Days) -> None:
        self.sets, self.days = sets, days[: max(dates_needed(each, days) for each in sets)]
        self._held, *initial = map(column, zip(*(each.held for each in sets), strict=True))
        self._initial_held = InitialMargin(*initial)
        positions = [[p for t in each.trades for p in t.resolved.positions] for each in sets]
        self._add_ons = AddOns(positions, self.days / YEAR)

    def scene_days(self) -> Days:
        return self.days

    def observer(self) -> Observer:
        raise NotImplementedError


class Unsecured(Block):
    """Collateral left from an ended CSA counts today, and is taken to go back straight after."""

    def __init__(self, sets: Sequence[Portfolio], days: Days, model: Model) -> None:
        super().__init__(sets, days)
        self._values = NettedValues(by_currency(model, [each.flows for each in sets]), self.days)

    def observer(self) -> Observer:
        return self._observe

    def _observe(self, date: int, scene_on: SceneOn) -> Observation:
        scene = scene_on(int(self.days[date]))
        net, initial = self._values.on(scene).value, _NO_MARGIN
        if date == 0:
            net, initial = net - self._held, self._initial_held
        ead = unmargined_ead(net, initial.received, self._add_ons.on(date, scene.fx)[0])
        return Observation(*_at_risk(net, initial), net, 0.0, ead)


class Secured(Block):
    """The look-back model of Green (2016) §6.4.3: margin stopped moving `mpor_days` ago."""

    def __init__(self, sets: Sequence[Portfolio], days: Days, model: Model, policy: Policy) -> None:
        super().__init__(sets, days)
        agreements = [each.csa for each in sets if each.csa]
        csa, flows = agreements[0], by_currency(model, [each.flows for each in sets])
        self._currency, self._lag, self._terms = (
            csa.currency,
            csa.mpor_days,
            CallTerms.of(agreements),
        )
        self._spot = model.economies[csa.currency].spot
        self._they_post = csa.threshold_counterparty is not None
        self._quantile = csa.initial_margin and QuantileMargin(
            csa.initial_margin, csa.currency, model
        )
        window = self._lag if policy.margin_period_flows == "unpaid" else 0
        risks = csa.initial_margin is not None
        self._values = NettedValues(flows, self.days, window, risks)
        self._earlier = NettedValues(flows, self.days - self._lag, 0, risks) if self._lag else None
        self._last_days = column(each.last_day for each in sets)
        self._maturity_factors = column(
            margined_maturity_factor(self._lag, len(each.trades)) for each in sets
        )

    def scene_days(self) -> Days:
        return np.union1d(self.days, self.days[self.days >= self._lag] - self._lag)

    def observer(self) -> Observer:
        account = MarginAccount(self._terms, self._currency, self._held / self._spot)
        return lambda date, scene_on: self._observe(date, scene_on, account)

    def _initial_margin(self, values: Values) -> InitialMargin:
        return self._quantile.on(values) if self._quantile else _NO_MARGIN

    def _observe(self, date: int, scene_on: SceneOn, account: MarginAccount) -> Observation:
        day = int(self.days[date])
        scene = scene_on(day)
        values, fx = self._values.on(scene), scene.fx[self._currency]
        initial = self._initial_margin(values)
        if date == 0:
            account.call(values.value, scene)

        # Credit sees the collateral of the last call that was met. Before today's, the ledger's.
        if (call_day := day - self._lag) < 0:
            variation, since = self._held / self._spot, fx / self._spot
            earlier_initial = self._initial_held
        else:
            then = scene_on(call_day)
            earlier = self._earlier.on(then) if self._earlier else values
            variation, since = account.call(earlier.value, then), fx / then.fx[self._currency]
            earlier_initial = self._initial_margin(earlier) if self._lag else initial
        net = (values.value + values.due - variation * fx) * (call_day < self._last_days)
        at_risk = _at_risk(net, InitialMargin(*(side * since for side in earlier_initial)))

        # Funding and capital see today's call met. Today's EAD rests on what is really held.
        alive = day < self._last_days
        current = account.if_called(values.value, scene) * fx * alive
        held = (
            (self._held, self._initial_held.received) if date == 0 else (current, initial.received)
        )
        ead = self._ead(date, scene, values.value, *held) * alive
        return Observation(*at_risk, values.value - current, initial.posted, ead)

    def _ead(
        self, date: int, scene: Scene, value: Floats, variation: Floats, received: Floats | float
    ) -> Floats:
        unmargined, margined = self._add_ons.on(date, scene.fx)
        if not self._they_post:
            return unmargined_ead(value, variation + received, unmargined)
        uncalled = (self._terms.their_threshold + self._terms.their_minimum) * scene.fx[
            self._currency
        ]
        add_on = margined * self._maturity_factors
        return margined_ead(value, variation, received, uncalled, add_on, unmargined)


def _kind(csa: CsaTerms | None) -> str:
    """What netting sets must share to be stepped together."""
    if csa is None:
        return ""
    return repr(
        (csa.currency, csa.mpor_days, csa.threshold_counterparty is None, csa.initial_margin)
    )


def blocks_of(
    portfolios: Iterable[Portfolio], days: Days, model: Model, policy: Policy, size: int
) -> list[Block]:
    kinds = defaultdict(list)
    for portfolio in sorted(portfolios, key=lambda each: (_kind(each.csa), each.id)):
        kinds[_kind(portfolio.csa)].append(portfolio)
    groups = [sets[i : i + size] for sets in kinds.values() for i in range(0, len(sets), size)]
    return [
        Secured(sets, days, model, policy) if sets[0].csa else Unsecured(sets, days, model)
        for sets in groups
    ]
