"""What importance is asked: a turbine, and the ages at which to look at it."""

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Times
from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_request import TurbineRequest

MAX_COMPONENTS_BY_TIMES = 50_000


class ImportanceRequest(TurbineRequest):
    """A turbine, new and never serviced, whose components wear through four states."""

    times_days: Times | None = None
    """Ages, in operating days, at which to give the figures. By default, 100 that span its life."""

    def check_turbine(self, turbine: Turbine) -> None:
        turbine.require_fixed_costs("turbine")
        size = len(turbine.components) * len(self.times_days or ())
        if size > MAX_COMPONENTS_BY_TIMES:
            raise InputError(
                f"Components times times_days come to {size:,}, and the limit is "
                f"{MAX_COMPONENTS_BY_TIMES:,}; ask for fewer times",
                "times_days",
            )
