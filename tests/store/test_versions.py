"""Datasets that grow, through the use cases, on both databases."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from tests.store.workspaces import workspace_in
from uptower.service import appending, datasets
from uptower.service.uploads import Upload
from uptower.store import parts
from uptower.store.errors import ConflictError, NotFoundError
from uptower.store.records import DatasetFilter, NewJob, Paging
from uptower.store.tables import dataset_labels, dataset_parts, dataset_versions

HEADER = "event id,turbine,start,end\n"


def at(minute):
    return f"2024-01-{1 + minute // 1440:02}T{minute // 60 % 24:02}:{minute % 60:02}:00Z"


def night(events, key=None, **options):
    """`events` has the minutes at which each began and ended, by its id."""
    lines = [f"{name},T1,{at(start)},{at(end)}\n" for name, (start, end) in events.items()]
    return Upload.of_file("night.csv", (HEADER + "".join(lines)).encode(), options, key)


def spans(store, dataset_id, version):
    log = store.datasets.content(dataset_id, version)
    return sorted(zip(log.start.tolist(), log.end.tolist(), strict=True), key=str)


def minutes(store, dataset_id, version):
    return sorted(
        tuple((t.day - 1) * 1440 + t.hour * 60 + t.minute for t in span)
        for span in spans(store, dataset_id, version)
    )


@pytest.fixture
def workspace(store):
    return workspace_in(store)


@pytest.fixture
def log(workspace):
    return datasets.create(workspace, night({"first": (0, 5)}, kind="events")).id


@pytest.fixture
def short_runs(monkeypatch):
    """Two levels of joining within a dozen nights."""
    monkeypatch.setattr(parts, "_RUN_LENGTHS", (9, 3, 1))


def test_the_parts_of_any_version_hold_each_upload_once_and_are_few():
    held = {1: [1]}
    for version in range(2, 2_200):
        before = parts.parts_of(version - 1)
        taken = before[len(before) - parts.parts_taken_in(version) :]
        held[version] = [*(upload for part in taken for upload in held[part]), version]
        own = parts.parts_of(version)
        assert [upload for part in own for upload in held[part]] == list(range(1, version + 1))
        assert len(own) <= 65
    assert parts.parts_of(1059) == [1, 1025, 1057, 1058, 1059]  # it is a stored format


def test_every_version_is_what_a_dictionary_of_events_would_hold(store, workspace, log, short_runs):
    draw, history = random.Random(1), [{"first": (0, 5)}]
    for _ in range(13):
        starts = {f"E{draw.randrange(12)}": draw.randrange(999) for _ in range(draw.randrange(4))}
        events = {name: (start, start + draw.randrange(1, 99)) for name, start in starts.items()}
        grown = appending.append(workspace, log, night(events)).as_document()
        replaced = len(events.keys() & history[-1].keys())
        history.append(history[-1] | events)
        assert (grown["version"], grown["rows"]) == (len(history), len(history[-1]))
        assert grown["last_append"]["rows_replaced"] == replaced
    for version, events in enumerate(history, start=1):
        assert minutes(store, log, version) == sorted(events.values())
        assert datasets.get(workspace, log, version).description["rows"] == len(events)


@pytest.mark.parametrize("empty_store", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("rows_are", "column", "values"),
    [
        ("states", "status", ["Run", "Fault", "Service"]),
        ("transitions", "state", ["raised", "cleared"]),
    ],
)
def test_a_log_sent_night_by_night_is_the_log_sent_whole(
    store, workspace, short_runs, rows_are, column, values
):
    rows = [
        {"turbine": "T1", "time": at(10 * step), "code": 7, column: values[step % len(values)]}
        for step in range(16)
    ]
    options = {"kind": "events", "rows_are": rows_are}
    whole = datasets.create(workspace, Upload.of_rows("all", rows, options))
    grown = datasets.create(workspace, Upload.of_rows("first", rows[:3], options))
    for row in rows[3:]:
        grown = appending.append(workspace, grown.id, Upload.of_rows("night", [row], {}))
    assert spans(store, grown.id, grown.version) == spans(store, whole.id, 1)
    assert grown.description["summary"] == whole.description["summary"]


def test_appends_at_once_lose_nothing_and_retries_at_once_count_once(store, workspace, log):
    nights = [night({f"E{number}": (number, 50)}, key=f"night {number}") for number in range(1, 5)]
    with ThreadPoolExecutor(8) as pool:
        made = list(pool.map(lambda each: appending.append(workspace, log, each), nights * 2))
    versions = [dataset.version for dataset in made]
    assert versions[:4] == versions[4:]
    assert sorted(versions[:4]) == [2, 3, 4, 5]
    assert minutes(store, log, 5) == [(0, 5), (1, 50), (2, 50), (3, 50), (4, 50)]
    assert datasets.get(workspace, log).description["rows"] == 5


def test_a_key_belongs_to_one_upload_until_its_dataset_is_deleted(store, workspace, log):
    upload = night({"a": (1, 2)}, key="once", kind="events")
    with ThreadPoolExecutor(3) as pool:
        (made,) = set(pool.map(lambda _: datasets.create(workspace, upload).id, range(3)))
    with pytest.raises(ConflictError):
        datasets.create(workspace, upload, name="another")
    with pytest.raises(ConflictError):
        appending.append(workspace, log, upload)
    assert datasets.create(workspace_in(store, "other"), upload).id != made
    datasets.delete(workspace, made)
    assert datasets.create(workspace, upload).id != made


def test_a_job_keeps_its_version_through_appends_and_deletion(store, workspace, log):
    second = appending.append(workspace, log, night({"first": (0, 7)}))
    datasets.relabel(workspace, log, None, {"site": "north"})
    job_id = store.jobs.submit("w", NewJob("availability", "quick", "{}", datasets=[second]))
    appending.append(workspace, log, night({"first": (0, 9)}))
    datasets.delete(workspace, log)
    with pytest.raises(NotFoundError):
        appending.append(workspace, log, night({}))
    store.datasets.purge(delay_seconds=0)
    assert store.datasets.contents_for_job(job_id)[log].end.item().minute == 7
    store.jobs.cancel("w", job_id)
    store.datasets.purge(delay_seconds=0)
    for table in (dataset_versions, dataset_parts, dataset_labels):
        assert store.database.execute(sa.select(table)) == []


def test_lists_filter_by_name_and_labels(workspace):
    def made(name, **labels):
        return datasets.create(workspace, night({"a": (1, 2)}, kind="events"), name, labels).id

    def found(**wanted):
        page = datasets.page(workspace, DatasetFilter(**wanted), Paging(9))
        return [dataset.id for dataset in page.items]

    north, south = made("log", site="north", team="a"), made("log", site="south", team="a")
    appending.append(workspace, north, night({}))
    assert found(name="log") == found(labels=[("team", "a")]) == [south, north]
    assert found(labels=[("team", "a"), ("site", "north")]) == [north]
    assert datasets.relabel(workspace, north, "old", None).labels["site"] == "north"
    assert datasets.relabel(workspace, north, None, {"site": "west"}).name == "old"
    assert found(name="log") == found(labels=[("team", "a")]) == [south]


@pytest.mark.parametrize("empty_store", ["sqlite"], indirect=True)
def test_what_was_left_out_of_earlier_nights_is_still_told_but_does_not_pile_up(workspace, log):
    for number in range(1, 13):
        lines = HEADER + f"E{number},T1,{at(1)},{at(2)}\n" + f"bad,T1,{at(9)},{at(2)}\n" * number
        appending.append(
            workspace, log, Upload.of_file("n", lines.encode(), {"skip_bad_rows": True})
        )
    grown = appending.append(workspace, log, night({})).as_document()
    assert sum(each["rows"] for each in grown["rows_left_out"]) == 78
    later = [text for text in grown["warnings"] if text.startswith("Version ")]
    assert (len(later), later[-1][:11]) == (10, "Version 13:")
    assert grown["last_append"]["warnings"] == []
