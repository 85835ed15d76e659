"""The one description of a turbine that feeds every analysis."""

from collections.abc import Collection, Iterator
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from uptower.core.contract.errors import InputError, Step, require_unique
from uptower.core.contract.schema import Fraction, Input, Money, Name
from uptower.core.model.failure_graph import FailureGraph, check_links
from uptower.core.model.hazard import Hazard
from uptower.core.model.life import Life
from uptower.core.model.work import Work
from uptower.core.numerics.arrays import Floats

MAX_COMPONENTS = 500

# The optional fields that change an answer, and that some analysis cannot honour.
OptionalField = Literal[
    "age_reduction_days",
    "coupling",
    "critical",
    "derate",
    "downtime_cost_per_day",
    "failure_graph",
    "preventive",
    "repair",
    "technicians",
    "vehicle",
]
CORRELATION: tuple[OptionalField, ...] = ("coupling", "failure_graph")
FARM_ONLY: tuple[OptionalField, ...] = ("age_reduction_days", "repair", "technicians", "vehicle")


class Component(Input):
    """A part, or a failure mode, with its own life and its own repair."""

    name: Name
    """A name that no other component of the turbine has."""
    life: Life
    """The component's own life, before any correlation."""
    corrective: Work
    """The work that a failure calls for."""
    preventive: Work | None = None
    """The work done on it at a service. Without it, a service leaves the component alone."""
    repair: Work | None = None
    """Farm analyses only: an imperfect alternative to `corrective`."""
    coupling: Fraction | None = None
    """The share of all other components' hazards that adds to its own. By default, none."""
    critical: bool = True
    """Whether its failure stops the turbine."""
    derate: Fraction = 0.0
    """The share of output lost while it is failed, if it is not critical."""

    def works(self) -> dict[str, Work]:
        """The work that is defined, by the name of its field."""
        works = {
            "corrective": self.corrective,
            "preventive": self.preventive,
            "repair": self.repair,
        }
        return {field: work for field, work in works.items() if work is not None}


class Turbine(Input):
    """A turbine as a set of components."""

    noun: ClassVar[str] = "turbine"

    name: Name = "turbine"
    """What to call it."""
    downtime_cost_per_day: Money = 0.0
    """Money lost for each day that it stands."""
    components: list[Component] = Field(min_length=1, max_length=MAX_COMPONENTS)
    """Its components."""
    failure_graph: FailureGraph | None = None
    """Gives every component's coupling by PageRank, in place of their `coupling` fields."""

    @model_validator(mode="after")
    def _check_names_and_correlation(self) -> Self:
        require_unique(self.names, "components")
        if self.failure_graph is not None:
            check_links(self.failure_graph.links, self.names, "failure_graph", "links")
            for index, component in enumerate(self.components):
                if component.coupling is not None:
                    raise InputError(
                        f"'{component.name}' has a coupling and the turbine has a failure_graph; "
                        "give only one of them",
                        "components",
                        index,
                        "coupling",
                    )
        return self

    @property
    def names(self) -> list[str]:
        return [component.name for component in self.components]

    def couplings(self) -> Floats:
        if self.failure_graph is not None:
            return self.failure_graph.couplings(self.names)
        return np.array([component.coupling or 0.0 for component in self.components])

    def own_hazards(self) -> list[Hazard]:
        return [component.life.hazard for component in self.components]

    def correlated_hazards(self) -> list[Hazard]:
        """Each component's own hazard plus its coupling times the others', all at its own age."""
        own = self.own_hazards()
        factors = np.repeat(self.couplings()[:, np.newaxis], len(own), axis=1)
        np.fill_diagonal(factors, 1.0)
        return [Hazard.sum_of(own, row) for row in factors]

    def cost_with_downtime(self, work: Work) -> float:
        return work.fixed_cost + self.downtime_cost_per_day * work.days

    def require_fixed_costs(self, *location: Step) -> None:
        """Refuse cost curves, for an analysis that prices work but does not follow its timing."""
        for index, component in enumerate(self.components):
            for field, work in component.works().items():
                if work.cost is None and field != "repair":
                    raise InputError(
                        f"This analysis cannot use a cost_curve; give '{component.name}' a cost",
                        *location,
                        "components",
                        index,
                        field,
                        "cost_curve",
                    )

    def ignored_field_warnings(self, ignored: Collection[OptionalField]) -> list[str]:
        """A warning for each of the `ignored` fields that is set to other than its default."""
        set_fields = set(self._set_fields())
        return [
            f"This analysis does not take `{field}` into account."
            for field in ignored
            if field in set_fields
        ]

    def _set_fields(self) -> Iterator[str]:
        works = [work for component in self.components for work in component.works().values()]
        for part in (self, *self.components, *works):
            for name, field in type(part).model_fields.items():
                value = getattr(part, name)
                if value != field.default and not (field.default is None and value == 0):
                    yield name
