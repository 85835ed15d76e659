"""The forms in which readings of a level arrive, and the checks that they all must pass."""

from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError, Step
from uptower.core.contract.schema import MAX_DAYS, Days, Input, Name, PositiveDays
from uptower.core.datasets.condition import Condition
from uptower.core.numerics.arrays import Flags

MAX_READINGS = 1_000_000
MAX_UNITS = 10_000
MIN_GAP_DAYS = 1e-9


class DegradationSeries(Input):
    """One unit's readings, with no repair between them."""

    unit: Name | None = None
    """A name for the turbine or part. By default, its place in the list, from 1."""
    times_days: list[Annotated[float, Field(ge=-MAX_DAYS, le=MAX_DAYS)]] = Field(
        min_length=1, max_length=MAX_READINGS
    )
    """The days of the readings, rising, from any origin."""
    values: list[float] = Field(min_length=1, max_length=MAX_READINGS)
    """The level at each of `times_days`, in any one unit of measure. Unless the model is linear,
    it must be above zero, though wear may start from zero."""

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        if len(self.values) != len(self.times_days):
            raise InputError(
                f"There are {len(self.values)} values for {len(self.times_days)} times_days",
                "values",
            )
        return self


class DegradationFailures(Input):
    """Lives, from which the share still working stands in for a level (Su's own fit)."""

    times_days: list[Days] = Field(min_length=1, max_length=MAX_READINGS)
    """Each unit's life, in days."""
    step_days: PositiveDays
    """Days between two counts of the share that still works."""
    horizon_days: PositiveDays | None = None
    """The day after which no more counts are taken. By default, the longest life."""

    def as_condition(self) -> Condition:
        """The share whose life exceeds each step, up to the last share above zero."""
        lives = np.sort(self.times_days)
        last_day = min(self.horizon_days or np.inf, lives[-1])
        steps = int(last_day / self.step_days + 1e-9)
        if steps > MAX_READINGS:
            raise InputError(
                f"step_days gives {steps:,} steps; the limit is {MAX_READINGS:,}",
                "failures",
                "step_days",
            )
        times = np.arange(steps + 1, dtype=np.float64) * self.step_days
        shares = 1 - np.searchsorted(lives, times, side="right") / lives.size
        times, shares = times[shares > 0], shares[shares > 0]
        return Condition(["share working"], np.zeros(times.size, dtype=np.int64), times, shares)


def condition_of(series: Sequence[DegradationSeries]) -> Condition:
    counts = [len(one.values) for one in series]
    if sum(counts) > MAX_READINGS:
        raise InputError(
            f"There are {sum(counts):,} readings; the limit is {MAX_READINGS:,}", "series"
        )
    return Condition(
        units=[one.unit or str(place) for place, one in enumerate(series, start=1)],
        unit_index=np.repeat(np.arange(len(series)), counts),
        times_days=np.concatenate([one.times_days for one in series]),
        values=np.concatenate([one.values for one in series]),
    )


def follows_same_unit(condition: Condition) -> Flags:
    """For each reading but the first, whether the one before it is of the same unit."""
    return np.asarray(np.diff(condition.unit_index) == 0)


def check_order(condition: Condition, field: str) -> None:
    """Refuse readings that are too many or out of order. They came from this `field`."""
    if len(condition.units) > MAX_UNITS:
        raise InputError(
            f"There are {len(condition.units):,} units; the limit is {MAX_UNITS:,}", field
        )
    too_soon = follows_same_unit(condition) & (np.diff(condition.times_days) < MIN_GAP_DAYS)
    if too_soon.any():
        reading = int(too_soon.argmax()) + 1
        raise InputError(
            f"{describe(condition, reading)} is out of order: it follows one on day "
            f"{condition.times_days[reading - 1]:g}, and times_days must increase, by at least "
            f"{MIN_GAP_DAYS:g}",
            *locate(condition, reading, field, "times_days"),
        )


def locate(condition: Condition, reading: int, field: str, list_name: str) -> tuple[Step, ...]:
    """A reading's place in the request."""
    unit = int(condition.unit_index[reading])
    first = int(np.searchsorted(condition.unit_index, unit))
    return (field, unit, list_name, reading - first) if field == "series" else (field,)


def describe(condition: Condition, reading: int) -> str:
    unit = condition.units[condition.unit_index[reading]]
    return f"The reading of '{unit}' on day {condition.times_days[reading]:g}"
