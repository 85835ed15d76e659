"""Short ways to write work-plan requests. Hours count from `START`."""

from datetime import UTC, datetime, timedelta

import numpy as np

START = datetime(2027, 3, 1, tzinfo=UTC)
# 400 kW for each m/s above 3, so at 50 a MWh a turbine in 13 m/s earns 200 an hour.
CURVE = [(3, 0), (13, 4000), (25, 4000)]


def at(hours):
    return (START + timedelta(hours=float(hours))).isoformat()


def hours_to(time):
    return (datetime.fromisoformat(str(time)) - START) / timedelta(hours=1)


def forecast(winds, waves=1.0, prices=50.0, first_hour=0):
    columns = (each.tolist() for each in np.broadcast_arrays(winds, waves, prices))
    return [
        {"time": at(first_hour + n), "wind_ms": wind, "wave_m": wave, "price_per_mwh": price}
        for n, (wind, wave, price) in enumerate(zip(*columns, strict=True))
    ]


def boat(**fields):
    return {"name": "boat", "speed_kmh": 20, "shift": {"start_hour": 7, "hours": 12}, **fields}


def farm(*vehicles, points_km=((0, 0),) * 4, people=2, **fields):
    curve = [{"wind_ms": wind, "power_kw": power} for wind, power in CURVE]
    return {
        "turbine_types": [{"name": "type", "power_curve": curve}],
        "turbines": [
            {"id": f"T{n}", "type": "type", "x_m": 1000.0 * east, "y_m": 1000.0 * north}
            for n, (east, north) in enumerate(points_km)
        ],
        "base": {"x_m": 0, "y_m": 0},
        "price_per_mwh": 50,
        "technicians": {"count": people},
        "vehicles": list(vehicles) or [boat()],
        **fields,
    }


def task(turbine, hours, **fields):
    return {"id": f"work on T{turbine}", "turbine": f"T{turbine}", "hours": hours, **fields}


def request(*tasks, days=1, **fields):
    steady = forecast([13.0] * 24 * days)
    usual = {"farm": farm(), "forecast": steady, "seed": 1, "moves": 20_000}
    return usual | {"tasks": list(tasks), **fields}


def random_request(seed):
    """With every rule of a vehicle and a task, each in some of the requests."""
    random = np.random.default_rng(seed)

    def some_of(share, **fields):
        return {name: value for name, value in fields.items() if random.random() < share}

    def one_of(*options):
        return options[random.integers(len(options))]

    hours, first_hour = int(random.integers(20, 100)), one_of(0, 0, 9.5)
    winds, waves = np.abs(random.normal(size=(2, hours)).cumsum(axis=1) + 3) * [[2], [0.25]]
    vehicles = []
    for name in ("boat", "crane")[: one_of(1, 2)]:
        shift = {"start_hour": one_of(6, 7.5, 20), "hours": one_of(8, 12, 16)}
        vehicle = {"name": name, "speed_kmh": one_of(15, 40), "count": one_of(1, 2, 3)}
        vehicle |= some_of(
            0.7,
            shift=shift | some_of(0.3, same_day_response=False),
            seats=one_of(4, 6),
            transfer_hours=one_of(0.1, 0.4),
            max_wave_m=1.5,
        ) | some_of(
            0.3,
            max_wind_ms=12,
            transit_limits={"max_wave_m": one_of(1.0, 2.5)},
            closed_seasons=[{"start_day": 60.4, "days": 1}],
            min_work_hours=one_of(0.5, 5),
            stays_on_site=True,
            cost_per_trip=300,
            charter={"lead_days": 10, "days": 30},
        )
        vehicles.append(vehicle)
    tasks = [
        task(random.integers(5), float(random.lognormal(1.2, 0.8)), id=str(n))
        | {"technicians": one_of(0, 2, 2, 2, 3, 4), "vehicle": one_of(*vehicles)["name"]}
        | some_of(0.25, stopped=True, derate=0.3, can_wait=True)
        | some_of(0.25 * (n > 0), after=str(random.integers(max(n, 1))))
        | some_of(0.2, **{one_of("earliest_start", "fixed_start"): at(random.integers(10, 60))})
        | one_of({}, {}, {"due": at(random.uniform(0, 50)), "late_cost_per_day": 2000})
        for n in range(random.integers(1, 14))
    ]
    charters = [
        {"vehicle": vehicle["name"], "start": at(random.uniform(0, 40)), "days": 1.5}
        for vehicle in vehicles * 2
        if "charter" in vehicle
    ]
    points_km = random.normal((20, 0), 4, (5, 2)).tolist()
    return request(
        *tasks,
        farm=farm(*vehicles, points_km=points_km, people=one_of(4, 5, 8, 12)),
        forecast=forecast(
            np.minimum(winds, 40), waves, random.uniform(-10, 120, hours), first_hour
        ),
        charters=charters,
        moves=5_000,
    )
