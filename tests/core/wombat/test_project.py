import pytest

from tests.core.simulator.farms import agrees
from tests.core.wombat.projects import PROJECT, failure, imported, maintenance, vessel, weather
from uptower.core import ANALYSES, Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library

LAYOUT = "project/plant/layout.csv"


@pytest.fixture(scope="module")
def plain():
    return imported()


def farm_of(*changes, **config):
    return imported(*changes, **config).request["farm"]


def codes(project):
    return {note.code for note in project.warnings if note.severity != "low"}


def mill(**subassembly):
    return {"turbines/mill.yaml": {"gearbox": {"name": "gearbox", **subassembly}}}


def test_strings_become_chains_of_cables_to_their_substation(plain):
    farm = plain.request["farm"]
    links = {each["id"]: each.get("connects_to") for each in farm["turbines"] + farm["assets"]}
    assert links == {
        "A": "cable of A",
        "B": "cable of B",
        "C": "cable of C",
        "cable of A": "S",
        "cable of B": "cable of A",
        "cable of C": "S",
        "S": None,  # its export cable never fails
    }
    assets = {asset["id"]: asset for asset in farm["assets"]}
    assert (assets["cable of B"]["x_m"], assets["cable of C"]["y_m"]) == (1500, 450)
    costs = [assets[f"cable of {name}"]["components"][0]["corrective"]["cost"] for name in "AB"]
    assert costs == [0.5 * 600_000 + 80, 0.5 * 2_000_000 + 80]


def test_work_on_a_cable_that_still_conducts_stops_nothing():
    worn = {"failures": [failure("cut", 40, "LCN"), failure("wear", 9, operation_reduction=0)]}
    project = imported({"cables/array.yaml": worn})
    assets = {asset["id"]: asset for asset in project.request["farm"]["assets"]}
    in_line, aside = assets["cable of A"], assets["work on the cable of A"]
    assert [len(in_line["components"]), len(aside["components"])] == [1, 1]
    assert aside["components"][0]["name"] == "array: wear"
    assert aside["id"] not in {each.get("connects_to") for each in assets.values()}
    assert codes(project) == {"cable_stays_live"}


def test_failures_and_maintenance_keep_their_meaning(plain):
    (kind,) = plain.request["farm"]["turbine_types"]
    leak, exchange = kind["components"]
    assert (leak["name"], leak["critical"], leak["derate"]) == ("gearbox: leak", False, 0.25)
    assert exchange["life"] == {"distribution": "weibull", "shape": 2, "scale_days": 7300}
    assert exchange["corrective"] == {
        "cost": 200_000 + 4 * 20,
        "hours": 4,
        "technicians": 2,
        "vehicle": "Crane",
        "stops_until_done": True,
        "also_renews": ["gearbox: leak"],
    }
    (service,) = kind["services"]
    assert (service["every_days"], service["first_after_days"]) == (365, 365)
    assert [point["wind_ms"] for point in kind["power_curve"]] == [3, 12, 25]


def test_vessels_money_and_years_keep_their_meaning(plain):
    request, farm = plain.request, plain.request["farm"]
    boat, crane = farm["vehicles"]
    assert (boat["count"], boat["day_rate"], boat["max_wave_m"]) == (2, 1300, 1.5)
    assert (boat["shift"], boat["transit_limits"]) == ({"start_hour": 7, "hours": 12}, {})
    assert "shift" not in crane
    assert crane["charter"] == {
        "lead_days": 20,
        "days": 10,
        "mobilisation_cost": 5e4,
        "requests": 2,
    }
    assert farm["base"] == {"x_m": 1000 - 15_000, "y_m": 300}
    assert farm["fixed_cost_per_year"] == (5 + 2) * 6000
    assert (request["years"], request["inflation_rate"]) == (2, 0.02)
    assert (str(plain.weather.record.start), plain.weather.record.wind_ms.size) == (
        "2002-01-01T00",
        17_520,
    )
    assert codes(plain) == set()


def test_an_imported_project_has_the_availability_of_its_closed_form():
    remote = {"vessels/desk.yaml": vessel("Desk", "RMT", equipment_rate=0, crew={})}
    quiet = {path: {"failures": []} for path in ("cables/array.yaml",)}
    station = {
        "substations/station.yaml": {
            "transformer": {"failures": [failure("trip", 0.1, "RMT", time=40)]}
        }
    }
    resets = mill(failures=[failure("reset", 0.02, "RMT", time=10)])
    project = imported(remote | quiet | station | resets, service_equipment="desk.yaml")
    library = Library({"weather.csv": project.weather.record})
    result = ANALYSES["farm-simulation"].answer(project.request, Context(library=library))
    # Nothing ages while it has no grid, so the two kinds of stop add up.
    assert agrees(result.policies[0].time_availability, 1 / (1 + 10 / 175.2) / (1 + 40 / 876))


