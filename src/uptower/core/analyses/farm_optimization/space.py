"""The numbers of a policy that may vary, and the policy that each choice of them gives."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from uptower.core.analyses.farm_optimization.ranges import FarmRange, FarmRanges
from uptower.core.contract.errors import InputError, Step, require_known
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.farm import Farm
from uptower.core.model.policy import MAX_THRESHOLD, FarmPolicy

# Finer differences cost evaluations, and are lost in the noise.
_DEFAULT_STEPS = 100
_THRESHOLDS = ("replace_below", "call_below", "join_below")  # from lowest to highest
_SERVICE_PATHS = {
    "every_days": ("every_days",),
    "season_start_day": ("season", "start_day"),
    "season_days": ("season", "days"),
}

Choice = tuple[float, ...]
"""One value for each dimension of a space."""


@dataclass(frozen=True)
class SearchDimension:
    name: str
    range: FarmRange
    location: tuple[Step, ...]
    """Where the range is in the request."""
    path: tuple[Step, ...]
    """Where the number is in a policy."""
    whole: bool = False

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


class Space:
    """Building one refuses ranges that do not suit the farm or the policy."""

    def __init__(self, farm: Farm, policy: FarmPolicy, ranges: FarmRanges) -> None:
        self.dimensions = list(_dimensions(farm, policy, ranges))
        if not self.dimensions:
            raise InputError("Give at least one range to search", "ranges")
        self._start_policy = policy
        self._document = _spelled_out(farm, policy, ranges)
        self.start: Choice = tuple(
            float(_parent(self._document, each.path)[each.path[-1]]) for each in self.dimensions
        )
        self._call_limits = self._thresholds_in_order()
        for dimension in self.dimensions:
            self._check(dimension, farm)

    @property
    def size(self) -> int:
        return math.prod(dimension.count for dimension in self.dimensions)

    def choice_of(self, genes: Sequence[float]) -> Choice:
        """The values for these genes, with thresholds that are out of order moved to the next."""
        values = {
            each.name: each.value_of(gene)
            for each, gene in zip(self.dimensions, genes, strict=True)
        }
        least, most = self._call_limits
        call = min(max(values.get("call_below", least), least), most)
        for name, nearest in (("replace_below", min), ("join_below", max)):
            if name in values:
                values[name] = nearest(values[name], call)
        if "call_below" in values:
            values["call_below"] = call
        return tuple(values.values())

    def choices(self) -> Iterator[Choice]:
        genes = [range(each.count) for each in self.dimensions]
        return map(self.choice_of, itertools.product(*genes))

    def policy_of(self, choice: Choice, name: str = "candidate") -> FarmPolicy:
        if choice == self.start:
            return self._start_policy
        for dimension, value in zip(self.dimensions, choice, strict=True):
            _parent(self._document, dimension.path)[dimension.path[-1]] = value
        return FarmPolicy.model_validate({**self._document, "name": name})

    def _thresholds_in_order(self) -> tuple[float, float]:
        """The values of `call_below` that the other two thresholds can be put around."""
        fixed = self._document["thresholds"] or dict.fromkeys(_THRESHOLDS, 0.0)
        ends = {name: (fixed[name], fixed[name]) for name in _THRESHOLDS}
        ends |= {each.name: (each.range.min, each.range.max) for each in self.dimensions}
        least = max(ends["replace_below"][0], ends["call_below"][0])
        most = min(ends["call_below"][1], ends["join_below"][1])
        if least > most:
            raise InputError(
                "The thresholds are out of order: no values in these ranges have replace_below <= "
                "call_below <= join_below. One that the policy does not give counts as 0",
                "ranges",
            )
        return least, most

    def _check(self, dimension: SearchDimension, farm: Farm) -> None:
        numbers = (dimension.range.min, dimension.range.max, dimension.step)
        if dimension.whole and any(number % 1 for number in numbers):
            raise InputError(f"{dimension.name} takes only whole numbers", *dimension.location)
        if dimension.name in _THRESHOLDS:
            if dimension.range.max > MAX_THRESHOLD:
                detail = f"{dimension.name} cannot be above {MAX_THRESHOLD:g}"
                raise InputError(detail, *dimension.location, "max")
            return
        for end, value in (("min", dimension.range.min), ("max", dimension.range.max)):
            choice = tuple(
                value if each is dimension else start
                for each, start in zip(self.dimensions, self.start, strict=True)
            )
            try:
                policy = self.policy_of(choice)
                if dimension.name == "technicians":  # the one number that the farm can rule out
                    policy.check(farm)
            except (InputError, ValidationError) as error:
                why = error.detail if isinstance(error, InputError) else error.errors()[0]["msg"]
                detail = f"{dimension.name} cannot be {value:g}. {why}"
                raise InputError(detail, *dimension.location, end) from error


def _dimensions(farm: Farm, policy: FarmPolicy, ranges: FarmRanges) -> Iterator[SearchDimension]:
    for name in reversed(_THRESHOLDS):
        if given := getattr(ranges, name):
            yield SearchDimension(name, given, ("ranges", name), ("thresholds", name))
    services = [service.name for service in policy.services]
    for index, service in enumerate(ranges.services):
        place: tuple[Step, ...] = ("ranges", "services", index)
        require_known(service.name, services, "service", *place, "name")
        for field, path in _SERVICE_PATHS.items():
            if given := getattr(service, field):
                in_policy: tuple[Step, ...] = ("services", services.index(service.name), *path)
                yield SearchDimension(f"{service.name}.{field}", given, (*place, field), in_policy)
    if given := ranges.technicians:
        yield SearchDimension(
            "technicians", given, ("ranges", "technicians"), ("technicians",), True
        )
    vehicles = [vehicle.name for vehicle in farm.vehicles]
    for index, vehicle in enumerate(ranges.vehicles):
        place = ("ranges", "vehicles", index)
        require_known(vehicle.name, vehicles, "vehicle", *place, "name")
        position = vehicles.index(vehicle.name)
        if vehicle.charter_requests and farm.vehicles[position].charter is None:
            raise InputError(f"'{vehicle.name}' has no charter", *place, "charter_requests")
        for field in ("count", "charter_requests"):
            if given := getattr(vehicle, field):
                name = f"{vehicle.name}.{field}"
                yield SearchDimension(
                    name, given, (*place, field), ("vehicles", position, field), True
                )


def _spelled_out(farm: Farm, policy: FarmPolicy, ranges: FarmRanges) -> dict[str, Any]:
    """The same policy as a document in which every number that may vary is written."""
    document = policy.model_dump()
    document["technicians"] = policy.technician_count(farm)
    document["vehicles"] = [
        {
            "name": vehicle.name,
            "count": vehicle.count,
            "charter_requests": vehicle.charter.requests if vehicle.charter else None,
        }
        for vehicle in policy.vehicles_of(farm)
    ]
    if policy.thresholds is None and any(getattr(ranges, name) for name in _THRESHOLDS):
        document["thresholds"] = dict.fromkeys(_THRESHOLDS, 0.0)
    seasonal = {each.name for each in ranges.services if each.season_start_day or each.season_days}
    for service in document["services"]:
        if service["name"] in seasonal and service["season"] is None:
            service["season"] = {"start_day": 0.0, "days": DAYS_PER_YEAR}
    return document


def _parent(document: Any, path: tuple[Step, ...]) -> Any:
    for step in path[:-1]:
        document = document[step]
    return document
