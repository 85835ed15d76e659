"""The drift and volatility that a set of readings shows, and the model that suits them."""

import math
from collections.abc import Iterator

import numpy as np

from uptower.core.analyses.degradation_fit.advice import advise
from uptower.core.analyses.degradation_fit.comparison import Comparison
from uptower.core.analyses.degradation_fit.pooled import pooled_figures
from uptower.core.analyses.degradation_fit.request import DegradationFitRequest
from uptower.core.analyses.degradation_fit.result import (
    DegradationFitResult,
    DegradationUnit,
)
from uptower.core.analyses.degradation_fit.runs import Runs, Steps
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning_fields

MAX_CHART_READINGS = 20_000


def run(request: DegradationFitRequest, context: Context) -> DegradationFitResult:
    runs, model = request.runs(context.library), request.model or "exponential"
    comparison = Comparison.of(runs, request.model)
    steps = runs.steps(model)
    result = DegradationFitResult(
        model=model,
        **pooled_figures(steps, model),
        steps=steps.changes.size,
        units=list(_units(runs, steps, comparison, context)),
        models=comparison.described(),
        draft_process=comparison.draft(),
        warnings=[],
    )
    return result.model_copy(update=warning_fields(advise(request, runs, comparison, result)))


def _units(
    runs: Runs, steps: Steps, comparison: Comparison, context: Context
) -> Iterator[DegradationUnit]:
    condition, count = runs.condition, len(runs.condition.units)
    units = condition.unit_index[runs.kept]
    firsts = np.searchsorted(units, np.arange(count + 1))
    changes, days = (np.bincount(steps.units, x, count) for x in (steps.changes, steps.gaps_days))
    stride = math.ceil(units.size / MAX_CHART_READINGS)
    for index, name in enumerate(condition.units):
        context.progress(index / count)
        first, last = firsts[index], firsts[index + 1] - 1
        shown = runs.kept[np.append(np.arange(first, last, stride), last)]
        yield DegradationUnit(
            unit=name,
            readings=last - first + 1,
            trend_per_day=changes[index] / days[index] if days[index] else None,
            times_days=condition.times_days[shown].tolist(),
            values=condition.values[shown].tolist(),
            draft_process=comparison.draft(int(runs.run_index[last])),
        )


DEGRADATION_FIT = Analysis(
    kind="degradation-fit",
    question="How fast, and how steadily, does a condition level degrade?",
    request_type=DegradationFitRequest,
    result_type=DegradationFitResult,
    run=run,
)
