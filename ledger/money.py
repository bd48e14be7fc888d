"""Currencies, and how a figure becomes money: rounding and sharing out."""

from collections.abc import Mapping
from decimal import ROUND_HALF_EVEN, Decimal
from fractions import Fraction
from math import floor
from typing import TypeVar

Key = TypeVar("Key")
ZERO = Decimal(0)

# ISO 4217 codes by decimal places, with offshore renminbi and a few withdrawn codes for old books.
_CODES = {
    0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF",
    2: """AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BRL BSD BTN BWP BYN
        BZD CAD CDF CHF CNH CNY COP CRC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS
        GIP GMD GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK LBP LKR
        LRD LSL MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD PAB
        PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP
        SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD UYU UZS VES WST XCD XCG YER ZAR ZMW ZWG""",
    3: "BHD IQD JOD KWD LYD OMR TND",
    4: "CLF",
}
MINOR_UNITS = {
    code: Decimal(1).scaleb(-places) for places, codes in _CODES.items() for code in codes.split()
}


def is_currency(name: str) -> bool:
    return name in MINOR_UNITS


def to_money(figure: float | Decimal, currency: str) -> Decimal:
    """Round to the currency's minor unit, halves to even."""
    return Decimal(figure).quantize(MINOR_UNITS[currency], ROUND_HALF_EVEN) + 0  # + 0: never -0


def settle(
    total: Decimal, parts: Mapping[Key, float | Fraction], currency: str
) -> dict[Key, Decimal]:
    """Round `parts`, of any sign, by largest remainders so that they add up to `total` exactly."""
    unit = MINOR_UNITS[currency]
    exact = {key: Fraction(part) / Fraction(unit) for key, part in parts.items() if part}
    exact = exact or dict.fromkeys(parts, Fraction(0))
    units = {key: floor(part) for key, part in exact.items()}
    each, extra = divmod(int(total / unit) - sum(units.values()), len(units))
    for rank, key in enumerate(sorted(units, key=lambda key: units[key] - exact[key])):
        units[key] += each + (rank < extra)
    return {key: units.get(key, 0) * unit for key in parts}


def split(total: Decimal, weights: Mapping[Key, float], currency: str) -> dict[Key, Decimal]:
    """Share `total` in proportion to `weights`."""
    whole = sum(map(Fraction, weights.values()))
    shares = {key: Fraction(total) * Fraction(weight) / whole for key, weight in weights.items()}
    return settle(total, shares, currency)


def by_size(parts: Mapping[Key, float | Fraction]) -> dict[Key, Fraction]:
    """Each part's share of the gross, or equal shares if all are nothing."""
    sizes = {key: abs(Fraction(part)) for key, part in parts.items()}
    gross = sum(sizes.values())
    return {key: size / gross if gross else Fraction(1, len(sizes)) for key, size in sizes.items()}


def with_gap(parts: Mapping[Key, float], total: float | Decimal) -> dict[Key, Fraction]:
    """`parts` brought to `total`, with the gap shared by size."""
    gap = Fraction(total) - sum(map(Fraction, parts.values()))
    return {key: Fraction(parts[key]) + gap * size for key, size in by_size(parts).items()}


def plain(number: Decimal) -> str:
    """Spell a number in the one way that the log stores it: no exponent, no trailing zeros."""
    text = f"{number:f}" if number else "0"
    return text.rstrip("0").rstrip(".") if "." in text else text
