"""A process that runs jobs under Celery, for servers that have the same database and broker."""

from uptower.service.errors import ServiceError
from uptower.service.kernels import Kernels
from uptower.service.settings import Settings
from uptower.service.wiring import connect, make_runner, open_store
from uptower.workers.celery_worker import has_worker_on_this_host, work


def run_worker(settings: Settings) -> int:
    """Work until a signal comes. Returns the exit status."""
    broker_url = _broker_url(settings)
    open_store(settings).database.close()  # refuses a wrong schema now, not at the first job
    kernels = Kernels(settings.cache_dir)
    if kernels.are_cached:
        kernels.warm()
    else:
        kernels.fill_cache()
    return work(
        broker_url,
        lambda stopping: make_runner(settings, connect(settings), stopping),
        settings.slots,
    )


def is_worker_alive_here(settings: Settings) -> bool:
    return has_worker_on_this_host(_broker_url(settings))


def _broker_url(settings: Settings) -> str:
    if not settings.broker_url:
        raise ServiceError("Set UPTOWER_BROKER_URL. Without it, `serve` runs the jobs.")
    return settings.broker_url
