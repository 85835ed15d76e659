"""What a reliability analysis is asked."""

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Times
from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_request import TurbineRequest


class ReliabilityRequest(TurbineRequest):
    """A turbine, new and never serviced."""

    times_days: Times | None = None
    """Ages, in operating days, at which to give the curves. By default, 101 that span its life."""

    def check_turbine(self, turbine: Turbine) -> None:
        if not any(component.critical for component in turbine.components):
            raise InputError(
                "No component is critical, so the turbine never stops", "turbine", "components"
            )
