"""Commands that run the service."""

import sys

import click

from uptower.cli.environment import load_settings


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def serve(host: str, port: int) -> None:
    """Serve the API. Without UPTOWER_BROKER_URL it also runs the jobs."""
    from uptower.api import server
    from uptower.api.service import Service
    from uptower.service.kernels import Kernels

    settings = load_settings()
    service = Service(settings)
    if not service.gate.may_listen_on(host):
        raise click.ClickException(
            f"With no API key, anyone who can reach {host} could use the service. Make one with "
            "`uptower keys create`, or set UPTOWER_KEYLESS_ACCESS=anyone if that is what you want."
        )
    if not settings.broker_url:
        Kernels(settings.cache_dir).warm_in_background()
    server.serve(service, host, port)


@click.command()
@click.option("--check", is_flag=True, help="Only ask whether a worker on this host is alive.")
def worker(check: bool) -> None:
    """Run jobs under Celery, for an API that has the same database and broker."""
    from uptower.api.service import connect, make_runner, open_store
    from uptower.service.kernels import Kernels
    from uptower.workers.celery_worker import has_worker_on_this_host, work

    settings = load_settings()
    if not settings.broker_url:
        raise click.ClickException("Set UPTOWER_BROKER_URL. Without it, `serve` runs the jobs.")
    if check:
        sys.exit(0 if has_worker_on_this_host(settings.broker_url) else 1)
    open_store(settings).database.close()
    kernels = Kernels(settings.cache_dir)
    if kernels.are_cached:
        kernels.warm()
    else:
        kernels.fill_cache()
    sys.exit(
        work(
            settings.broker_url,
            lambda stopping: make_runner(settings, connect(settings), stopping),
            settings.slots,
        )
    )
