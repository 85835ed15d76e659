"""A small project of our own, in WOMBAT's form."""

import copy
import io
import zipfile

import numpy as np
import yaml

from uptower.core.wombat.project import import_project


def failure(description, scale, needs="CTV", **fields):
    work = {"time": 4, "materials": 500, "operation_reduction": 1, "level": 1}
    return (
        {"description": description, "scale": scale, "shape": 1, "service_equipment": needs}
        | work
        | fields
    )


def maintenance(description, frequency, **fields):
    work = {"time": 6, "materials": 100, "service_equipment": "CTV"}
    return {"description": description, "frequency": frequency} | work | fields


def vessel(name, capability, **fields):
    crew = {"day_rate": 100, "n_day_rate": 3, "hourly_rate": 10, "n_hourly_rate": 2}
    return {
        "name": name,
        "capability": capability,
        "equipment_rate": 1000,
        "speed": 30,
        "crew": crew,
    } | fields


def weather(years=3, wind_ms=8):
    hours = np.datetime64("2001-01-01T00") + np.arange(8760 * years)
    rows = (f"{hour:%m/%d/%Y %H:%M},{wind_ms},1" for hour in hours.tolist())
    return "\n".join(["datetime,windspeed,waveheight", *rows])


PROJECT = {
    "project/config/site.yaml": {
        "name": "Two strings",
        "layout": "layout.csv",
        "layout_coords": "distance",
        "weather": "site.csv",
        "service_equipment": [["boat.yaml", 2], "crane.yaml"],
        "fixed_costs": "costs.yaml",
        "workday_start": 7,
        "workday_end": 19,
        "port_distance": 15,
        "start_year": 2002,
        "end_year": 2003,
        "inflation_rate": 0.02,
        "project_capacity": 6,
    },
    "project/config/costs.yaml": {"insurance": 5, "brokers_fee": 99, "marine_management": 2},
    "project/plant/layout.csv": "\ufeff"
    "id,substation_id,name,type,longitude,latitude,string,order,subassembly,upstream_cable\n"
    "B,S,B,turbine,2000,0,0,1,mill.yaml,array.yaml\n"
    "S,S,S,substation,0,0,,,station.yaml,export.yaml\n"
    "A,S,A,turbine,1000,0,0,0,mill.yaml,array.yaml\n"
    "C,S,C,turbine,0,900,1,0,mill.yaml,array.yaml\n",
    "turbines/mill.yaml": {
        "capacity_kw": 2000,
        "capex_kw": 1000,
        "power_curve": {"file": "curve.csv"},
        "gearbox": {
            "name": "gearbox",
            "maintenance": [maintenance("oil change", 365), maintenance("n/a", 0)],
            "failures": [
                failure("leak", 0.5, operation_reduction=0.25),
                failure("gearbox exchange", 20, ["LCN"], materials=0.1, replacement=True, shape=2),
                failure("never", 0, shape=0),
            ],
        },
    },
    "turbines/curve.csv": "windspeed_ms,power_kw\n0,0\n3,100\n12,2000\n25,2000\n26,0\n",
    "substations/station.yaml": {
        "capacity_kw": 6000,
        "capex_kw": 100,
        "transformer": {"name": "transformer", "failures": {1: failure("trip", 2)}},
    },
    "cables/array.yaml": {"name": "array", "failures": [failure("cut", 40, "LCN", materials=0.5)]},
    "cables/export.yaml": {"name": "export", "failures": [failure("never", 0, shape=0)]},
    "vessels/boat.yaml": vessel("Boat", "CTV", onsite=True, max_waveheight_repair=1.5),
    "vessels/crane.yaml": vessel(
        "Crane",
        "LCN",
        strategy="requests",
        strategy_threshold=2,
        charter_days=10,
        mobilization_days=20,
        mobilization_cost="5e4",
        workday_start=0,
        workday_end=24,
    ),
    "weather/site.csv": weather(),
}
CONFIG = "project/config/site.yaml"


def project(changes=(), **config):
    """The files as bytes. A mapping in `changes` is merged into the file's, and None removes it."""
    files = copy.deepcopy(PROJECT)
    for path, change in {CONFIG: config, **dict(changes)}.items():
        is_merged = isinstance(change, dict) and isinstance(files.get(path), dict)
        files[path] = files[path] | change if is_merged else change
    return {
        path: (each if isinstance(each, str) else yaml.safe_dump(each, sort_keys=False)).encode()
        for path, each in files.items()
        if each is not None
    }


def imported(changes=(), **config):
    return import_project(project(changes, **config).get, "site.yaml", price_per_mwh=50)


def write(files, folder):
    """Returns the path of the configuration."""
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
    return folder / CONFIG


def zipped(files, folder="library/"):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for path, content in files.items():
            packed.writestr(folder + path, content)
    return archive.getvalue()
