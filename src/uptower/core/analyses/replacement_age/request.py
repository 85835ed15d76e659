"""What a replacement-age analysis is asked."""

from uptower.core.model.turbine import Component, Turbine
from uptower.core.model.turbine_life import DEFAULT_TURBINE_LIFE_DAYS, TurbineLifeDays
from uptower.core.model.turbine_request import TurbineRequest

_QUICK_COMPONENTS = 30


class ReplacementAgeRequest(TurbineRequest):
    """A turbine whose components are each replaced at failure or at a set age."""

    turbine_life_days: TurbineLifeDays = DEFAULT_TURBINE_LIFE_DAYS
    """The operating days over which running to failure is priced, where repairs do not renew."""

    def check_turbine(self, turbine: Turbine) -> None:
        turbine.require_fixed_costs("turbine", works=("corrective", "preventive"))

    def runs_long(self) -> bool:
        return sum(map(needs_draws, self.resolved_turbine.components)) > _QUICK_COMPONENTS


def needs_draws(component: Component) -> bool:
    return component.life.uncertainty is not None or component.may_keep_age
