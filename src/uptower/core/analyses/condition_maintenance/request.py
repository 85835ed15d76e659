"""What condition maintenance is asked: a degrading level, costs, and the plans to compare."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from uptower.core.contract.analysis import SeededRequest
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import WHOLE, Fraction, Money
from uptower.core.model.degradation import MAX_DRIFT_PER_DAY, DegradationProcess

MAX_PLANS = 100
MAX_PLANNED_DAYS = 14_600
MAX_HORIZON_DAYS = 36_500
MAX_CYCLES = 1_000_000
MAX_INTERVALS = 10_000_000  # cycles times plans
MAX_WORK = 10_000 * MAX_PLANNED_DAYS**2  # cycles times the square of the longest plan

_QUICK_WORK = 10_000 * 1_500**2


class ConditionMaintenanceRequest(DegradationProcess, SeededRequest):
    """A condition that falls from 1 after each service, and the service intervals to compare."""

    drift_per_day: float = Field(ge=-MAX_DRIFT_PER_DAY, lt=0)
    """The relative change of the mean level per day. It must be negative."""
    planned_days: list[Annotated[float, Field(ge=1, le=MAX_PLANNED_DAYS)]] = Field(
        min_length=1, max_length=MAX_PLANS
    )
    """The planned days from one service to the next: one plan for each."""
    preventive_cost: Money
    """The whole cost of a service, with lost production."""
    corrective_cost: Money
    """The whole cost of a failure, with lost production."""
    min_availability: Fraction = 0.98
    """The floor: service comes early on the first day that the availability is under it."""
    horizon_days: float = Field(default=3650.0, ge=1, le=MAX_HORIZON_DAYS)
    """The days over which costs are summed."""
    cycles: Annotated[int, Field(ge=100, le=MAX_CYCLES), WHOLE] = 10_000
    """How many cycles to simulate. Four times as many halve the intervals' width."""

    @model_validator(mode="after")
    def _check_work(self) -> Self:
        allowed = int(
            min(MAX_WORK / max(self.planned_days) ** 2, MAX_INTERVALS / len(self.planned_days))
        )
        if self.cycles > allowed:
            raise InputError(f"With these planned_days the limit is {allowed:,} cycles", "cycles")
        return self

    def runs_long(self) -> bool:
        # Under some hundred days, drawing a path costs more than the sums along it.
        return self.cycles * max(*self.planned_days, 500) ** 2 > _QUICK_WORK
