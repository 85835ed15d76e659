"""How long a farm under a policy remembers the state in which it began."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.farm import Farm
from uptower.core.model.life import Life
from uptower.core.model.logistics import Vehicle
from uptower.core.model.policy import FarmPolicy
from uptower.core.model.turbine import Component


def settling_years(farm: Farm, policy: FarmPolicy) -> float:
    """About how long its backlog takes to fill. Infinite wherever the ages of parts matter."""
    if policy.thresholds is not None or _ages_matter(farm):
        return math.inf
    failures_per_day: defaultdict[str, float] = defaultdict(float)
    for component, count in _counted_components(farm):
        vehicle = farm.vehicle_of(component.corrective)
        failures_per_day[vehicle.name] += count / component.life.hazard.characteristic_days
    days = [service.every_days for service in policy.services]
    days += [_cycle_days(each, failures_per_day[each.name]) for each in policy.vehicles_of(farm)]
    return max(days) / DAYS_PER_YEAR


def _counted_components(farm: Farm) -> Iterator[tuple[Component, int]]:
    counts = Counter(turbine.type for turbine in farm.placed_turbines)
    for kind in farm.turbine_types:
        yield from ((component, counts[kind.name]) for component in kind.components)


def _ages_matter(farm: Farm) -> bool:
    components = [component for component, _ in _counted_components(farm)]
    lives = [component.life for component in components]
    lives += [each.life for one in farm.placed_turbines for each in one.components if each.life]
    return any(map(_may_have_memory, lives)) or any(
        work.cost_curve for component in components for work in component.works().values()
    )


def _may_have_memory(life: Life) -> bool:
    accounts = [life.uncertainty, *life.uncertainty.alternatives] if life.uncertainty else []
    return life.hazard.has_memory or any(map(life.shape_range, accounts))


def _cycle_days(vehicle: Vehicle, failures_per_day: float) -> float:
    """From when no work is open until the vehicle has done what has gathered."""
    charter = vehicle.charter
    if vehicle.count == 0:
        return math.inf if failures_per_day else 0.0
    if charter is None:
        return 0.0
    gathering = 0.0
    if charter.requests > 1:
        gathering = charter.requests / failures_per_day if failures_per_day else math.inf
    return gathering + charter.lead_days + charter.days
