"""A plain pricer: one trade and one coupon at a time, with QuantLib's dates.

It shares nothing with the engine but the simulated state. Bond prices are in the form of Brigo and
Mercurio (2006) §3.3, which the engine does not use.
"""

from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import QuantLib as ql

CALENDARS = {
    "none": ql.NullCalendar(),
    "TARGET": ql.TARGET(),
    "GBLO": ql.UnitedKingdom(),
    "USGS": ql.UnitedStates(ql.UnitedStates.SOFR),
}
DAY_COUNTS = {
    "ACT/360": ql.Actual360(),
    "ACT/365F": ql.Actual365Fixed(),
    "ACT/ACT": ql.ActualActual(ql.ActualActual.ISDA),
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
}
OVERNIGHT = ("USD-SOFR", "GBP-SONIA")
NODES, WEIGHTS = np.polynomial.legendre.leggauss(40)


def ql_date(day):
    return ql.Date(str(day), "%Y-%m-%d")


def schedule(start, end, frequency, calendar, rule=ql.DateGeneration.Backward):
    roll = ql.ModifiedFollowing
    terms = (ql.Period(frequency), CALENDARS[calendar], roll, roll, rule, False)
    return ql.Schedule(ql_date(start), ql_date(end), *terms)


class Oracle:
    """For flat curves, dollar reporting and trades that have not started. Times are days."""

    def __init__(self, market, paths):
        self.market, self.paths, self.today = market, paths, ql_date(market["effective"])
        self.order = ["USD", "EUR", "GBP"]
        self.rho = {(first, second): rho for first, second, rho in market["correlations"]}

    def date(self, day):
        return date.fromisoformat(self.market["effective"]) + timedelta(day)

    def discount(self, curve, day):
        (rate,) = self.market["curves"][curve]["zero"].values()
        return np.exp(-rate * day / 365)

    def b(self, currency, days):
        a = self.market["models"][currency]["mean_reversion"]
        return (1 - np.exp(-a * days / 365)) / a if a else days / 365

    def integral(self, currency, days, power):
        return WEIGHTS @ self.b(currency, (NODES + 1) * days / 2) ** power * days / 730

    def variance(self, currency, days):
        return self.market["models"][currency]["sigma"] ** 2 * self.integral(currency, days, 2)

    def quanto(self, currency):
        models, pair = self.market["models"], currency + "USD"
        if pair not in models:
            return 0.0
        return -self.rho[currency, pair] * models[currency]["sigma"] * models[pair]["sigma"]

    def bond(self, currency, day, maturity):
        x = self.paths.state(day)[self.order.index(currency)] + self.quanto(currency) * self.b(
            currency, day
        )
        v = [self.variance(currency, days) for days in (maturity - day, maturity, day)]
        forward = self.discount(currency, maturity) / self.discount(currency, day)
        return forward * np.exp((v[0] - v[1] + v[2]) / 2 - self.b(currency, maturity - day) * x)

    def bank(self, currency, day):
        y = self.paths.state(day)[5 + self.order.index(currency)]
        drift = (
            self.quanto(currency) * self.integral(currency, day, 1)
            + self.variance(currency, day) / 2
        )
        return np.exp(y + drift) / self.discount(currency, day)

    def fx(self, currency, day):
        if currency == "USD":
            return 1.0
        w, pair = self.paths.state(day)[2 + self.order.index(currency)], currency + "USD"
        shock = np.exp(w - self.market["models"][pair]["sigma"] ** 2 * day / 730)
        return self.market["fx"][pair] * self.bank("USD", day) / self.bank(currency, day) * shock

    def growth(self, leg, fixing, start, end, day):
        """One plus the period's interest: forecast on `day`, or fixed on the path before it."""
        currency, index = leg["currency"], leg["index"]
        basis = self.discount(index, start) / self.discount(index, end)
        basis /= self.discount(currency, start) / self.discount(currency, end)
        if index in OVERNIGHT and day >= start:
            so_far = self.bank(currency, min(day, end)) / self.bank(currency, start)
            return basis * so_far / self.bond(currency, min(day, end), end)
        seen = min(day, fixing)
        return basis * self.bond(currency, seen, start) / self.bond(currency, seen, end)

    def payments(self, product, day):
        """(currency, payment day, amount), with unfixed amounts forecast on `day`."""
        if product["kind"] == "fx_forward":
            for side, sign in (("buy", 1), ("sell", -1)):
                due = ql_date(product["settlement"]) - self.today
                yield product[side]["currency"], due, sign * product[side]["amount"]
            return
        for leg in product["legs"]:
            currency = leg["currency"]
            notional = leg["notional"] * (1 if leg["side"] == "receive" else -1)
            dates = list(
                schedule(product["start"], product["end"], leg["frequency"], product["calendar"])
            )
            if product.get("exchange_notional"):
                yield currency, dates[0] - self.today, -notional
                yield currency, dates[-1] - self.today, notional
            for start, end in pairwise(dates):
                interest = DAY_COUNTS[leg["day_count"]].yearFraction(start, end)
                interest *= leg.get("rate", leg.get("spread", 0))
                if "index" in leg:
                    lag = ql.Period(-leg.get("fixing_days", 0), ql.Days)
                    fixing = CALENDARS[product["calendar"]].advance(start, lag)
                    days = (each - self.today for each in (fixing, start, end))
                    interest = interest + self.growth(leg, *days, day) - 1
                yield currency, end - self.today, notional * interest

    def value_and_due(self, products, day, window=0):
        value, due = np.zeros(self.paths.count), np.zeros(self.paths.count)
        for product in products:
            for currency, paid, amount in self.payments(product, day):
                if paid > day:
                    value += amount * self.bond(currency, day, paid) * self.fx(currency, day)
                elif paid > day - window:
                    due += amount * self.fx(currency, day)
        return value, due
