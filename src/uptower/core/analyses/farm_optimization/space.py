"""The policies within a request's ranges, each known by its values of the numbers that vary."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from uptower.core.analyses.farm_optimization.dimensions import (
    THRESHOLDS,
    SearchDimension,
    dimensions_of,
    spelled_out,
)
from uptower.core.analyses.farm_optimization.ranges import FarmRange, FarmRanges
from uptower.core.analyses.farm_optimization.unpriced import reason_to_hold, warnings_for
from uptower.core.contract.errors import InputError, Step
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.contract.warnings import WarningDetail
from uptower.core.model.farm import Farm
from uptower.core.model.policy import MAX_THRESHOLD, FarmPolicy

Choice = tuple[float, ...]
"""One value for each dimension of a space."""


class Space:
    """Building one refuses ranges that do not suit the farm or the policy."""

    def __init__(self, farm: Farm, policy: FarmPolicy, ranges: FarmRanges) -> None:
        self.dimensions = list(dimensions_of(farm, policy, ranges))
        if not self.dimensions:
            raise InputError("Give at least one range to search", "ranges")
        self._start_policy = policy
        self._document = spelled_out(farm, policy, self.dimensions)
        self.start: Choice = tuple(
            float(_parent(self._document, each.path)[each.path[-1]]) for each in self.dimensions
        )
        self._call_limits = self._thresholds_in_order()
        for dimension in self.dimensions:
            self._check(dimension, farm)
        self.warnings: list[WarningDetail] = []
        for index, dimension in enumerate(self.dimensions):
            if reason := reason_to_hold(dimension, farm, policy):
                today = FarmRange(min=self.start[index], max=self.start[index])
                self.dimensions[index] = replace(dimension, range=today)
            self.warnings += [reason] if reason else warnings_for(dimension, farm, policy)

    @property
    def extremes(self) -> list[FarmPolicy]:
        """The start, and the policies with every number at its least and at its greatest."""
        ends = [0] * len(self.dimensions), [each.count - 1 for each in self.dimensions]
        return [self._start_policy, *(self.policy_of(self.choice_of(genes)) for genes in ends)]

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
        for each, today in zip(self.dimensions, self.start, strict=True):
            is_all_year = values.get(f"{each.subject}.charter_season_days") == DAYS_PER_YEAR
            if each.field == "charter_season_start_day" and is_all_year:
                values[each.name] = today  # any other would be the same policy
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
        fixed = self._document["thresholds"] or dict.fromkeys(THRESHOLDS, 0.0)
        ends = {name: (fixed[name], fixed[name]) for name in THRESHOLDS}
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
        if dimension.name in THRESHOLDS:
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
                if dimension.field == "technicians":  # the one number that the farm can rule out
                    policy.check(farm)
            except (InputError, ValidationError) as error:
                why = error.detail if isinstance(error, InputError) else error.errors()[0]["msg"]
                detail = f"{dimension.name} cannot be {value:g}. {why}"
                raise InputError(detail, *dimension.location, end) from error


def _parent(document: Any, path: tuple[Step, ...]) -> Any:
    for step in path[:-1]:
        document = document[step]
    return document
