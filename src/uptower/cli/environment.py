"""What commands take from the environment."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from uptower.service.settings import Settings
    from uptower.store.store import Store


def load_settings() -> "Settings":
    from pydantic import ValidationError

    from uptower.service.logs import configure_logging
    from uptower.service.settings import Settings

    try:
        settings = Settings()
    except ValidationError as error:
        lines = [f"UPTOWER_{str(item['loc'][0]).upper()}: {item['msg']}" for item in error.errors()]
        raise click.ClickException("\n".join(lines)) from None
    configure_logging(settings.log_level)
    return settings


def load_store() -> "Store":
    from uptower.service.wiring import open_store

    return open_store(load_settings())
