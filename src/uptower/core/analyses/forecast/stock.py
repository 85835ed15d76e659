"""The stock that covers a part's lead time.

If one is ordered whenever one is used, those on order are the failures of the last lead time. So
the shelf is not short as long as those are at most the stock.
"""

import numpy as np

from uptower.core.analyses.forecast.budget import percentiles
from uptower.core.analyses.forecast.fleet_model import STOCKS, FleetModel
from uptower.core.analyses.forecast.path_tables import FAILURES
from uptower.core.analyses.forecast.request import (
    ForecastRequest,
)
from uptower.core.analyses.forecast.result import SpareStock
from uptower.core.contract.context import Context


def stocks(request: ForecastRequest, model: FleetModel, context: Context) -> list[SpareStock]:
    spares, starts, found = list(request.stocked(model.inventory)), model.timeline.year_starts, []
    for index, (spare, rows) in enumerate(spares):
        parts, lead_days = model.parts[np.unique(model.row_of_part[rows])], spare.lead_days
        edges = np.union1d(starts, starts + lead_days)
        stage = context.stage(index / len(spares), (index + 1) / len(spares))
        failures = model.futures(parts, edges, stage, STOCKS, index)[..., FAILURES]
        so_far = np.pad(failures.cumsum(axis=1), [(0, 0), (1, 0)])
        demand = (
            so_far[:, edges.searchsorted(starts + lead_days)]
            - so_far[:, edges.searchsorted(starts)]
        )
        by_year = list(map(int, percentiles(demand, [spare.service_level])[0]))
        found.append(
            SpareStock(
                name=spare.name,
                lead_days=lead_days,
                service_level=spare.service_level,
                expected_demand=demand[:, 0].mean(),
                stock=by_year[0],
                stock_by_year=by_year,
            )
        )
    return found
