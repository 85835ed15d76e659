"""The data that a request may bring: observed ages, or logs and how to read them."""

from datetime import UTC, datetime
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from uptower.core.contract.errors import InputError, require_unique
from uptower.core.contract.library import Library
from uptower.core.contract.names import name_key, text_key
from uptower.core.contract.schema import WHOLE, Days, Hours, Input, Name
from uptower.core.datasets.events import Events
from uptower.core.model.turbine import MAX_COMPONENTS

MAX_LOGS = 1_000
MAX_FLEET = 20_000
MAX_WORDS = 1_000
EARLIEST, LATEST = datetime(1900, 1, 1, tzinfo=UTC), datetime(2200, 1, 1, tzinfo=UTC)


def _as_moment(value: object) -> datetime:
    # Left to itself, pydantic would read "2016" as seconds since 1970.
    try:
        moment = datetime.fromisoformat(str(value) if isinstance(value, str | datetime) else "")
    except ValueError:
        raise ValueError("Give a date or a time, such as 2024-01-31T00:00:00Z") from None
    moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    if not EARLIEST <= moment <= LATEST:
        raise ValueError(f"The year must be from {EARLIEST.year} to {LATEST.year - 1}")
    return moment


Moment = Annotated[datetime, BeforeValidator(_as_moment)]
Word = Annotated[Name, Field(pattern=r"\S")]
Words = Annotated[list[Word], Field(max_length=MAX_WORDS)]


class LifeObservation(Input):
    """One unit, or several with the same history."""

    age_days: Days
    """The age at failure, at the inspection that found the failure, or when last seen working."""
    failed: bool
    """False for a unit that still worked at `age_days`."""
    count: Annotated[int, Field(ge=1, le=1_000_000_000), WHOLE] = 1
    """How many units this stands for."""
    entry_age_days: Days = 0.0
    """The age at which observation began, if a unit that failed earlier would not be on record."""
    last_seen_working_days: Days | None = None
    """For a failure found at an inspection: the age at the inspection before, or 0 if none."""
    group: Word = "all"
    """The component or other population that the unit belongs to. Each is fitted apart."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.entry_age_days > self.age_days:
            raise InputError("entry_age_days cannot be above age_days", "entry_age_days")
        if self.last_seen_working_days is not None:
            field = "last_seen_working_days"
            if self.last_seen_working_days > self.age_days:
                raise InputError(f"{field} cannot be above age_days", field)
            if not self.failed and self.last_seen_working_days != self.age_days:
                raise InputError(f"{field} is only for a unit that failed", field)
        return self


class LoggedTurbine(Input):
    """A turbine whose failures the logs would show."""

    id: Word
    """Its name in the logs. Case and spacing do not matter."""
    commissioned_at: Moment | None = None
    """When it first ran. By default, the fleet's `commissioned_at`."""
    retired_at: Moment | None = None
    """When it left the fleet or the logs, if that was before the window's end."""


class ComponentRule(Input):
    """The rows of a log that belong to one component."""

    name: Word
    """The component. Rows that give this as their component belong to it too."""
    codes: list[Word] = Field(default_factory=list, max_length=10_000)
    """Rows with one of these codes."""
    words: Words = Field(default_factory=list)
    """Rows whose remark or component holds one of these pieces of text, in any case."""


class EventLogs(Input):
    """Logs of one fleet, and how to read lives from them. Times with no zone are UTC."""

    dataset_ids: list[Name] = Field(min_length=1, max_length=MAX_LOGS)
    """Stored events datasets, which are read as one log."""
    observed_from: Moment | None = None
    """When the log begins to hold every failure. By default, the start of its first day."""
    observed_to: Moment | None = None
    """When it ceases to; this instant is outside. By default, the end of its last day."""
    turbines: list[LoggedTurbine] | None = Field(None, min_length=1, max_length=MAX_FLEET)
    """The fleet, with turbines that never failed. By default, those that the log names."""
    commissioned_at: Moment | None = None
    """When the turbines first ran. By default, components count as new at `observed_from`."""
    categories: Words | None = Field(None, min_length=1)
    """Only rows in these categories are failures. By default, rows in any are."""
    renewal_categories: Words = Field(default_factory=list)
    """Rows in these categories are planned replacements: they end a life without a failure."""
    min_hours: Hours = 0.0
    """Failures that ended in fewer hours are left out. Rows with no end are kept."""
    exclude_words: Words = Field(default_factory=list)
    """Rows whose remark or component holds one of these pieces of text are left out."""
    components: list[ComponentRule] | None = Field(None, min_length=1, max_length=MAX_COMPONENTS)
    """The components to fit. A row goes by its code, else its component, else the first rule with
    one of its words. By default, each component that the log names."""
    repeats_within_days: Days = 0.0
    """A row that follows another of its turbine and component within this many operating days is
    the same fault. Rows with no operation between them always are."""

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for index, dataset_id in enumerate(self.dataset_ids):
            if dataset_id in self.dataset_ids[:index]:
                raise InputError(f"The dataset '{dataset_id}' is given twice", "dataset_ids", index)
        require_unique((item.id for item in self.turbines or ()), "turbines", "id", key=name_key)
        require_unique((rule.name for rule in self.components or ()), "components", key=name_key)
        if self.word_count > MAX_WORDS:
            raise InputError(f"Give at most {MAX_WORDS:,} words in all", "components")
        failures = {name_key(category) for category in self.categories or ()}
        for index, category in enumerate(self.renewal_categories):
            if name_key(category) in failures:
                raise InputError(f"'{category}' is in categories too", "renewal_categories", index)
        return self

    @model_validator(mode="after")
    def _check_codes(self) -> Self:
        owners: dict[str, str] = {}
        for index, rule in enumerate(self.components or ()):
            for code in rule.codes:
                owner = owners.setdefault(text_key(code), rule.name)
                if owner != rule.name:
                    detail = f"The code '{code}' belongs to both '{owner}' and '{rule.name}'"
                    raise InputError(detail, "components", index, "codes")
        return self

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        for index, turbine in enumerate(self.turbines or ()):
            commissioned_at = turbine.commissioned_at or self.commissioned_at
            if commissioned_at and turbine.retired_at and turbine.retired_at <= commissioned_at:
                detail = f"'{turbine.id}' must be retired after it is commissioned"
                raise InputError(detail, "turbines", index, "retired_at")
        return self

    def logs(self, library: Library) -> list[Events]:
        return [
            library.get(Events, dataset_id, "events", "dataset_ids", index)
            for index, dataset_id in enumerate(self.dataset_ids)
        ]

    @property
    def word_count(self) -> int:
        return len(self.exclude_words) + sum(len(rule.words) for rule in self.components or ())
