"""The fields of WOMBAT 0.13's files that the import reads. Any other is listed as left out."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from dateutil.parser import parse
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

MAX_VESSELS = 200


def _as_list(value: object) -> object:
    return [] if value is None else value if isinstance(value, list) else [value]


def _capabilities(value: object) -> object:
    names = value if isinstance(value, list) else [value]
    return [name.strip().upper() if isinstance(name, str) else name for name in names]


def _by_severity(value: object) -> object:
    """Older files key failures by their severity."""
    return list(value.values()) if isinstance(value, dict) else _as_list(value)


def _counted(value: object) -> object:
    """`name`, `[name, count]` or `[count, name]`."""
    if not isinstance(value, list):
        return value, 1
    return value[::-1] if value and isinstance(value[0], int) else value


def _as_date(value: object) -> object:
    """Month first, as WOMBAT reads it. A day of the year gets a leap year."""
    if not isinstance(value, str):
        return value
    try:
        return parse(value, default=parse("2000-01-01")).date()
    except (ValueError, OverflowError):
        raise ValueError("This is not a date") from None


Amount = Annotated[float, Field(ge=0, le=1e15)]
Hour = Annotated[int, Field(ge=-1, le=24)]
Year = Annotated[int, Field(ge=1, le=9_999)]
Word = BeforeValidator(lambda text: text.strip().lower() if isinstance(text, str) else text)
Day = Annotated[date, BeforeValidator(_as_date)]
Capabilities = Annotated[list[str], Field(min_length=1), BeforeValidator(_capabilities)]
Definition = str | dict[str, Any]
"""A file's name, a name among the configuration's own definitions, or the content itself."""
VesselCount = Annotated[int, Field(ge=0, le=MAX_VESSELS)]
Vessels = Annotated[
    list[Annotated[tuple[Definition, VesselCount], BeforeValidator(_counted)]],
    Field(max_length=MAX_VESSELS),
    BeforeValidator(_as_list),
]


class WombatModel(BaseModel):
    model_config = ConfigDict(extra="allow", allow_inf_nan=False, coerce_numbers_to_str=True)


class WombatCalendar(WombatModel):
    """What the project, a vessel and the port each have. An hour of -1 is not set."""

    workday_start: Hour = -1
    workday_end: Hour = -1
    non_operational_start: Day | None = None
    non_operational_end: Day | None = None


class WombatConfig(WombatCalendar):
    name: str
    layout: str
    weather: str
    service_equipment: Vessels
    layout_coords: Annotated[Literal["wgs-84", "distance"], Word] = "wgs-84"
    inflation_rate: float = 0.0
    project_capacity: Amount | None = None
    fixed_costs: Definition | None = None
    port: Definition | None = None
    port_distance: Amount | None = None
    start_year: Year | None = None
    end_year: Year | None = None
    maintenance_start: Day | None = None
    random_seed: int | None = None
    library: Any = None
    """Older files name their folder. WOMBAT ignores it."""
    turbines: dict[str, Any] | None = None
    substations: dict[str, Any] | None = None
    cables: dict[str, Any] | None = None
    vessels: dict[str, Any] | None = None


class WombatCrew(WombatModel):
    day_rate: Amount = 0.0
    n_day_rate: Amount = 0.0
    hourly_rate: Amount = 0.0
    n_hourly_rate: Amount = 0.0

    @property
    def cost_per_day(self) -> float:
        return self.day_rate * self.n_day_rate

    @property
    def cost_per_hour(self) -> float:
        return self.hourly_rate * self.n_hourly_rate


class WombatVessel(WombatCalendar):
    name: str
    capability: Capabilities
    equipment_rate: Amount
    speed: float = Field(gt=0)
    strategy: Annotated[Literal["scheduled", "requests", "downtime", "tow"], Word] = "scheduled"
    strategy_threshold: Amount = 1.0
    charter_days: Amount = 1.0
    mobilization_cost: Amount = 0.0
    mobilization_days: Amount = 0.0
    onsite: bool = False
    start_year: Year | None = None
    start_month: int = Field(1, ge=1, le=12)
    start_day: int = Field(1, ge=1, le=31)
    end_year: Year | None = None
    end_month: int = Field(12, ge=1, le=12)
    end_day: int = Field(31, ge=1, le=31)
    max_windspeed_transport: Amount = 1e3
    max_windspeed_repair: Amount = 1e3
    max_waveheight_transport: Amount = 1e3
    max_waveheight_repair: Amount = 1e3
    crew_transfer_time: Amount = 0.0
    port_distance: Amount = 0.0
    tow_speed: float = Field(1.0, gt=0)
    unmoor_hours: Amount = 0.0
    reconnection_hours: Amount = 0.0
    n_crews: int = 1
    """WOMBAT itself uses one crew, whatever this says."""
    crew: WombatCrew = WombatCrew()


class WombatPort(WombatCalendar):
    name: str = "port"
    tugboats: Vessels = Field(default_factory=list)
    crew: WombatCrew = WombatCrew()
    n_crews: int = 1
    max_operations: int = Field(1, ge=1)
    site_distance: Amount = 0.0
    annual_fee: Amount = 0.0
    monthly_fee: Amount = 0.0
    daily_use_fee: Amount = 0.0


class WombatRequest(WombatModel):
    """What a failure and a piece of maintenance both have."""

    time: Amount
    materials: Amount
    service_equipment: Capabilities
    operation_reduction: float = Field(0.0, ge=0, le=1)
    level: float = 0


class WombatFailure(WombatRequest):
    description: str = "failure"
    scale: Amount
    """In years."""
    shape: Amount
    replacement: bool = False


class WombatMaintenance(WombatRequest):
    description: str = "routine maintenance"
    frequency: Amount
    frequency_basis: Annotated[
        Literal["days", "months", "years", "date-days", "date-months", "date-years"], Word
    ] = "days"
    start_date: Day | None = None


class WombatSubassembly(WombatModel):
    name: str | None = None
    failures: Annotated[list[WombatFailure], BeforeValidator(_by_severity)] = Field([])
    maintenance: Annotated[list[WombatMaintenance], BeforeValidator(_as_list)] = Field([])


class WombatPowerCurve(WombatModel):
    file: str
    bin_width: float = 0.5


class WombatSystem(WombatModel):
    """A turbine or a substation."""

    capacity_kw: Amount = 0.0
    capex_kw: Amount = 0.0
    power_curve: WombatPowerCurve | None = None
    subassemblies: dict[str, WombatSubassembly]

    @model_validator(mode="before")
    @classmethod
    def _gather_subassemblies(cls, fields: Any) -> Any:
        """Every other key that holds a mapping is a subassembly."""
        if not isinstance(fields, dict):
            return fields
        parts = {k: v for k, v in fields.items() if isinstance(v, dict) and k != "power_curve"}
        return {k: v for k, v in fields.items() if k not in parts} | {"subassemblies": parts}

    @property
    def capital_cost(self) -> float:
        return self.capacity_kw * self.capex_kw


class WombatFixedCosts(WombatModel):
    """A category that is given replaces those under it."""

    units: Annotated[Literal["$/kw/yr", "$/yr"], Word] = "$/kw/yr"
    operations: Amount = 0.0
    operations_management_administration: Amount = 0.0
    project_management_administration: Amount = 0.0
    marine_management: Amount = 0.0
    weather_forecasting: Amount = 0.0
    condition_monitoring: Amount = 0.0
    insurance: Amount = 0.0
    brokers_fee: Amount = 0.0
    operations_all_risk: Amount = 0.0
    business_interruption: Amount = 0.0
    third_party_liability: Amount = 0.0
    storm_coverage: Amount = 0.0
    annual_leases_fees: Amount = 0.0
    submerge_land_lease_costs: Amount = 0.0
    transmission_charges_rights: Amount = 0.0
    operating_facilities: Amount = 0.0
    environmental_health_safety_monitoring: Amount = 0.0
    onshore_electrical_maintenance: Amount = 0.0
    labor: Amount = 0.0

    def per_year(self, capacity_kw: float) -> float:
        management = self.operations_management_administration or (
            self.project_management_administration
            + self.marine_management
            + self.weather_forecasting
            + self.condition_monitoring
        )
        insurance = self.insurance or (
            self.brokers_fee
            + self.operations_all_risk
            + self.business_interruption
            + self.third_party_liability
            + self.storm_coverage
        )
        leases = self.annual_leases_fees or (
            self.submerge_land_lease_costs + self.transmission_charges_rights
        )
        others = (
            self.operating_facilities
            + self.environmental_health_safety_monitoring
            + self.onshore_electrical_maintenance
            + self.labor
        )
        total = self.operations or management + insurance + leases + others
        return total if self.units == "$/yr" else total * capacity_kw


class WombatRow(BaseModel):
    """A row of a CSV file, whose other columns are the user's own business."""

    model_config = ConfigDict(extra="ignore", allow_inf_nan=False)


class WombatLayoutRow(WombatRow):
    id: str
    substation_id: str
    type: Annotated[Literal["turbine", "substation", "electrolyzer"], Word] = "turbine"
    latitude: float = 0.0
    longitude: float = 0.0
    string: float = 0.0
    order: float = 0.0
    subassembly: str
    upstream_cable: str | None = None

    @model_validator(mode="after")
    def _find_substation(self) -> Self:
        """Older layouts have no `type`."""
        if "type" not in self.model_fields_set and self.id == self.substation_id:
            self.type = "substation"
        return self


class WombatPowerRow(WombatRow):
    windspeed_ms: Amount
    power_kw: float
