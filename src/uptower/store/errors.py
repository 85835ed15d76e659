"""Why the store could not do what it was asked."""


class StoreError(Exception):
    """The base of the store's errors. Each message is written for the user."""


class NotFoundError(StoreError):
    def __init__(self, noun: str, by: str = "id") -> None:
        super().__init__(f"There is no {noun} with this {by}")


class ConflictError(StoreError):
    """What is already stored does not allow it."""


class QueueFullError(StoreError):
    """The workspace has as many queued jobs as it may."""


class DatabaseUnavailableError(StoreError):
    """The database is down, or its schema is not that of this release."""
