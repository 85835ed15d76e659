import numpy as np
import pytest

from tests.core.datasets.files import left_out, minutes, read, refusal, warned

WINDIO = """\
name: Two turbines
layouts:
  - coordinates:
      x: [0, 800.5]
      y: [10, 20]
turbines: !include ../turbine.yaml
"""


def spacing_m(layout):
    return np.hypot(np.ptp(layout.x_m), np.ptp(layout.y_m))


def test_degrees_are_projected_with_true_distances():
    layout = read("layout", "name,lat,lon\nA,60,5\nB,60.01,5\nC,60,5.01\n").content
    # On WGS 84 at 60° north, a degree is 111,412 m of latitude and 55,800 m of longitude.
    assert layout.y_m[1] - layout.y_m[0] == pytest.approx(1114.12, abs=0.02)
    assert layout.x_m[2] - layout.x_m[0] == pytest.approx(558.00, abs=0.02)
    assert layout.project(60.01, 5) == pytest.approx((layout.x_m[1], layout.y_m[1]))


def test_a_farm_across_the_date_line_stays_together():
    layout = read("layout", "lat,lon\n0,179.995\n0,-179.995\n").content
    assert spacing_m(layout) == pytest.approx(1113.19, abs=0.02)


@pytest.mark.parametrize(
    "cells",
    ["53,5;-1,26", "53°30'N;1°15'36\"W", "N 53 30.0;W 1 15.6", "53.5;358.74", "53.5°;\u22121.26°"],
)
def test_spellings_of_a_place(cells):
    layout = read("layout", f"id;Latitude;Longitude\nA;{cells}\n").content
    assert (layout.origin_latitude, layout.origin_longitude) == (53.5, -1.26)


def test_x_and_y_keep_their_plane():
    layout = read("layout", "WTG,Easting (km),Northing (km),Type\nA,1,2,V90\nB,3,4,V112\n").content
    assert (layout.x_m.tolist(), layout.y_m.tolist()) == ([1000, 3000], [2000, 4000])
    assert (layout.ids, layout.types) == (["A", "B"], ["V90", "V112"])
    assert layout.project(50, 0) is None


@pytest.mark.parametrize(
    "text",
    [
        "id,type,x,y,subassembly\nS,substation,0,0,oss.yaml\nA,turbine,0,900,v90.yaml\n",
        "id,substation_id,x,y,subassembly\nS,S,0,0,oss.yaml\nA,S,0,900,v90.yaml\n",
    ],
)
def test_a_substation_is_no_turbine(text):
    dataset = read("layout", text)
    assert (dataset.content.ids, dataset.content.types) == (["A"], ["v90"])
    assert sum(left_out(dataset).values()) == 1


@pytest.mark.parametrize(
    ("name", "is_turbine"),
    [
        ("Cypress platform", True),
        ("V150 4 MW Platform", True),
        ("E-82 lattice mast", True),
        ("HVDC converter platform", False),
        ("OSS 2", False),
        ("Met mast north", False),
    ],
)
def test_a_model_may_be_called_a_platform(name, is_turbine):
    layout = read("layout", f"id,x,y,type\nA,0,0,V90\nB,0,900,{name}\n").content
    assert ("B" in layout.ids) == is_turbine


@pytest.mark.parametrize(
    "text",
    [
        "Name der Einheit;Standort Breitengrad;Standort Längengrad;Nettonennleistung der Einheit;"
        "Inbetriebnahmedatum der Einheit\nA;53,5;9,5;3600;01.01.2012",
        "case_id,ylat,xlong,t_cap,p_year\nA,53.5,9.5,3600,2012",
        "Møllenummer (GSRN);X (øst) koordinat UTM 32;Y (nord) koordinat UTM 32;Kapacitet (kW);"
        "Dato for oprindelig nettilslutning\nA;500000;6000000;3600;2012-01-01",
        "风机编号,纬度,经度,额定功率(MW),投运日期\nA,53.5,9.5,3.6,2012/1/1",
        "WTG,X-Coordinate,Y-Coordinate,Rating,COD\nA,0,0,3.6 MW,2012-01",
    ],
    ids=range(5),
)
def test_registers_give_rated_power_and_commissioning(text):
    layout = read("layout", text).content
    assert (layout.ids, layout.rated_power_kw.tolist()) == (["A"], [3600])
    assert minutes(layout.commissioned_at) == ["2012-01-01T00:00"]


def test_a_power_or_date_that_cannot_be_read_is_not_kept():
    dataset = read("layout", "x,y,Capacity (MW),Commissioned\n0,0,400,01/02/2012\n")
    assert (dataset.content.rated_power_kw, dataset.content.commissioned_at) == (None, None)
    assert warned(dataset, "more than one turbine gives")
    assert warned(dataset, "Set date_order")


def test_one_of_several_windio_farms():
    farm = "- {name: %s, layouts: [{coordinates: {x: [%d], y: [0]}}], turbines: %s}\n"
    text = farm % ("West", 1, "!include a") + farm % (
        "East",
        2,
        "{performance: {rated_power: 5e6}}",
    )
    assert "'West', 'East'" in refusal("layout", text, "a.yaml")[1]
    layout = read("layout", text, "a.yaml", sheet="east").content
    assert (layout.x_m.tolist(), layout.rated_power_kw.tolist()) == ([2], [5000])


def test_odd_places_are_pointed_out():
    dataset = read("layout", "id,lat,lon\nA,53,1\nB,53,1\nC,53.01,1\nD,1,53\n")
    assert warned(dataset, "row 5: the place is more than 200 km")
    assert warned(dataset, "share their place")


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("id,x,y\nA,1.35,53.2\nB,1.36,53.3", "length_unit"),
        ("id,x,y\nA,0,0\nA,0,900", "turbine_column"),
        ("id,x,y\nA,0,", "y_column"),
        ("id,lat,lon\nA,95,0", "latitude_column"),
        ("id,lat,lon\nA,5 E,50 N", "latitude_column"),
        ("id,lat\nA,50", "longitude_column"),
        ("id,height\nA,50", "x_column"),
        ("x,y\n" + "0,100\n" * 10_001, "file"),
    ],
    ids=range(8),
)
def test_refusals(text, field):
    assert refusal("layout", text)[0] == field


def test_windio_is_read_without_its_includes():
    layout = read("layout", WINDIO, "no extension").content
    assert (layout.ids, layout.x_m.tolist()) == (["T1", "T2"], [0, 800.5])
    assert "not followed" in refusal("layout", "wind_farm: !include farm.yaml", "a.yaml")[1]


def test_one_of_several_windio_layouts():
    layout = "  %s: {coordinates: {x: [%d], y: [0]}, turbine_identifiers: [A]}\n"
    text = "layouts:\n" + layout % ("old", 1) + layout % ("new", 2)
    assert refusal("layout", text)[0] == "sheet"
    layout = read("layout", text, sheet="new").content
    assert (layout.ids, layout.x_m.tolist()) == (["A"], [2])


def test_yaml_is_never_expanded_or_run():
    laughs = "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))
    runs = "run: !!python/object/apply:sys.exit [1]\n"
    assert read("layout", laughs + runs + WINDIO).description.rows == 2
    assert "plain values" in refusal("layout", laughs + WINDIO.replace("[10, 20]", "*a60"))[1]
    assert "too deeply" in refusal("layout", "a: " + "[" * 600, "a.yaml")[1]
    assert "differ in length" in refusal("layout", WINDIO.replace("10, ", ""))[1]
    assert "limit of 1 MiB" in refusal("layout", WINDIO + "#" * 2**20)[1]
