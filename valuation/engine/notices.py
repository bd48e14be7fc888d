"""What a reader should know before trusting a netting set's figures."""

from collections.abc import Iterator, Mapping

from ledger.errors import some_of
from ledger.state.policy import Policy
from valuation.arrays import Days
from valuation.engine.portfolio import InDefault, Portfolio, Standing

# Where in its step a last payment falls is lost, which moves a figure by up to about this share.
_COARSE = 1 / 3


def notices_on(sets: Mapping[str, Standing], policy: Policy, days: Days) -> Iterator[str]:
    coarse, spiked = [], []
    for key, each in sets.items():
        if isinstance(each, InDefault):
            yield (
                f"Party {each.party.id} has defaulted: until its close-out, CVA is the expected"
                " loss on today's exposure and the other adjustments are nil."
            )
            continue
        if each.risk_weights.assumed:
            yield each.risk_weights.assumed
        step = _last_step(each, days)
        if step > max(1, _COARSE * each.last_day):
            coarse.append(key)
        if policy.margin_period_flows == "paid" and each.csa and 0 < each.csa.days_at_risk < step:
            spiked.append(key)
    if coarse:
        yield f"The grid is too coarse for the short life of {some_of(coarse)}: set a finer one."
    if spiked:
        yield (
            f"The grid's steps are longer than the margin period of {some_of(spiked)}, so the spike"
            " after a paid flow is either missed or counted for a whole step."
        )


def _last_step(portfolio: Portfolio, days: Days) -> int:
    end = days.searchsorted(portfolio.last_day)
    return int(days[end] - days[end - 1])
