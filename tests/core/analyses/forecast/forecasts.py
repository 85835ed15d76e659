"""Short ways to ask for a forecast."""

from tests.builders import component, turbine, work
from uptower.core.analyses.forecast.analysis import FORECAST


def part(life, name="a", kept=0, hours=0, **fields):
    return component(name, life, corrective=work(1000, hours, age_kept=kept), **fields)


def entry(count=1, name="all", **ages):
    return {"id": name, "count": count, "components": [{"name": "a", **ages}]}


def forecast(*parts, fleet=None, years=3, day_cost=0, context=None, **fields):
    request = {"horizon_days": 365 * years, "seed": 1, **fields}
    if parts:
        model = turbine(*parts, downtime_cost_per_day=day_cost)
        request |= {"turbine": model, "fleet": fleet or [{"id": "all", "count": 10}]}
    return FORECAST.answer(request, context)


def yearly(result):
    return [year.failures.mean for year in result.years]


def spread(outlook):
    return [outlook.p10, outlook.p50, outlook.p90]


def codes(result):
    return [each.code for each in result.warning_details]
