"""A case's market and conventions, for ORE."""

import math
from datetime import date, timedelta

from benchmarks.case import (
    Json,
    Pillars,
    add_months,
    days_to,
    discount,
    float_indices,
    foreign_currencies,
    fx_vol_days,
    implied_fx_vol,
)
from benchmarks.ore.xml import BANK, CALENDAR, each, index_name, xml

ONE_DAY = timedelta(days=1)


def market_files(case: Json) -> dict[str, str]:
    """Return quotes, fixings, curve configurations and the map from names to curves."""
    base, bank, as_of = case["base_currency"], case["bank"], date.fromisoformat(case["as_of"])
    quotes: Json = {}

    def quoted(values: Json) -> str:
        quotes.update(values)
        return each("Quote", values)

    def yield_curve(ccy: str, name: str, pillars: Pillars, spread: float = 0.0) -> str:
        factors = {
            f"DISCOUNT/RATE/{ccy}/{name}/{day}": math.exp(-(z + spread) * days_to(case, day) / 365)
            for day, z in pillars
        }
        return xml(
            "YieldCurve",
            CurveId=name,
            CurveDescription="",
            Currency=ccy,
            DiscountCurve="",
            Segments=xml("Direct", Type="Discount", Quotes=quoted(factors)),
            InterpolationVariable="Discount",
            InterpolationMethod="LogLinear",
            YieldCurveDayCounter="A365F",
        )

    def default_curve(name: str, credit: Json) -> str:
        recovery = f"RECOVERY_RATE/RATE/{name}/SR/{base}"
        quotes[recovery] = credit["recovery"]
        return xml(
            "DefaultCurve",
            CurveId=name,
            CurveDescription="",
            Currency=base,
            Type="HazardRate",
            DayCounter="A365F",
            RecoveryRate=recovery,
            Quotes=quoted({f"HAZARD_RATE/RATE/{name}/SR/{base}/100Y": credit["hazard_rate"]}),
            Conventions="CREDIT",
        )

    def fx_volatility(ccy: str) -> str:
        expiries = fx_vol_days(case)
        for days in expiries:
            name = f"FX_OPTION/RATE_LNVOL/{ccy}/{base}/{days}D/ATM"
            quotes[name] = implied_fx_vol(case, ccy, days / 365)
        return xml(
            "FXVolatility",
            CurveId=ccy + base,
            CurveDescription="",
            Dimension="ATM",
            Expiries=",".join(f"{days}D" for days in expiries),
            FXSpotID=f"FX/{ccy}/{base}",
            Calendar=CALENDAR,
            DayCounter="A365F",
        )

    def swaption_volatility(ccy: str) -> str:
        """ORE insists on a surface even without calibration; no price depends on it."""
        quotes[f"SWAPTION/RATE_NVOL/{ccy}/1Y/1Y/ATM"] = 0.01
        return xml(
            "SwaptionVolatility",
            CurveId=ccy,
            CurveDescription="",
            Dimension="ATM",
            VolatilityType="Normal",
            Extrapolation="Flat",
            DayCounter="A365F",
            Calendar=CALENDAR,
            BusinessDayConvention="U",
            OptionTenors="1Y",
            SwapTenors="1Y",
            ShortSwapIndexBase=f"{ccy}-CMS-1Y",
            SwapIndexBase=f"{ccy}-CMS-1Y",
        )

    def section(tag: str, item: str, specs: Json) -> str:
        return xml(f'{tag} id="default"', *(xml(f'{item}="{k}"', v) for k, v in specs.items()))

    names = {**case["counterparties"], BANK: bank}
    foreign, indices = foreign_currencies(case), float_indices(case)
    risk_free = case["currencies"][base]["discount"]
    curves = xml(
        "CurveConfiguration",
        YieldCurves="".join(
            yield_curve(ccy, f"{ccy}-{kind}", data[kind])
            for ccy, data in case["currencies"].items()
            for kind in ("discount", "projection")
        )
        + yield_curve(base, "BORROW", risk_free, bank["borrowing_spread"])
        + yield_curve(base, "LEND", risk_free, bank["lending_spread"]),
        DefaultCurves="".join(default_curve(*item) for item in names.items()),
        SwaptionVolatilities="".join(map(swaption_volatility, case["currencies"])),
        FXVolatilities="".join(map(fx_volatility, foreign)),
    )
    quotes |= {f"FX/RATE/{ccy}/{base}": case["currencies"][ccy]["fx_spot"] for ccy in foreign}
    discounting = {ccy: f"Yield/{ccy}/{ccy}-discount" for ccy in case["currencies"]}
    forwarding = {index_name(c, months): f"Yield/{c}/{c}-projection" for c, months in indices}
    forwarding |= {f"{ccy}-OIS": spec for ccy, spec in discounting.items()}
    swap_indices = {f"{ccy}-CMS-1Y": xml("Discounting", f"{ccy}-OIS") for ccy in discounting}
    surfaces = {ccy: f"SwaptionVolatility/{ccy}/{ccy}" for ccy in discounting}
    todays_market = xml(
        "TodaysMarket",
        xml('Configuration id="default"'),
        section("DiscountingCurves", "DiscountingCurve currency", discounting),
        section("IndexForwardingCurves", "Index name", forwarding),
        section(
            "YieldCurves", "YieldCurve name", {n: f"Yield/{base}/{n}" for n in ("BORROW", "LEND")}
        ),
        section("SwapIndexCurves", "SwapIndex name", swap_indices),
        section("SwaptionVolatilities", "SwaptionVolatility key", surfaces),
        section("FxSpots", "FxSpot pair", {c + base: f"FX/{c}/{base}" for c in foreign}),
        section("DefaultCurves", "DefaultCurve name", {n: f"Default/{base}/{n}" for n in names}),
        section(
            "FxVolatilities",
            "FxVolatility pair",
            {c + base: f"FXVolatility/{c}/{base}/{c}{base}" for c in foreign},
        ),
    )
    fixings = ""
    for ccy, months in indices:
        days = (add_months(as_of, months) - as_of).days
        rate = (1 / discount(case, case["currencies"][ccy]["projection"], days) - 1) * 360 / days
        fixings += f"{as_of - ONE_DAY} {index_name(ccy, months)} {rate}\n"
    return {
        "marketDataFile": "".join(f"{as_of} {name} {value}\n" for name, value in quotes.items()),
        "fixingDataFile": fixings,
        "curveConfigFile": curves,
        "marketConfigFile": todays_market,
    }


