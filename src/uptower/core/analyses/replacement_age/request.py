"""What a replacement-age analysis is asked."""

from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_request import TurbineRequest


class ReplacementAgeRequest(TurbineRequest):
    """A turbine whose components are each replaced at failure or at a set age."""

    def check_turbine(self, turbine: Turbine) -> None:
        turbine.require_fixed_costs("turbine")
