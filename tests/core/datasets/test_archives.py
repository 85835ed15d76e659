import gzip

import pytest

from tests.core.datasets.files import left_out, read, refusal, texts, warned, workbook, zipped
from uptower.core.datasets.limits import MIB
from uptower.core.datasets.reader import archives

LOG = "Turbine,Start,End\nA,2024-01-15 22:00,2024-01-16 01:30\n"
STATUS = "# Turbine: {}\n# Time zone: UTC\nTimestamp start,Timestamp end,Code\n{}"
STOP = "2024-01-15 10:00,2024-01-15 12:00,7\n"


def turbines(dataset):
    return texts(dataset.content.turbines, dataset.content.turbine_index)


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(LOG.encode("utf-16")),
        gzip.compress(LOG[:20].encode()) + gzip.compress(LOG[20:].encode()),
        zipped({"logs/": "", "logs/a.csv": LOG, "__MACOSX/logs/._a.csv": "x", ".DS_Store": "x"}),
        zipped({"a.csv.gz": gzip.compress(LOG.encode())}),
        zipped({"a.xlsx": workbook(Log=[row.split(",") for row in LOG.split("\n")])}),
        zipped({"a.csv": LOG, "README": "Stops by turbine", "a.pdf": "%PDF", "a.json": '{"a":1}'}),
    ],
    ids=range(6),
)
def test_one_table_in_an_archive(data):
    assert read("events", data).description.summary.hours == 3.5


def test_an_export_with_files_for_each_turbine(monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", MIB)
    readings = "# Turbine: A\n# Date and time,Wind speed (m/s)\n" + "2024-01-15,5\n" * 100_000
    files = {f"Status_{name}.csv": STATUS.format(name, STOP) for name in "AC"}
    files |= {"Status_B.csv": STATUS.format("B", ""), "Turbine_Data_A.csv": readings}
    dataset = read("events", zipped(files))
    assert (turbines(dataset), dataset.description.summary.duplicates) == (["A", "C"], 0)
    assert warned(dataset, "and not 'Turbine_Data_A.csv'")
    assert warned(dataset, "no rows in 'Status_B.csv'")
    assert turbines(read("events", zipped(files), archive_files="status_c*")) == ["C"]
    assert "once unpacked" in refusal("weather", zipped(files))[1]


def test_a_note_speaks_only_of_its_own_file():
    files = {"a.csv": STATUS.format("A", STOP), "b.csv": STATUS.partition("\n")[2].format(STOP)}
    assert refusal("events", zipped(files))[0] == "turbine_column"


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (["T01.csv", "T02.csv"], ["T01", "T02"]),
        (["Alarms_WTG-1_2024-01.csv", "Alarms_WTG-2_2024-01.csv"], ["WTG-1", "WTG-2"]),
        (["North 1/log.csv", "North 2/log.csv"], ["North 1", "North 2"]),
        (["stops 2023.csv", "stops 2024.csv"], None),
        (["Fen January.csv", "Fen February.csv"], None),
    ],
)
def test_the_names_of_files_may_be_those_of_turbines(paths, names):
    data = zipped(dict.fromkeys(paths, "Start,End,Code\n" + STOP))
    if names:
        assert turbines(read("events", data)) == names
    else:
        assert refusal("events", data)[0] == "turbine_column"


def test_columns_are_matched_by_name_and_rows_cited_by_file():
    files = {"a.csv": LOG, "b.csv": "Title\nEnd;start;Code;Turbine\n;2024-01-17;7;B\n;soon;8;B\n"}
    assert "Row 4 of 'b.csv' has 'soon'" in refusal("events", zipped(files))[1]
    dataset = read("events", zipped(files), skip_bad_rows=True)
    (entry,) = dataset.description.rows_left_out
    assert (turbines(dataset), entry.file, entry.first_row) == (["A", "B"], "b.csv", 4)
    assert warned(dataset, "'a.csv' lacks 'Code'")


def test_each_file_has_its_row_of_units():
    series = "time,wind\nUTC,{}\n2024-01-01 0{}:00,36\n"
    files = {"a.csv": series.format("km/h", 0), "b.csv": series.format("km/h", 1)}
    dataset = read("weather", zipped(files))
    assert (dataset.content.wind_ms.tolist(), left_out(dataset)) == ([10, 10], {"units": 2})
    mixed = zipped(files | {"b.csv": series.format("knots", 1)})
    assert "has the unit 'knots'" in refusal("weather", mixed)[1]


def nested(depth):
    return gzip.compress(nested(depth - 1)) if depth else LOG.encode()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (zipped({}), "holds no files"),
        (zipped({"a.txt": "hello", "b.txt": "there"}), "No file of the archive"),
        (zipped({"a.csv": LOG, "b.csv": "WTG,From,To\n"}), "could be in 'a.csv' or in 'b.csv'"),
        (zipped({"a.csv": LOG, "b.csv": LOG + "A,1,2,3\n"}), "In 'b.csv': Row 3 has more"),
        (gzip.compress(LOG.encode())[:-9], "cut short"),
        (nested(4), "nested more than"),
        (zipped({f"{n}.csv": "" for n in range(1_001)}), "1,000 files"),
        (b"7z\xbc\xaf\x27\x1c", "other than zip or gzip"),
    ],
    ids=range(8),
)
def test_refusals(data, words):
    assert words in refusal("events", data)[1]


@pytest.mark.parametrize("pack", [gzip.compress, lambda text: zipped({"a.csv": text})])
def test_unpacking_stops_at_the_limit(monkeypatch, pack):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", MIB)
    assert "limit of 1 MiB" in refusal("events", pack(LOG.encode() + b"\n" * MIB))[1]
    halves = zipped({name: pack(LOG.encode() + b"\n" * 600_000) for name in "ab"})
    assert "limit of 1 MiB" in refusal("events", halves)[1]
