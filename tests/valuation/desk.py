"""What the tests of the books share."""

from decimal import Decimal

from tests.stories import FRIDAY, KINDS, MONDAY, THURSDAY, TUESDAY, WEDNESDAY, market

CENT = Decimal("0.01")
WEEK = [
    market(day, rate=0.03 + n / 1000)
    for n, day in enumerate([MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY])
]


def xva(result, kinds=KINDS):
    return sum(result["total"][kind] for kind in kinds)


def cents(figure):
    return Decimal(figure).quantize(CENT)
