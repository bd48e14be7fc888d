"""Bond prices as series in the short-rate factor.

With x = s z and z standard normal, a bond exp(log A - B x) equals its mean times
sum_k (-B s)^k / sqrt(k!) * He_k(z) / sqrt(k!). The polynomials are the same for every bond, so any
number of flows collapses into a dozen or so coefficients. Cutting the series leaves the mean exact.
"""

from math import lgamma, log

import numpy as np

from valuation.arrays import Floats, Indices
from valuation.market.market import CannotValue

# The root-mean-square size of the first term left out, as a share of the flow's value.
TOLERANCE = 1e-10
_MOST_TERMS = 96
# The largest B s that each number of terms, from one up, serves.
_REACH = np.exp([(log(TOLERANCE) + lgamma(k + 1) / 2) / k for k in range(1, _MOST_TERMS + 1)])


def terms_needed(spreads: Floats, currency: str) -> Indices:
    """`spreads` are values of B s: the standard deviation of a bond's log price."""
    if spreads.max() > _REACH[-1]:
        raise CannotValue(
            f"the model for {currency} is too volatile for such long flows: a bond's log price has"
            f" a standard deviation of {spreads.max():.1f}, and the limit is {_REACH[-1]:.1f}"
        )
    return _REACH.searchsorted(spreads) + 1


def coefficients(log_a: Floats, spreads: Floats, terms: int) -> Floats:
    """(bonds, terms)."""
    series = np.empty((terms, len(spreads)))
    series[0] = np.exp(log_a + spreads**2 / 2)
    for k in range(1, terms):
        np.multiply(series[k - 1], spreads * -(k**-0.5), out=series[k])
    return np.ascontiguousarray(series.T)
