"""What a reliability analysis is asked."""

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Times
from uptower.core.model.hazard_draws import check_correlated_size
from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_request import TurbineRequest

DEFAULT_TIMES = 101
_QUICK_COMPONENTS, _QUICK_POINTS = 30, 20_000


class ReliabilityRequest(TurbineRequest):
    """A turbine, new and never serviced."""

    times_days: Times | None = None
    """Ages, in operating days, at which to give the curves. By default, 101 that span its life."""

    def check_turbine(self, turbine: Turbine) -> None:
        if not any(component.critical for component in turbine.components):
            raise InputError(
                "No component is critical, so the turbine never stops", "turbine", "components"
            )
        check_correlated_size(turbine, "turbine")

    @property
    def time_count(self) -> int:
        return len(self.times_days) if self.times_days else DEFAULT_TIMES

    def runs_long(self) -> bool:
        count = len(self.resolved_turbine.components)
        is_large = count > _QUICK_COMPONENTS or count * self.time_count > _QUICK_POINTS
        return is_large and self.resolved_turbine.is_uncertain
