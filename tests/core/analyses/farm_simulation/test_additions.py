"""Finding what to buy by trying it."""

import pytest

from tests.builders import component, exponential, work
from tests.core.simulator.farms import DAY_SHIFT, farm, simulate, van

SIZES = {"years": 2, "replications": 10, "ends_with_horizon": True}


def offshore(people=3, count=1, wave_m=1.5, shift=DAY_SHIFT, stock=0):
    return farm(
        component("minor", exponential(20), corrective=work(hours=8, technicians=3)),
        component("major", exponential(1), corrective=work(hours=9, spare="gear")),
        size=8,
        distance_m=10_000,
        technicians={"count": people, "cost_per_year": 100},
        vehicles=[van(count=count, seats=6, max_wave_m=wave_m, shift=shift)],
        weather={"synthetic": {"mean_wind_ms": 8, "mean_wave_m": 1.2}},
        spares=[{"name": "gear", "stock": stock, "lead_days": 30}],
    )


def test_each_addition_is_the_farm_with_that_one_thing_more():
    result = simulate(offshore(), try_additions=True, **SIZES)
    changed = {
        "team": offshore(people=6),
        "vehicle": offshore(count=2),
        "wave_limit": offshore(wave_m=2),
        "shift": offshore(shift=DAY_SHIFT | {"hours": 12}),
        "spare": offshore(stock=1),
    }
    assert {addition.kind for addition in result.additions} == changed.keys()
    first = result.policies[0]
    assert result.policies == simulate(offshore(), **SIZES).policies
    for addition in result.additions:
        other = simulate(changed[addition.kind], **SIZES).policies[0]
        saving = first.total_cost_per_year.mean - other.total_cost_per_year.mean
        gain = other.time_availability.mean - first.time_availability.mean
        assert addition.saving_per_year.mean == pytest.approx(saving, abs=1e-6)
        assert addition.time_availability.mean == pytest.approx(gain)
        assert addition.is_priced == (addition.kind == "team")


def test_hiring_removes_more_downtime_than_is_booked_to_people():
    result = simulate(offshore(), try_additions=True, **SIZES)
    team = next(addition for addition in result.additions if addition.kind == "team")
    booked = result.policies[0].downtime_hours_per_turbine_year.people
    assert 8760 * team.time_availability.low > booked.high
