from concurrent.futures import ThreadPoolExecutor

from tests.builders import example, long_request
from tests.servers import eventually
from uptower.core.analyses.maintenance_period.analysis import MAINTENANCE_PERIOD

KIND = "maintenance-period"


def test_a_job_is_accepted_polled_and_removed(client):
    reply = client.post(f"/v1/analyses/{KIND}", json=example(KIND))
    assert reply.status_code == 202
    job = client.ended(reply.json())
    polled = client.get(reply.headers["Location"])
    assert polled.json() == job == client.get(f"/v1/analyses/{KIND}/{job['id']}").json()
    assert "Retry-After" not in polled.headers
    assert (job["status"], job["progress"], job["error"]) == ("succeeded", 1, None)
    assert job["result"] == MAINTENANCE_PERIOD.answer(example(KIND)).model_dump(mode="json")
    assert client.get(f"/v1/analyses/reliability/{job['id']}").status_code == 404
    assert client.post(f"/v1/jobs/{job['id']}/cancel").status_code == 409
    assert client.delete(f"/v1/jobs/{job['id']}").status_code == 204
    assert client.get(f"/v1/jobs/{job['id']}").status_code == 404


def test_a_job_keeps_its_drawn_seed_and_its_own_copy_of_a_stored_turbine(client):
    turbine = example(KIND)["turbine"]
    stored = client.post("/v1/turbines", json=turbine).json()
    request = {"turbine_id": stored["id"], "method": "simulation", "periods_days": [1400]}
    job = client.submit(KIND, request)
    assert client.delete(f"/v1/turbines/{stored['id']}").status_code == 204
    job = client.ended(job)
    assert job["request"]["turbine"] == stored["turbine"]
    assert isinstance(job["request"]["seed"], int)
    assert client.result(KIND, job["request"]) == job["result"]


def test_a_long_job_shows_progress_lets_quick_ones_by_and_stops_when_cancelled(deployment, client):
    job = client.running(client.submit(KIND, long_request()))
    path = f"/v1/jobs/{job['id']}"
    waiting = client.get(path, params={"wait": 0.1})
    assert (waiting.json()["status"], waiting.headers["Retry-After"]) == ("running", "1")
    assert client.delete(path).status_code == 409
    behind = client.submit(KIND, long_request(10**6))
    assert client.result("reliability", example("reliability"))
    assert client.job(behind)["status"] == "queued"

    with ThreadPoolExecutor() as pool:
        long_poll = pool.submit(client.job, job, wait=60)
        assert client.post(f"{path}/cancel").json()["status"] == "cancelled"
        assert long_poll.result()["status"] == "cancelled"
    assert client.post(f"{path}/cancel").status_code == 200
    assert eventually(lambda: deployment.log_entries(job_id=job["id"], message="Job stopped"))
    assert client.ended(behind)["status"] == "succeeded"
    assert client.job(job)["result"] is None


def test_an_idempotency_key_replays_the_same_request_and_refuses_another(client):
    stored = client.post("/v1/turbines", json=example(KIND)["turbine"]).json()
    key = {"Idempotency-Key": "order 17"}
    first = client.submit(KIND, {"turbine_id": stored["id"], "precision": 0.02}, headers=key)
    client.delete(f"/v1/turbines/{stored['id']}")
    again = client.submit(KIND, {"precision": 0.02, "turbine_id": stored["id"]}, headers=key)
    assert (again["id"], again["request"]) == (first["id"], first["request"])
    assert client.post(f"/v1/analyses/{KIND}", json=example(KIND), headers=key).status_code == 409


def test_the_list_is_paged_filtered_and_without_results(client):
    sites = ["north", "a:b 'ü'", "north"]
    ids = [
        client.submit("reliability", example("reliability") | {"labels": {"site": site}}, 30)["id"]
        for site in sites
    ]

    def listed(**query):
        return client.get("/v1/jobs", params=query).raise_for_status().json()

    first = listed(limit=2)
    last = listed(limit=2, cursor=first["next_cursor"])
    assert [job["id"] for job in first["items"] + last["items"]] == ids[::-1]
    assert last["next_cursor"] is None
    assert "result" not in first["items"][0]
    assert [job["id"] for job in listed(label=f"site:{sites[1]}")["items"]] == [ids[1]]
    assert len(listed(kind="reliability", status="succeeded", label="site=north")["items"]) == 2
    assert listed(kind=KIND)["items"] == []


def test_a_turbine_is_stored_listed_replaced_and_deleted(client):
    created = client.post("/v1/turbines", json=example(KIND)["turbine"])
    assert created.status_code == 201
    path, stored = created.headers["Location"], created.json()
    assert client.get(path).json() == stored
    replaced = client.put(path, json=stored["turbine"] | {"name": "renamed"}).json()
    assert (replaced["id"], replaced["turbine"]["name"]) == (stored["id"], "renamed")
    assert [item["name"] for item in client.get("/v1/turbines").json()["items"]] == ["renamed"]
    assert client.delete(path).status_code == 204
    assert client.put(path, json=stored["turbine"]).status_code == 404


def test_logs_and_metrics_follow_a_job(deployment, client):
    headers = {"X-Request-ID": "trace-42"}
    job = client.ended(client.submit("reliability", example("reliability"), headers=headers))
    assert deployment.log_entries(request_id="trace-42", job_id=job["id"], message="Job accepted")
    assert eventually(lambda: deployment.log_entries(job_id=job["id"], message="Job succeeded"))

    def metric(name):
        lines = client.get("/metrics").text.splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(name))

    succeeded = 'uptower_jobs_ended_total{kind="reliability",status="succeeded"}'
    before = metric(succeeded)
    client.result("reliability", example("reliability"))
    assert metric(succeeded) == metric(succeeded) == before + 1
    assert metric('uptower_job_run_seconds_count{kind="reliability"}') >= 2
    assert metric('uptower_jobs{lane="quick",status="queued"}') == 0
    assert metric("uptower_workers") == 1
