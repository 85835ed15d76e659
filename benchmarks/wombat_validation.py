"""Imported projects and recorded weather beside published figures.

uv run --group peers python -m benchmarks.wombat_validation
"""

import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.farm_validation import Document, example, row
from benchmarks.wombat_projects import run_wombat, shipped, shipped_folder, simulate
from tests.core.wombat.projects import failure, maintenance, project, write
from uptower.core.numerics.estimate import Estimate
from uptower.core.simulator.summary.result import FarmPolicyFigures
from uptower.core.wombat.project import CONFIG_FOLDER, WEATHER_FILE
from uptower.service.wombat import import_folder

# From WOMBAT's documentation: the measure of availability, its figure, and dollars a kW and year.
PUBLISHED = {
    ("default", "base_osw_fixed"): ("time", 94.3, 123),
    ("default", "base_osw_floating"): ("time", 92.0, 145),
    ("default", "base_lbw"): ("energy", 97.4, 36),
    ("corewind", "morro_bay_in_situ"): ("time", 90.8, ""),
    ("corewind", "morro_bay_tow_to_port"): ("time", 92.1, ""),
}
RECORDS = {
    "alpha ventus": ("code_comparison/dinwoodie", "base"),
    "Atlantic, 40 N": ("default", "base_osw_fixed"),
    "North Sea, 58 N": ("code_comparison/avanessova_diss", "layout_1_in_situ_base"),
}


def _shown(estimate: Estimate, factor: float, digits: int = 1) -> str:
    half_width = factor * (estimate.high - estimate.mean)
    return f"{factor * estimate.mean:.{digits}f} ± {half_width:.{digits}f}"


def every_project_imports() -> None:
    paths = sorted(shipped_folder().glob(f"**/{CONFIG_FOLDER}/*.yaml"))
    projects = [import_folder(path, 0) for path in paths if "fixed_costs" not in path.name]
    print(f"All {len(projects)} shipped projects import.")


def shipped_projects() -> None:
    row("project", "availability of", "WOMBAT, %", "ours", "WOMBAT, $ a kW and year", "ours")
    row(*["---"] * 6)
    for (library, name), (measure, availability, cost) in PUBLISHED.items():
        ours = simulate(shipped(library, name))
        assert ours.direct_cost_per_kw_year is not None
        share = _shown(getattr(ours, f"{measure}_availability"), 100)
        row(name, measure, availability, share, cost, _shown(ours.direct_cost_per_kw_year, 1, 0))


def charter_overrun() -> None:
    """The cost of one task in both programs, within its vessel's charter and past its end."""
    row("a charter of 10 days, and", "WOMBAT", "ours")
    row(*["---"] * 3)
    free = {"materials": 0, "service_equipment": "LCN", "frequency": 400}
    limits = {
        f"max_{what}_{when}": 99
        for what in ("windspeed", "waveheight")
        for when in ("transport", "repair")
    }
    crew = dict.fromkeys(("day_rate", "n_day_rate", "hourly_rate", "n_hourly_rate"), 0)
    crane = {"crew": crew, "n_crews": 1, "strategy_threshold": 1, **limits}
    for days in (5, 12):
        never = [failure("never", 0, shape=0)]
        idle = {"name": "part", "failures": never, "maintenance": [maintenance("none", 0)]}
        exchange = idle | {"maintenance": [maintenance("exchange", time=24 * days, **free)]}
        changes = {
            "substations/station.yaml": {"transformer": exchange},
            "turbines/mill.yaml": {"gearbox": idle},
            "cables/array.yaml": idle,
            "cables/export.yaml": idle,
            "vessels/crane.yaml": crane,
        }
        files = project(
            changes,
            service_equipment="crane.yaml",
            fixed_costs=None,
            port_distance=0,
            inflation_rate=0,
        )
        with tempfile.TemporaryDirectory() as folder:
            config = write(files, Path(folder))
            theirs = run_wombat(config)["cost"]
            ours = 2 * simulate(import_folder(config, 0), 1).direct_cost_per_year.mean
        row(f"{days} days of work", f"{theirs:,.0f}", f"{ours:,.0f}")


