"""The figures of lives that are known, which are exact."""

from itertools import compress

import numpy as np

from uptower.core.analyses.reliability.request import DEFAULT_TIMES, ReliabilityRequest
from uptower.core.analyses.reliability.result import (
    ComponentReliability,
    LifeIndices,
    ReliabilityResult,
    SystemReliability,
    ranking_of,
)
from uptower.core.contract.context import Context
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.hazard import Hazard
from uptower.core.numerics.arrays import Floats

MAX_RATE_PER_YEAR = 1e200  # past this a hazard has outgrown what is computed exactly


def exact_result(request: ReliabilityRequest, context: Context) -> ReliabilityResult:
    turbine = request.resolved_turbine
    own, correlated = turbine.own_hazards(), turbine.correlated_hazards()
    critical = [component.critical for component in turbine.components]
    own_system, system = Hazard.sum_of(own, critical), Hazard.sum_of(correlated, critical)
    times = np.array(
        request.times_days or np.linspace(0, own_system.quantile_days(0.999), DEFAULT_TIMES)
    )
    shares = np.zeros(len(own))
    shares[critical] = system.first_failure_shares(list(compress(correlated, critical)))

    components = []
    for index, coupling in enumerate(turbine.couplings()):
        context.progress(index / len(own))
        components.append(
            ComponentReliability(
                **dict(exact_indices(correlated[index], times)),
                name=turbine.components[index].name,
                critical=critical[index],
                coupling=coupling,
                first_failure_share=shares[index],
                without_correlation=exact_indices(own[index], times),
            )
        )
    return ReliabilityResult(
        times_days=times.tolist(),
        system=SystemReliability(
            **dict(exact_indices(system, times)),
            without_correlation=exact_indices(own_system, times),
        ),
        components=components,
        ranking=ranking_of(components),
        warnings=[],
    )


def exact_indices(hazard: Hazard, times_days: Floats) -> LifeIndices:
    rates = [rate * DAYS_PER_YEAR for rate in hazard.rate_per_day(times_days).tolist()]
    return LifeIndices(
        mttf_days=hazard.mean_days,
        b10_days=float(hazard.quantile_days(0.1)),
        reliability=hazard.reliability(times_days).tolist(),
        hazard_per_year=[rate if rate < MAX_RATE_PER_YEAR else None for rate in rates],
    )
