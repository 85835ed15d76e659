"""The largest and most wasteful bodies, sent to a server whose memory is capped."""

import io
import json
import sys
import zipfile

import psutil
import pytest

from tests.builders import example
from tests.deployment import Deployment
from uptower.service.documents import MAX_JSON_BYTES, MAX_JSON_CONTAINERS, MAX_JSON_VALUES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps another process's memory")

HEADROOM_BYTES = 2**30


@pytest.fixture(scope="module")
def capped(tmp_path_factory, warm_cache_dir):
    with Deployment(tmp_path_factory.mktemp("capped"), warm_cache_dir) as service:
        client = service.client()
        client.upload("lives.csv", b"age_days,failed\n1,yes\n", kind="lives").raise_for_status()
        process = psutil.Process(service.api.popen.pid)
        process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + HEADROOM_BYTES,) * 2)
        yield client
        assert client.result("reliability", example("reliability"))


def with_fields(kind, **fields):
    return kind, json.dumps(example(kind) | fields)


BODIES = {
    "empty lists": lambda: ("reliability", "[" + "[]," * (MAX_JSON_BYTES // 3 - 1) + "0]"),
    "too many values": lambda: ("reliability", "[" + "0," * (MAX_JSON_VALUES + 1) + "0]"),
    "unknown fields": lambda: with_fields(
        "reliability", **dict.fromkeys(map(str, range(1_000_000)))
    ),
    "a long list": lambda: with_fields("reliability", times_days=["x"] * (MAX_JSON_VALUES - 1000)),
    "wrong cells": lambda: with_fields("route", distances_m=[["x"] * 1700] * 1700),
    "empty objects": lambda: (
        "markov",
        json.dumps({"chain": {"transitions": [{}] * (MAX_JSON_CONTAINERS - 9)}}),
    ),
    "a long name": lambda: with_fields("reliability", labels={"a": "x" * (MAX_JSON_BYTES - 9000)}),
    "a billion plans": lambda: with_fields(
        "warranty", end_days={"min": 2000, "max": 3000, "step": 1e-6}
    ),
    "endless work": lambda: with_fields("farm-simulation", years=100, replications=100_000),
}

# The status, the words that give the cause, and the fields that are pointed at.
REFUSALS = {
    "empty lists": (413, "more than 500,000 objects and arrays", []),
    "too many values": (413, "more than 3,000,000 values", []),
    "unknown fields": (413, "more than 1,000 fields", []),
    "a long list": (422, "valid number", ["/times_days/0"]),
    "wrong cells": (422, "valid number", ["/distances_m/0/0"]),
    "empty objects": (
        422,
        "is required",
        ["/chain/states"]
        + [f"/chain/transitions/0/{name}" for name in ("source", "target", "rate_per_year")],
    ),
    "a long name": (422, "at most 200 characters", ["/labels/a"]),
    "a billion plans": (422, "the limit is 250,000", ["/end_days/step"]),
    "endless work": (422, "the most is 2,000,000,000", ["/replications"]),
}


@pytest.mark.parametrize("name", BODIES)
def test_a_wasteful_body_gets_a_short_refusal_that_names_its_cause(capped, name):
    status, words, pointers = REFUSALS[name]
    kind, body = BODIES[name]()
    headers = {"Content-Type": "application/json"}
    reply = capped.post(f"/v1/analyses/{kind}", content=body, headers=headers)
    assert reply.status_code == status, reply.text
    assert words in reply.json()["detail"]
    assert [field_error["pointer"] for field_error in reply.json()["errors"]] == pointers
    assert len(reply.content) < 20_000


def test_a_workbook_that_unpacks_to_a_gigabyte_is_refused_unread(capped):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as workbook:
        workbook.writestr("xl/workbook.xml", "<workbook/>")
        with workbook.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(64):
                sheet.write(b" " * 2**24)
    reply = capped.upload("bomb.xlsx", packed.getvalue(), kind="events")
    assert (reply.status_code, "256 MiB" in reply.text) == (422, True)
