"""Commands that look after an installation."""

import click

from uptower.cli.environment import load_settings, load_store


@click.command()
def migrate() -> None:
    """Bring the database to this release's schema."""
    from uptower.service import wiring

    wiring.migrate(load_settings())
    click.echo("The database is up to date.")


@click.command()
def warm() -> None:
    """Compile all kernels into the cache now, so that no job has to."""
    from uptower.service.kernels import Kernels

    Kernels(load_settings().cache_dir).warm()
    click.echo("The kernels are compiled.")


@click.command()
@click.option("--older-than-days", required=True, type=click.FloatRange(0, 36_500))
def prune(older_than_days: float) -> None:
    """Delete the jobs of all workspaces that ended at least this long ago."""
    from uptower.service import jobs

    pruned = jobs.prune(load_store(), older_than_days)
    click.echo(f"Deleted {pruned:,} jobs.")


@click.group()
def keys() -> None:
    """Make, list and revoke API keys. Once a key has been made, every call needs one."""


def _as_name(context: click.Context, option: click.Option, text: str) -> str:
    if not (text.strip() and text.isprintable() and len(text) <= 200):
        raise click.BadParameter("give 1 to 200 printable characters")
    return text


@keys.command("create")
@click.option("--workspace", default="default", show_default=True, callback=_as_name)
@click.option("--name", default="unnamed", callback=_as_name, help="What the key is for.")
def create_key(workspace: str, name: str) -> None:
    """Print a new key. It sees only its workspace, and cannot be shown again."""
    from uptower.service.keys import create

    key_id, secret = create(load_store(), workspace, name)
    click.echo(f"Made key {key_id} in workspace '{workspace}'. It is shown only once:", err=True)
    click.echo(secret)


@keys.command("list")
def list_keys() -> None:
    """List the keys, one a line: id, workspace, name, date made, state."""
    from uptower.service.keys import list_all

    for key in list_all(load_store()):
        state = "revoked" if key.revoked_at else "active"
        click.echo(f"{key.id}\t{key.workspace}\t{key.name}\t{key.created_at:%Y-%m-%d}\t{state}")


@keys.command("revoke")
@click.argument("key_id")
def revoke_key(key_id: str) -> None:
    """Revoke the key with this id."""
    from uptower.service.keys import revoke

    revoke(load_store(), key_id)
    click.echo(f"Revoked key {key_id}.")
