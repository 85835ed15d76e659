import io
import json
import zipfile

import pytest

FIRST = (
    b"event id;turbine;start;end\n1;T1;13/01/2024 00:00;13/01/2024 12:00\n2;T1;31/01/2024 12:00;\n"
)
# Alone, these dates could be month first.
NIGHT = b"event id;turbine;start;end\n2;T1;31/01/2024 12:00;01/02/2024 12:00\n"
AMBIGUOUS = b"event id;turbine;start;end\n3;T1;02/03/2024 00:00;02/03/2024 06:00\n"


def started(client, **fields):
    form = {"kind": "events", "time_zone": "UTC", **fields}
    reply = client.post("/v1/datasets", files={"file": ("first.csv", FIRST)}, data=form)
    assert reply.status_code == 201, reply.text
    return reply.json(), reply.headers["Location"]


def append(client, path, content, key=None, **fields):
    headers = {"Idempotency-Key": key} if key else {}
    files = {"file": ("night.csv", content)}
    return client.post(f"{path}/file", files=files, data=fields, headers=headers)


def test_a_study_repeats_on_its_own_version_and_runs_again_on_the_latest(
    client, tmp_path, deployment
):
    first, path = started(client, name="North <log>")
    job = client.submit("availability", {"events": {"dataset_ids": [first["id"]]}}, wait=30)
    assert job["request"]["dataset_versions"] == {first["id"]: 1}
    assert job["result"]["down_hours"] == 12

    reply = append(client, path, NIGHT)
    assert reply.status_code == 201, reply.text
    assert (reply.json()["rows"], reply.json()["last_append"]["rows_replaced"]) == (2, 1)
    assert client.get(reply.headers["Location"]).json() == reply.json() == client.get(path).json()
    assert client.get(path, params={"version": 1}).json() == first

    def rerun(**query):
        reply = client.post(f"/v1/jobs/{job['id']}/rerun", params=query)
        return client.ended(reply.raise_for_status().json())

    assert client.result("availability", job["request"]) == job["result"]
    assert rerun(datasets="same")["result"] == job["result"]
    today = rerun()
    assert (today["result"]["down_hours"], today["datasets"]) == (24, [reply.json()])
    page = client.get(f"/v1/jobs/{today['id']}/report").text
    assert "North &lt;log&gt;" in page
    assert "at version 2" in page

    (tmp_path / first["id"]).write_bytes(client.get(f"{path}/archive").content)
    for name, stored in (("today", today), ("then", job)):
        (tmp_path / name).write_text(json.dumps(stored["request"]))
    local = deployment.command("run", "availability", str(tmp_path / "today"))
    assert json.loads(local.stdout) == today["result"]
    assert "?version=1" in deployment.command("run", "availability", str(tmp_path / "then")).stderr


def test_nights_are_read_as_the_first_was_and_each_can_be_downloaded(embedded_client):
    client = embedded_client
    _, path = started(client)
    uploads = [FIRST, AMBIGUOUS, b"", FIRST.splitlines()[0]]
    for content in uploads[1:]:
        append(client, path, content).raise_for_status()
    row = {"event id": 4, "turbine": "t1", "start": "2024-02-01T00:00:00Z", "end": None}
    for rows in ([], [row]):
        grown = client.post(f"{path}/rows", json={"rows": rows}).raise_for_status().json()
    assert (grown["version"], grown["rows"], grown["summary"]["turbines"]) == (6, 4, 1)
    assert grown["summary"]["last_start"].startswith("2024-03-02")

    newest = client.get(f"{path}/versions", params={"limit": 4}).json()
    oldest = client.get(f"{path}/versions", params={"cursor": newest["next_cursor"]}).json()
    added = [(each["version"], each["rows_added"]) for each in newest["items"] + oldest["items"]]
    assert (added, oldest["next_cursor"]) == (
        [(6, 1), (5, 0), (4, 0), (3, 0), (2, 1), (1, 2)],
        None,
    )
    assert client.get(f"{path}/file").content == FIRST
    assert client.get(f"{path}/file", params={"version": 2}).content == AMBIGUOUS
    content = client.get(f"{path}/archive", params={"version": 4}).content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert [archive.read(n) for n in archive.namelist() if n.startswith("uploads/")] == uploads
    assert "Unpack it" in client.upload("archive.zip", content, kind="events").json()["detail"]


