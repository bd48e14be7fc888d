"""From a trade's terms to its cash flows."""

from collections.abc import Callable
from typing import Any

from ledger.events.products import Product
from valuation.market.market import CannotValue, Market
from valuation.products.fx_forward import resolve_fx_forward
from valuation.products.resolved import Resolved
from valuation.products.swap import resolve_swap

_RESOLVERS: dict[str, Callable[[Any, Market, int], Resolved]] = {
    "swap": resolve_swap,
    "fx_forward": resolve_fx_forward,
}
# Adjustment can put the last payment after the contractual end, but never this many days after.
_LONGEST_ADJUSTMENT = 14


def resolve(product: Product, market: Market, paid_to: int = 0) -> Resolved:
    """The flows due after the day `paid_to`. Any that are overdue are worth their face."""
    linear = product.kind in _RESOLVERS
    if market.day(product.maturity) <= paid_to - _LONGEST_ADJUSTMENT * linear:
        return Resolved([], [], 0.0)
    if not linear:
        raise CannotValue(f"a product of kind {product.kind} cannot be valued")
    return _RESOLVERS[product.kind](product, market, paid_to)


def gross_notional(product: Product, market: Market) -> float:
    """The largest leg, in the reporting currency."""
    return max(float(amount) * market.spot(currency) for currency, amount in product.notionals())
