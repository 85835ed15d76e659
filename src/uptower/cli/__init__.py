"""The `uptower` command. Each subcommand imports what it needs, so that --help is quick."""

from typing import Any

import click

from uptower import __version__
from uptower.cli.administration import keys, migrate, openapi, prune, warm
from uptower.cli.running import inspect, run
from uptower.cli.serving import serve, worker


class _PlainErrors(click.Group):
    """Errors that a user can mend end in a sentence, not a traceback."""

    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            from uptower.core.contract.errors import InputError
            from uptower.store.problems import InvalidInputError, ServiceError

            known = InvalidInputError.of(error) if isinstance(error, InputError) else error
            if not isinstance(known, ServiceError | OSError):
                raise
            faults = getattr(known, "faults", None) or [known]
            raise click.ClickException("\n".join(map(str, faults))) from None


@click.group(
    cls=_PlainErrors, commands=[serve, worker, run, inspect, migrate, keys, prune, warm, openapi]
)
@click.version_option(__version__)
def main() -> None:
    """Reliability and maintenance decisions for wind turbines."""
