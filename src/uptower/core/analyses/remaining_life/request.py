"""What a remaining life is asked: a level, how it moves, and its limit."""

from typing import Annotated

from pydantic import Field

from uptower.core.contract.analysis import Request
from uptower.core.contract.schema import Times
from uptower.core.model.degradation import DegradationProcess

Level = Annotated[float, Field(ge=1e-100, le=1e100)]


class RemainingLifeRequest(DegradationProcess, Request):
    """A level today, how it moves, and where it counts as failed."""

    current_level: Level
    """The level today, above zero."""
    failure_level: Level
    """The limit, in the same unit of measure. It may be above or below `current_level`."""
    times_days: Times | None = None
    """Days from today by which to give the probability of failure. By default, the fan's."""