def iea_task_26_farm() -> Document:
    """The baseline of Smart et al. 2016, as WOMBAT's code comparison gives it.

    Speeds, seats, shifts, transfers and the places of the turbines are our assumptions. So is it
    that the substation stays live while it is inspected.
    """

    def work(hours: float, people: int, vehicle: str, cost: float) -> Document:
        return {"hours": hours, "technicians": people, "vehicle": vehicle, "cost": cost}

    def failure(name: str, per_year: float, *terms: object) -> Document:
        life = {"distribution": "exponential", "rate_per_year": per_year}
        return {"name": name, "life": life, "corrective": work(*terms)}

    def service(name: str, per_year: float, *terms: object) -> Document:
        return {"name": name, "every_days": 365 / per_year, "work": work(*terms)}

    def chartered(name: str, lead: int, fee: float, days: int, rate: float, wave_m: float):
        charter = {"lead_days": lead, "mobilisation_cost": fee, "days": days}
        terms = {"speed_kmh": 20, "day_rate": rate, "max_wave_m": wave_m, "stays_on_site": True}
        return {"name": name, "charter": charter, **terms}

    turbine = {
        "name": "4 MW",
        "power_curve": [
            {"wind_ms": wind, "power_kw": power} for wind, power in ((3, 0), (12, 4e3), (25, 4e3))
        ],
        "components": [
            failure("remote reset", 7, 2, 0, "crew", 0),
            failure("manual reset", 5, 3, 2, "crew", 238),
            failure("minor repair", 3, 7.5, 3, "crew", 5_279),
            failure("major repair", 0.3, 30, 4, "crew", 29_230),
            failure("major replacement", 0.11, 42, 1, "heavy lift", 441_373),
            failure("scour", 0.023, 8, 1, "diving", 5_000),
        ],
        "services": [
            service("annual service", 1, 50, 3, "crew", 4_385),
            service("structure inspection", 1, 4, 2, "crew", 0),
        ],
    }
    substation = {
        "id": "substation",
        "x_m": 8_000,
        "y_m": -1_000,
        "components": [
            failure("small transformer repair", 0.9, 8, 3, "crew", 5_000),
            failure("large transformer repair", 0.1, 48, 4, "crew", 250_000),
        ],
    }
    inspections = [service("inspection", 4, 30, 3, "crew", 0)]
    platform = {"id": "platform", "x_m": 8_000, "y_m": -1_000, "services": inspections}
    places = [{"x_m": 1_000 * (n // 6), "y_m": 1_000 * (n % 6)} for n in range(100)]
    cables = [
        {
            "id": f"C{n}",
            "connects_to": f"C{n - 1}" if n % 6 else "substation",
            "components": [failure("cable", 0.0004, 32, 1, "cable", 350_000)],
            **place,
        }
        for n, place in enumerate(places)
    ]
    crew = {"name": "crew", "count": 3, "speed_kmh": 40, "seats": 12, "transfer_hours": 0.25}
    crew |= {"day_rate": 3_500, "max_wave_m": 2, "shift": {"start_hour": 7, "hours": 12}}
    return {
        "turbine_types": [turbine],
        "turbines": [
            {"id": f"T{n}", "type": "4 MW", "connects_to": f"C{n}", **place}
            for n, place in enumerate(places)
        ],
        "assets": [substation, platform, *cables],
        "base": {"x_m": 8_000, "y_m": 2_500 - 40_000},
        "price_per_mwh": 0,
        "weather": {"dataset_id": WEATHER_FILE},
        "technicians": {"count": 30, "cost_per_year": 100_000},
        "vehicles": [
            crew,
            chartered("diving", 15, 225_000, 4, 75_000, 2),
            chartered("heavy lift", 60, 500_000, 20, 140_000, 2),
            chartered("cable", 30, 550_000, 10, 100_000, 1),
        ],
    }


def _availability_and_costs(figures: FarmPolicyFigures) -> list[str]:
    costs = figures.direct_cost_per_year, figures.costs_per_year.parts
    return [_shown(figures.time_availability, 100), *(_shown(each, 1e-6) for each in costs)]


def iea_task_26() -> None:
    row("", "time availability, %", "direct cost, € million a year", "of which parts")
    row(*["---"] * 4)
    row("NOWIcob", 93.3, 25.4, 7.8)
    row("ECN", 94.9, 28.4, 7.9)
    horns_rev = shipped("code_comparison/iea26", "requests")
    row("ours", *_availability_and_costs(simulate(horns_rev, farm=iea_task_26_farm())))


def dinwoodie_on_records() -> None:
    row("record", "mean wave, m", "time availability, %", "direct cost, £ million a year")
    row(*["---"] * 4)
    request = example("farm-simulation")
    request["farm"]["weather"] = {"dataset_id": WEATHER_FILE}
    for name, source in RECORDS.items():
        site = replace(shipped(*source), request=request)
        figures = simulate(site, policies=request["policies"][:1])
        wave_m = f"{site.weather.record.wave_m.mean():.2f}"
        row(
            f"{name}, {len(site.weather.years)} years",
            wave_m,
            *_availability_and_costs(figures)[:2],
        )


if __name__ == "__main__":
    for table in (
        shipped_projects,
        charter_overrun,
        iea_task_26,
        dinwoodie_on_records,
        every_project_imports,
    ):
        table()
        print()
