"""Failures and costs, by component, by year and in all.

Components are taken one at a time, and only their sums are kept. In every array here the first
row holds the mean, and each further row one future.
"""

from typing import Any

import numpy as np

from uptower.core.analyses.forecast.fleet_model import FUTURES, MEANS, FleetModel
from uptower.core.analyses.forecast.means import MeanEstimator
from uptower.core.analyses.forecast.path_tables import DOWNTIME_COST, FAILURES, WORK_COST
from uptower.core.analyses.forecast.request import ServiceContract
from uptower.core.analyses.forecast.result import (
    ComponentForecast,
    ComponentYear,
    ContractComparison,
    ForecastYear,
    Outlook,
)
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.randomness import generator

# For the means of one component, and of all together.
_MOST_STEPS_EACH, _MOST_STEPS = 12_000_000, 1_000_000_000


class Budget:
    def __init__(
        self, model: FleetModel, contract: ServiceContract | None, context: Context
    ) -> None:
        self._model, self._contract = model, contract
        self.components: list[ComponentForecast] = []
        self.precisions: dict[str, float] = {}
        self.service_cost = 0.0
        rows, years = 1 + model.future_count, model.timeline.year_starts.size
        self._failures, self._cost, self._downtime_cost = np.zeros((3, rows, years + 1))
        self._present_value, self._covered = np.zeros((2, rows))
        count = len(model.names)
        estimates = context.stage(0.0, 0.5).map_stages(self._means, range(count))
        for label, (means, precision) in enumerate(estimates):
            self.precisions[model.names[label]] = precision
            self._add(
                label, means, context.stage((1 + label / count) / 2, (1 + (label + 1) / count) / 2)
            )

        is_priced = not model.inventory.unpriced
        *failures, self.failures = _outlooks(self._failures)
        *downtime_costs, self.downtime_cost = _outlooks(self._downtime_cost)
        *costs, self.cost = _outlooks_if(is_priced, self._cost)
        (self.present_value,) = _outlooks_if(is_priced, self._present_value[:, np.newaxis])
        self.years = [
            ForecastYear(
                year=index + 1,
                days=days,
                failures=failures[index],
                cost=costs[index],
                downtime_cost=downtime_costs[index],
            )
            for index, days in enumerate(model.timeline.year_days.tolist())
        ]

    def contract_comparison(self) -> ContractComparison | None:
        if self._contract is None:
            return None
        years = self._model.timeline.discounted_years
        fees, (covered,) = (
            self._contract.fee_per_year * years,
            _outlooks(self._covered[:, np.newaxis]),
        )
        return ContractComparison(
            chance_cheaper=(self._covered[1:] > fees * (1 + 1e-12)).mean(),
            fees=fees,
            covered_cost=covered,
            expected_saving=covered.mean - fees,
            break_even_fee_per_year=covered.mean / years,
        )

    def _means(self, label: int, context: Context) -> tuple[Floats, float]:
        model, random = self._model, generator(self._model.seed, MEANS, label)
        estimator = MeanEstimator(model.cohorts(model.by_name[label]), random, context)
        estimate = estimator.by_interval(min(_MOST_STEPS_EACH, _MOST_STEPS / len(model.names)))
        context.progress(1.0)
        return estimate

    def _add(self, label: int, means: Floats, context: Context) -> None:
        model, timeline = self._model, self._model.timeline
        name, parts = model.names[label], model.by_name[label]
        futures = model.futures(parts, timeline.edges_days, context, FUTURES, label)
        tallies = np.concatenate([means[np.newaxis], futures])

        covers = self._contract
        if covers is not None and covers.components is not None and name not in covers.components:
            covers = None
        services, services_value = timeline.services()
        cost = np.zeros_like(self._cost)
        for measure, field in [
            (WORK_COST, "service_cost"),
            (DOWNTIME_COST, "service_downtime_cost"),
        ]:
            per_service: Any = parts["parts"] @ parts[field]
            by_year = timeline.by_year(tallies[..., measure] + per_service * services)
            repairs_value = timeline.present_value(tallies[..., measure])
            cost += by_year
            self._downtime_cost += by_year * (measure == DOWNTIME_COST)
            self._present_value += repairs_value + per_service * services_value
            self.service_cost += per_service * services.sum()
            if covers is not None and (measure == WORK_COST or covers.covers_downtime):
                self._covered += (
                    repairs_value + covers.covers_services * per_service * services_value
                )

        failures = timeline.by_year(tallies[..., FAILURES])
        self._failures += failures
        self._cost += cost
        *counts, count = _outlooks(failures)
        *costs, total = _outlooks_if(name not in model.inventory.unpriced, cost)
        years = [
            ComponentYear(year=index + 1, failures=each, cost=costs[index])
            for index, each in enumerate(counts)
        ]
        self.components.append(
            ComponentForecast(name=name, failures=count, cost=total, years=years)
        )


def percentiles(futures: Floats, shares: list[float]) -> Floats:
    """(shares, columns): the least value that at least each share of the futures is at or under."""
    places = np.ceil(np.multiply(shares, len(futures)) - 1e-9).astype(int) - 1
    return np.sort(futures.T, axis=1)[:, places].T


def _outlooks(values: Floats) -> list[Outlook]:
    """One for each column."""
    figures = np.vstack([values[0], percentiles(values[1:], [0.1, 0.5, 0.9])]).T.tolist()
    return [Outlook(mean=mean, p10=p10, p50=p50, p90=p90) for mean, p10, p50, p90 in figures]


def _outlooks_if(is_priced: bool, values: Floats) -> list[Outlook | None]:
    return [*_outlooks(values)] if is_priced else [None] * values.shape[1]
