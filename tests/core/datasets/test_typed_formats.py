"""Workbooks and Parquet. The files in workbooks/ were written with xlwt."""

import datetime
import io
from pathlib import Path

import openpyxl
import polars as pl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.core.datasets.files import read, refusal, spans, warned, workbook, zipped

SPANS = [
    ("Mølle 1", "2024-03-14T15:30", "2024-03-15T18:00"),
    ("Mølle 1", "2024-03-15T06:00", "2024-03-15T09:00"),
]


def xlsx(year):
    book = openpyxl.Workbook()
    if year == 1904:
        book.epoch = CALENDAR_MAC_1904
    book.active.append(["Turbine", "Start", "Duration"])
    book.active.append(["Mølle 1", datetime.datetime.fromisoformat(SPANS[0][1]), 26.5 / 24])
    book.active.append(["Mølle 1", 45_366.25 - 1_462 * (year == 1904), 0.125])
    for cell in book.active["C"]:
        cell.number_format = "h:mm"
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def xls(year):
    return (Path(__file__).with_name("workbooks") / f"log.{year}.xls").read_bytes()


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Log">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def ods_row(*cells, rows=1, columns=1):
    values = [(f"{kind}-value", kind, value) for kind, value in cells]
    xml = "".join(
        f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="{kind}" '
        f'office:{attribute}="{value}"><text:p>{value}</text:p></table:table-cell>'
        for attribute, kind, value in values
    )
    return f'<table:table-row table:number-rows-repeated="{rows}">{xml}</table:table-row>'


@pytest.mark.parametrize("year", [1900, 1904])
@pytest.mark.parametrize("saved", [xlsx, xls])
def test_days_count_from_the_workbooks_own_year(saved, year):
    dataset = read("events", saved(year))
    assert spans(dataset.content) == SPANS
    assert warned(dataset, f"days since {year}")


@pytest.mark.parametrize(
    ("cell", "hours"),
    [("01.01.1900 02:30", 26.5), ("1900-03-01 00:00", 61 * 24), ("1904-01-03 01:00", 49)],
)
def test_long_durations_that_a_spreadsheet_saved_as_dates(cell, hours):
    text = f"Turbine;Start;Duration\nA;2024-01-01;{cell}\n"
    assert read("events", text).description.summary.hours == hours


def test_an_open_document_workbook():
    rows = [ods_row(*(("string", name) for name in ("Turbine", "Start", "Duration")))]
    for (turbine, start, _), length in zip(SPANS, ("PT26H30M00S", "PT03H00M00S"), strict=True):
        rows.append(ods_row(("string", turbine), ("date", f"{start}:00"), ("time", length)))
    assert spans(read("events", ods(*rows)).content) == SPANS


def test_a_parser_that_fails_takes_only_its_own_process():
    huge = ods(ods_row(("string", "x" * 9_000), rows=1_000_000, columns=16_000))
    assert refusal("events", huge)[0] == "file"
    assert "not a readable .xls" in refusal("events", xls(1900)[:700])[1]


def test_a_second_table_in_a_sheet_is_left_out():
    rows = [["age_days", "failed"], [10, 1], [], ["Totals"], ["Group", "Mean"], ["all", 10]]
    dataset = read("lives", workbook(Data=rows))
    assert (dataset.description.rows, warned(dataset, "begins in row 4")) == (1, True)


def parquet(**columns):
    saved = io.BytesIO()
    pl.DataFrame(columns).write_parquet(saved)
    return saved.getvalue()


def test_parquet_keeps_its_types():
    starts = pl.Series([f"{start}:00" for _, start, _ in SPANS]).str.to_datetime(time_zone="UTC")
    data = parquet(
        turbine=pl.Series(["Mølle 1"] * 2, dtype=pl.Categorical),
        start=starts.dt.convert_time_zone("Asia/Tokyo"),
        duration=[datetime.timedelta(hours=26.5), datetime.timedelta(hours=3)],
        code=[7.0, None],
        cost=[1.234, float("nan")],
        tags=[[1], [2, 3]],
    )
    events = read("events", data, decimal_mark="comma").content
    assert (spans(events), events.codes, events.cost[0]) == (SPANS, ["7"], 1.234)


def test_parquet_is_measured_before_it_is_read():
    assert "2,000,000 rows" in refusal("lives", parquet(age=pl.zeros(2_000_001, eager=True)))[1]
    assert "not readable Parquet" in refusal("lives", b"PAR1 and no more")[1]
