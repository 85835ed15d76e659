"""What to buy, found by trying it: each addition is the first policy with one thing more."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from uptower.core.analyses.farm_simulation.result import AdditionKind
from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.model.farm import Farm
from uptower.core.model.logistics import MAX_TECHNICIANS, MAX_VEHICLE_COUNT, Vehicle
from uptower.core.model.overrides import SpareOverride, VehicleOverride
from uptower.core.model.policy import FarmPolicy
from uptower.core.model.spares import MAX_STOCK

WAVE_STEP_M = 0.5
SHIFT_STEP_HOURS = 2.0


class Addition(NamedTuple):
    kind: AdditionKind
    subject: str | None
    description: str
    is_priced: bool
    policy: FarmPolicy


def additions_to(policy: FarmPolicy, farm: Farm) -> Iterator[Addition]:
    people, team = policy.technician_count(farm), _usual_team(policy, farm)
    if team > 0 and people + team <= MAX_TECHNICIANS:
        more = policy.model_copy(update={"technicians": people + team})
        is_priced = farm.technicians.cost_per_year > 0
        yield Addition("team", None, f"One more team of {team}", is_priced, more)
    for vehicle in policy.vehicles_of(farm):
        yield from _of_vehicle(policy, vehicle)
    for spare in policy.spares_of(farm):
        if spare.stock < MAX_STOCK:
            others = [each for each in policy.spares if each.name != spare.name]
            spares = [*others, SpareOverride(name=spare.name, stock=spare.stock + 1)]
            more, text = (
                policy.model_copy(update={"spares": spares}),
                f"One more spare '{spare.name}'",
            )
            yield Addition("spare", spare.name, text, spare.holding_cost_per_year > 0, more)


def _usual_team(policy: FarmPolicy, farm: Farm) -> int:
    """The size of team that has the most hours of work; 0 if no work needs one."""
    turbines = Counter(turbine.type for turbine in farm.placed_turbines)
    hours: dict[int, float] = {}
    owners: list[Any] = [
        (kind, policy.services, turbines[kind.name]) for kind in farm.turbine_types
    ]
    for owner, services, count in owners + [(asset, [], 1) for asset in farm.assets]:
        works = [
            (each.corrective, each.life.hazard.characteristic_days) for each in owner.components
        ]
        works += [(each.work, each.every_days) for each in (*owner.services, *services)]
        for work, days_apart in works:
            if work.needs_team:
                share = count * work.hours / days_apart
                hours[work.technicians] = hours.get(work.technicians, 0.0) + share
    return max(hours, key=hours.__getitem__, default=0)


def _of_vehicle(policy: FarmPolicy, vehicle: Vehicle) -> Iterator[Addition]:
    name = vehicle.name

    def changed(**changes: Any) -> FarmPolicy:
        overrides = {each.name: each for each in policy.vehicles}
        overrides[name] = overrides.get(name, VehicleOverride(name=name)).model_copy(update=changes)
        return policy.model_copy(update={"vehicles": list(overrides.values())})

    if vehicle.count < MAX_VEHICLE_COUNT:
        more = changed(count=vehicle.count + 1)
        yield Addition("vehicle", name, f"One more '{name}'", vehicle.day_rate > 0, more)
    if vehicle.has_wave_limit:
        transit = vehicle.transit_limits
        higher = changed(
            max_wave_m=_raised(vehicle.max_wave_m),
            transit_limits=transit
            and transit.model_copy(update={"max_wave_m": _raised(transit.max_wave_m)}),
        )
        text = f"A wave limit {WAVE_STEP_M:g} m higher for '{name}'"
        yield Addition("wave_limit", name, text, False, higher)
    if vehicle.shift_hours < HOURS_PER_DAY:
        hours = min(vehicle.shift_hours + SHIFT_STEP_HOURS, HOURS_PER_DAY)
        text = f"A shift of {hours:g} hours for '{name}'"
        yield Addition("shift", name, text, False, changed(shift_hours=hours))


def _raised(max_wave_m: float | None) -> float | None:
    return None if max_wave_m is None else max_wave_m + WAVE_STEP_M
