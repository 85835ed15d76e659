"""What a degradation fit is asked: readings of a level, from one of three sources."""

from typing import Self

from pydantic import Field, model_validator

from uptower.core.analyses.degradation_fit.readings import (
    MAX_UNITS,
    DegradationFailures,
    DegradationSeries,
    check_readings,
    condition_of,
)
from uptower.core.contract.analysis import Request
from uptower.core.contract.errors import require_one_of
from uptower.core.contract.library import Library
from uptower.core.contract.schema import Name
from uptower.core.datasets.condition import Condition


class DegradationFitRequest(Request):
    """Readings of a level that degrades. Give exactly one of the three sources."""

    series: list[DegradationSeries] | None = Field(default=None, min_length=1, max_length=MAX_UNITS)
    """Readings of one or more units that degrade alike."""
    condition_dataset_id: Name | None = None
    """The id of an uploaded condition dataset."""
    failures: DegradationFailures | None = None
    """Lives, where there are no readings."""

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        require_one_of(
            series=self.series,
            condition_dataset_id=self.condition_dataset_id,
            failures=self.failures,
        )
        return self

    def resolved(self, library: Library) -> Self:
        self.condition(library)
        return super().resolved(library)

    def condition(self, library: Library) -> Condition:
        """The readings, from whichever source, checked."""
        if self.series is not None:
            field, condition = "series", condition_of(self.series)
        elif self.failures is not None:
            field, condition = "failures", self.failures.as_condition()
        else:
            assert self.condition_dataset_id is not None
            field = "condition_dataset_id"
            condition = library.get(Condition, self.condition_dataset_id, field)
        check_readings(condition, field)
        return condition