@pytest.mark.parametrize(
    ("fields", "every_days", "first_after_days"),
    [
        ({"frequency": 6, "frequency_basis": "months"}, 182.5, 182.5),
        ({"frequency": 1, "frequency_basis": "years", "start_date": "6/1/2002"}, 365, 151),
        ({"frequency": 1, "frequency_basis": "date-years", "start_date": "1999-06-01"}, 365, 150),
    ],
)
def test_maintenance_falls_due_on_its_own_dates(fields, every_days, first_after_days):
    (kind,) = farm_of(mill(maintenance=[maintenance("check", **fields)]))["turbine_types"]
    (service,) = kind["services"]
    assert (service["every_days"], service["first_after_days"]) == (every_days, first_after_days)


def test_every_strategy_becomes_its_charter():
    def campaign(month):
        dates = {"start_month": month, "start_day": 1, "end_month": month, "end_day": 20}
        return vessel(f"Crane {month}", "LCN", mobilization_cost=month, **dates)

    diver = vessel("Diver", "DSV", strategy="downtime", strategy_threshold=0.9, charter_days=4)
    closed = {"non_operational_start": "11/1", "non_operational_end": "2/28"}
    vessels = {"may": campaign(5), "march": campaign(3), "diver": diver | closed}
    entries = ["boat.yaml", "may", [1, "march"], "diver"]
    _, diver, crane = farm_of(vessels=vessels, service_equipment=entries)["vehicles"]
    assert diver["charter"]["lost_output"] == 0.1
    assert diver["closed_seasons"] == [{"start_day": 304, "days": 120}]
    assert crane["count"] == 1
    assert [tuple(each.values()) for each in crane["campaigns"]] == [(59, 20, 3), (120, 20, 5)]


def test_a_port_tows_and_charges():
    tug = vessel("Tug", "TOW", strategy="requests", charter_days=5, tow_speed=9, unmoor_hours=2)
    port = {"tugboats": [[tug, 2]], "site_distance": 40, "max_operations": 3, "monthly_fee": 10}
    farm = farm_of(mill(failures=[failure("hull", 30, "TOW")]), port=port | {"daily_use_fee": 7})
    assert farm["turbine_types"][0]["components"][0]["corrective"]["tow_to_port"]
    assert [farm["port"][key] for key in ("tug", "x_m", "berths", "cost_per_day")] == [
        "Tug",
        -39_000,
        3,
        7,
    ]
    assert farm["fixed_cost_per_year"] == 42_000 + 120


@pytest.mark.parametrize(
    ("changes", "config", "code"),
    [
        ({}, {"reduced_speed": 10}, "unused_keys"),
        (mill(failures=[failure("a", 1, colour="red")]), {}, "unused_keys"),
        ({}, {"service_equipment": "boat.yaml"}, "no_vessel"),
        ({}, {"project_capacity": 7}, "capacity"),
        ({}, {"weather": "site.pqt"}, "other_file"),
        ({}, {"end_year": 2010}, "years_cut"),
        ({"vessels/boat.yaml": {"end_year": 2002}}, {}, "hired_every_year"),
        ({"vessels/crane.yaml": {"port_distance": 99}}, {}, "one_base"),
        ({"vessels/crane.yaml": {"capability": ["LCN", "CTV"]}}, {}, "one_vehicle_for_work"),
        ({LAYOUT: PROJECT[LAYOUT] + "H,S,H,electrolyzer,0,0,,,h.yaml,export.yaml"}, {}, "hydrogen"),
        (
            {"weather/site.csv": weather().replace("07/04/2002 12:00,8", "07/04/2002 12:00,")},
            {},
            "blank_weather",
        ),
        (
            {"weather/site.csv": weather().replace(",1\n", "\n").replace(",waveheight", "")[:-2]},
            {},
            "no_waves",
        ),
    ],
)
def test_what_is_approximated_or_left_out_is_listed(changes, config, code):
    assert codes(imported(changes, **config)) == {code}


ALIASES = "a: &a [x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join(9 * [f'*{old}'])}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("changes", "config", "words"),
    [
        ({"vessels/crane.yaml": None}, {}, "has no file vessels/crane.yaml"),
        ({}, {"weather": "../../other/site.csv"}, "outside the project"),
        ({}, {"layout": "/site/layout.csv"}, "outside the project"),
        ({"vessels/boat.yaml": {"speed": "fast"}}, {}, "vessels/boat.yaml, at speed"),
        (mill(failures=[failure("a", -1)]), {}, "mill.yaml, at gearbox/failures/0/scale"),
        (mill(failures=[failure("a", 1, shape=500)]), {}, "no valid farm.*components/0/life/shape"),
        ({"cables/array.yaml": "name: [a"}, {}, "array.yaml is not valid YAML"),
        ({"cables/array.yaml": ALIASES}, {}, "more than 200,000 values"),
        ({"cables/array.yaml": "&a [*a]"}, {}, "nested too deeply"),
        ({LAYOUT: PROJECT[LAYOUT].replace("A,S,A", "A,Z,A")}, {}, "'A' belongs to 'Z'"),
        ({LAYOUT: PROJECT[LAYOUT].replace("2000", "far")}, {}, "line 2, at longitude"),
        ({}, {"layout_coords": "wgs-84"}, "not degrees"),
        ({}, {"start_year": 2020, "end_year": 2021}, "covers 2001 to 2003"),
    ],
)
def test_a_bad_project_is_refused_with_its_file_and_cause(changes, config, words):
    with pytest.raises(InputError, match=words):
        imported(changes, **config)
