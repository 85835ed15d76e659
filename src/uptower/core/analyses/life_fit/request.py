"""What a life fit is asked: observed ages, a lives dataset, or logs."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from uptower.core.analyses.life_fit.fleet import Fleet
from uptower.core.analyses.life_fit.log_rows import check_logs
from uptower.core.analyses.life_fit.numbering import distinct_names
from uptower.core.analyses.life_fit.sources import EventLogs, LifeObservation
from uptower.core.contract.analysis import Request
from uptower.core.contract.errors import InputError, require_one_of
from uptower.core.contract.library import Library
from uptower.core.contract.schema import Name
from uptower.core.datasets.lives import Lives
from uptower.core.model.life import MAX_SHAPE, MIN_SHAPE
from uptower.core.model.turbine import MAX_COMPONENTS

MAX_OBSERVATIONS = 100_000

Distribution = Literal["auto", "weibull", "exponential"]


class LifeFitRequest(Request):
    """Data on how long components lasted. Give `observations`, `lives_dataset_id` or `events`."""

    observations: list[LifeObservation] | None = Field(
        None, min_length=1, max_length=MAX_OBSERVATIONS
    )
    """Ages of units that failed, and of those that did not. Upload more as a lives dataset."""
    lives_dataset_id: Name | None = None
    """The id of a stored lives dataset."""
    events: EventLogs | None = None
    """Stored logs of failures, and how to read lives from them."""
    fixed_shape: float | None = Field(None, ge=MIN_SHAPE, le=MAX_SHAPE)
    """A Weibull shape known from elsewhere, for data too thin to show one. For all groups."""
    distribution: Distribution = "auto"
    """The model for `life`. `auto` takes the Weibull only where the data clearly call for it."""

    @model_validator(mode="after")
    def _check_source_and_model(self) -> Self:
        require_one_of(
            observations=self.observations,
            lives_dataset_id=self.lives_dataset_id,
            events=self.events,
        )
        if self.fixed_shape is not None and self.distribution == "exponential":
            raise InputError("An exponential life has no shape to fix", "fixed_shape")
        return self

    def resolved(self, library: Library) -> Self:
        if self.events is None:
            field = "observations" if self.observations else "lives_dataset_id"
            _check_lives(self.lives(library), field)
        else:
            logs = self.events.logs(library)
            check_logs(self.events, logs)
            Fleet.of(self.events, logs)
        return super().resolved(library)

    def lives(self, library: Library) -> Lives:
        """The stored lives, or else the observations in the same form."""
        if self.lives_dataset_id is not None:
            return library.get(Lives, self.lives_dataset_id, "lives_dataset_id")
        rows = self.observations or []
        groups = {
            name: index for index, name in enumerate(dict.fromkeys(row.group for row in rows))
        }
        return Lives(
            age_days=np.array([row.age_days for row in rows], dtype=float),
            failed=np.array([row.failed for row in rows]),
            count=np.array([row.count for row in rows]),
            entry_age_days=np.array([row.entry_age_days for row in rows], dtype=float),
            last_seen_working_days=np.array(
                [row.last_seen_working_days for row in rows], dtype=float
            ),
            groups=list(groups),
            group_index=np.array([groups[row.group] for row in rows]),
        )


def _check_lives(lives: Lives, field: str) -> None:
    count = len(distinct_names(lives.groups))
    if count > MAX_COMPONENTS:
        raise InputError(f"There are {count:,} groups, and the limit is {MAX_COMPONENTS}", field)
    if not (lives.age_days > lives.entry_age_days).any():
        detail = "No unit was watched for any time: every age_days is 0 or equals its entry age"
        raise InputError(detail, field)
