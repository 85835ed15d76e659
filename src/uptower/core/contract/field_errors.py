"""Refusals of input, as a list of JSON pointers and sentences."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from uptower.core.contract.errors import InputError, Step, pointer_to, suggestion
from uptower.core.contract.schema import Output

MAX_FIELD_ERRORS = 50
_MAX_TEXT = 1_000

_PLAIN_MESSAGES = {
    "model_type": "Input should be a JSON object",
    "model_attributes_type": "Input should be a JSON object",
    "dict_type": "Input should be a JSON object",
}


# A field error. The class keeps this name because it is a schema's name in openapi.json.
class Fault(Output):
    """One thing that is wrong with a request."""

    pointer: str
    """A JSON pointer into the body, or `/query/NAME`, `/path/NAME` or `/header/NAME`."""
    detail: str
    """What is wrong there."""

    def __str__(self) -> str:
        return f"{self.pointer}: {self.detail}" if self.pointer else self.detail


def field_error_at(location: Iterable[Step], detail: str) -> Fault:
    return Fault(pointer=_safe(pointer_to(location)), detail=_safe(detail))


def field_errors_of(
    error: ValidationError, document: object, model: type[BaseModel]
) -> list[Fault]:
    """What `model` found wrong with `document`."""
    details = error.errors(include_url=False, include_input=False)[:MAX_FIELD_ERRORS]
    return [field_error_of(item, _path_in(document, item), model) for item in details]


def field_error_of(
    item: ErrorDetails, path: Sequence[Step], model: type[BaseModel] | None
) -> Fault:
    """One of pydantic's errors. It never echoes a number, which may be a NaN."""
    cause = item.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return field_error_at([*path, *cause.location], cause.detail)
    if item["type"] == "extra_forbidden":
        name = str(path[-1])[:_MAX_TEXT]
        return field_error_at(
            path, f"Unknown field '{name}'{suggestion(name, _fields(model, path[:-1]))}"
        )
    if item["type"] == "missing":
        return field_error_at(path, f"The field '{path[-1]}' is required")
    message = _PLAIN_MESSAGES.get(item["type"], item["msg"])
    return field_error_at(path, message.removeprefix("Value error, "))


def _path_in(document: Any, item: ErrorDetails) -> list[Step]:
    """The error's location, less the steps that pydantic adds for the branches of a union."""
    path = []
    for position, step in enumerate(item["loc"], start=1):
        if (isinstance(document, dict) and step in document) or (
            isinstance(document, list) and isinstance(step, int)
        ):
            document = document[step]  # type: ignore[index]
            path.append(step)
        elif position == len(item["loc"]) and item["type"] in ("missing", "extra_forbidden"):
            path.append(step)
    return path


def _fields(annotation: object, path: Sequence[Step]) -> Iterator[str]:
    """The names of the fields that may stand at `path`."""
    names = [step for step in path if isinstance(step, str)]
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        for argument in get_args(annotation):
            yield from _fields(argument, names)
    elif not names:
        yield from annotation.model_fields
    elif field := annotation.model_fields.get(names[0]):
        yield from _fields(field.annotation, names[1:])


def _safe(text: str) -> str:
    """Users' text, cut short and with half surrogate pairs escaped, so that it can be sent."""
    shortened = text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}..."
    return shortened.encode(errors="backslashreplace").decode()
