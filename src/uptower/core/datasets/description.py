"""What we tell a user about a dataset that we have read."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from uptower.core.contract.schema import Output
from uptower.core.datasets.climate import SyntheticWeather
from uptower.core.datasets.options import DatasetKind, RowsAre

MAX_LISTED = 200


class DatasetColumn(Output):
    """A column, as it was understood."""

    name: str
    """Its name in the file."""
    role: str | None
    """What it was read as, such as `start`, which `start_column` overrides; null if unused."""
    unit: str | None
    """The unit in which its numbers were read; null if it has none."""


class RowsLeftOut(Output):
    """Rows below the header that are not in the dataset, for one reason."""

    reason: str
    """Why they were left out."""
    rows: int
    """How many there are."""
    first_row: int
    """The number of the first, as a spreadsheet would show it."""
    file: str | None = None
    """The file that the first is in, if an archive has several."""


class ComponentEvents(Output):
    """A component of an event log."""

    name: str
    """Its most frequent spelling."""
    events: int
    """The rows that name it."""


class CategoryHours(Output):
    """A category of an event log."""

    name: str
    """Its most frequent spelling."""
    events: int
    """The rows that name it."""
    hours: float
    """The time that its events cover, with overlaps counted once, summed over turbines."""


class EventsSummary(Output):
    """An event log at a glance."""

    kind: Literal["events"]
    """The kind of dataset."""
    turbines: int
    """The turbines that appear."""
    rows_are: RowsAre = "events"
    """What the rows were taken to be."""
    events: int | None = None
    """The events that the rows make; null in datasets of the first release."""
    cost: float | None = None
    """The sum of their costs, in the file's currency; null if it gives none."""
    first_start: datetime
    """When the earliest event began."""
    last_start: datetime
    """When the latest event began."""
    hours: float
    """The time that all events cover, with overlaps counted once, summed over turbines."""
    open_events: int
    """Events with no end. They add no hours."""
    duplicates: int
    """Rows that exactly repeat an earlier one. They are kept, and are in the other counts."""
    components: list[ComponentEvents]
    """Up to 200 components, most events first."""
    categories: list[CategoryHours]
    """Up to 200 categories, most events first."""


class LivesGroupCounts(Output):
    """The lives of one component."""

    name: str
    """Its most frequent spelling."""
    units: int
    """Its units, failed or not."""
    failures: int
    """Those that failed."""


class LivesSummary(Output):
    """Life data at a glance."""

    kind: Literal["lives"]
    """The kind of dataset."""
    units: int
    """Units, failed or not: the sum of the counts."""
    failures: int
    """Those that failed."""
    longest_age_days: float
    """The highest age, in days."""
    groups: list[LivesGroupCounts]
    """Up to 200 components, most units first."""


class ConditionSummary(Output):
    """Condition readings at a glance."""

    kind: Literal["condition"]
    """The kind of dataset."""
    units: int
    """The units that were measured."""
    span_days: float
    """The longest time from a unit's first reading to its last, in days."""
    lowest_value: float
    """The lowest reading, in the file's own unit."""
    highest_value: float
    """The highest reading, in the file's own unit."""


class LayoutSummary(Output):
    """A layout at a glance."""

    kind: Literal["layout"]
    """The kind of dataset."""
    turbines: int
    """The number of turbines."""
    extent_x_m: float
    """From the westernmost turbine to the easternmost, in metres."""
    extent_y_m: float
    """From the southernmost turbine to the northernmost, in metres."""
    origin_latitude: float | None
    """The latitude, in degrees, where x and y are 0; null if the file gave x and y."""
    origin_longitude: float | None
    """The longitude, in degrees, where x and y are 0; null if the file gave x and y."""
    types: list[str]
    """Up to 200 turbine models that the file names."""
    rated_power_kw: float | None = None
    """The sum of the turbines' rated powers, in kilowatts; null if the file gives none."""
    first_commissioned_at: datetime | None = None
    """When the first turbine was commissioned; null if the file gives no dates."""
    last_commissioned_at: datetime | None = None
    """When the last turbine was commissioned; null if the file gives no dates."""


class WeatherSummary(Output):
    """A weather series at a glance."""

    kind: Literal["weather"]
    """The kind of dataset."""
    start: datetime
    """The first hour."""
    hours: int
    """Hours from the first to the last, gaps included."""
    mean_wind_ms: float
    """The mean wind speed outside gaps, in metres a second."""
    mean_wave_m: float | None
    """The mean wave height outside gaps, in metres; null if there are no waves."""
    mean_temperature_c: float | None
    """The mean temperature outside gaps, in degrees Celsius; null if there is none."""
    mean_price_per_mwh: float | None = None
    """The mean price of electricity in the hours that have one; null if there is none."""
    gaps: int
    """Runs of hours that lack the wind or, if the series has waves, the waves."""
    gap_hours: int
    """The hours in those gaps."""
    longest_gap_hours: int
    """The hours in the longest gap."""
    draft_synthetic: SyntheticWeather | None = None
    """Synthetic weather fitted to the record, for a farm's `weather.synthetic`; null if the record
    does not show the seasons."""


Summary = EventsSummary | LivesSummary | ConditionSummary | LayoutSummary | WeatherSummary


class DatasetDescription(Output):
    """A dataset, as it was understood."""

    kind: DatasetKind
    """What it holds."""
    rows: int
    """The rows that were read into it."""
    rows_left_out: list[RowsLeftOut]
    """Every other row below the header, by reason."""
    columns: list[DatasetColumn]
    """The file's columns, in its order."""
    warnings: list[str]
    """What was assumed or left out, in plain sentences."""
    summary: Annotated[Summary, Field(discriminator="kind")]
    """Figures by which to check that it was read as meant."""
    settled: dict[str, str] = Field(default_factory=dict)
    """What was worked out from the file, such as `date_order`. Appended rows are read likewise."""
