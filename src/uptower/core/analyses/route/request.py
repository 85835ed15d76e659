"""What a route is asked: the stops, the way between them, and what to minimise."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from uptower.core.analyses.route.exact import MAX_EXACT_VISITS
from uptower.core.analyses.route.network import Network
from uptower.core.contract.analysis import SeededRequest
from uptower.core.contract.errors import InputError, Step, require_unique
from uptower.core.contract.schema import WHOLE, Hours, Input, Money, Name
from uptower.core.numerics.arrays import Floats

MAX_STOPS = 2_000
MAX_CREWS = 100
MAX_MOVES = 500_000_000

Coordinate = Annotated[float, Field(ge=-1e9, le=1e9)]
Distance = Annotated[float, Field(ge=0, le=1e12)]
DistanceRow = Annotated[list[Distance], Field(max_length=MAX_STOPS + 1)]
RouteObjective = Literal["distance", "lost_production"]


class RoutePlace(Input):
    """A place on a flat map. With `distances_m` it needs no coordinates."""

    x_m: Coordinate | None = None
    """Metres east."""
    y_m: Coordinate | None = None
    """Metres north."""


class RouteStop(RoutePlace):
    """A stopped turbine."""

    id: Name
    """A name that no other stop has."""
    repair_hours: Hours = 0.0
    """Hours for which a crew stays."""
    loss_per_hour: Money = 0.0
    """What it loses each hour until its repair ends, in money or in energy."""


class RouteRequest(SeededRequest):
    """Turbines to visit, each once."""

    stops: list[RouteStop] = Field(min_length=1, max_length=MAX_STOPS)
    """The turbines, in the order that the result is compared with."""
    base: RoutePlace | None = None
    """Where crews start and end. Without it, one crew starts and ends at the first stop."""
    distances_m: list[DistanceRow] | None = Field(None, max_length=MAX_STOPS + 1)
    """Metres from each row's place to each column's: the base first if there is one, then the
    stops. It need not be symmetric. By default, straight lines between the coordinates."""
    objective: RouteObjective = "distance"
    """The least total distance, or the least sum of `loss_per_hour` times the hour of repair."""
    crews: Annotated[int, Field(ge=1, le=MAX_CREWS), WHOLE] = 1
    """How many crews leave the base together."""
    speed_kmh: float = Field(30.0, ge=0.01, le=1_000)
    """Their speed, in kilometres an hour."""
    moves: Annotated[int, Field(ge=1_000, le=MAX_MOVES), WHOLE] | None = None
    """How many moves to try, where there are too many stops to solve exactly. By default, 1,500
    times the square of the stops, but from 16 to 100 million."""

    @model_validator(mode="after")
    def _check_stops_and_base(self) -> Self:
        require_unique((stop.id for stop in self.stops), "stops", "id")
        if self.base is None and self.crews > 1:
            raise InputError("Several crews need a base to leave from", "base")
        if self.base is None and self.objective == "lost_production":
            raise InputError("The objective lost_production needs a base to leave from", "base")
        if self.distances_m is not None:
            self._check_matrix(self.distances_m)
            return self
        if self.base is not None:
            _require_coordinates(self.base, "The base", "base")
        for index, stop in enumerate(self.stops):
            _require_coordinates(stop, f"The stop '{stop.id}'", "stops", index)
        return self

    def _check_matrix(self, rows: list[list[float]]) -> None:
        size = len(self.places)
        each = "the base and one for each stop" if self.base else "each stop"
        if len(rows) != size:
            detail = f"distances_m has {len(rows)} rows and needs {size}: one for {each}"
            raise InputError(detail, "distances_m")
        for index, row in enumerate(rows):
            if len(row) != size:
                detail = f"This row of distances_m has {len(row)} numbers and needs {size}"
                raise InputError(detail, "distances_m", index)

    @property
    def places(self) -> list[RoutePlace]:
        """In the order of the matrix, so the first is where crews start."""
        return [self.base, *self.stops] if self.base else [*self.stops]

    def runs_long(self) -> bool:
        return len(self.stops) > MAX_EXACT_VISITS

    def network(self) -> Network:
        at_base = [0.0] if self.base else []
        losses = np.array([*at_base, *(stop.loss_per_hour for stop in self.stops)], dtype=float)
        return Network(
            distances_m=self._distances(),
            repair_hours=np.array([*at_base, *(stop.repair_hours for stop in self.stops)], float),
            loss_per_hour=losses,
            metres_per_hour=self.speed_kmh * 1_000,
            crews=min(self.crews, len(self.stops)),
            by_loss=self.objective == "lost_production" and bool(losses.any()),
        )

    def _distances(self) -> Floats:
        if self.distances_m is None:
            x_m, y_m = np.array([(place.x_m, place.y_m) for place in self.places], dtype=float).T
            return np.asarray(np.hypot(x_m[:, np.newaxis] - x_m, y_m[:, np.newaxis] - y_m))
        distances = np.array(self.distances_m, dtype=float)
        # Some sources fill the diagonal with a huge number, but staying put is no journey.
        np.fill_diagonal(distances, 0.0)
        return distances


def _require_coordinates(place: RoutePlace, subject: str, *location: Step) -> None:
    for field in ("x_m", "y_m"):
        if getattr(place, field) is None:
            raise InputError(f"{subject} needs x_m and y_m, or give distances_m", *location, field)
