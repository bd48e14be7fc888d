"""The days on which exposure is measured, and the finer days on which paths are drawn."""

from datetime import date

import numpy as np

from valuation.arrays import Days
from valuation.market.calendars import add_months
from valuation.market.market import CannotValue, Market

LONGEST_STEP = 31
_DAYS = np.concatenate([np.arange(7), np.arange(7, 183, 7)])
_MONTHS = np.concatenate([np.arange(7, 36), np.arange(36, 360, 3), np.arange(360, 721, 12)])


def exposure_days(market: Market, grid: tuple[date, ...] | None) -> Days:
    """Today, then the policy's dates, or else daily, weekly, monthly, quarterly and yearly ones."""
    if grid is None:
        return np.concatenate([_DAYS, market.days(add_months(market.as_of, _MONTHS))])
    if grid[-1] <= market.as_of:
        raise CannotValue(f"the policy's grid ends on {grid[-1]}: set a later one")
    return np.array([0, *(market.day(day) for day in grid if day > market.as_of)])


def path_days(exposure: Days) -> Days:
    """The exposure days, with each gap cut evenly into steps of at most a month."""
    gaps = np.diff(exposure)
    steps = -(-gaps // LONGEST_STEP)
    cuts = (
        start + np.arange(1, count + 1) * gap // count
        for start, gap, count in zip(exposure, gaps, steps, strict=False)
    )
    return np.concatenate([[0], *cuts])
