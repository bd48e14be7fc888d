"""A case's trades and netting sets, for ORE."""

from benchmarks.case import Json, grid_step_months
from benchmarks.ore.xml import CALENDAR, index_name, xml

DAY_COUNTS = {"ACT/365F": "A365F", "ACT/360": "A360", "30E/360": "30E/360"}
NEVER_CALLED = 1e18


def swap_legs(trade: Json) -> str:
    """Return the fixed and floating legs of a swap, cross-currency swap or swaption."""
    exchange = trade["type"] == "xccy_swap"
    flags = xml("Exchanges", NotionalInitialExchange=exchange, NotionalFinalExchange=exchange)
    legs = ""
    for side in ("fixed", "float"):
        prefix, months = f"{side}_" if exchange else "", trade[f"{side}_months"]
        ccy, fixed = trade[f"{prefix}currency"], side == "fixed"
        rules = xml(
            "Rules",
            StartDate=trade["start"],
            EndDate=trade["end"],
            Tenor=f"{months}M",
            Calendar=CALENDAR,
            Convention="U",
            Rule="Forward",
        )
        spreads = xml("Spread", trade["float_spread"])
        legs += xml(
            "LegData",
            xml("FixedLegData", Rates=xml("Rate", trade["fixed_rate"]))
            if fixed
            else xml("FloatingLegData", Index=index_name(ccy, months), Spreads=spreads),
            LegType="Fixed" if fixed else "Floating",
            Payer=trade["pay_fixed"] == fixed,
            Currency=ccy,
            Notionals=xml("Notional", trade[f"{prefix}notional"]) + flags,
            DayCounter=DAY_COUNTS[trade["fixed_day_count"]] if fixed else "A360",
            PaymentConvention="U",
            ScheduleData=rules,
        )
    return legs


def trade_xml(case: Json, trade: Json) -> str:
    def option(kind: str, settlement: str) -> str:
        return xml(
            "OptionData",
            LongShort="Long" if trade["long"] else "Short",
            OptionType=kind,
            Style="European",
            Settlement=settlement,
            PayOffAtExpiry=False,
            ExerciseDates=xml("ExerciseDate", trade["expiry"]),
        )

    match trade["type"]:
        case "swap" | "xccy_swap":
            kind, data = "Swap", xml("SwapData", swap_legs(trade))
        case "swaption":
            body = option("Call", "Physical") + swap_legs(trade)
            kind, data = "Swaption", xml("SwaptionData", body)
        case "fx_forward":
            kind, data = (
                "FxForward",
                xml(
                    "FxForwardData",
                    ValueDate=trade["settlement"],
                    BoughtCurrency=trade["buy_currency"],
                    BoughtAmount=trade["buy_amount"],
                    SoldCurrency=trade["sell_currency"],
                    SoldAmount=trade["sell_amount"],
                ),
            )
        case "fx_option":
            kind, data = (
                "FxOption",
                xml(
                    "FxOptionData",
                    option("Call" if trade["call"] else "Put", "Cash"),
                    BoughtCurrency=trade["currency"],
                    BoughtAmount=trade["notional"],
                    SoldCurrency=case["base_currency"],
                    SoldAmount=trade["notional"] * trade["strike"],
                ),
            )
        case other:
            raise ValueError(f"unknown trade type {other!r}")
    counterparty = case["netting_sets"][trade["netting_set"]]["counterparty"]
    envelope = xml("Envelope", CounterParty=counterparty, NettingSetId=trade["netting_set"])
    return xml(f'Trade id="{trade["id"]}"', xml("TradeType", kind), envelope, data)


def netting_set_xml(case: Json, name: str, csa: Json | None) -> str:
    if not csa:
        return xml("NettingSet", NettingSetId=name, ActiveCSAFlag=False)
    base, step = case["base_currency"], grid_step_months(case)
    pay, receive = (csa[f"threshold_{side}"] for side in ("pay", "receive"))
    details = xml(
        "CSADetails",
        Bilateral="Bilateral",
        CSACurrency=base,
        Index=f"{base}-OIS",
        ThresholdPay=NEVER_CALLED if pay is None else pay,
        ThresholdReceive=NEVER_CALLED if receive is None else receive,
        MinimumTransferAmountPay=csa["mta_pay"],
        MinimumTransferAmountReceive=csa["mta_receive"],
        IndependentAmount=xml("IndependentAmountHeld", 0) + xml("IndependentAmountType", "FIXED"),
        MarginingFrequency=xml("CallFrequency", f"{step}M") + xml("PostFrequency", f"{step}M"),
        # The lag itself is the simulation's CloseOutLag. This field only says how long the
        # account stays open after maturity, and it must outlast the final margin call.
        MarginPeriodOfRisk=f"{2 * step}M",
        CollateralCompoundingSpreadReceive=0,
        CollateralCompoundingSpreadPay=0,
        EligibleCollaterals=xml("Currencies", Currency=base),
    )
    return xml("NettingSet", details, NettingSetId=name, ActiveCSAFlag=True)
