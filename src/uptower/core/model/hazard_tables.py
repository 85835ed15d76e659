"""From hazards to the tables that `hazard_kernels` reads."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from uptower.core.model.hazard import Distribution, Hazard
from uptower.core.model.hazard_kernels import (
    KNOTS,
    LEAST_LEVEL,
    LEVEL_STEP,
    KnotRow,
    LifeRow,
    TermRow,
)
from uptower.core.numerics.records import NONE, table

_KNOT_HAZARDS = np.exp(LEAST_LEVEL + LEVEL_STEP * np.arange(KNOTS))


class HazardTables(NamedTuple):
    lives: Any
    """A `LifeRow` for each hazard."""
    terms: Any
    knots: Any


def hazard_tables(hazards: Sequence[Hazard], units_per_day: float = 1.0) -> HazardTables:
    """Kernels then take and give ages in these units. Hazards with a term in common share knots."""
    log_units = math.log(units_per_day)
    distributions = dict.fromkeys(each for hazard in hazards for each in hazard.others)
    first_knots = {each: KNOTS * place for place, each in enumerate(distributions)}
    counts = np.array([hazard.term_count for hazard in hazards])
    ends = counts.cumsum()
    firsts = ends - counts

    powers, log_weights = np.zeros((2, ends[-1]))
    knot_starts = np.full(ends[-1], NONE)
    for hazard, first, end in zip(hazards, firsts.tolist(), ends.tolist(), strict=True):
        middle = first + hazard.shapes.size
        powers[first:middle], log_weights[first:middle] = hazard.shapes, hazard.log_weights
        if hazard.others:
            log_weights[middle:end] = np.log(list(hazard.others.values()))
            knot_starts[middle:end] = [first_knots[each] for each in hazard.others]
    log_weights -= powers * log_units

    is_constant = (counts == 1) & (powers[firsts] == 1)
    lives = table(
        LifeRow,
        len(hazards),
        first_term=firsts,
        end_term=ends,
        constant_rate=np.exp(np.where(is_constant, log_weights[firsts], -np.inf)),
        is_weibull=[not hazard.others for hazard in hazards],
        scale=[(hazard.scale_days or 0.0) * units_per_day for hazard in hazards],
    )
    terms = table(TermRow, ends[-1], power=powers, log_weight=log_weights, first_knot=knot_starts)
    return HazardTables(lives, terms, _knots(list(distributions), log_units))


def _knots(distributions: Sequence[Distribution], log_units: float) -> Any:
    ages, slopes = np.empty((2, len(distributions), KNOTS))
    for place, distribution in enumerate(distributions):
        ages[place] = distribution.age_at(_KNOT_HAZARDS)
        slopes[place] = distribution.rate_per_day(ages[place]) * ages[place] / _KNOT_HAZARDS
    return table(KnotRow, ages.size, log_age=np.log(ages).ravel() + log_units, slope=slopes.ravel())
