"""The age at which each component is best replaced before it fails (Su, Eq. 20)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import gammainc

from uptower.core.contract.analysis import Analysis, Result
from uptower.core.contract.context import Context
from uptower.core.contract.schema import Output
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.turbine import CORRELATION, FARM_ONLY, Component, Turbine
from uptower.core.model.turbine_request import TurbineRequest
from uptower.core.numerics.arrays import Floats

MIN_SAVING_FRACTION = 1e-4

# Ages are searched as multiples of the life's scale, so the unit of time plays no part.
_YOUNGEST = 1e-12
_OLDEST_HAZARD = 50.0  # so few survive this that no replacement there saves anything


class ReplacementAgeRequest(TurbineRequest):
    """A turbine whose components are each replaced at failure or at a set age."""

    def check_turbine(self, turbine: Turbine) -> None:
        turbine.require_fixed_costs("turbine")


class ReplacementCurve(Output):
    """The long-run cost against the age of replacement."""

    ages_days: list[float]
    """Ages of replacement, in operating days."""
    cost_per_year: list[float]
    """The cost per operating year at each of `ages_days`."""


class ReplacementCosts(Output):
    """What the decision costs and saves, with downtime."""

    cost_per_year: float
    """Long-run cost per operating year under the decision."""
    run_to_failure_cost_per_year: float
    """Long-run cost per operating year with no planned replacement."""
    saving_per_year: float
    """The difference between the two, per operating year."""
    saving_fraction: float
    """The saving as a share of the cost of running to failure."""


class ComponentReplacement(ReplacementCosts):
    """The decision for one component."""

    name: str
    """The component's name."""
    decision: Literal["replace", "run_to_failure"]
    """`replace` if some age saves at least 0.01 %."""
    age_days: float | None
    """The best age, in operating days; null when it is run to failure."""
    failure_probability: float
    """The probability that it fails before it is replaced."""
    curve: ReplacementCurve | None
    """The cost at other ages; null if the component has no `preventive` work."""


class ReplacementAgeResult(ReplacementCosts, Result):
    """Exact replacement ages, and their costs summed over the components."""

    components: list[ComponentReplacement]
    """The components, in the order of the request."""


@dataclass(frozen=True)
class _AgePolicy:
    """Age replacement of a Weibull life of scale 1."""

    shape: float
    failure_cost: float
    planned_cost: float

    def failure_probability(self, age: ArrayLike) -> Floats:
        return np.asarray(-np.expm1(-np.power(age, self.shape)))

    def cycle_length(self, age: ArrayLike) -> Floats:
        """The integral of R up to `age`."""
        hazard, power = np.power(age, self.shape), 1 / self.shape
        # The hazard can underflow, but long before that nothing fails and the cycle runs in full.
        return np.where(hazard < 1e-20, age, math.gamma(1 + power) * gammainc(power, hazard))

    def cost_rate(self, age: ArrayLike) -> Floats:
        failed = self.failure_probability(age)
        cycle_cost = self.failure_cost * failed + self.planned_cost * (1 - failed)
        return cycle_cost / self.cycle_length(age)

    def best_age(self) -> float | None:
        """Where the cost rate stops falling; None if it never does."""
        if self.shape <= 1 or self.planned_cost >= self.failure_cost:
            return None
        cost_ratio = self.planned_cost / (self.failure_cost - self.planned_cost)

        def slope(log_age: float) -> float:
            """Has the sign of the cost rate's slope, and rises with age."""
            age = math.exp(log_age)
            hazard_rate = self.shape * age ** (self.shape - 1)
            wear = hazard_rate * self.cycle_length(age) - self.failure_probability(age)
            return float(wear) - cost_ratio

        youngest, oldest = math.log(_YOUNGEST), math.log(_OLDEST_HAZARD) / self.shape
        if slope(oldest) <= 0:
            return None
        if slope(youngest) >= 0:
            return _YOUNGEST
        return math.exp(brentq(slope, youngest, oldest, xtol=1e-13, maxiter=1_000))


def run(request: ReplacementAgeRequest, context: Context) -> ReplacementAgeResult:
    turbine = request.resolved_turbine
    warnings = turbine.ignored_field_warnings((*CORRELATION, "critical", "derate", *FARM_ONLY))
    decisions = []
    for index, component in enumerate(turbine.components):
        context.progress(index / len(turbine.components))
        decisions.append(_decide(turbine, component))
        warnings += _warnings(component, decisions[-1])
    totals = _costs(
        sum(decision.cost_per_year for decision in decisions),
        sum(decision.run_to_failure_cost_per_year for decision in decisions),
    )
    return ReplacementAgeResult(**dict(totals), components=decisions, warnings=warnings)


def _decide(turbine: Turbine, component: Component) -> ComponentReplacement:
    shape, scale_days = component.life.shape, component.life.scale_days
    lives_per_year = DAYS_PER_YEAR / scale_days
    failure_cost = turbine.cost_with_downtime(component.corrective)
    unplanned = failure_cost * lives_per_year / math.gamma(1 + 1 / shape)
    run_to_failure = ComponentReplacement(
        **dict(_costs(unplanned, unplanned)),
        name=component.name,
        decision="run_to_failure",
        age_days=None,
        failure_probability=1.0,
        curve=None,
    )
    if component.preventive is None:
        return run_to_failure

    policy = _AgePolicy(shape, failure_cost, turbine.cost_with_downtime(component.preventive))
    age = policy.best_age()
    ages = np.linspace(0, math.log(1_000) ** (1 / shape), 101)[1:]  # until 99.9 % have failed
    if age is not None:
        ages = np.union1d(ages, age)
    curve = ReplacementCurve(
        ages_days=(ages * scale_days).tolist(),
        cost_per_year=(policy.cost_rate(ages) * lives_per_year).tolist(),
    )
    if age is not None:
        costs = _costs(float(policy.cost_rate(age)) * lives_per_year, unplanned)
        if costs.saving_fraction >= MIN_SAVING_FRACTION:
            return ComponentReplacement(
                **dict(costs),
                name=component.name,
                decision="replace",
                age_days=age * scale_days,
                failure_probability=float(policy.failure_probability(age)),
                curve=curve,
            )
    return run_to_failure.model_copy(update={"curve": curve})


def _costs(per_year: float, run_to_failure_per_year: float) -> ReplacementCosts:
    saving = run_to_failure_per_year - per_year
    return ReplacementCosts(
        cost_per_year=per_year,
        run_to_failure_cost_per_year=run_to_failure_per_year,
        saving_per_year=saving,
        saving_fraction=saving / run_to_failure_per_year if run_to_failure_per_year else 0.0,
    )


def _warnings(component: Component, decision: ComponentReplacement) -> list[str]:
    if component.preventive is None and component.life.shape > 1:
        return [
            f"'{component.name}' wears out but has no `preventive` work, so it is run to failure."
        ]
    if decision.age_days == _YOUNGEST * component.life.scale_days:
        return [
            f"Replacing '{component.name}' costs next to nothing, so the sooner the cheaper, and "
            "its age is only the least that was tried. Check its `preventive` cost."
        ]
    return []


REPLACEMENT_AGE = Analysis(
    kind="replacement-age",
    question="At what age should each component be replaced?",
    request_type=ReplacementAgeRequest,
    result_type=ReplacementAgeResult,
    run=run,
)
