"""Where a farm's turbines stand."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from uptower.core.datasets.events import Instants
from uptower.core.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Layout:
    """One element for each turbine, on a plane: x to the east and y to the north."""

    noun: ClassVar[str] = "layout dataset"

    ids: list[str]
    x_m: Floats
    y_m: Floats
    types: list[str] | None = None
    """Each turbine's model, if the file gives one for all of them."""
    origin_latitude: float | None = None
    """With `origin_longitude`, the place where x and y are 0; None if the file gave x and y."""
    origin_longitude: float | None = None
    rated_power_kw: Floats | None = None
    """NaN where the file gives none; None if it gives none at all."""
    commissioned_at: Instants | None = None
    """datetime64[s], in UTC. NaT where the file gives none; None if it gives none at all."""

    def project(self, latitude: float, longitude: float) -> tuple[float, float] | None:
        """The x and y of a place such as a port; None if the file had no latitudes."""
        if self.origin_latitude is None or self.origin_longitude is None:
            return None
        x_m, y_m = project_around(self.origin_latitude, self.origin_longitude, latitude, longitude)
        return float(x_m), float(y_m)


def project_around(
    origin_latitude: float, origin_longitude: float, latitude: ArrayLike, longitude: ArrayLike
) -> tuple[Floats, Floats]:
    """WGS 84 degrees as metres on the plane that keeps distances and bearings from the origin."""
    from pyproj import Proj  # slow to import, and most jobs never need it

    plane = Proj(proj="aeqd", lat_0=origin_latitude, lon_0=origin_longitude, ellps="WGS84")
    x_m, y_m = plane(longitude, latitude)
    return np.asarray(x_m, dtype=float), np.asarray(y_m, dtype=float)
