"""Random small farms and policies, for property tests."""

import numpy as np
from hypothesis import strategies as st

from tests.builders import component, weibull, work
from tests.core.simulator.farms import asset, farm, placed, van

# Spells of six hours: a quarter of them over 10 m/s, a tenth over 16, and a few of them blank.
WIND_MS = np.random.default_rng(0).choice([5, 15, 20, np.nan], 1460, p=[0.62, 0.25, 0.1, 0.03])
WIND_MS = WIND_MS.repeat(6)


def optional(**fields):
    return st.fixed_dictionaries({}, optional=fields)


def works(**fields):
    return st.builds(
        work,
        st.sampled_from([0, 100, 5000]),
        st.sampled_from([0, 1.5, 7, 40]),
        technicians=st.integers(1, 4),
        vehicle=st.sampled_from(["v0", "v1"]),
        **fields,
    )


VEHICLES = optional(
    count=st.integers(1, 9),
    seats=st.integers(4, 9),
    transfer_hours=st.sampled_from([0.1, 0.5]),
    day_rate=st.just(10),
    shift=st.fixed_dictionaries(
        {
            "start_hour": st.sampled_from([0, 7.3, 21]),
            "hours": st.sampled_from([6, 12.1, 24]),
            "same_day_response": st.booleans(),
        }
    ),
    max_wind_ms=st.just(10),
    stays_on_site=st.booleans(),
    charter=st.fixed_dictionaries(
        {"lead_days": st.sampled_from([0, 9]), "days": st.sampled_from([3, 20])},
        optional={"mobilisation_cost": st.just(300)},
    ),
)
POLICIES = optional(
    services=st.lists(
        st.fixed_dictionaries(
            {"name": st.just("s"), "every_days": st.sampled_from([45, 365]), "work": works()},
            optional={"components": st.just(["c0"])},
        ),
        max_size=1,
    ),
    thresholds=optional(joining=st.just("all"), call_below=st.just(0.5)),
    repair_or_replace=st.sampled_from(["repair", "replace", "rim_vc"]),
    order=st.just("route"),
)
WEARING = st.builds(weibull, st.sampled_from([0.7, 1, 2.5]), st.sampled_from([60, 300]))


@st.composite
def farms(draw, lives=WEARING):
    extras = optional(
        preventive=works(age_reduction_days=st.sampled_from([None, 40])),
        repair=works(age_reduction_days=st.just(50)),
        critical=st.booleans(),
        derate=st.just(0.3),
    )
    parts = [
        component(f"c{index}", draw(lives), corrective=draw(works()), **draw(extras))
        for index in range(draw(st.integers(1, 3)))
    ]
    metres = st.sampled_from([0, 3000, 9000])
    site = farm(*parts, vehicles=[van(name, **draw(VEHICLES)) for name in ("v0", "v1")])
    site["turbines"] = [
        placed(n, draw(metres), draw(metres)) for n in range(draw(st.integers(1, 8)))
    ]
    site["technicians"] = {"count": draw(st.integers(4, 14)), "cost_per_year": 11}
    return site


WORK_NEEDS = st.sampled_from(
    [
        {},
        {},
        {"stops_until_done": True},
        {"stops_until_done": True, "hours": 40},
        {"spare": "kit"},
        {"technicians": 0},
        {"technicians": 0, "spare": "kit"},
        {"hours_are": "logged_downtime"},
        {"tow_to_port": True},
        {"tow_to_port": True, "spare": "kit"},
        {"also_renews": ["c0"]},
    ]
)
VEHICLE_TERMS = optional(
    transit_limits=st.sampled_from([{"max_wind_ms": 16}, {"max_wind_ms": 10}, {}]),
    closed_seasons=st.just([{"start_day": 340, "days": 60}]),
    campaigns=st.just([{"start_day": 30, "days": 100}, {"start_day": 250, "days": 140}]),
    cost_per_trip=st.just(3),
)
CHARTER_TERMS = st.sampled_from(
    [
        {},
        {"requests": 3, "max_wait_days": 12},
        {"lost_output": 0.4, "max_wait_days": 20},
        {"season": {"start_day": 50, "days": 310}},
    ]
)


@st.composite
def plants(draw, lives=WEARING):
    """A farm that may also have assets, spares, a port, and any terms for its vehicles."""
    site = draw(farms(lives))
    for part in site["turbine_types"][0]["components"]:
        for kind in sorted(part.keys() & {"corrective", "preventive", "repair"}):
            part[kind] = part[kind] | draw(WORK_NEEDS)
    for vehicle in site["vehicles"]:
        vehicle |= draw(VEHICLE_TERMS)
        if "charter" in vehicle:
            vehicle.pop("campaigns", None)
            vehicle["charter"] = vehicle["charter"] | draw(CHARTER_TERMS)
    tug = site["vehicles"][1]
    if "shift" in tug:
        tug = van("tug", max_wind_ms=16, charter={"lead_days": 2, "days": 4})
        site["vehicles"].append(tug)
    berths, shift = draw(st.integers(1, 2)), {"start_hour": 6, "hours": 12}
    site["port"] = {"tug": tug["name"], "tow_speed_kmh": 4, "berths": berths, "shift": shift}
    site["port"] |= {"reconnect_hours": 2, "cost_per_day": 7}
    stock = {"stock": draw(st.integers(0, 2)), "lead_days": 15, "holding_cost_per_year": 5}
    site["spares"] = [{"name": "kit", **stock}]

    site["assets"], outlets = [], [None]
    for index in range(draw(st.integers(0, 3))):
        fields = draw(optional(critical=st.just(False), derate=st.just(0.5)))
        joint = component("joint", draw(lives), corrective=draw(works()), **fields)
        services = [{"name": "survey", "every_days": 100, "work": work(hours=3)}] * (index % 2)
        outlet = draw(st.sampled_from(outlets))
        site["assets"].append(asset(f"A{index}", joint, connects_to=outlet, services=services))
        outlets = [*outlets, f"A{index}"]
    for turbine in site["turbines"]:
        turbine["connects_to"] = draw(st.sampled_from(outlets))
    return site | draw(
        optional(forecast_error=st.just({"wind_ms": 4}), fixed_cost_per_year=st.just(9))
    )
