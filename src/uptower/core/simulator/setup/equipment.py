"""A farm's turbines as the engine's tables. No policy changes these, so all of them share one."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from uptower.core.contract.context import Context
from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.model.farm import Farm
from uptower.core.model.farm_turbines import FarmTurbine, TurbineType
from uptower.core.model.hazard import Hazard
from uptower.core.model.hazard_tables import hazard_tables
from uptower.core.model.turbine import Component
from uptower.core.model.work import Work
from uptower.core.numerics.records import NONE, table, table_of
from uptower.core.simulator.engine import tables
from uptower.core.simulator.engine.codes import (
    PRIORITIES,
    Account,
)
from uptower.core.simulator.setup.weather_tables import Production, productions_of


class Equipment:
    """Components are numbered through all the types, and parts through all the turbines."""

    def __init__(self, farm: Farm, context: Context) -> None:
        self.farm = farm
        self.components = [(kind, each) for kind in farm.turbine_types for each in kind.components]
        self.work_fields: list[str] = []
        """For each work of each component, the name of its field."""
        self.crews: list[tuple[int, int]] = []
        """The distinct pairs of vehicle and team size that these works need."""
        self.work_rows: list[dict[str, Any]] = []
        rows = [self._component_row(component) for _, component in self.components]
        self.component_table = table_of(tables.ComponentRow, rows)

        self._hazards: list[Hazard] = []
        self._first_lives: dict[object, int] = {}
        self.turbine_table, self.part_table = self._turbines_and_parts(context)
        self.hazard_tables = hazard_tables(self._hazards, HOURS_PER_DAY)
        self.part_critical = self.component_table["critical"][self.part_table["component"]]
        self.part_derates = self.component_table["derate"][self.part_table["component"]]
        self._task_tables: dict[int, Any] = {}

    @cached_property
    def steps_per_event(self) -> int:
        """The most parts and terms of hazards that one event may have to go through."""
        parts = max(len(kind.components) for kind in self.farm.turbine_types)
        return parts * max(hazard.term_count for hazard in self._hazards)

    def task_table(self, services: int) -> Any:
        """A task for each part, then one for each service and turbine."""
        if services not in self._task_tables:
            turbines = np.arange(len(self.turbine_table))
            sizes = self.turbine_table["end_part"] - self.turbine_table["first_part"]
            self._task_tables[services] = table(
                tables.TaskRow,
                len(self.part_table) + services * turbines.size,
                turbine=np.append(np.repeat(turbines, sizes), np.tile(turbines, services)),
                service=np.repeat(
                    np.arange(NONE, services), [len(self.part_table)] + services * [turbines.size]
                ),
            )
        return self._task_tables[services]

    def _component_row(self, component: Component) -> dict[str, Any]:
        replaces = component.repair is not None and component.corrective.age_reduction_days is None
        accounts = {
            "corrective": Account.REPLACEMENT if replaces else Account.CORRECTIVE,
            "repair": Account.CORRECTIVE,
            "preventive": Account.PREVENTIVE,
        }
        index = dict.fromkeys(accounts, NONE)
        for field, work in component.works().items():
            index[field] = len(self.work_fields)
            self.work_fields.append(field)
            self.work_rows.append(work_row(work, accounts[field], self.farm, self.crews))
        # Preventive work that renews is the planned way to replace; other such work is a repair.
        renews = component.preventive is not None and not component.preventive.age_reduction_days
        repairs_instead = component.repair is None and not renews
        return {
            **index,
            "critical": component.critical,
            "derate": component.derate,
            "called_replacement": index["preventive" if renews else "corrective"],
            "called_repair": index["preventive" if repairs_instead else "repair"],
        }

    def _turbines_and_parts(self, context: Context) -> tuple[Any, Any]:
        kinds = {kind.name: kind for kind in self.farm.turbine_types}
        sizes = [len(kind.components) for kind in kinds.values()]
        first_components = dict(zip(kinds, np.cumsum([0, *sizes]).tolist(), strict=False))
        productions = productions_of(self.farm)
        curves = {name: productions.index(Production.of(kind)) for name, kind in kinds.items()}
        turbines = []
        components: list[int] = []
        lives: list[int] = []
        ages_days: list[float] = []
        for turbine in self.farm.placed_turbines:
            kind = kinds[turbine.type]
            count, first_part = len(kind.components), len(components)
            first_life = self._first_life(kind, turbine, context)
            lives += range(first_life, first_life + count)
            components += range(first_components[kind.name], first_components[kind.name] + count)
            ages = {override.name: override.age_days for override in turbine.components}
            ages_days += [ages.get(name, 0.0) for name in kind.names]
            turbines.append(
                {
                    "x_m": turbine.x_m,
                    "y_m": turbine.y_m,
                    "curve": curves[kind.name],
                    "first_part": first_part,
                    "end_part": first_part + count,
                }
            )
        born_at = -HOURS_PER_DAY * np.array(ages_days)
        parts = table(tables.PartRow, len(lives), component=components, life=lives, born_at=born_at)
        return table_of(tables.TurbineRow, turbines), parts

    def _first_life(self, kind: TurbineType, turbine: FarmTurbine, context: Context) -> int:
        """Where this turbine's lives begin. Turbines with the same lives share them."""
        own = {each.name: each.life for each in turbine.components if each.life is not None}
        key = kind.name, frozenset(own.items())
        if key not in self._first_lives:
            context.progress(0.0)
            self._first_lives[key] = len(self._hazards)
            components = [
                each.model_copy(update={"life": own[each.name]}) if each.name in own else each
                for each in kind.components
            ]
            varied = kind.model_copy(update={"components": components})
            coupled = kind.is_correlated
            self._hazards += varied.correlated_hazards() if coupled else varied.own_hazards()
        return self._first_lives[key]


def work_row(
    work: Work, account: Account, farm: Farm, crews: list[tuple[int, int]]
) -> dict[str, Any]:
    """A `WorkRow`. Adds the work's vehicle and team size to `crews` if they are new."""
    names = [vehicle.name for vehicle in farm.vehicles]
    crew = names.index(work.vehicle or names[0]), work.technicians
    if crew not in crews:
        crews.append(crew)
    curve = work.cost_curve
    return {
        "hours": work.hours,
        "cost": curve.cost_per_day * work.days if curve else work.cost,
        "has_curve": curve is not None,
        "steepness": 1 - curve.feasibility if curve else 0.0,
        "min_reliability": curve.min_reliability if curve else 0.0,
        "max_reliability": curve.max_reliability if curve else 0.0,
        "max_multiple": curve.max_multiple if curve else 0.0,
        "age_reduction": (work.age_reduction_days or math.inf) * HOURS_PER_DAY,
        "first_queue": crews.index(crew) * PRIORITIES,
        "account": account,
    }
