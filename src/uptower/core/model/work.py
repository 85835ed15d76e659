"""A piece of maintenance: what it costs and what it takes."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import WHOLE, Fraction, Hours, Input, Money, Name, PositiveDays
from uptower.core.contract.units import HOURS_PER_DAY

MAX_ALSO_RENEWED = 500


class CostCurve(Input):
    """A cost that rises with the component's reliability R before the work (Dui 2023, Eq. 6).

    Each day of work costs
    cost_per_day * exp(|(1 - feasibility) (R - min_reliability) / (max_reliability - R)|).
    """

    cost_per_day: Money
    """Cost of a 24-hour day of work at `min_reliability`."""
    feasibility: Fraction
    """How easily reliability is improved, from 0 (hard) to 1 (easy)."""
    min_reliability: Fraction
    """The least acceptable reliability."""
    max_reliability: Fraction
    """The highest reliability that work can reach. The cost is unbounded there."""
    max_multiple: float = Field(default=10.0, ge=3, le=1e9)
    """Where a day costs more than this many times `cost_per_day`, the work is not chosen.
    Work that has no alternative is then done at this multiple."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.min_reliability >= self.max_reliability:
            raise InputError("max_reliability must be above min_reliability", "max_reliability")
        return self


class Work(Input):
    """One repair, replacement or service."""

    cost: Money | None = None
    """Parts and labour, without lost production. Analyses that price work need this, or a
    `cost_curve`."""
    hours: Hours
    """Hours of work."""
    cost_curve: CostCurve | None = None
    """Farm analyses only: a cost that depends on reliability, in place of `cost`."""
    technicians: Annotated[int, Field(ge=0, le=1_000), WHOLE] = 2
    """Farm analyses only: how many people the work takes. With 0 it is done remotely, and needs no
    vehicle, shift or weather."""
    vehicle: Name | None = None
    """Farm analyses only: the vehicle that the work needs. By default, the farm's first."""
    age_reduction_days: PositiveDays | None = None
    """Farm analyses only: days of age that the work takes off. By default it renews."""
    age_kept: Fraction = 0.0
    """Corrective work only: the share of the days since the last repair that stays on the
    component's age (Kijima's model I). 0 renews it, and 1 leaves it as old as it was."""
    hours_are: Literal["hands_on", "logged_downtime"] = "hands_on"
    """`logged_downtime` already holds travel and waiting, so a farm adds none to it."""
    stops_until_done: bool = False
    """Farm analyses only: whether the turbine or asset stands from the start of the work to its
    end, through any nights and foul weather. By default it runs whenever the team has left."""
    spare: Name | None = None
    """Farm analyses only: one of the farm's `spares`, which the work uses up and may wait for."""
    tow_to_port: bool = False
    """Farm analyses only: whether the turbine is towed to the farm's `port`, whose own crews work
    the `hours`."""
    also_renews: list[Name] | None = Field(default=None, max_length=MAX_ALSO_RENEWED)
    """Farm analyses only: other components that are new after this work, such as the other failure
    modes of an assembly that it replaces. Their waiting work is cancelled."""

    @model_validator(mode="after")
    def _check_cost(self) -> Self:
        if self.cost is not None and self.cost_curve is not None:
            raise InputError("Give only one of cost and cost_curve", "cost_curve")
        if self.age_kept and self.age_reduction_days is not None:
            raise InputError("Give only one of age_reduction_days and age_kept", "age_kept")
        return self

    @model_validator(mode="after")
    def _check_logistics(self) -> Self:
        if self.is_logged and (self.spare is not None or self.tow_to_port):
            raise InputError(
                "Logged downtime already holds any wait for a part or a tow; give hands-on hours",
                "tow_to_port" if self.tow_to_port else "spare",
            )
        return self

    @property
    def is_logged(self) -> bool:
        return self.hours_are == "logged_downtime"

    @property
    def needs_team(self) -> bool:
        """Whether the farm's technicians go out to do it."""
        return self.technicians > 0 and not (self.is_logged or self.tow_to_port)

    @property
    def days(self) -> float:
        return self.hours / HOURS_PER_DAY

    @property
    def fixed_cost(self) -> float:
        """The cost, for requests that have passed `Turbine.require_fixed_costs`."""
        assert self.cost is not None
        return self.cost
