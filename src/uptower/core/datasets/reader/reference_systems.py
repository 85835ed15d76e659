"""Coordinate reference systems, as pyproj understands them."""

import functools
import math
import re
from typing import TYPE_CHECKING

import numpy as np

from uptower.core.numerics.arrays import Floats

if TYPE_CHECKING:
    from pyproj import CRS  # slow to import, and most files never need it

# PROJ would open the files that these name.
_NAMES_A_FILE = re.compile(
    r"grids\b(?!=@null(?:\s|\"|$))|file|init\s*=(?!epsg:\d+(?:\s|$))|pipeline|model", re.IGNORECASE
)
_LONGEST = 10_000
_STEP = 100.0
_TRUE_SCALE = 0.002  # UTM is true to 0.1 %


@functools.lru_cache(maxsize=32)
def reference_system(text: str) -> "CRS | None":
    """None unless it is known, and is geographic or projected."""
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    if len(text) > _LONGEST or _NAMES_A_FILE.search(text) or not re.search(r"[\d=]", text):
        return None
    try:
        system = CRS.from_user_input(re.sub(r"(?i)^\+init=(?=epsg:\d+$)", "", text.strip()))
        system = system.to_2d()
    except (ProjError, ValueError, TypeError):
        return None
    return system if system.is_geographic or system.is_projected else None


def is_in_degrees(text: str) -> bool:
    """From Greenwich. Datums differ by a few hundred metres, which move a whole farm alike."""
    system = reference_system(text)
    return bool(
        system
        and system.is_geographic
        and not system.is_derived
        and math.isclose(system.axis_info[0].unit_conversion_factor, math.radians(1))
        and not (system.prime_meridian and system.prime_meridian.longitude)
    )


def to_degrees(system: "CRS", x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Longitudes and latitudes on WGS 84; not finite for what is no place."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        east, north = Transformer.from_crs(system, "EPSG:4326", always_xy=True).transform(
            x.tolist(), y.tolist()
        )
    except ProjError:
        return np.full(len(x), np.nan), np.full(len(x), np.nan)
    return np.array(east), np.where(np.abs(north) <= 90, north, np.nan)


def is_true_to_scale(system: "CRS", x: float, y: float) -> bool:
    """Whether, around this place, x and y are metres on the ground."""
    from pyproj import Geod

    east, north = to_degrees(system, np.array([x, x + _STEP, x]), np.array([y, y, y + _STEP]))
    *_, metres = Geod(ellps="WGS84").inv(east[[0, 0]], north[[0, 0]], east[1:], north[1:])
    return bool((np.abs(metres / _STEP - 1) < _TRUE_SCALE).all())
