"""The turbines of which most is to be feared in the first year."""

import numpy as np

from uptower.core.analyses.forecast.fleet_model import RISKS, FleetModel
from uptower.core.analyses.forecast.means import MeanEstimator
from uptower.core.analyses.forecast.path_tables import DOWNTIME_COST, FAILURES, WORK_COST
from uptower.core.analyses.forecast.result import TurbineAtRisk
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.randomness import generator
from uptower.core.numerics.records import NONE

_LISTED, _SHORTLISTED = 20, 40
_PATHS_IN_ALL, _FEWEST_PATHS, _MOST_PATHS = 200_000, 8, 256


def turbines_at_risk(model: FleetModel, context: Context) -> list[TurbineAtRisk]:
    """All are ranked roughly, and the worst of them again with care."""
    owners = model.inventory.parts["owner"]
    chosen = np.flatnonzero(owners != NONE)
    if len(model.inventory.ids) > _SHORTLISTED:
        ranked = _ranked(owners[chosen], _risks(model, _first_year(model, chosen, context)))
        chosen = chosen[np.isin(owners[chosen], ranked[:_SHORTLISTED])]
    means = _first_year(model, chosen, context)
    risks, listed = _risks(model, means), []
    for owner in _ranked(owners[chosen], risks)[:_LISTED].tolist():
        own = owners[chosen] == owner
        totals, worst = means[own].sum(axis=0), chosen[own][risks[own].argmax()]
        cost = totals[WORK_COST] + totals[DOWNTIME_COST]
        listed.append(
            TurbineAtRisk(
                id=model.inventory.ids[owner],
                count=model.turbine_counts[owner],
                expected_failures=totals[FAILURES],
                expected_cost=None if model.inventory.unpriced else cost,
                component=model.names[model.inventory.parts["label"][worst]],
            )
        )
    return listed


def _first_year(model: FleetModel, chosen: Integers, context: Context) -> Floats:
    """(chosen parts, MEASURES)."""
    rows, places = np.unique(model.row_of_part[chosen], return_inverse=True)
    count = int(
        np.clip(2 ** np.floor(np.log2(_PATHS_IN_ALL / rows.size)), _FEWEST_PATHS, _MOST_PATHS)
    )
    parts, days = model.parts[rows], float(model.timeline.year_days[0])
    by_name = np.split(parts, np.flatnonzero(np.diff(parts["label"])) + 1)
    random = generator(model.seed, RISKS)
    means = [
        MeanEstimator(model.cohorts(each), random, context).by_cohort(count, days)
        for each in by_name
    ]
    return np.vstack(means)[places]


def _risks(model: FleetModel, means: Floats) -> Floats:
    costs = means[:, WORK_COST] + means[:, DOWNTIME_COST]
    return means[:, FAILURES] if model.inventory.unpriced or not costs.any() else costs


def _ranked(owners: Integers, risks: Floats) -> Integers:
    present, places = np.unique(owners, return_inverse=True)
    return present[np.argsort(-np.bincount(places, risks), kind="stable")]
