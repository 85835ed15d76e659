"""Reading jobs, and waiting for them to end. Few queries serve all polls; none holds a thread."""

import asyncio
from contextlib import suppress

from uptower.store.errors import DatabaseUnavailableError, NotFoundError
from uptower.store.ids import as_id
from uptower.store.jobs import JobStore
from uptower.store.records import UNFINISHED, JobWithDocuments

_WATCH_SECONDS = 0.04
_MAX_IDS_PER_QUERY = 10_000
_MAX_READS_PER_QUERY = 64

_Read = tuple[str, str, "asyncio.Future[JobWithDocuments]"]  # workspace, id, and where the job goes


class JobPoller:
    def __init__(self, jobs: JobStore) -> None:
        self._reader = _BatchReader(jobs)
        self._watcher = _EndWatcher(jobs)

    async def poll(
        self, workspace: str, job_id: str, wait_seconds: float, kind: str | None = None
    ) -> JobWithDocuments:
        """The job, once it has ended or the wait is over. With `kind`, it must be of that kind."""
        job = await self._reader.get(workspace, job_id)
        if kind not in (None, job.kind):
            raise NotFoundError(f"{kind} job")
        if wait_seconds and job.status in UNFINISHED:
            await self._watcher.wait(job_id, wait_seconds)
            return await self._reader.get(workspace, job_id)
        return job

    def stop_waiting(self) -> None:
        """End all waits, now and later: the server is shutting down."""
        self._watcher.close()


class _BatchReader:
    """Reads that arrive while a query is under way share the next one.

    A query costs about as much for 50 jobs as for one, so the busier the service, the less a poll
    costs. No read is answered by a query that began before it.
    """

    def __init__(self, jobs: JobStore) -> None:
        self._jobs = jobs
        self._waiting: list[_Read] = []
        self._reading: asyncio.Task[None] | None = None

    async def get(self, workspace: str, job_id: str) -> JobWithDocuments:
        job: asyncio.Future[JobWithDocuments] = asyncio.get_running_loop().create_future()
        self._waiting.append((workspace, as_id(job_id), job))
        if self._reading is None or self._reading.done():
            self._reading = asyncio.create_task(self._read())
        return await job

    async def _read(self) -> None:
        while reads := self._waiting[:_MAX_READS_PER_QUERY]:
            del self._waiting[: len(reads)]
            try:
                # asyncio's threads, not FastAPI's: slow uploads cannot use these up.
                found = await asyncio.to_thread(self._jobs.get_many, {read[:2] for read in reads})
                failure = None
            except Exception as error:  # noqa: BLE001 (each caller gets it)
                found, failure = {}, error
                reads, self._waiting = reads + self._waiting, []
            for workspace, job_id, job in reads:
                if job.done():  # its caller has gone
                    continue
                if record := found.get((workspace, job_id)):
                    job.set_result(record)
                else:
                    job.set_exception(failure or NotFoundError("job"))


class _EndWatcher:
    """One query watches all the jobs that long polls wait for."""

    def __init__(self, jobs: JobStore) -> None:
        self._jobs = jobs
        self._waiters: dict[asyncio.Event, str] = {}
        self._watching: asyncio.Task[None] | None = None
        self._closed = False

    async def wait(self, job_id: str, seconds: float) -> None:
        """Return when the job has ended, or the time is up, or the server is shutting down."""
        if self._closed:
            return
        ended = asyncio.Event()
        self._waiters[ended] = job_id
        if self._watching is None or self._watching.done():
            self._watching = asyncio.create_task(self._watch())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(ended.wait(), seconds)
        finally:
            del self._waiters[ended]

    def close(self) -> None:
        self._closed = True
        for ended in self._waiters:
            ended.set()

    async def _watch(self) -> None:
        while self._waiters:
            await asyncio.sleep(_WATCH_SECONDS)
            watched = set(list(self._waiters.values())[:_MAX_IDS_PER_QUERY])
            with suppress(DatabaseUnavailableError):
                finished = watched - await asyncio.to_thread(self._jobs.unfinished, watched)
                for ended, job_id in self._waiters.items():
                    if job_id in finished:
                        ended.set()
