"""How long a turbine and each of its components last, and where the first failure comes from."""

from itertools import compress

import numpy as np

from uptower.core.analyses.reliability.request import ReliabilityRequest
from uptower.core.analyses.reliability.result import (
    ComponentReliability,
    LifeIndices,
    ReliabilityResult,
    SystemReliability,
)
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.hazard import Hazard
from uptower.core.model.turbine import FARM_ONLY
from uptower.core.numerics.arrays import Floats


def run(request: ReliabilityRequest, context: Context) -> ReliabilityResult:
    turbine = request.resolved_turbine
    own, correlated = turbine.own_hazards(), turbine.correlated_hazards()
    critical = [component.critical for component in turbine.components]
    own_system, system = Hazard.sum_of(own, critical), Hazard.sum_of(correlated, critical)
    times = np.array(request.times_days or np.linspace(0, own_system.quantile_days(0.999), 101))
    shares = np.zeros(len(own))
    shares[critical] = system.first_failure_shares(list(compress(correlated, critical)))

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


RELIABILITY = Analysis(
    kind="reliability",
    question="How long do a turbine and its components last?",
    request_type=ReliabilityRequest,
    result_type=ReliabilityResult,
    run=run,
)
