"""Whatever the table and however it is saved, it reads back; whatever the bytes, nothing breaks."""

import contextlib
import csv
import datetime
import io
import json
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.core.datasets.files import assert_same, read, texts, zipped
from uptower.core.contract.errors import InputError
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.packing import pack, unpack
from uptower.core.datasets.reading import read_rows

SAMPLES = {
    "events": "turbine,start,end,category,remark\nA,2024-01-15 10:00,2024-01-16,Stop,x\n"
    "B,15/02/2024,,Stop,y",
    "lives": "component,age_days,failed,count,entry_days\nA,10.5,1,2,0\nB,20,0,1,5",
    "condition": "unit,days,value\nA,0,1.5\nA,5,2\nB,0,1",
    "layout": "id,lat,lon,type\nA,53.1,1.2,V90\nB,53.2,1.3,V90",
    "weather": "time,wind,wave\n2024-01-15 10:00,5.5,1\n2024-01-15 11:00,6,1.2",
}
ODD_CELLS = [
    "",
    "-",
    "0",
    "-1",
    "1e99",
    "1e999",
    "nan",
    "1,234",
    "#",
    "Total",
    "9999-12-31",
    "12:30",
]

moments = st.datetimes(datetime.datetime(1971, 1, 1), datetime.datetime(2068, 1, 1))  # noqa: DTZ001
remarks = st.text("ab é,;|\t\"'\n#0", max_size=12).map("see {}.".format)
savings = st.fixed_dictionaries(
    {
        "delimiter": st.sampled_from(",;\t|"),
        "lineterminator": st.sampled_from(["\n", "\r\n"]),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "title": st.sampled_from([[], [["Turbine report"], []], [["# Exported: 2024-01-01"]]]),
    }
)


def saved(rows, encoding, title, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(title + rows)
    return text.getvalue().encode(encoding)


@given(
    st.lists(st.tuples(moments, remarks), min_size=1, max_size=8),
    st.sampled_from(
        ["%Y-%m-%dT%H:%M:%S", "%d.%m.%y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d %b %Y %X"]
    ),
    st.permutations(range(3)),
    savings,
)
def test_a_log_reads_back_however_it_is_saved(log, spelling, order, saving):
    rows = [["Turbine", "Start", "Remark"], *(["T1", f"{t:{spelling}}", text] for t, text in log)]
    data = saved([[row[i] for i in order] for row in rows], **saving)
    date_order = "month_first" if spelling.startswith("%m") else None
    events = read("events", data, date_order=date_order, encoding=saving["encoding"]).content
    assert events.start.tolist() == [moment.replace(microsecond=0) for moment, _ in log]
    assert texts(events.remarks, events.remark_index) == [" ".join(text.split()) for _, text in log]


@given(
    st.lists(moments, min_size=1, max_size=4), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%y-%m-%d"])
)
def test_a_date_is_read_right_or_refused(dates, spelling):
    try:
        events = read("events", "turbine,start\n" + "".join(f"A,{d:{spelling}}\n" for d in dates))
    except InputError as error:
        outcome = error.location
    else:
        outcome = events.content.start.astype("datetime64[D]").tolist()
    assert outcome in (("date_order",), [date.date() for date in dates])


@given(
    st.lists(st.integers(0, 10**8), min_size=1, max_size=5),
    st.integers(0, 4),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]),
)
def test_a_number_is_read_right_or_refused(wholes, decimals, marks):
    ages = [whole / 10**decimals for whole in wholes]
    spelling = str.maketrans(dict(zip(",.", marks, strict=True)))
    cells = [f"{age:,.{decimals}f}".translate(spelling) for age in ages]
    try:
        outcome = read(
            "lives", "age_days;failed\n" + ";1\n".join([*cells, ""])
        ).content.age_days.tolist()
    except InputError as error:
        outcome = error.location
    assert outcome in (("decimal_mark",), ages)


def assert_sound(dataset):
    dataset.description.model_dump_json()
    assert_same(unpack(pack(dataset.content)), dataset.content)
    stored = [dataset.description.warnings, [column.name for column in dataset.description.columns]]
    stored += [value for value in vars(dataset.content).values() if isinstance(value, list)]
    assert not {"Cc", "Cs"} & {unicodedata.category(c) for part in stored for c in "".join(part)}


@pytest.mark.parametrize("kind", SAMPLES)
@given(st.data(), st.booleans())
def test_odd_cells_are_refused_or_leave_every_row_accounted_for(kind, data, skip_bad_rows):
    header, *rows = (line.split(",") for line in SAMPLES[kind].splitlines())
    records = [dict(zip(header, row, strict=True)) for row in rows]
    odd = st.sampled_from(ODD_CELLS) | st.text(st.characters()) | st.floats() | st.none()
    for _ in range(data.draw(st.integers(1, 4))):
        data.draw(st.sampled_from(records))[data.draw(st.sampled_from(header))] = data.draw(odd)
    with contextlib.suppress(InputError):
        dataset = read_rows(records, DatasetOptions(kind=kind, skip_bad_rows=skip_bad_rows))
        left_out = sum(entry.rows for entry in dataset.description.rows_left_out)
        assert dataset.description.rows + left_out == len(records)
        assert_sound(dataset)


@pytest.mark.parametrize("kind", SAMPLES)
@given(
    st.lists(st.tuples(st.integers(0, 100), st.integers(0, 5), st.binary(max_size=3)), max_size=3)
)
def test_damaged_bytes_are_refused_or_read_soundly(kind, damages):
    data = bytearray(SAMPLES[kind].encode())
    for place, length, replacement in damages:
        data[place : place + length] = replacement
    with contextlib.suppress(InputError):
        assert_sound(read(kind, bytes(data)))


KEYS = "type features geometry geometries coordinates properties crs name code id layouts x y"
WORDS = ["FeatureCollection", "Feature", "Point", "MultiPoint", "GeometryCollection", "EPSG:3857"]
trees = st.recursive(
    st.none() | st.floats() | st.integers() | st.sampled_from(WORDS),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS.split()), inner)
    ),
    max_leaves=5,
)


def holders_in(node):
    for key, child in list(node.items() if isinstance(node, dict) else enumerate(node)):
        yield node, key
        if isinstance(child, dict | list):
            yield from holders_in(child)


@given(st.data(), st.booleans())
def test_a_map_with_any_part_replaced_is_refused_or_read_soundly(data, as_geojson):
    feature = {"geometry": {"type": "Point", "coordinates": [9, 54]}, "properties": {"name": "A"}}
    crs = {"properties": {"name": "EPSG:3857"}}
    document = {"type": "FeatureCollection", "features": [feature], "crs": crs}
    if not as_geojson:
        document = [{"layouts": [{"coordinates": {"x": [0], "y": [0], "crs": "EPSG:3857"}}]}]
    holder, key = data.draw(st.sampled_from(list(holders_in(document))))
    holder[key] = data.draw(trees)
    with contextlib.suppress(InputError):
        assert_sound(read("layout", json.dumps(document)))


@given(st.lists(st.tuples(st.integers(0, 280), st.integers(0, 255)), min_size=1, max_size=3))
def test_a_damaged_archive_is_refused_or_read_soundly(damages):
    data = bytearray(zipped(dict.fromkeys(["A1.csv", "B2.csv"], "start,code\n2024-01-15,7\n")))
    for place, byte in damages:
        data[place % len(data)] = byte
    with contextlib.suppress(InputError):
        assert_sound(read("events", bytes(data)))
