import json

import pytest

from tests.builders import component, exponential, turbine, weibull

PATH = "/v1/analyses/maintenance-period"
JSON = {"Content-Type": "application/json"}
PART = component("gearbox", exponential(1))
FIRST = "/turbine/components/0"


def of_part(**fields):
    return {"turbine": turbine(PART | fields)}


def of_links(*links, **fields):
    parts = [PART | fields, component("rotor", exponential(1))]
    graph = {"links": [{"source": source, "target": target} for source, target in links]}
    return {"turbine": turbine(*parts, failure_graph=graph)}


def refusal(client, reply, status):
    assert reply.status_code == status, reply.text
    assert reply.headers["Content-Type"] == "application/problem+json"
    assert reply.json()["status"] == status
    assert client.get("/v1/jobs").json()["items"] == []
    return reply.json()


@pytest.mark.parametrize(
    ("request_body", "pointer", "words"),
    [
        (of_part(life=weibull(2, -5)), f"{FIRST}/life/scale_days", "greater than"),
        (of_part(life=weibull(float("nan"), 5)), f"{FIRST}/life/shape", "finite"),
        (of_part(life=weibull(2, 10**400)), f"{FIRST}/life/scale_days", "number"),
        (of_part(life=weibull("2", 5)), f"{FIRST}/life/shape", "valid number"),
        (
            of_part(life={"distribution": "weibull", "shape": 2}),
            f"{FIRST}/life/scale_days",
            "required",
        ),
        (of_part(life={"distribution": "normal"}), f"{FIRST}/life", "'weibull', 'exponential'"),
        (of_part(life=exponential(1) | {"rate": 1}), f"{FIRST}/life/rate", "'rate'"),
        (of_part(couplng=0.1), f"{FIRST}/couplng", "did you mean 'coupling'"),
        (of_part(corrective={"hours": 1}), f"{FIRST}/corrective/cost", "cost"),
        (of_part(name="a\0b"), f"{FIRST}/name", "control"),
        (of_part(name="\ud800"), f"{FIRST}/name", ""),
        ({"turbine": turbine(PART, PART)}, "/turbine/components/1/name", "'gearbox'"),
        (of_links(("rotor", "gerbox")), "/turbine/failure_graph/links/0/target", "'gerbox'"),
        (of_links(("rotor", "rotor")), "/turbine/failure_graph/links/0", "itself"),
        (of_links(("rotor", "gearbox"), coupling=0.1), f"{FIRST}/coupling", "only one"),
        (of_part() | {"turbine_id": "x"}, "/turbine_id", "only one"),
        (of_part() | {"a/b~": 1}, "/a~1b~0", "Unknown field"),
        (of_part() | {"periods_days": [1] * 201}, "/periods_days", "200"),
        (of_part() | {"labels": {"a b": "c"}}, "/labels/a b", "pattern"),
        ({"turbine_id": "gone"}, "/turbine_id", "'gone'"),
        ({}, "/turbine", "turbine or turbine_id"),
        ([], "", "JSON object"),
    ],
)
def test_bad_input_is_refused_at_its_cause(embedded_client, request_body, pointer, words):
    reply = embedded_client.post(PATH, content=json.dumps(request_body), headers=JSON)
    (field_error,) = refusal(embedded_client, reply, 422)["errors"]
    assert field_error["pointer"] == pointer
    assert words in field_error["detail"]


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (b'{"turbine":\n {,}}', 400, "line 2, column 3"),
        (b"", 400, "line 1"),
        (b'{"seed": 1, "seed": 2}', 400, "'seed' is given twice"),
        (b'{"turbine": "\xe9"}', 400, "UTF-8"),
        (b"[" * 40 + b"]" * 40, 400, "nested"),
        (b"[" * 100_000, 400, "nested"),
        (b"1" * 5000, 400, "digits"),
        (b"[" + b"[]," * 600_000 + b"0]", 413, "objects and arrays"),
        (b" " * (2**25 + 1), 413, "32 MiB"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_body_that_cannot_be_read_is_refused(embedded_client, body, status, words):
    for content in (body, iter([body])):  # with a length, and chunked
        reply = embedded_client.post(PATH, content=content, headers=JSON)
        assert words in refusal(embedded_client, reply, status)["detail"]


@pytest.mark.parametrize(
    ("method", "path", "status", "words"),
    [
        ("POST", PATH, 415, "Content-Type: application/json"),
        ("POST", "/v1/analyses/horoscope", 404, "/docs"),
        ("PATCH", "/v1/jobs", 405, "Method"),
        ("GET", "/v1/jobs/%00", 404, "no job"),
        ("GET", "/v1/jobs/1?wait=61", 422, "/query/wait"),
        ("GET", "/v1/jobs/1?wait=nan", 422, "/query/wait"),
        ("GET", "/v1/jobs?staus=failed", 422, "staus"),
        ("GET", "/v1/jobs?kind=reliabilty", 422, "did you mean 'reliability'"),
        ("GET", "/v1/jobs?cursor=x", 422, "/query/cursor"),
        ("GET", "/v1/jobs?label=site", 422, "/query/label"),
    ],
)
def test_a_wrong_call_gets_a_problem_document(embedded_client, method, path, status, words):
    reply = embedded_client.request(method, path)
    assert words in refusal(embedded_client, reply, status)["detail"]
