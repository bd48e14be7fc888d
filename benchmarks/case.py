"""A book and its market in a form that favours neither engine.

Every day is a business day, and schedules roll forward in whole periods. Floating legs accrue
ACT/360 and fix on the first day of the period. Zero rates are continuous, ACT/365F.
"""

import math
from bisect import bisect_left
from datetime import date
from typing import Any

Json = dict[str, Any]
Pillars = list[tuple[str, float]]


def add_months(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return day.replace(year=year, month=month + 1)


def days_to(case: Json, day: str) -> int:
    return (date.fromisoformat(day) - date.fromisoformat(case["as_of"])).days


def discount(case: Json, pillars: Pillars, days: int) -> float:
    """Interpolate log-linearly in discount factors, continuing the last forward rate."""
    knots = [0, *(days_to(case, day) for day, _ in pillars)]
    logs = [0.0, *(-rate * days_to(case, day) / 365 for day, rate in pillars)]
    i = min(max(bisect_left(knots, days), 1), len(knots) - 1)
    slope = (logs[i] - logs[i - 1]) / (knots[i] - knots[i - 1])
    return math.exp(logs[i - 1] + slope * (days - knots[i - 1]))


def implied_fx_vol(case: Json, ccy: str, expiry: float, steps: int = 500) -> float:
    """Return the Black volatility of the FX forward that the three-factor model implies."""
    base = case["base_currency"]
    rho = {frozenset((f, g)): value for f, g, value in case["correlations"]}

    def bond_vol(currency: str, t: float) -> float:
        a, sigma = (case["currencies"][currency][key] for key in ("mean_reversion", "sigma"))
        return float(sigma * (-math.expm1(-a * t) / a if a else t))

    variance = 0.0
    for t in ((k + 0.5) * expiry / steps for k in range(steps)):
        loads = {
            f"IR:{base}": bond_vol(base, t),
            f"IR:{ccy}": -bond_vol(ccy, t),
            f"FX:{ccy}": case["currencies"][ccy]["fx_vol"],
        }
        variance += sum(
            loads[f] * loads[g] * rho.get(frozenset((f, g)), f == g) for f in loads for g in loads
        )
    return math.sqrt(variance / steps)


def foreign_currencies(case: Json) -> list[str]:
    return [ccy for ccy in case["currencies"] if ccy != case["base_currency"]]


def float_indices(case: Json) -> list[tuple[str, int]]:
    floating = [trade for trade in case["trades"] if "float_months" in trade]
    return sorted({(t.get("float_currency") or t["currency"], t["float_months"]) for t in floating})


def fx_vol_days(case: Json) -> list[int]:
    """Return the FX volatility pillars: every option expiry, and monthly up to the last."""
    expiries = {days_to(case, t["expiry"]) for t in case["trades"] if t["type"] == "fx_option"}
    return sorted({*expiries, *range(30, max(expiries, default=0) + 61, 30)})


def margin_period(case: Json) -> int:
    """Return the margin period of risk in days: ORE has one close-out lag per run."""
    lags = {ns["csa"]["mpor_days"] for ns in case["netting_sets"].values() if ns.get("csa")}
    if len(lags) > 1:
        raise ValueError("all CSAs of a case must share one mpor_days")
    return int(lags.pop()) if lags else 0


def grid_step_months(case: Json) -> int:
    """Return the grid spacing: ORE can only schedule margin calls at a fixed period."""
    as_of, step = date.fromisoformat(case["as_of"]), round(days_to(case, case["grid"][0]) / 30.44)
    if case["grid"] != [str(add_months(as_of, step * (k + 1))) for k in range(len(case["grid"]))]:
        raise ValueError("a case with a CSA needs a grid spaced evenly in whole months")
    return step
