"""Layouts from map files, and in reference systems."""

import json

import numpy as np
import pytest
from pyproj import Geod, Transformer

from tests.core.datasets.files import left_out, read, refusal, warned, zipped

PLACES = {"A": (9.0, 54.0), "B": (9.02, 54.01)}
APART_M = Geod(ellps="WGS84").inv(*PLACES["A"], *PLACES["B"])[2]

KML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Farm</name>
<Folder><name>Türme</name>
 <Placemark><name>A</name><LookAt><longitude>1</longitude></LookAt>
  <ExtendedData><Data name="Rated power (MW)"><value>3.6</value></Data></ExtendedData>
  <Point><coordinates> 9.0, 54.0,90 </coordinates></Point></Placemark>
 <Placemark><name><![CDATA[B]]></name>
  <Model><Location><longitude>9.02</longitude><latitude>54.01</latitude></Location></Model>
 </Placemark></Folder>
<Folder><name>Substations</name>
 <Placemark><name>Alpha</name><Point><coordinates>9,54.1</coordinates></Point></Placemark></Folder>
<Placemark><LineString><coordinates>9,54 9,55</coordinates></LineString></Placemark>
</Document></kml>""".encode("latin-1")


def apart_m(layout):
    return np.hypot(np.ptp(layout.x_m), np.ptp(layout.y_m))


def places_in(crs):
    project = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    return {name: project(*place) for name, place in PLACES.items()}


def geojson(places, **members):
    features = [
        {"geometry": {"type": "Point", "coordinates": place}, "properties": {"name": name, "x": 0}}
        for name, place in places.items()
    ]
    cable = {"geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}}
    return json.dumps({"type": "FeatureCollection", "features": [*features, cable], **members})


@pytest.mark.parametrize(
    "data",
    [
        KML,
        KML.decode("latin-1").replace("ISO-8859-1", "GBK").encode("gbk"),
        KML.decode("latin-1").replace("ISO-8859-1", "UTF-16").encode("utf-16"),
        zipped({"doc.kml": KML, "files/icon.png": b"\x89PNG"}),
    ],
    ids=range(4),
)
def test_kml_and_kmz(data):
    dataset = read("layout", data)
    layout = dataset.content
    assert (layout.ids, apart_m(layout)) == (["A", "B"], pytest.approx(APART_M))
    np.testing.assert_equal(layout.rated_power_kw, [3600, np.nan])
    assert list(left_out(dataset).values()) == [1, 1]


@pytest.mark.parametrize("entity", ['"lol"', 'SYSTEM "elsewhere.txt"'])
def test_kml_may_define_no_entities(entity):
    text = f"<!DOCTYPE kml [<!ENTITY a {entity}>]><kml><name>&a;</name></kml>"
    assert "document type" in refusal("layout", text)[1]


def test_geojson_points_are_turbines_and_lines_are_not():
    dataset = read("layout", geojson(PLACES))
    assert (dataset.content.ids, apart_m(dataset.content)) == (["A", "B"], pytest.approx(APART_M))
    assert left_out(dataset) == {"no point, but a line or an area": 1}
    several = json.dumps({"type": "MultiPoint", "coordinates": list(PLACES.values())})
    assert read("layout", several).content.ids == ["T1", "T2"]


@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:4258",
        "EPSG:4807",
        "EPSG:3857",
        "urn:ogc:def:crs:EPSG::25832",
        "+proj=utm +zone=32 +units=us-ft",
        "+proj=tmerc +lon_0=9 +x_0=4326000 +ellps=GRS80",
    ],
)
def test_distances_are_true_in_any_reference_system(crs):
    places = places_in(crs)
    x, y = zip(*places.values(), strict=True)
    windio = json.dumps({"layouts": {"coordinates": {"x": x, "y": y, "crs": crs}}})
    table = "x,y\n" + "".join(f"{east},{north}\n" for east, north in places.values())
    for dataset in (
        read("layout", windio),
        read("layout", geojson(places, crs={"properties": {"name": crs}})),
        read("layout", table, crs=crs),
    ):
        assert apart_m(dataset.content) == pytest.approx(APART_M, rel=1e-3)


def test_true_metres_stay_as_they_are():
    layout = read("layout", "x,y\n500000,6000000\n500900,6000000\n", crs="EPSG:25832").content
    assert layout.x_m.tolist() == [500_000, 500_900]


@pytest.mark.parametrize("crs", ["local", "EPSG:1", "+proj=utm +zone=32 +nadgrids=shift.gsb"])
def test_a_reference_system_that_is_not_known(crs):
    assert refusal("layout", "x,y\n0,0\n900,0\n", crs=crs)[0] == "crs"
    windio = json.dumps({"layouts": {"coordinates": {"x": [0, 900], "y": [0, 0], "crs": crs}}})
    assert warned(read("layout", windio), "is not known")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (geojson({}), "no points"),
        (geojson({"A": [9]}), "Feature 1 has a point without"),
        (geojson({"A": [500_000, 6e6]}), "no latitude"),
        ("<kml><Placemark></kml>", "not valid KML at line 1"),
        ("<kml>" + "<a>" * 500, "too deeply"),
        ("layouts: {coordinates: {x: [9, 9.02], y: [54, 54.01]}}", "within 0.02 m"),
    ],
    ids=range(6),
)
def test_refusals(text, words):
    assert words in refusal("layout", text)[1]
