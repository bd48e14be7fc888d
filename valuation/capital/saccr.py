"""Exposure at default by SA-CCR (Basel CRE52.1-23), netting set by netting set and path by path."""

from math import ceil, sqrt

import numpy as np

from valuation.arrays import Floats
from valuation.capital import rules

Amounts = Floats | float


def margined_maturity_factor(mpor_calendar_days: int, trades: int) -> float:
    """CRE52.50-52, for daily calls. The CSA's own period counts where it exceeds the floor."""
    large = trades > rules.LARGE_SET_TRADES
    floor = rules.LARGE_SET_MPOR_DAYS if large else rules.SHORTEST_MPOR_DAYS
    return 1.5 * sqrt(max(floor, ceil(mpor_calendar_days * 5 / 7)) / rules.BUSINESS_YEAR)


def _ead(uncovered: Floats, add_on: Floats, least_cost: Amounts) -> Floats:
    """`uncovered` is V - C."""
    floor = rules.MULTIPLIER_FLOOR
    scale = 2 * (1 - floor) * np.where(add_on > 0, add_on, np.inf)
    multiplier = floor + (1 - floor) * np.exp(np.minimum(uncovered, 0) / scale)
    ead: Floats = rules.ALPHA * (np.maximum(uncovered, least_cost) + multiplier * add_on)
    return ead


def unmargined_ead(value: Floats, collateral: Amounts, add_on: Floats) -> Floats:
    """Also for a CSA under which only the bank posts: `collateral` is then negative."""
    return _ead(value - collateral, add_on, 0.0)


def margined_ead(
    value: Floats,
    variation: Amounts,
    independent: Amounts,
    uncalled: Amounts,
    add_on: Floats,
    unmargined_add_on: Floats,
) -> Floats:
    """`uncalled` is the threshold plus the minimum transfer. The unmargined figure is a cap."""
    least_cost = np.maximum(uncalled - independent, 0.0)
    margined = _ead(value - variation - independent, add_on, least_cost)
    return np.minimum(margined, unmargined_ead(value, independent, unmargined_add_on))
