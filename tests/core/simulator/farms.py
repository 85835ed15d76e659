"""Short ways to write farms, and to run them."""

import numpy as np

from tests.builders import component, exponential, weibull, work
from uptower.core.analyses.farm_simulation.analysis import FARM_SIMULATION
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.weather import Weather

ONE_MW_IN_ANY_WIND = [{"wind_ms": 0, "power_kw": 1000}, {"wind_ms": 100, "power_kw": 1000}]
NEVER_FAILS = component("sound", weibull(100, 1e6))
DAY_SHIFT = {"start_hour": 8, "hours": 10}


def turbine_type(*components, name="type", **fields):
    components = list(components) or [component("fault", exponential(4))]
    return {"name": name, "components": components, "power_curve": ONE_MW_IN_ANY_WIND, **fields}


def placed(index, x_m=0, y_m=0, **fields):
    return {"id": f"T{index}", "type": "type", "x_m": x_m, "y_m": y_m, **fields}


def van(name="van", **fields):
    return {"name": name, "speed_kmh": 10, **fields}


def farm(*components, size=1, distance_m=0, people=100, **fields):
    """By default nothing is ever in the way of work, and a turbine loses 1 in money an hour."""
    return {
        "turbine_types": [turbine_type(*components)],
        "turbines": [placed(index, distance_m) for index in range(size)],
        "base": {"x_m": 0, "y_m": 0},
        "price_per_mwh": 1,
        "weather": {"synthetic": {"mean_wind_ms": 8}},
        "technicians": {"count": people},
        "vehicles": [van()],
        **fields,
    }


def broken(size=1, hours=5, places=None, distance_m=10_000, people=100, **vehicle):
    """A farm whose turbines all fail at once, at the start, and then last for years."""
    part = component("a", weibull(100, 2000), corrective=work(hours=hours))
    site = farm(part, people=people, vehicles=[van(**vehicle)])
    site["turbines"] = [
        placed(index, *place, components=[{"name": "a", "age_days": 4000}])
        for index, place in enumerate(places or size * [(distance_m, 0)])
    ]
    return site


def downtime(site, **fields):
    causes = figures(site, years=1, replications=1, **fields).downtime_hours_per_turbine_year
    return {cause: round(hours.mean, 6) for cause, hours in causes if round(hours.mean, 6)}


def failing_on(day, name="a", **fields):
    """A component that fails after this many days of running, give or take 1 %."""
    life = {"distribution": "lognormal", "median_days": day, "sigma": 0.01}
    return component(name, life, **fields)


def asset(name, *components, **fields):
    return {"id": name, "x_m": 0, "y_m": 0, "components": list(components), **fields}


def record(wind_ms=8.0, years=1, start="2001-01-01T00", **series):
    """A weather dataset in which each series repeats the values given."""
    hours = round(8760 * years)
    filled = {name: np.resize(np.asarray(each, float), hours) for name, each in series.items()}
    return Weather(
        np.datetime64(start, "h"), np.resize(np.asarray(wind_ms, float), hours), **filled
    )


def simulate(farm, *policies, weather=None, threads=1, **fields):
    if weather is not None:
        farm = {**farm, "weather": {"dataset_id": "site"}}
    request = {"farm": farm, "years": 5, "replications": 30, "seed": 1, **fields}
    if policies:
        request["policies"] = [{"name": f"P{n}", **each} for n, each in enumerate(policies)]
    library = Library({"site": weather} if weather else {})
    return FARM_SIMULATION.answer(request, Context(library=library, threads=threads))


def figures(farm, *policies, **fields):
    return simulate(farm, *policies, **fields).policies[0]


def log_of(farm, *policies, **fields):
    fields = {"years": 1, "replications": 1, "logged_events": 20_000, **fields}
    return figures(farm, *policies, **fields).event_log


def hours_of(log, event):
    return [entry.time_days * 24 for entry in log if entry.event == event]


def agrees(estimate, expected):
    """Within about four standard errors, of an interval that is narrow enough to mean something."""
    width = estimate.high - estimate.low
    return abs(estimate.mean - expected) <= width + 1e-9 and width <= 0.1 * abs(expected)
