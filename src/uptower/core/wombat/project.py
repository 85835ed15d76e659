"""A whole project as a farm-simulation request, with its weather and the list of what differs."""

import math
from dataclasses import dataclass
from datetime import date

from pydantic import ValidationError

from uptower.core.contract.errors import InputError
from uptower.core.contract.field_errors import field_error_at, field_errors_of
from uptower.core.contract.library import Library
from uptower.core.contract.schema import MAX_SEED
from uptower.core.contract.warnings import WarningDetail
from uptower.core.contract.wording import printable
from uptower.core.model.farm import Farm
from uptower.core.wombat.documents import Document, without_nulls
from uptower.core.wombat.files import ProjectFiles, ReadFile
from uptower.core.wombat.logistics import ProjectLogistics
from uptower.core.wombat.notes import ImportNotes
from uptower.core.wombat.plant import ProjectPlant
from uptower.core.wombat.schema import WombatConfig, WombatFixedCosts
from uptower.core.wombat.upkeep import ProjectUpkeep
from uptower.core.wombat.weather import ProjectWeather, read_weather

CONFIG_FOLDER = "project/config"
WEATHER_FILE = "weather.csv"

_RULES = {
    "weather_years_drawn": "Each simulated year is drawn from the project's years of weather. "
    "WOMBAT plays them once, in order.",
    "work_order": "Stopped turbines are mended first, then other failures, then services, each "
    "oldest first. WOMBAT goes by `level`.",
    "one_failure_at_a_time": "A failure that leaves a turbine running cannot recur until it is "
    "mended. In WOMBAT it can, so long waits give more repairs there.",
    "services_by_calendar": "Services fall due by the calendar, and one that is still waiting is "
    "not asked for again. WOMBAT counts running time, and lets them pile up.",
    "charters_end_on_time": "Work that outlasts a charter takes another, with its mobilisation. "
    "WOMBAT keeps the vessel until that work is done, so its vessels cost less.",
    "crews": "Every piece of work takes a team of two, and each vehicle carries one team. Wages by "
    "the day are in `day_rate`, and those by the hour in each work's `cost`.",
}


@dataclass(frozen=True)
class ImportedProject:
    request: Document
    """For farm-simulation. Its weather dataset is named `WEATHER_FILE`."""
    weather: ProjectWeather
    warnings: list[WarningDetail]


def import_project(read: ReadFile, config_name: str, price_per_mwh: float = 0.0) -> ImportedProject:
    """`config_name` is a file in the project's `CONFIG_FOLDER`."""
    notes = ImportNotes()
    files = ProjectFiles(read, notes)
    config = files.model(WombatConfig, CONFIG_FOLDER, config_name)
    weather = read_weather(files, config, notes)
    logistics = ProjectLogistics(files, config, weather, notes)
    upkeep = ProjectUpkeep(logistics, date(weather.years[0], 1, 1), config.maintenance_start, notes)
    plant = ProjectPlant(files, config, upkeep, notes)
    fixed = files.model(WombatFixedCosts, CONFIG_FOLDER, config.fixed_costs or {})
    x_m, y_m = plant.centre_m
    farm = {
        "name": printable(config.name) or "farm",
        "price_per_mwh": price_per_mwh,
        "fixed_cost_per_year": fixed.per_year(plant.capacity_kw) + logistics.port_fees_per_year,
        "weather": {"dataset_id": WEATHER_FILE},
        "base": {"x_m": x_m - 1000 * logistics.base_km, "y_m": y_m},
        "technicians": {"count": logistics.technicians},
        "vehicles": logistics.vehicles or [{"name": "none", "count": 0, "speed_kmh": 10}],
        "port": logistics.port_document(plant.centre_m),
        "turbine_types": plant.turbine_types,
        "turbines": plant.turbines,
        "assets": plant.assets,
    }
    _check(without_nulls(farm), weather)
    _note_the_whole(config, plant, price_per_mwh, notes)
    request = {
        "years": len(weather.years),
        "ends_with_horizon": True,
        "inflation_rate": config.inflation_rate,
        "seed": (1 if config.random_seed is None else config.random_seed) % (MAX_SEED + 1),
        "farm": without_nulls(farm),
    }
    return ImportedProject(request, weather, notes.listed())


def _check(farm: Document, weather: ProjectWeather) -> None:
    try:
        Farm.model_validate(farm).resolved(Library({WEATHER_FILE: weather.record}))
    except ValidationError as error:
        cause = field_errors_of(error, farm, Farm)[0]
    except InputError as error:
        cause = field_error_at(error.location, error.detail)
    else:
        return
    raise InputError(f"The project makes no valid farm. {cause}", "file")


def _note_the_whole(
    config: WombatConfig, plant: ProjectPlant, price_per_mwh: float, notes: ImportNotes
) -> None:
    if not price_per_mwh:
        notes.add(
            "no_price",
            "WOMBAT has no price of energy, so lost production costs nothing here. Set "
            "`price_per_mwh` before you compare policies.",
            *("farm", "price_per_mwh"),
            severity="high",
        )
    capacity_mw = plant.capacity_kw / 1000
    if not math.isclose(config.project_capacity or capacity_mw, capacity_mw, rel_tol=1e-6):
        message = (
            f"`project_capacity` is not the {capacity_mw:g} MW of the turbines, which is used."
        )
        notes.add("capacity", message)
    for code, message in _RULES.items():
        notes.add(code, message, severity="low")
