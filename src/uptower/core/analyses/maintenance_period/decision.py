"""Choosing between the cheapest period and running to failure, and saying how sure that is."""

from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.maintenance_period.figures import figures_of
from uptower.core.analyses.maintenance_period.result import (
    PeriodFigures,
    PeriodOptimum,
    PeriodRange,
)
from uptower.core.analyses.maintenance_period.search import Candidate, PeriodSearch
from uptower.core.contract.context import Context
from uptower.core.numerics.estimate import Estimate

_LEAST_SAVING = 1e-4
# Under `restart` every long period ties with running to failure. A 95 % interval would call
# one tie in 40 a saving; twice its width calls one in 20,000.
_HALF_WIDTHS_TO_WIN = 2.0


@dataclass(frozen=True)
class _Contender:
    candidate: Candidate
    figures: PeriodFigures


def decide(
    search: PeriodSearch,
    run_to_failure: PeriodFigures,
    asked_days: tuple[float, float],
    sensible_days: tuple[float, float],
    context: Context,
) -> tuple[PeriodOptimum | None, list[str]]:
    """The optimum within `asked_days`, with its warnings."""
    floor = search.min_availability
    fallback = run_to_failure if run_to_failure.availability.mean >= floor else None
    best = _contender(search, asked_days, context.stage(0.0, 0.7))
    warnings = []

    optimum = None
    if best and (fallback is None or _beats(best.figures, fallback)):
        optimum = _periodic(best, run_to_failure)
        warnings += _doubts(optimum, floor)
    elif fallback:
        optimum = never_service(fallback)
    else:
        warnings.append(
            f"No period from {asked_days[0]:g} to {asked_days[1]:g} days reaches an availability "
            f"of {floor:g}, and running to failure does not either."
        )

    wider_days = (min(asked_days[0], sensible_days[0]), max(asked_days[1], sensible_days[1]))
    if wider_days != asked_days and (best is None or best.candidate.at_edge):
        beyond = _contender(search, wider_days, context.stage(0.7, 1.0))
        if beyond and (optimum is None or _beats(beyond.figures, optimum)):
            warnings.append(
                f"A period of about {beyond.candidate.period_days:,.4g} days, at "
                f"{beyond.figures.cost_per_year.mean:,.6g} a year, does better than anything in "
                "the range asked for. Widen `periods_days` to include it."
            )
    return optimum, warnings


def never_service(run_to_failure: PeriodFigures) -> PeriodOptimum:
    return PeriodOptimum(
        **dict(run_to_failure),
        decision="run_to_failure",
        saving_per_year=Estimate.exact(0.0),
        saving_fraction=Estimate.exact(0.0),
        near_optimal_days=None,
        at_range_edge=False,
    )


def _contender(
    search: PeriodSearch, range_days: tuple[float, float], context: Context
) -> _Contender | None:
    """The cheapest period, priced again on fresh random numbers: the winner of a noisy search
    is partly the luckiest."""
    candidate = search.cheapest(*range_days, context.stage(0.0, 0.9))
    if candidate is None:
        return None
    periods = np.array([candidate.period_days])
    (sample,) = search.method.samples(periods, search.final_goal, context.stage(0.9, 1.0))
    return _Contender(candidate, figures_of(sample, search.ledger, candidate.period_days))


def _beats(challenger: PeriodFigures, holder: PeriodFigures) -> bool:
    new, old = challenger.cost_per_year, holder.cost_per_year
    noise = np.hypot(new.high - new.mean, old.high - old.mean)
    return bool(old.mean - new.mean > max(_HALF_WIDTHS_TO_WIN * noise, _LEAST_SAVING * old.mean))


def _periodic(best: _Contender, run_to_failure: PeriodFigures) -> PeriodOptimum:
    cost, baseline = best.figures.cost_per_year, run_to_failure.cost_per_year.mean
    saving = {
        "mean": baseline - cost.mean,
        "low": baseline - cost.high,
        "high": baseline - cost.low,
    }
    shortest, longest = best.candidate.near_optimal_days
    return PeriodOptimum(
        **dict(best.figures),
        decision="periodic",
        saving_per_year=Estimate(**saving),
        saving_fraction=Estimate(
            **{end: money / baseline if baseline > 1e-200 else 0.0 for end, money in saving.items()}
        ),
        near_optimal_days=PeriodRange(min=shortest, max=longest),
        at_range_edge=best.candidate.at_edge,
    )


def _doubts(optimum: PeriodOptimum, floor: float) -> list[str]:
    doubts = []
    if optimum.at_range_edge:
        doubts.append(
            "The cheapest period lies at the edge of the range searched, so it is the best of "
            "that range and not an optimum."
        )
    if optimum.saving_per_year.mean < 0:
        doubts.append("Running to failure is cheaper: the services only buy `min_availability`.")
    if optimum.availability.mean < floor:
        doubts.append("The chosen period's availability cannot be told from `min_availability`.")
    return doubts
