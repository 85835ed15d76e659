"""Turning arrays of prices into the tables of a result."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from uptower.core.analyses.warranty.pricing import Prices, price
from uptower.core.analyses.warranty.result import PricedWarrantyPlan, WarrantyFit, WarrantyGrid
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.intervals import intervals_around


def as_plans(
    prices: Prices, context: Context, places: Sequence[int] | None = None
) -> list[PricedWarrantyPlan]:
    """The plans at these places of the flattened arrays; by default, all."""
    places = list(range(prices.cost.size) if places is None else places)
    intervals, plans = _intervals(prices, places, context), []
    for row, place in enumerate(places):
        unavailability, failures = prices.unavailability.item(place), prices.failures.item(place)
        feasible, counted = unavailability < 1, math.isfinite(failures)
        plan = PricedWarrantyPlan(
            end_days=prices.ends_days.item(place),
            interval_days=prices.intervals_days.item(place),
            services=prices.services.item(place),
            feasible=feasible,
            failures=failures if counted else None,
            cost=prices.cost.item(place) if counted else None,
            availability=1 - unavailability if feasible else None,
            cost_effectiveness=prices.cost_effectiveness.item(place) if feasible else None,
            **{field: column[row] for field, column in intervals.items()},
        )
        plans.append(plan)
    return plans


def _intervals(prices: Prices, places: list[int], context: Context) -> dict[str, list[Any]]:
    if prices.contract.draws <= 1 or not places:
        return {}
    plans = prices.ends_days.ravel()[places], prices.intervals_days.ravel()[places]
    by_draw = _figures(price(prices.contract, *plans, context, by_draw=True))
    feasible = prices.feasible.ravel()[places]
    centres = {field: np.ravel(values)[places] for field, values in _figures(prices).items()}
    centres["availability"][~feasible] = np.nan
    return {f"{f}_interval": intervals_around(centres[f], by_draw[f]) for f in centres}


def _figures(prices: Prices) -> dict[str, Floats]:
    return {
        "failures": prices.failures,
        "cost": prices.cost,
        "availability": 1 - prices.unavailability,
        "cost_effectiveness": prices.cost_effectiveness,
    }


def as_grid(prices: Prices) -> WarrantyGrid:
    return WarrantyGrid(
        end_days=prices.ends_days[:, 0].tolist(),
        interval_days=prices.intervals_days[0].tolist(),
        cost=where_feasible(prices, prices.cost),
        availability=where_feasible(prices, 1 - prices.unavailability),
        cost_effectiveness=where_feasible(prices, prices.cost_effectiveness),
    )


def where_feasible(prices: Prices, values: Floats) -> list[Any]:
    """The values as nested lists, with None for each infeasible plan."""
    nullable = values.astype(object)
    nullable[~prices.feasible] = None
    return list(nullable.tolist())


def quadratic_fit(ends_days: Sequence[float], values: Sequence[float | None]) -> WarrantyFit | None:
    ends, observed = np.array(ends_days), np.array(values, dtype=float)
    if np.unique(ends).size < 3:
        return None
    # Powers of the raw ends would be nearly collinear.
    centre, span = ends.mean(), np.ptp(ends)
    powers = np.vander((ends - centre) / span, 3)
    coefficients = np.linalg.lstsq(powers, observed)[0]
    quadratic, slope, level = coefficients / [span**2, span, 1]
    unexplained = np.var(observed - powers @ coefficients)
    varies = np.ptp(observed) > 1e-12 * np.abs(observed).max() and observed.var() > 0
    return WarrantyFit(
        quadratic=quadratic,
        linear=slope - 2 * quadratic * centre,
        constant=level - slope * centre + quadratic * centre**2,
        r_squared=max(1 - unexplained / observed.var(), 0.0) if varies else 1.0,
    )
