"""A trade's terms turned into what the engine needs."""

from dataclasses import dataclass
from typing import Literal

from valuation.market.market import Market
from valuation.products.flows import Flows

AssetClass = Literal["rates", "basis", "fx", "credit", "commodity"]


@dataclass(frozen=True, slots=True)
class RiskPosition:
    """A trade as the capital rules describe it (Basel CRE52.30-47). Times are years from today."""

    asset_class: AssetClass
    hedging_set: str
    currency: str
    notional: float
    delta: float
    maturity: float
    # The period that a rates or credit trade refers to.
    start: float = 0.0
    end: float = 0.0
    # The credit name or commodity type, and its row of the supervisory table.
    entity: str = ""
    subclass: str = ""
    # The other leg of an FX trade with two foreign legs. The larger one counts, path by path.
    other_leg: tuple[str, float] | None = None


@dataclass(frozen=True, slots=True)
class Resolved:
    flows: list[tuple[str, Flows]]  # by leg, with its currency
    positions: list[RiskPosition]
    # What a running charge of 1 a year on the notional is worth, in the reporting currency.
    annuity: float

    def present_value(self, market: Market) -> float:
        return sum(
            (
                flows.present_value(market.curve(ccy)) * market.spot(ccy)
                for ccy, flows in self.flows
            ),
            start=0.0,
        )

    def last_day(self) -> int:
        return max((min(flows.last_day(), flows.breaks) for _, flows in self.flows), default=0)


def fx_position(amounts: dict[str, float], base: str, maturity: float) -> RiskPosition:
    """An exchange of two currencies. `amounts` are signed, and the pair reads alphabetically."""
    first, second = sorted(amounts)
    foreign = [(ccy, abs(amounts[ccy])) for ccy in (first, second) if ccy != base]
    return RiskPosition(
        "fx",
        first + second,
        *foreign[0],
        delta=1.0 if amounts[first] > 0 else -1.0,
        maturity=maturity,
        other_leg=foreign[1] if len(foreign) == 2 else None,
    )
