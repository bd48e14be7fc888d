"""FX forwards."""

import numpy as np

from ledger.events.products import FxForward
from valuation.arrays import YEAR
from valuation.market.market import Market
from valuation.products.flows import Flows, Strip
from valuation.products.resolved import Resolved, fx_position


def resolve_fx_forward(forward: FxForward, market: Market, paid_to: int) -> Resolved:
    day, buy, sell = market.day(forward.settlement), forward.buy, forward.sell
    if day <= paid_to:
        return Resolved([], [], 0.0)
    amounts = {buy.currency: float(buy.amount), sell.currency: -float(sell.amount)}
    flows = [(c, Flows(Strip.of(np.array([n]), np.array([day])))) for c, n in amounts.items()]
    bought = float(buy.amount) * market.spot(buy.currency)
    annuity = bought * day / YEAR * float(market.curve(buy.currency).discount(day))
    return Resolved(flows, [fx_position(amounts, market.currency, day / YEAR)], annuity)