def test_every_upload_takes_an_idempotency_key(embedded_client):
    _, path = started(embedded_client)
    rows = [{"event id": 9, "turbine": "T1", "start": "2024-02-01T00:00:00Z", "end": None}]
    calls = [
        ("/v1/datasets", {"files": {"file": ("a.csv", FIRST)}, "data": {"kind": "events"}}),
        ("/v1/datasets/rows", {"json": {"kind": "events", "rows": rows}}),
        (f"{path}/file", {"files": {"file": ("a.csv", NIGHT)}}),
        (f"{path}/rows", {"json": {"rows": rows}}),
    ]

    def send(number, key):
        url, body = calls[number]
        return embedded_client.post(url, headers={"Idempotency-Key": str(key)}, **body)

    answers = [send(number, number).raise_for_status().json() for number in range(4)]
    assert [send(number, number).json() for number in range(4)] == answers
    assert [send(number, (number + 1) % 4).status_code for number in range(4)] == [409] * 4
    assert embedded_client.get(path).json()["version"] == 3


def test_a_dataset_is_named_labelled_and_found(embedded_client):
    client = embedded_client
    dataset, path = started(client, name="Nord", labels='{"site": "north"}')
    started(client, name="", labels="")
    for query in ({"name": "Nord"}, {"label": "site:north"}):
        assert client.get("/v1/datasets", params=query).json()["items"] == [dataset]
    changed = client.patch(path, json={"labels": {"site": "west"}}).json()
    assert changed == dataset | {"labels": {"site": "west"}}
    for labels in ("site:north", '{"a b": "c"}', "[1]"):
        refusal = client.upload("a.csv", FIRST, kind="events", labels=labels).json()
        assert refusal["errors"][0]["pointer"].startswith("/labels")


def test_weather_and_readings_grow_but_lives_do_not(embedded_client):
    def grown(kind, first, later):
        path = embedded_client.upload("a.csv", first, kind=kind).headers["Location"]
        return append(embedded_client, path, first.splitlines(keepends=True)[0] + later)

    wind = b"time,wind speed (m/s)\n2024-01-01T00:00Z,4\n2024-01-01T01:00Z,5\n"
    summary = grown("weather", wind, b"2024-01-01T01:00Z,6\n2024-01-01T02:00Z,8\n").json()[
        "summary"
    ]
    assert (summary["hours"], summary["mean_wind_ms"]) == (3, 6)
    readings = b"unit,date,value\nA,2024-01-01,1\nA,2024-01-02,2\n"
    assert grown("condition", readings, b"A,2024-01-11,3\n").json()["summary"]["span_days"] == 10
    refusal = grown("lives", b"age_days,failed\n10,yes\n20,no\n", b"30,no\n")
    assert (refusal.status_code, "lives" in refusal.json()["detail"]) == (409, True)


@pytest.mark.parametrize(
    ("content", "fields", "pointer"),
    [
        (NIGHT, {"kind": "weather"}, "/kind"),
        (NIGHT, {"name": "new"}, "/name"),
        (NIGHT.replace(b"01/02", b"01/01"), {}, "/"),
    ],
)
def test_a_refused_night_changes_nothing(embedded_client, content, fields, pointer):
    dataset, path = started(embedded_client)
    reply = append(embedded_client, path, content, key="tonight", **fields)
    assert reply.status_code == 422
    assert reply.json()["errors"][0]["pointer"].startswith(pointer)
    assert embedded_client.get(path).json() == dataset
    assert append(embedded_client, path, NIGHT, key="tonight").status_code == 201


def test_versions_that_do_not_exist_and_other_workspaces_are_refused(embedded, embedded_client):
    dataset, path = started(embedded_client)
    request = {"events": {"dataset_ids": [dataset["id"]]}, "dataset_versions": {dataset["id"]: 2}}
    refusal = embedded_client.post("/v1/analyses/availability", json=request).json()
    assert refusal["errors"][0]["pointer"] == f"/dataset_versions/{dataset['id']}"
    # A program may put another dataset into a stored request.
    job = embedded_client.submit("availability", request | {"dataset_versions": {"gone": 7}})
    assert job["request"]["dataset_versions"] == {dataset["id"]: 1}

    for end in ("", "/file", "/archive"):
        assert embedded_client.get(path + end, params={"version": 2}).status_code == 404
    embedded.client_of_new_workspace().patch(path, json={"labels": {"mine": "now"}})
    assert embedded_client.get(path).json() == dataset
