"""Work as the engine's rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.model.farm import Farm
from uptower.core.model.turbine import Component
from uptower.core.model.work import Work
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import PRIORITIES, Account, Method

WorkKind = Literal["corrective", "repair", "preventive", "service"]


@dataclass(eq=False)
class Works:
    farm: Farm
    rows: list[dict[str, Any]] = field(default_factory=list)
    kinds: list[WorkKind] = field(default_factory=list)
    crews: list[tuple[int, int]] = field(default_factory=list)
    """The distinct pairs of vehicle and team size. Each has its queues; a tow's size is 0."""
    also_renewed: list[int] = field(default_factory=list)

    def copy(self) -> Self:
        lists = self.rows, self.kinds, self.crews, self.also_renewed
        return type(self)(self.farm, *(each.copy() for each in lists))  # type: ignore[arg-type]

    def first_queue(self, vehicle: str, people: int) -> int:
        crew = [each.name for each in self.farm.vehicles].index(vehicle), people
        if crew not in self.crews:
            self.crews.append(crew)
        return self.crews.index(crew) * PRIORITIES

    def add_service(self, work: Work) -> int:
        return self._add(work, "service", Account.PREVENTIVE)

    def add_component(self, component: Component, names: Sequence[str]) -> dict[str, Any]:
        """Add its works, and give its `ComponentRow`. `names` are those of all its owner's."""
        corrective, preventive = component.corrective, component.preventive
        is_imperfect = corrective.age_reduction_days is not None or corrective.age_kept > 0
        replaces = component.repair is not None and not is_imperfect
        kinds: list[tuple[WorkKind, Work | None, Account]] = [
            ("corrective", corrective, Account.REPLACEMENT if replaces else Account.CORRECTIVE),
            ("preventive", preventive, Account.PREVENTIVE),
            ("repair", component.repair, Account.CORRECTIVE),
        ]
        index: dict[str, int] = {}
        for kind, work, account in kinds:
            renewed = [name for name in (work and work.also_renews) or [] if name != component.name]
            offsets = list(map(names.index, renewed))
            index[kind] = self._add(work, kind, account, offsets) if work else NONE
        self.rows[index["corrective"]]["may_keep_age"] = component.may_keep_age
        # Preventive work that renews is the planned way to replace; other such work is a repair.
        renews = preventive is not None and not preventive.age_reduction_days
        repairs_instead = component.repair is None and not renews
        return {
            **index,
            "critical": component.critical,
            "derate": component.derate,
            "called_replacement": index["preventive" if renews else "corrective"],
            "called_repair": index["preventive" if repairs_instead else "repair"],
        }

    def _add(
        self, work: Work, kind: WorkKind, account: Account, renewed: Sequence[int] = ()
    ) -> int:
        curve, first_renewed = work.cost_curve, len(self.also_renewed)
        self.also_renewed += renewed
        self.kinds.append(kind)
        self.rows.append(
            {
                "hours": work.hours,
                "cost": curve.cost_per_day * work.days if curve else work.cost,
                "has_curve": curve is not None,
                "steepness": 1 - curve.feasibility if curve else 0.0,
                "min_reliability": curve.min_reliability if curve else 0.0,
                "max_reliability": curve.max_reliability if curve else 0.0,
                "max_multiple": curve.max_multiple if curve else 0.0,
                "age_reduction": (work.age_reduction_days or math.inf) * HOURS_PER_DAY,
                "may_keep_age": False,
                "stops_until_done": work.stops_until_done and work.needs_team,
                "first_renewed": first_renewed,
                "end_renewed": len(self.also_renewed),
                "account": account,
                **self._needs(work),
            }
        )
        return len(self.rows) - 1

    def _needs(self, work: Work) -> dict[str, int]:
        spare = NONE
        if work.spare is not None:
            spare = [each.name for each in self.farm.spares].index(work.spare)
        vehicle = self.farm.vehicle_of(work)
        if vehicle is None:
            return {"method": Method.UNATTENDED, "vehicle": NONE, "first_queue": 0, "spare": spare}
        first_queue = self.first_queue(vehicle.name, 0 if work.tow_to_port else work.technicians)
        return {
            "method": Method.TOW if work.tow_to_port else Method.TEAM,
            "vehicle": self.crews[first_queue // PRIORITIES][0],
            "first_queue": first_queue,
            "spare": spare,
        }
