"""A request's farm, which it gives as `farm` or names by `farm_id`."""

from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library
from uptower.core.model.farm import Farm


def given_or_stored(farm: Farm | None, farm_id: str | None, library: Library) -> Farm:
    """The farm, resolved. Refusals point from the request."""
    found = farm or library.get(Farm, farm_id or "", "farm_id")
    try:
        return found.resolved(library)
    except InputError as error:
        place = ("farm", *error.location) if farm else ("farm_id",)
        raise InputError(error.detail, *place) from error


def points_by_id(farm: Farm) -> dict[str, tuple[float, float]]:
    """Where each turbine is, and then each asset."""
    turbines = {turbine.id: (turbine.x_m, turbine.y_m) for turbine in farm.placed_turbines}
    return turbines | {asset.id: (asset.x_m, asset.y_m) for asset in farm.assets}
