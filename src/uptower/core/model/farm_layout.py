"""A farm's turbines, taken from a layout dataset."""

from collections.abc import Sequence

from pydantic import ValidationError

from uptower.core.contract.errors import InputError, require_known
from uptower.core.contract.schema import Input, Name
from uptower.core.datasets.layout import Layout
from uptower.core.model.farm_turbines import MAX_TURBINES, FarmTurbine
from uptower.core.model.logistics import FarmBase


class FarmLayout(Input):
    """Turbines taken from a layout dataset, all of them new."""

    dataset_id: Name
    """The id of a layout dataset."""
    type: Name | None = None
    """The type of every turbine. By default the farm's only type, or else those in the dataset."""
    connects_to: Name | None = None
    """The id of the asset that all their power goes through. By default, none."""

    def turbines(self, layout: Layout, known_types: Sequence[str]) -> list[FarmTurbine]:
        """Refusals point from the farm."""
        if not 0 < len(layout.ids) <= MAX_TURBINES:
            raise InputError(f"A farm has from 1 to {MAX_TURBINES:,} turbines", "layout")
        type_name = self.type or (known_types[0] if len(known_types) == 1 else None)
        types = layout.types if type_name is None else [type_name] * len(layout.ids)
        if types is None:
            raise InputError("The layout dataset names no types; give one", "layout", "type")
        for name in dict.fromkeys(types):
            require_known(name, known_types, "turbine type", "layout", "type")
        rows = zip(layout.ids, types, layout.x_m.tolist(), layout.y_m.tolist(), strict=True)
        try:
            return [
                FarmTurbine(id=name, type=kind, x_m=x, y_m=y, connects_to=self.connects_to)
                for name, kind, x, y in rows
            ]
        except ValidationError as error:
            first = error.errors()[0]
            detail = f"A turbine of the layout has an unusable {first['loc'][0]}: {first['msg']}"
            raise InputError(detail, "layout", "dataset_id") from error


def base_on(layout: Layout, base: FarmBase | None) -> FarmBase | None:
    """The base on the layout's plane, if it is given by latitude and the layout has latitudes."""
    if base is None or base.latitude is None or base.longitude is None:
        return base
    place = layout.project(base.latitude, base.longitude)
    return base if place is None else FarmBase(x_m=place[0], y_m=place[1])