def conventions(case: Json) -> str:
    """Return index, FX and credit conventions.

    ORE fills a fixing from the first simulation date strictly after it. Declaring a one-day
    lag therefore makes a period that starts on a grid date fix on that date, which is lag 0.
    """
    currencies = list(case["currencies"])
    annual = {"FixedCalendar": CALENDAR, "FixedFrequency": "A", "FixedDayCounter": "A360"}
    plain = {"FixingCalendar": CALENDAR, "DayCounter": "A360"}
    ibor = {**plain, "SettlementDays": 1, "BusinessDayConvention": "U", "EndOfMonth": False}
    spot = {"SpotDays": 0, "PointsFactor": 1, "AdvanceCalendar": CALENDAR}
    return xml(
        "Conventions",
        *(xml("IborIndex", Id=index_name(*index), **ibor) for index in float_indices(case)),
        *(
            xml("FX", Id=f"{a}-{b}-FX", SourceCurrency=a, TargetCurrency=b, **spot)
            for i, a in enumerate(currencies)
            for b in currencies[:i]
        ),
        *(
            xml("OvernightIndex", Id=f"{ccy}-OIS", SettlementDays=0, **plain)
            + xml("Swap", Id=f"{ccy}-SWAP", Index=f"{ccy}-OIS", FixedConvention="U", **annual)
            + xml("SwapIndex", Id=f"{ccy}-CMS-1Y", Conventions=f"{ccy}-SWAP")
            for ccy in currencies
        ),
        xml(
            "CDS",
            Id="CREDIT",
            SettlementDays=0,
            Calendar=CALENDAR,
            Frequency="Quarterly",
            PaymentConvention="U",
            Rule="Forward",
            DayCounter="A365F",
            SettlesAccrual=True,
            PaysAtDefaultTime=True,
        ),
    )
