"""The stock that covers a part's lead time.

If one is ordered whenever one is used, those on order are the failures of the last lead time. So
the shelf is not short as long as those are at most the stock.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from uptower.core.analyses.forecast.budget import percentiles
from uptower.core.analyses.forecast.fleet_model import STOCKS, FleetModel
from uptower.core.analyses.forecast.path_tables import FAILURES
from uptower.core.analyses.forecast.request import (
    DEFAULT_SERVICE_LEVEL,
    ForecastRequest,
)
from uptower.core.analyses.forecast.result import SpareStock
from uptower.core.contract.context import Context


def stocks(request: ForecastRequest, model: FleetModel, context: Context) -> list[SpareStock]:
    spares, starts, found = list(_spares(request, model)), model.timeline.year_starts, []
    for index, (name, lead_days, level, parts) in enumerate(spares):
        edges = np.union1d(starts, starts + lead_days)
        stage = context.stage(index / len(spares), (index + 1) / len(spares))
        failures = model.futures(parts, edges, stage, STOCKS, index)[..., FAILURES]
        so_far = np.pad(failures.cumsum(axis=1), [(0, 0), (1, 0)])
        demand = (
            so_far[:, edges.searchsorted(starts + lead_days)]
            - so_far[:, edges.searchsorted(starts)]
        )
        by_year = list(map(int, percentiles(demand, [level])[0]))
        found.append(
            SpareStock(
                name=name,
                lead_days=lead_days,
                service_level=level,
                expected_demand=demand[:, 0].mean(),
                stock=by_year[0],
                stock_by_year=by_year,
            )
        )
    return found


def _spares(request: ForecastRequest, model: FleetModel) -> Iterator[tuple[str, float, float, Any]]:
    """Each one's name, lead time and service level, and the parts that use it."""
    for asked in request.spares or []:
        labels = [model.inventory.names[name] for name in asked.components or [asked.name]]
        parts = model.parts[np.isin(model.parts["label"], labels)]
        yield asked.name, asked.lead_days, asked.service_level, parts
    if request.spares is None and request.farm is not None:
        for index, spare in enumerate(request.farm.spares):
            if spare.lead_days and (parts := model.parts[model.parts["spare"] == index]).size:
                yield spare.name, spare.lead_days, DEFAULT_SERVICE_LEVEL, parts
