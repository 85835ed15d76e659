"""How long a turbine and each of its components last, and where the first failure comes from."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from uptower.core.contract.analysis import Analysis, Result
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Output, Times
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.hazard import Hazard
from uptower.core.model.turbine import FARM_ONLY, Turbine
from uptower.core.model.turbine_request import TurbineRequest
from uptower.core.numerics.arrays import Floats


class ReliabilityRequest(TurbineRequest):
    """A turbine, new and never serviced."""

    times_days: Times | None = None
    """Ages, in operating days, at which to give the curves. By default, 101 that span its life."""

    def check_turbine(self, turbine: Turbine) -> None:
        if not any(component.critical for component in turbine.components):
            raise InputError(
                "No component is critical, so the turbine never stops", "turbine", "components"
            )


class LifeIndices(Output):
    """The life of a component or of the turbine."""

    mttf_days: float
    """Mean time to failure, in operating days."""
    b10_days: float
    """The age, in operating days, by which 10 % have failed."""
    reliability: list[float]
    """The probability of no failure up to each of `times_days`."""
    hazard_per_year: list[float | None]
    """Failure rate per year at each of `times_days`; null where it is unbounded."""


class SystemReliability(LifeIndices):
    """The turbine: the series of its critical components, with correlation."""

    without_correlation: LifeIndices
    """The same, if components did not affect one another."""


class ComponentReliability(LifeIndices):
    """One component, with correlation."""

    name: str
    """The component's name."""
    critical: bool
    """Whether its failure stops the turbine."""
    coupling: float
    """The coupling used, as given or from the failure graph."""
    first_failure_share: float
    """The probability that it causes the turbine's first stop; 0 if it is not critical."""
    without_correlation: LifeIndices
    """The same, from its own life alone."""


class ReliabilityResult(Result):
    """Exact reliability figures."""

    times_days: list[float]
    """The ages, in operating days, to which the curves belong."""
    system: SystemReliability
    """The turbine as a whole."""
    components: list[ComponentReliability]
    """The components, in the order of the request."""
    ranking: list[str]
    """Component names, most in need of attention first: by share of first stops, then by MTTF."""


def run(request: ReliabilityRequest, context: Context) -> ReliabilityResult:
    turbine = request.resolved_turbine
    own, correlated = turbine.own_hazards(), turbine.correlated_hazards()
    critical = [component.critical for component in turbine.components]
    own_system, system = Hazard.sum_of(own, critical), Hazard.sum_of(correlated, critical)
    times = np.array(request.times_days or np.linspace(0, own_system.quantile_days(0.999), 101))
    shares = np.zeros(len(own))
    shares[critical] = _first_failure_shares(system, list(compress(correlated, critical)))

    components = []
    for index, coupling in enumerate(turbine.couplings()):
        context.progress(index / len(own))
        components.append(
            ComponentReliability(
                **dict(_indices(correlated[index], times)),
                name=turbine.components[index].name,
                critical=critical[index],
                coupling=coupling,
                first_failure_share=shares[index],
                without_correlation=_indices(own[index], times),
            )
        )
    ranked = sorted(components, key=lambda item: (-item.first_failure_share, item.mttf_days))
    return ReliabilityResult(
        times_days=times.tolist(),
        system=SystemReliability(
            **dict(_indices(system, times)), without_correlation=_indices(own_system, times)
        ),
        components=components,
        ranking=[component.name for component in ranked],
        warnings=turbine.ignored_field_warnings(("derate", *FARM_ONLY)),
    )


def _indices(hazard: Hazard, times_days: Floats) -> LifeIndices:
    rates = [rate * DAYS_PER_YEAR for rate in hazard.rate_per_day(times_days).tolist()]
    return LifeIndices(
        mttf_days=hazard.mean_days,
        b10_days=float(hazard.quantile_days(0.1)),
        reliability=hazard.reliability(times_days).tolist(),
        # Past 1e200 the hazard has outgrown what `Hazard` computes exactly.
        hazard_per_year=[rate if rate < 1e200 else None for rate in rates],
    )


def _first_failure_shares(system: Hazard, parts: Sequence[Hazard]) -> Floats:
    """The integral of h_i(t) R(t) for each of the `parts` whose sum is the `system`."""
    ages, weights = system.quadrature(youngest_days=float(system.age_at(1e-15)))
    # Terms of one shape differ only by a factor, so one integral for each shape serves all parts.
    term_shares = (weights / ages * system.reliability(ages)) @ system.terms(ages) * system.shapes
    shares = np.empty(len(parts))
    for index, part in enumerate(parts):
        term = np.searchsorted(system.shapes, part.shapes)
        shares[index] = term_shares[term] @ np.exp(part.log_weights - system.log_weights[term])
    return shares


RELIABILITY = Analysis(
    kind="reliability",
    question="How long do a turbine and its components last?",
    request_type=ReliabilityRequest,
    result_type=ReliabilityResult,
    run=run,
)
