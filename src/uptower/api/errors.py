"""Refusals that only HTTP gives."""

from uptower.service.errors import ServiceError


class ForbiddenError(ServiceError):
    """With no key made, the call came from another origin or by another host name."""


class MediaTypeError(ServiceError):
    """The body is not of the media type that the endpoint takes."""
