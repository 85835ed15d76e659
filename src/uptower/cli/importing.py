"""Commands that turn another program's files into ours."""

from pathlib import Path

import click


@click.group("import")
def import_() -> None:
    """Turn another program's project into a request."""


@import_.command()
@click.argument("config", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--to",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to.",
)
@click.option(
    "--price-per-mwh",
    default=0.0,
    type=click.FloatRange(min=0),
    help="What lost production costs. WOMBAT has no such price.",
)
@click.option("--force", is_flag=True, help="Replace the files of an earlier import.")
def wombat(config: Path, folder: Path, price_per_mwh: float, force: bool) -> None:
    """Write the WOMBAT project of CONFIG as a farm-simulation request, with its weather.

    It lists all that it had to approximate or leave out.
    """
    from uptower.core.contract.errors import InputError
    from uptower.core.wombat.project import WEATHER_FILE
    from uptower.service.wombat import NOTES_FILE, REQUEST_FILE, import_folder, write_files

    for name in (REQUEST_FILE, WEATHER_FILE, NOTES_FILE):
        if (folder / name).exists() and not force:
            raise click.ClickException(f"{folder / name} exists. Give --force to replace it.")
    try:
        project = import_folder(config, price_per_mwh)
    except InputError as error:
        raise click.ClickException(error.detail) from None
    write_files(project, folder)
    for note in project.warnings:
        click.echo(f"{note.severity}: {note.message}", err=True)
    click.echo(f"Now run: uptower run farm-simulation {folder / REQUEST_FILE}")
