"""The horizon, cut into years and the intervals that discounting needs; and its services."""

import math

import numpy as np
from scipy.special import exprel

from uptower.core.analyses.forecast.request import ForecastRequest
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.numerics.arrays import Floats

# A failure is discounted by the mean factor of its interval, so a horizon has about this many.
_DISCOUNT_INTERVALS, _MOST_PER_YEAR = 10, 12


class ForecastCalendar:
    """Days are calendar days from today."""

    def __init__(self, request: ForecastRequest) -> None:
        self.horizon_days = horizon = request.horizon_days
        self.year_starts = np.arange(0.0, horizon, DAYS_PER_YEAR)
        self.year_days = np.diff(self.year_starts, append=horizon)
        self._force = math.log1p(request.discount_rate) / DAYS_PER_YEAR
        wanted = max(_DISCOUNT_INTERVALS / self.year_starts.size, 10 * request.discount_rate)
        self._per_year = min(math.ceil(wanted), _MOST_PER_YEAR) if request.discount_rate else 1
        shares = np.arange(self._per_year) / self._per_year
        starts = self.year_starts[:, np.newaxis] + self.year_days[:, np.newaxis] * shares
        self.edges_days = np.append(starts, horizon)

        self.first_service_days = self.service_every_days = math.inf
        self.service_dates = np.zeros(0)
        if service := request.service:
            self.service_every_days = first = service.every_days
            self.first_service_days = (
                first if service.first_in_days is None else service.first_in_days
            )
            self.service_dates = np.arange(self.first_service_days, horizon, service.every_days)

    @property
    def discounted_years(self) -> float:
        """The present value of 1 a year, paid evenly."""
        return float(self.present_value(np.diff(self.edges_days))) / DAYS_PER_YEAR

    def by_year(self, by_interval: Floats) -> Floats:
        """Along the last axis, with the total after the years."""
        years = by_interval.reshape(*by_interval.shape[:-1], -1, self._per_year).sum(axis=-1)
        return np.concatenate([years, years.sum(axis=-1, keepdims=True)], axis=-1)

    def present_value(self, by_interval: Floats) -> Floats:
        factors = np.exp(-self._force * self.edges_days[:-1])
        return np.asarray(by_interval @ (factors * exprel(-self._force * np.diff(self.edges_days))))

    def services(self) -> tuple[Floats, float]:
        """How many fall in each interval, and the present value of 1 at each."""
        counts = np.histogram(self.service_dates, self.edges_days)[0].astype(float)
        return counts, float(np.exp(-self._force * self.service_dates).sum())
