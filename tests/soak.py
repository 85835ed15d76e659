"""Many jobs under random faults, on loopback: python -m tests.soak [--jobs 1000] [--seed 1]."""

import argparse
import random
import signal
import sys
import tempfile
import threading
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import httpx

from tests.builders import example
from tests.deployment import Deployment
from tests.servers import Postgres, eventually
from uptower.core.analyses.registry import ANALYSES
from uptower.service.kernels import Kernels
from uptower.service.settings import Settings

MAX_SECONDS = 1800
SIMULATION = example("maintenance-period") | {"periods_days": [1200, 1500], "method": "simulation"}
REQUESTS = [
    ("reliability", example("reliability")),
    ("maintenance-period", example("maintenance-period")),
    *(("maintenance-period", SIMULATION | {"seed": seed}) for seed in range(3)),
]


def faults_of(service, draw):
    """Each fault as what begins it, and what ends it."""
    worker, redis, api = draw.choice(service.workers), service.redis, service.api

    def freezing(process):
        return tuple(
            lambda number=number: process.signal_group(number)
            for number in (signal.SIGSTOP, signal.SIGCONT)
        )

    return {
        "worker killed": (worker.kill, worker.start),
        "worker terminated": (
            worker.popen.terminate,
            lambda: (worker.popen.wait(), worker.start()),
        ),
        "worker stalled": freezing(worker),
        "API killed": (api.kill, api.start),
        "Redis killed": (redis.process.kill, redis.start),
        "Redis frozen": freezing(redis.process),
        "Redis flushed": (redis.client.flushall, lambda: None),
        "Postgres crashed": (service.postgres.crash, service.postgres.start),
    }


def disturb(service, draw, done, injected):
    """In rounds that hold each fault once, in a random order."""
    due = []
    while not done.wait(draw.uniform(0.5, 4)):
        faults = faults_of(service, draw)
        due = due or draw.sample(list(faults), len(faults))
        begin, end = faults[name := due.pop()]
        begin()
        time.sleep(draw.uniform(0, 4))
        end()
        injected[name] += 1


def submit(client, number):
    """As a careful client would: again and again under one key, until it is accepted."""
    kind, request = REQUESTS[number % len(REQUESTS)]
    headers = {"Idempotency-Key": str(number)}
    return eventually(
        lambda: client.post(
            f"/v1/analyses/{kind}", json=request, headers=headers
        ).raise_for_status(),
        seconds=120,
        passing=[httpx.HTTPError],
    ).json()


def verdict(job, expected, successes):
    if job["status"] == "failed" and job["error"]["title"] == "Worker lost":
        return "failed clearly, after losing three workers"
    if job["result"] != expected:
        return "WRONG: not the result of an undisturbed run"
    return "WRONG: ended twice" if successes[job["id"]] > 1 else "succeeded"


def soak(service, count, seed):
    expected = [
        ANALYSES[kind].answer(request).model_dump(mode="json") for kind, request in REQUESTS
    ]
    client, done, injected = service.client(), threading.Event(), Counter()
    disturber = threading.Thread(
        target=disturb, args=(service, random.Random(seed), done, injected)
    )
    disturber.start()
    deadline, jobs = time.monotonic() + MAX_SECONDS, []
    try:
        for first in range(0, count, 50):
            batch = [submit(client, number) for number in range(first, min(first + 50, count))]
            jobs += [client.ended(job) for job in batch]
            assert time.monotonic() < deadline, "The soak ran out of time"
    finally:
        done.set()
        disturber.join()

    successes = Counter(entry["job_id"] for entry in service.log_entries(message="Job succeeded"))
    verdicts = Counter(
        verdict(job, expected[number % len(REQUESTS)], successes) for number, job in enumerate(jobs)
    )
    if service.store.jobs.prune(0) != count:
        verdicts["WRONG: a retried submission made a second job"] += 1
    print(f"{injected.total()} faults: {dict(injected)}\n{count} jobs: {dict(verdicts)}")
    return not any(text.startswith("WRONG") for text in verdicts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cache_dir = Settings().cache_dir
    Kernels(cache_dir).warm()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Postgres()) as postgres,
        Deployment(Path(folder), cache_dir, postgres, 2, threads=1, lease_seconds=2) as service,
    ):
        return 0 if soak(service, options.jobs, options.seed) else 1


if __name__ == "__main__":
    sys.exit(main())
