"""A swap leg's coupons."""

import numpy as np

from ledger.events.conventions import INDICES, Index
from ledger.events.products import Leg
from valuation.arrays import Dates, Days, Floats
from valuation.market.calendars import business_days, year_fractions
from valuation.market.market import Market
from valuation.products.flows import Flows, Strip


def coupons(leg: Leg, dates: Dates, calendar: str, market: Market) -> Flows:
    """`dates` bound the periods that are not yet paid. Each is paid on its last day."""
    notional, days = leg.sign * float(leg.notional), market.days(dates)
    accruals = year_fractions(dates, leg.day_count)
    certain = notional * accruals * float(leg.rate if leg.rate is not None else leg.spread or 0)
    if leg.index is None:
        return Flows(Strip.of(certain, days[1:]))

    index = INDICES.get(leg.index)
    # The coupon is scale * (growth - 1), with growth = 1 + rate * the index's own accrual.
    index_accruals, scale = accruals, np.full(len(accruals), notional)
    if index and index.day_count != leg.day_count:
        index_accruals = year_fractions(dates, index.day_count)
        scale *= accruals / index_accruals
    overnight = index is not None and index.months is None
    if index and overnight:
        growth, starts = _compounded_so_far(leg.index, index, dates, market)
        fixings = starts
    else:
        fixing_days = business_days(index.fixing_calendar if index else calendar)
        lag = leg.fixing_days or 0
        fixing_dates = np.busday_offset(
            dates[:-1], -lag, "following" if lag else "preceding", busdaycal=fixing_days
        )
        growth, starts = _fixed_so_far(leg.index, fixing_dates, index_accruals, days, market)
        fixings = market.days(fixing_dates)

    ends = days[1:]
    floating = starts < ends
    certain += scale * (np.where(floating, 0.0, growth) - 1)
    payments = Strip.of(certain, ends)
    if not floating.any():
        return Flows(payments)
    fixings, starts, ends = fixings[floating], starts[floating], ends[floating]
    amounts = (scale * growth)[floating] * _basis(leg.index, leg.currency, starts, ends, market)
    growing = Strip.of(amounts, fixings, starts, ends)
    return Flows(payments, overnight=growing) if overnight else Flows(payments, term=growing)


def _basis(index: str, currency: str, starts: Days, ends: Days, market: Market) -> Floats:
    projection, discount = market.curve(index), market.curve(currency)
    days = np.array([starts, ends])
    at_start, at_end = projection.log_discount(days) - discount.log_discount(days)
    basis: Floats = np.exp(at_start - at_end)
    return basis


def _fixed_so_far(
    name: str, fixing_dates: Dates, accruals: Floats, days: Days, market: Market
) -> tuple[Floats, Days]:
    """Each period's known growth, and the day from which it still floats: its end, once fixed."""
    first_open = market.today + market.has_fixing(name, market.as_of)
    fixed, growth = fixing_dates < first_open, np.ones(len(accruals))
    growth[fixed] += market.fixings(name, fixing_dates[fixed]) * accruals[fixed]
    return growth, np.where(fixed, days[1:], days[:-1])


def _compounded_so_far(
    name: str, index: Index, dates: Dates, market: Market
) -> tuple[Floats, Days]:
    """As `_fixed_so_far`. A day's rate runs to the next business day of the index."""
    calendar = business_days(index.fixing_calendar)
    first_open = np.busday_offset(
        market.today + market.has_fixing(name, market.as_of), 0, "following", busdaycal=calendar
    )
    growth, starts = np.ones(len(dates) - 1), dates[:-1].copy()
    for period in np.flatnonzero(starts < first_open):
        until = min(first_open, dates[period + 1])
        elapsed = np.arange(starts[period], until)
        resets = np.union1d(elapsed[:1], elapsed[np.is_busday(elapsed, busdaycal=calendar)])
        published = np.busday_offset(resets, 0, "preceding", busdaycal=calendar)
        accruals = year_fractions(np.append(resets, until), index.day_count)
        growth[period] = np.prod(1 + market.fixings(name, published) * accruals)
        starts[period] = until
    return growth, market.days(starts)
