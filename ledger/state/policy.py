"""The policy in force: every `policy_set` so far, laid over the defaults."""

from datetime import date
from decimal import Decimal

from ledger.events.base import Record
from ledger.events.fields import Number
from ledger.events.policy import (
    CreditBasis,
    Integration,
    MarginPeriodFlows,
    PolicySet,
    ReserveKind,
)

USUAL_RESERVES: tuple[ReserveKind, ...] = ("cva", "fva", "mva", "kva")


class CapitalPolicy(Record):
    ratio: Number = Decimal("0.105")
    cost: Number = Decimal("0.10")


class Policy(Record):
    currency: str | None = None
    bank: str | None = None
    paths: int = 4096
    seed: int = 1
    grid: tuple[date, ...] | None = None
    integration: Integration = "trapezoid"
    credit: CreditBasis = "unilateral"
    margin_period_flows: MarginPeriodFlows = "unpaid"
    reserves: tuple[ReserveKind, ...] = USUAL_RESERVES
    pfe_quantile: Number = Decimal("0.95")
    capital: CapitalPolicy = CapitalPolicy()

    def changed_by(self, event: PolicySet) -> "Policy":
        changes = event.changes()
        if event.capital:
            changes["capital"] = self.capital.model_copy(update=event.capital.given())
        return self.model_copy(update=changes)
