import re

import pytest

from tests.builders import example, long_request
from tests.deployment import Deployment
from uptower.api.app import create_app

LIVES = b"age_days,failed\n10,yes\n20,no\n"
BODIES = {
    ("POST", "/v1/datasets/{dataset_id}/file"): {"files": {"file": LIVES}},
    ("POST", "/v1/datasets/{dataset_id}/rows"): {"json": {"rows": []}},
    ("PATCH", "/v1/datasets/{dataset_id}"): {"json": {"labels": {"mine": "now"}}},
}
OPERATIONS = [
    (method.upper(), path)
    for path, operations in create_app().openapi()["paths"].items()
    for method in operations
]


def test_every_route_but_the_probes_needs_a_key(embedded, embedded_client):
    for stranger in (embedded.client(), embedded.client("upt_wrong")):
        admitted = [
            path
            for method, path in OPERATIONS
            if stranger.request(method, re.sub(r"{\w+}", "1", path)).status_code != 401
        ]
        assert admitted == ["/healthz", "/readyz"]


def test_no_route_shows_or_touches_another_workspace(deployment):
    owner, other = deployment.client_of_new_workspace(), deployment.client_of_new_workspace()
    key = {"Idempotency-Key": "same"}
    bodies = {
        "turbines": example("reliability")["turbine"],
        "farms": example("farm-simulation")["farm"],
    }
    ids = {name: owner.post(f"/v1/{name}", json=body).json()["id"] for name, body in bodies.items()}
    ids["datasets"] = owner.upload("lives.csv", LIVES, kind="lives").json()["id"]
    job = owner.submit("reliability", example("reliability"), wait=30, headers=key)
    ids["jobs"] = ids["analyses"] = job["id"]

    for method, path in OPERATIONS:
        resource = path.split("/")[2:3]
        if "{" in path:
            url = re.sub(r"{\w+}", ids[resource[0]], path)
            body = (
                {"json": bodies[resource[0]]} if method == "PUT" else BODIES.get((method, path), {})
            )
            assert other.request(method, url, **body).status_code == 404, (method, path)
        elif method == "GET" and resource:
            assert other.get(path).json()["items"] == []
            assert [item["id"] for item in owner.get(path).json()["items"]] == [ids[resource[0]]]
    for kind, field, resource in [
        ("reliability", "turbine_id", "turbines"),
        ("farm-simulation", "farm_id", "farms"),
        ("life-fit", "lives_dataset_id", "datasets"),
    ]:
        reply = other.post(f"/v1/analyses/{kind}", json={field: ids[resource]})
        assert (reply.status_code, reply.json()["errors"][0]["pointer"]) == (422, f"/{field}")
    assert other.submit("reliability", example("reliability"), headers=key)["id"] != job["id"]


@pytest.fixture(scope="module")
def small(tmp_path_factory, warm_cache_dir):
    """A service with no key and low limits."""
    limits = {"max_queued_jobs": 1, "max_job_seconds": 2, "concurrency": 1}
    with Deployment(tmp_path_factory.mktemp("small"), warm_cache_dir, **limits) as service:
        yield service


def test_an_open_service_refuses_other_addresses_origins_and_names(small):
    refused = small.command("serve", "--host", "0.0.0.0", "--port", "0")
    assert refused.exit_code == 1
    assert "uptower keys create" in refused.stderr

    def status(**headers):
        return small.client().post("/v1/jobs/1/cancel", headers=headers).status_code

    assert status() == status(Origin=small.url) == status(Host="localhost:8000") == 404
    assert status(Origin="https://elsewhere.example") == status(Origin="null") == 403
    assert status(Authorization="Bearer unused") == 404
    assert status(Authorization="Bearer unused", Host="rebound.example") == 403
    assert status(Host="rebound.example", Origin="http://rebound.example") == 403


def test_a_full_queue_gets_a_429_and_a_slow_job_a_clear_end(small):
    client = small.client()
    slow = client.running(client.submit("maintenance-period", long_request()))
    waiting = client.submit("maintenance-period", long_request(10**6))
    refused = client.post("/v1/analyses/maintenance-period", json=long_request())
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "5")
    assert "UPTOWER_MAX_JOB_SECONDS" in client.ended(slow)["error"]["detail"]
    client.ended(waiting)


def test_the_first_key_closes_the_service_and_keeps_its_data(tmp_path, warm_cache_dir):
    with Deployment(tmp_path, warm_cache_dir) as service:
        job = service.client().submit("reliability", example("reliability"), wait=30)
        secret = service.command("keys", "create", "--name", "dashboard").stdout.strip()
        assert service.client().get("/v1/jobs").status_code == 401
        assert service.client(secret).job(job) == job
        assert service.command("prune", "--older-than-days", "0").stdout == "Deleted 1 jobs.\n"

        key_id, workspace, name, _, state = service.command("keys", "list").stdout.split()
        assert (workspace, name, state) == ("default", "dashboard", "active")
        assert service.command("keys", "revoke", key_id).exit_code == 0
        assert service.client(secret).get("/v1/jobs").status_code == 401
        assert service.client().get("/v1/jobs").status_code == 401
        assert secret not in service.api.log.read_text()
