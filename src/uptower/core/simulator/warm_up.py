"""Compiling the simulator's kernels, by playing a year of the smallest farm."""

from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.model.farm import Farm
from uptower.core.model.policy import FarmPolicy
from uptower.core.simulator.replications import Replicator
from uptower.core.simulator.request import max_events
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource


def warm_up() -> None:
    life = {"distribution": "exponential", "rate_per_year": 1}
    component = {"name": "any", "life": life, "corrective": {"cost": 1, "hours": 1}}
    curve = [{"wind_ms": 3, "power_kw": 0}, {"wind_ms": 25, "power_kw": 1}]
    document = {
        "turbine_types": [{"name": "any", "components": [component], "power_curve": curve}],
        "turbines": [{"id": "any", "type": "any", "x_m": 0, "y_m": 0}],
        "price_per_mwh": 1,
        "weather": {"synthetic": {"mean_wind_ms": 8}},
        "technicians": {"count": 2},
        "vehicles": [{"name": "any", "speed_kmh": 1, "max_wind_ms": 20}],
    }
    farm, context = Farm.model_validate(document).resolved(Library()), Context()
    scenario = Scenario(Equipment(farm, context), FarmPolicy(), years=1)
    replicator = Replicator(WeatherSource(farm, 1, context), seed=0, max_events=max_events(1))
    replicator.replicate([scenario], range(1), context)
