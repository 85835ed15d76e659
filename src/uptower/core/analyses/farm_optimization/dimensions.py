"""The numbers of a policy that a request's ranges name, and where each is in a policy."""

import math
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from uptower.core.analyses.farm_optimization.ranges import FarmRange, FarmRanges, VehicleRanges
from uptower.core.contract.errors import InputError, Step, require_known
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.farm import Farm
from uptower.core.model.logistics import Vehicle
from uptower.core.model.policy import FarmPolicy

THRESHOLDS = ("replace_below", "call_below", "join_below")  # from lowest to highest
NO_WAIT_LIMIT_DAYS = 36_500.0
# Finer differences cost evaluations, and are lost in the noise.
_DEFAULT_STEPS = 100
_COUNTS = ("technicians", "count", "charter_requests", "stock")

Path = tuple[Step, ...]

# For each list in the ranges: where each of its fields is, in the policy's entry of the same name.
_PATHS: Mapping[str, Mapping[str, Path]] = {
    "services": {
        "every_days": ("every_days",),
        "season_start_day": ("season", "start_day"),
        "season_days": ("season", "days"),
    },
    "vehicles": {
        "count": ("count",),
        "charter_requests": ("charter_requests",),
        "charter_max_wait_days": ("charter_max_wait_days",),
        "charter_season_start_day": ("charter_season", "start_day"),
        "charter_season_days": ("charter_season", "days"),
        "campaign_start_day": ("campaigns", 0, "start_day"),
        "campaign_days": ("campaigns", 0, "days"),
    },
    "spares": {"stock": ("stock",)},
}


@dataclass(frozen=True)
class SearchDimension:
    field: str
    subject: str | None
    """The name of its service, vehicle or spare."""
    range: FarmRange
    location: Path
    """Where the range is in the request."""
    path: Path
    """Where the number is in a policy."""

    @property
    def name(self) -> str:
        return self.field if self.subject is None else f"{self.subject}.{self.field}"

    @property
    def whole(self) -> bool:
        return self.field in _COUNTS

    @property
    def step(self) -> float:
        span = self.range.max - self.range.min
        return self.range.step or (1.0 if self.whole else max(span / _DEFAULT_STEPS, 1e-6))

    @property
    def count(self) -> int:
        """How many values it has. A gene numbers them from 0."""
        return math.floor((self.range.max - self.range.min) / self.step + 1e-9) + 1

    def value_of(self, gene: float) -> float:
        value = round(self.range.min + gene * self.step, 9)
        return min(max(value, self.range.min), self.range.max)

    def gene_of(self, value: float) -> float:
        return (value - self.range.min) / self.step

    def is_at_edge(self, value: float) -> bool:
        """Whether a wider range could go on past this value."""
        least, most = self.value_of(0), self.value_of(self.count - 1)
        lowest = 1 if self.field == "charter_requests" else 0
        is_in_year = "season" in self.field or "campaign" in self.field
        highest = DAYS_PER_YEAR if is_in_year else math.inf
        return least < most and (value == most < highest or value == least > lowest)


def dimensions_of(farm: Farm, policy: FarmPolicy, ranges: FarmRanges) -> Iterator[SearchDimension]:
    """Refuses a range for something that the farm or the policy does not have."""
    for field in reversed(THRESHOLDS):
        if given := getattr(ranges, field):
            yield SearchDimension(field, None, given, ("ranges", field), ("thresholds", field))
    yield from _listed(ranges, "services", "service", [each.name for each in policy.services])
    if given := ranges.technicians:
        path = ("technicians",)
        yield SearchDimension("technicians", None, given, ("ranges", *path), path)
    vehicles = {vehicle.name: vehicle for vehicle in policy.vehicles_of(farm)}
    yield from _listed(ranges, "vehicles", "vehicle", list(vehicles))
    for index, each in enumerate(ranges.vehicles):
        _check_hire(each, vehicles[each.name], "ranges", "vehicles", index)
    yield from _listed(ranges, "spares", "spare", [spare.name for spare in farm.spares])


def _listed(
    ranges: FarmRanges, group: str, noun: str, names: list[str]
) -> Iterator[SearchDimension]:
    for index, entry in enumerate(getattr(ranges, group)):
        place = ("ranges", group, index)
        require_known(entry.name, names, noun, *place, "name")
        for field, path in _PATHS[group].items():
            if given := getattr(entry, field):
                in_policy = (group, names.index(entry.name), *path)
                yield SearchDimension(field, entry.name, given, (*place, field), in_policy)


def _check_hire(ranges: VehicleRanges, vehicle: Vehicle, *location: Step) -> None:
    for field in (field for field in _PATHS["vehicles"] if getattr(ranges, field)):
        if field.startswith("charter") and vehicle.charter is None:
            raise InputError(f"'{vehicle.name}' has no charter", *location, field)
        if field.startswith("campaign") and len(vehicle.campaigns) != 1:
            detail = f"This needs one campaign, and '{vehicle.name}' has {len(vehicle.campaigns)}"
            raise InputError(detail, *location, field)
    has_season = ranges.charter_season_days or (vehicle.charter and vehicle.charter.season)
    if ranges.charter_season_start_day and not has_season:
        detail = f"The charter of '{vehicle.name}' has no season to move; give charter_season_days"
        raise InputError(detail, *location, "charter_season_start_day")


def spelled_out(farm: Farm, policy: FarmPolicy, dimensions: list[SearchDimension]) -> Any:
    """The same policy as a document in which every number that may vary is written."""
    document = policy.model_dump()
    document["technicians"] = policy.technician_count(farm)
    overrides = {override["name"]: override for override in document["vehicles"]}
    document["vehicles"] = [
        overrides.get(vehicle.name, {}) | _terms_of(vehicle) for vehicle in policy.vehicles_of(farm)
    ]
    document["spares"] = [
        {"name": spare.name, "stock": spare.stock} for spare in policy.spares_of(farm)
    ]
    # What a policy means by leaving each of these out.
    unset = {
        "thresholds": dict.fromkeys(THRESHOLDS, 0.0),
        "season": {"start_day": 0.0, "days": DAYS_PER_YEAR},
        "charter_season": {"start_day": 0.0, "days": DAYS_PER_YEAR},
        "charter_max_wait_days": NO_WAIT_LIMIT_DAYS,
    }
    for dimension in dimensions:
        part: Any = document
        for step in dimension.path:
            if part[step] is None:
                part[step] = deepcopy(unset[str(step)])
            part = part[step]
    return document


def _terms_of(vehicle: Vehicle) -> dict[str, Any]:
    terms: dict[str, Any] = {"name": vehicle.name, "count": vehicle.count}
    if vehicle.campaigns:
        terms["campaigns"] = [campaign.model_dump() for campaign in vehicle.campaigns]
    if charter := vehicle.charter:
        terms["charter_requests"] = charter.requests
        terms["charter_max_wait_days"] = charter.max_wait_days
        terms["charter_season"] = charter.season and charter.season.model_dump()
    return terms
