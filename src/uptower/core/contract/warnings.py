"""Warnings that a program can act on: each has a code, and points at what caused it."""

from collections.abc import Iterable
from typing import Literal, TypedDict

from uptower.core.contract.errors import Step, pointer_to
from uptower.core.contract.schema import Output

Severity = Literal["high", "medium", "low"]


class WarningDetail(Output):
    """One of `warnings`, for programs."""

    code: str
    """Which kind of warning it is, such as `few_failures`. Later releases may add codes."""
    pointer: str
    """A JSON pointer to the field of the job's request that it concerns; empty for the whole."""
    severity: Severity
    """`high`: do not act on the result before looking into it. `medium`: it may change the
    figures. `low`: for information."""
    message: str
    """The sentence in `warnings`."""


class WarningFields(TypedDict):
    warnings: list[str]
    warning_details: list[WarningDetail]


def warning(
    code: str, message: str, *location: Step, severity: Severity = "medium"
) -> WarningDetail:
    return WarningDetail(
        code=code, pointer=pointer_to(location), severity=severity, message=message
    )


def warning_fields(details: Iterable[WarningDetail]) -> WarningFields:
    """Both fields of a result, from one list."""
    listed = list(details)
    return {"warnings": [detail.message for detail in listed], "warning_details": listed}
