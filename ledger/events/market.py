"""Market data in its direct forms: zero rates, model parameters, hazard rates."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from ledger.events.base import Event, Record
from ledger.events.fields import (
    Currency,
    Day,
    Name,
    NotNegative,
    Number,
    Positive,
    Rate,
    Share,
    quoted,
)
from ledger.money import is_currency

HIGHEST_RATE_SIGMA = Decimal("0.2")


def is_pair(name: str) -> bool:
    return is_currency(name[:3]) and is_currency(name[3:]) and name[:3] != name[3:]


def reverse(pair: str) -> str:
    return pair[3:] + pair[:3]


def factor_key(factor: str) -> str:
    """One name for a currency, or for a pair whichever way round it is written."""
    return min(factor, reverse(factor))


def _pair(name: str) -> str:
    if not is_pair(name):
        raise ValueError(f"{quoted(name)} is not a pair of currency codes such as USDEUR")
    return name


def _factor(name: str) -> str:
    if not is_currency(name) and not is_pair(name):
        raise ValueError(f"{quoted(name)} is neither a currency nor a pair such as USDEUR")
    return name


Pair = Annotated[Name, AfterValidator(_pair)]
Factor = Annotated[Name, AfterValidator(_factor)]
Correlation = tuple[Factor, Factor, Annotated[Number, Field(ge=-1, le=1)]]


class ZeroCurve(Record):
    zero: Annotated[dict[Day, Rate], Field(min_length=1)]


class ModelParameters(Record):
    mean_reversion: Annotated[Number, Field(ge=Decimal("-0.1"), le=5)] | None = None
    sigma: Annotated[Number, Field(ge=0, le=2)]


class CreditQuote(Record):
    hazard: Annotated[NotNegative, Field(le=10)]
    recovery: Share


class Price(Record):
    currency: Currency
    price: Positive


class FundingSpreads(Record):
    borrow: Rate | None = None
    lend: Rate | None = None


class MarketPublished(Event):
    type = "market_published"

    curves: dict[Name, ZeroCurve] | None = None
    fx: dict[Pair, Positive] | None = None
    models: dict[Factor, ModelParameters] | None = None
    correlations: tuple[Correlation, ...] | None = None
    credit: dict[Name, CreditQuote] | None = None
    funding: FundingSpreads | None = None
    funding_curves: dict[Name, FundingSpreads] | None = None
    fixings: dict[Name, dict[Day, Rate]] | None = None
    prices: dict[Name, Price] | None = None

    @field_validator("fx", "models")
    @classmethod
    def _one_way_round(cls, quotes: dict[str, object] | None) -> dict[str, object] | None:
        for name in quotes or {}:
            if is_pair(name) and reverse(name) in (quotes or {}):
                raise ValueError(f"has both {name} and {reverse(name)}: give one of them")
        return quotes

    @field_validator("models")
    @classmethod
    def _parameters_fit_the_factor(
        cls, models: dict[str, ModelParameters] | None
    ) -> dict[str, ModelParameters] | None:
        for name, model in (models or {}).items():
            if is_pair(name) and model.mean_reversion is not None:
                raise ValueError(f"{name} is an FX rate and takes no mean_reversion")
            if is_currency(name) and model.mean_reversion is None:
                raise ValueError(f"{name} needs a mean_reversion")
            if is_currency(name) and model.sigma > HIGHEST_RATE_SIGMA:
                raise ValueError(
                    f"the sigma of {name} is {model.sigma}, above {HIGHEST_RATE_SIGMA}."
                    " It is a normal volatility: 0.01 is 100 bp a year"
                )
        return models

    @field_validator("correlations")
    @classmethod
    def _each_pair_once(
        cls, correlations: tuple[Correlation, ...] | None
    ) -> tuple[Correlation, ...] | None:
        seen = set()
        for first, second, _ in correlations or ():
            factors = frozenset((factor_key(first), factor_key(second)))
            if len(factors) == 1:
                raise ValueError(f"correlates {first} with itself")
            if factors in seen:
                raise ValueError(f"gives the correlation of {first} and {second} twice")
            seen.add(factors)
        return correlations

    @field_validator("fixings")
    @classmethod
    def _not_from_the_future(
        cls, fixings: dict[str, dict[date, Decimal]] | None, info: ValidationInfo
    ) -> dict[str, dict[date, Decimal]] | None:
        published = info.data.get("effective", date.max)
        for index, rates in (fixings or {}).items():
            if rates and max(rates) > published:
                raise ValueError(f"{index} of {max(rates)} cannot be known on {published}")
        return fixings

    @model_validator(mode="after")
    def _publishes_something(self) -> Self:
        fields = [name for name in type(self).model_fields if name not in Event.model_fields]
        if all(getattr(self, name) is None for name in fields):
            raise ValueError(f"publishes nothing: give any of {', '.join(fields)}")
        return self
