"""ORE's pricing engines, model and simulation settings."""

import argparse

from benchmarks.case import (
    Json,
    days_to,
    float_indices,
    foreign_currencies,
    margin_period,
)
from benchmarks.ore.xml import CALENDAR, each, index_name, parameters, xml

COARSE_YEARS = (0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30)


def engine(product: str, model: str, method: str, inputs: Json, settings: Json) -> str:
    return xml(
        f'Product type="{product}"',
        Model=model,
        ModelParameters=parameters(inputs),
        Engine=method,
        EngineParameters=parameters(settings),
    )


def classic_engines(case: Json, nodes: int) -> str:
    """Return repricing engines; `nodes` is the swaption lattice density per standard deviation."""
    hull_white: Json = {"Calibration": "None", "CalibrationStrategy": "None", "Tolerance": 1e-4}
    hull_white |= {"ReversionType": "HullWhite", "VolatilityType": "HullWhite", "ShiftHorizon": 0.5}
    for ccy, data in case["currencies"].items():
        hull_white[f"Reversion_{ccy}"] = data["mean_reversion"]
        hull_white[f"Volatility_{ccy}"] = data["sigma"]
    flows, lattice = "DiscountedCashflows", {"sx": 6, "nx": nodes, "sy": 6, "ny": nodes}
    trades, swap_model, swap_method = case["trades"], "Optimized", "Optimized"
    if any(t["type"] == "swaption" or (t["type"] == "swap" and t["float_spread"]) for t in trades):
        # The fast engine fails on exercised swaptions and silently misprices floating spreads.
        swap_model, swap_method = flows, "DiscountingSwapEngine"
    return xml(
        "PricingEngines",
        engine("Swap", swap_model, swap_method, {}, {}),
        engine("CrossCurrencySwap", flows, "DiscountingCrossCurrencySwapEngine", {}, {}),
        engine("FxForward", flows, "DiscountingFxForwardEngine", {}, {}),
        engine("FxOption", "GarmanKohlhagen", "AnalyticEuropeanEngine", {}, {}),
        engine("EuropeanSwaption", "LGM", "Grid", hull_white, lattice),
    )


def amc_engines(paths: int) -> str:
    settings = {
        "Training.Sequence": "SobolBrownianBridge",
        "Training.Seed": 7,
        "Training.Samples": paths,
        "Training.BasisFunction": "Monomial",
        "Pricing.Sequence": "SobolBrownianBridge",
        "Pricing.Seed": 11,
        "Pricing.Samples": 0,
        "BrownianBridgeOrdering": "Steps",
        "SobolDirectionIntegers": "JoeKuoD7",
        "MinObsDate": True,
    }
    orders = {
        "Swap": 4,
        "CrossCurrencySwap": 2,
        "FxForward": 2,
        "FxOption": 4,
        "EuropeanSwaption": 6,
    }
    return xml(
        "PricingEngines",
        *(
            engine(
                product,
                "LGM" if product == "EuropeanSwaption" else "CrossAssetModel",
                "AMC",
                {},
                {**settings, "Training.BasisFunctionOrder": order},
            )
            for product, order in orders.items()
        ),
    )


def model_xml(case: Json, amc: bool) -> str:
    """Return the cross-asset model; two `HullWhite` types make ORE's LGM a Hull-White model."""
    base, foreign = case["base_currency"], foreign_currencies(case)

    def constant(tag: str, value: float, **extra: str) -> str:
        fixed = {"Calibrate": False, "ParamType": "Constant", "TimeGrid": ""}
        return xml(tag, InitialValue=value, **fixed, **extra)

    def factor(name: str) -> str:
        return name + base if name.startswith("FX:") else name

    horizon = days_to(case, case["grid"][-1]) / 365 / 2 if amc else 0
    return xml(
        "CrossAssetModel",
        DomesticCcy=base,
        Currencies=each("Currency", [base, *foreign]),
        BootstrapTolerance=1e-4,
        Measure="LGM" if amc else "BA",
        Discretization="Exact",
        InterestRateModels="".join(
            xml(
                f'LGM ccy="{ccy}"',
                constant("Volatility", data["sigma"], VolatilityType="HullWhite"),
                constant("Reversion", data["mean_reversion"], ReversionType="HullWhite"),
                xml("ParameterTransformation", ShiftHorizon=horizon, Scaling=1),
                CalibrationType="None",
            )
            for ccy, data in case["currencies"].items()
        ),
        ForeignExchangeModels="".join(
            xml(
                f'CrossCcyLGM foreignCcy="{ccy}"',
                constant("Sigma", case["currencies"][ccy]["fx_vol"]),
                DomesticCcy=base,
                CalibrationType="None",
            )
            for ccy in foreign
        ),
        InstantaneousCorrelations="".join(
            xml(f'Correlation factor1="{factor(f)}" factor2="{factor(g)}"', value)
            for f, g, value in case["correlations"]
        ),
    )


def simulation_xml(case: Json, args: argparse.Namespace) -> str:
    base, foreign = case["base_currency"], foreign_currencies(case)
    lag, pairs = margin_period(case), each("CurrencyPair", (ccy + base for ccy in foreign))
    last = max(t.get("end") or t.get("settlement") or t["expiry"] for t in case["trades"])
    quarters = [k / 4 for k in range(1, days_to(case, last) // 91 + 3)]
    years = COARSE_YEARS if args.coarse else quarters
    optioned = sorted({t["currency"] for t in case["trades"] if t["type"] == "swaption"})
    indices = [f"{ccy}-OIS" for ccy in sorted({base, *optioned})]
    indices += [index_name(*index) for index in float_indices(case)]
    swaption_vols = xml(
        "SwaptionVolatilities",
        Simulate=False,
        ReactionToTimeDecay="ConstantVariance",
        Keys=each("Key", optioned),
        Expiries="1Y",
        Terms="1Y",
    )
    # Constant parameters make the model's volatility a function of time to expiry only.
    fx_vols = xml(
        "FxVolatilities",
        Simulate=False,
        ReactionToTimeDecay="ConstantVariance",
        CurrencyPairs=pairs,
        Expiries="1Y",
    )
    market = xml(
        "Market",
        fx_vols if foreign else "",
        swaption_vols if optioned else "",
        BaseCurrency=base,
        Currencies=each("Currency", [base, *foreign]),
        YieldCurves=xml(
            "Configuration",
            Tenors=",".join(f"{round(365.25 * y)}D" for y in years),
            Interpolation="LogLinear",
            Extrapolation="FlatFwd",
        )
        + ("" if optioned else xml(f'Configuration curve="{base}-OIS"', Tenors="7D,91D")),
        SwapIndices="".join(
            xml("SwapIndex", Name=f"{ccy}-CMS-1Y", DiscountingIndex=f"{ccy}-OIS")
            for ccy in optioned
        ),
        Indices=each("Index", indices),
        FxRates=xml("CurrencyPairs", pairs),
        AggregationScenarioDataCurrencies=xml("Currency", base),
        AggregationScenarioDataIndices=xml("Index", f"{base}-OIS"),
    )
    generator = xml(
        "Parameters",
        xml("CloseOutLag", f"{lag}D") + xml("MporMode", "ActualDate") if lag else "",
        Grid=",".join(f"{days_to(case, day)}D" for day in case["grid"]),
        Calendar=CALENDAR,
        DayCounter="A365F",
        Sequence="Burley2020SobolBrownianBridge" if args.scramble else "SobolBrownianBridge",
        Seed=42,
        Samples=args.paths,
    )
    return xml("Simulation", generator, model_xml(case, args.amc), market)
