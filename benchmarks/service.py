"""The service on Postgres with Celery. Servers, workers and the load share this machine."""

import asyncio
import signal
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from benchmarks.load import Latencies, Target
from benchmarks.measuring import Figure, best_seconds, median_gain, report
from tests.builders import example, long_request
from tests.deployment import Client, Deployment
from tests.servers import Postgres, eventually
from uptower.service.kernels import Kernels
from uptower.service.settings import Settings

KIND = "maintenance-period"
SECONDS = 8
STORED_JOBS = 100_000
LISTS = ["/v1/jobs", "/v1/jobs?status=succeeded", f"/v1/jobs?kind={KIND}", "/v1/jobs?label=site:a"]

_COPY_JOBS = """
WITH copies AS (
    SELECT '05' || lpad(to_hex(n), 30, '0') AS id, n FROM generate_series(1, :count) AS n
), new_jobs AS (
    INSERT INTO jobs (id, workspace, created_at, kind, status, progress, labels, engine_version,
                      started_at, finished_at, lane, turn, attempt, lost_attempts)
    SELECT copies.id, workspace, created_at, kind, status, progress, labels, engine_version,
           started_at, finished_at, lane, turn, attempt, lost_attempts
    FROM copies, jobs WHERE jobs.id = :model
), new_labels AS (
    INSERT INTO job_labels SELECT id, 'site', 'a' FROM copies
)
INSERT INTO job_documents SELECT copies.id, request, datasets, result
FROM copies, job_documents WHERE job_id = :model
"""


def measure() -> Iterator[Figure]:
    yield from _first_answers()
    cache_dir = Settings().cache_dir
    Kernels(cache_dir).warm()
    with tempfile.TemporaryDirectory() as folder, Deployment(Path(folder), cache_dir) as service:
        client = service.client()
        seconds = best_seconds(lambda: client.submit(KIND, example(KIND), wait=20), 5)
        yield Figure("The README's example over HTTP, embedded and warm", seconds, "s", at_most=1)

    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Postgres()) as postgres,
        Deployment(Path(folder), cache_dir, postgres, threads=1) as service,
    ):
        client = service.client_of_new_workspace()
        target = Target(client.base_url.port, client.key)
        yield from _polls_and_lists(service, client, target)
        gain = _gain_from_a_second_worker(service, client)
        yield Figure("A batch of 16 jobs, two workers against one", gain, "x", at_least=1.7)
        yield from _while_simulating(client, target)


def _first_answers() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        with Deployment(Path(folder), Path(folder) / "empty cache") as service:
            service.client().result(KIND, example(KIND))
            name = "From starting with an empty kernel cache to the README's answer"
            yield Figure(name, time.perf_counter() - start, "s")
            eventually(lambda: service.log_entries(message="Kernels are warm"), seconds=300)
            yield Figure(
                "  to all kernels compiled in the background", time.perf_counter() - start, "s"
            )


def _polls_and_lists(service: Deployment, client: Client, target: Target) -> Iterator[Figure]:
    request = example(KIND) | {"labels": {"site": "a"}}
    ids = [client.submit(KIND, request, wait=20)["id"] for _ in range(60)]
    polls = [f"/v1/jobs/{job_id}" for job_id in ids]
    for stored in (len(ids), STORED_JOBS):
        with service.store.database.transaction() as connection:
            connection.execute(sa.text(_COPY_JOBS), {"count": stored - len(ids), "model": ids[0]})
            connection.execute(sa.text("ANALYZE"))
        flat_out = asyncio.run(target.hammer(polls, SECONDS, connections=16))
        name = f"Polls on 16 connections, {stored:,} jobs stored"
        yield Figure(name, flat_out.per_second, "a second", at_least=1000)
        yield Figure("  p99", flat_out.percentile_ms(99), "ms", at_most=50)
        lists = asyncio.run(target.hammer(LISTS, SECONDS / 2, connections=1))
        yield Figure("  median list of 50, plain and filtered", lists.percentile_ms(50), "ms")


def _gain_from_a_second_worker(service: Deployment, client: Client) -> float:
    second = service.add_worker()
    service.wait_until_ready(workers=2)

    def batch() -> None:
        for job in [client.submit(KIND, long_request(5_000_000)) for _ in range(16)]:
            client.ended(job)

    def batch_on_one() -> None:
        second.signal_group(signal.SIGSTOP)
        batch()
        second.signal_group(signal.SIGCONT)

    batch()  # both load their kernels
    return median_gain(batch_on_one, batch, 5)


def _while_simulating(client: Client, target: Target) -> Iterator[Figure]:
    endless = long_request() | {"periods_days": [900, 1000, 1100]}
    jobs = [client.running(client.submit(KIND, endless)) for _ in range(2)]
    polls = [f"/v1/jobs/{job['id']}" for job in jobs]
    busy = asyncio.run(target.hammer(polls, SECONDS, connections=16))
    yield Figure("Polls on 16 connections while both cores simulate", busy.per_second, "a second")
    yield Figure("  p99", busy.percentile_ms(99), "ms", at_most=100)

    queued = [client.submit(KIND, long_request())["id"] for _ in range(200)]

    async def beside_long_polls(waiting: list[str]) -> Latencies:
        paths = [f"/v1/jobs/{job_id}?wait={SECONDS / 2 + 2}" for job_id in waiting]
        long_polls = asyncio.gather(*map(target.get_once, paths))
        await asyncio.sleep(1)
        latencies = await target.hammer(polls, SECONDS / 2, connections=4, per_second=200)
        await long_polls
        return latencies

    for waiting in ([], queued):
        latencies = asyncio.run(beside_long_polls(waiting))
        name = f"  median poll beside {len(waiting)} waiting long polls"
        yield Figure(name, latencies.percentile_ms(50), "ms")
        yield Figure("    p99", latencies.percentile_ms(99), "ms")


if __name__ == "__main__":
    report(measure())
