"""Appending an upload to a dataset, as its next version."""

import re
from collections.abc import Sequence
from typing import Any

from uptower.core.contract.analysis import MAX_DATASET_VERSION
from uptower.core.contract.errors import InputError
from uptower.core.datasets.appending import GROWING_KINDS, describe_appended, open_parts, upgrade
from uptower.core.datasets.description import DatasetDescription, RowsLeftOut
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.packing import pack
from uptower.service.uploads import Upload, options_document
from uptower.service.workspace import Workspace
from uptower.store.errors import ConflictError
from uptower.store.parts import parts_taken_in
from uptower.store.records import DatasetRecord, Idempotency, NewVersion

MAX_LATER_WARNINGS = 10

_LATER_WARNING = re.compile(r"Version \d+: (.*)", re.DOTALL)
_READING_FIELDS = {"rows", "rows_left_out", "columns"}


def append(workspace: Workspace, dataset_id: str, upload: Upload) -> DatasetRecord:
    """The dataset at the new version, or at the one that the upload's key made before.

    No lock is held while the rows are read and joined. If another append commits first, this one
    is done again on top of it.
    """
    store = workspace.store.datasets
    before = store.get(workspace.name, dataset_id)
    idempotency = upload.idempotency(before.id)
    stored = store.replay(workspace.name, idempotency) or _try(
        workspace, before, upload, idempotency
    )
    while stored is None:
        stored = _try(workspace, store.get(workspace.name, dataset_id), upload, idempotency)
    return stored


def _try(
    workspace: Workspace, before: DatasetRecord, upload: Upload, idempotency: Idempotency | None
) -> DatasetRecord | None:
    store = workspace.store.datasets
    earlier = DatasetDescription.model_validate(before.description)
    _require_growth(before, earlier.kind, upload)
    first_options = {"kind": earlier.kind, **before.description["options"]}
    parts, first_part = store.parts(before.id, before.version), None
    if before.version == 1 and not earlier.settled:  # stored before datasets could grow
        original = store.original(before.id, before.upload)
        as_first_read = DatasetOptions.model_validate(first_options)
        first_part, earlier = upgrade(
            parts[0], original.data, original.name, as_first_read, earlier
        )
        parts = [first_part]

    options = DatasetOptions.model_validate({**first_options, **upload.options})
    parsed = upload.read(options, earlier)
    parts.append(pack(parsed.content))
    appended = describe_appended(parts, earlier, parsed.description)
    version = before.version + 1
    taken_in = parts_taken_in(version)
    new = NewVersion(
        original=upload.original,
        part=pack(open_parts(parts[-1 - taken_in :])) if taken_in else parts[-1],
        description=_whole(earlier, appended.description, version)
        | {"options": before.description["options"]},
        reading=parsed.description.model_dump(mode="json", include=_READING_FIELDS)
        | {
            "options": options_document(options),
            "warnings": appended.description.warnings,
            "rows_added": appended.added,
            "rows_replaced": appended.replaced,
        },
        idempotency=idempotency,
    )
    return store.append(workspace.name, before, new, first_part)


def _require_growth(before: DatasetRecord, kind: str, upload: Upload) -> None:
    if kind not in GROWING_KINDS:
        raise ConflictError(
            f"Rows cannot be appended to a dataset of the kind {kind}, only to one of "
            f"{', '.join(GROWING_KINDS)}; upload the whole again"
        )
    if before.version >= MAX_DATASET_VERSION:
        raise ConflictError(
            f"The dataset has {MAX_DATASET_VERSION:,} versions, which is the limit; start a new one"
        )
    if upload.options.get("kind", kind) != kind:
        raise InputError(f"The dataset is of the kind {kind}", "kind")


def _whole(earlier: DatasetDescription, grown: DatasetDescription, version: int) -> dict[str, Any]:
    """What was assumed or left out of earlier uploads still bears on every study."""
    kept = {
        "warnings": _joined_warnings(earlier.warnings, grown.warnings, version),
        "rows_left_out": _summed([*earlier.rows_left_out, *grown.rows_left_out]),
    }
    return grown.model_copy(update=kept).model_dump(mode="json")


def _joined_warnings(earlier: Sequence[str], new: Sequence[str], version: int) -> list[str]:
    """Those of the first upload, and the latest few others, each under its latest version."""
    first = [text for text in earlier if not _LATER_WARNING.match(text)]
    later = [
        text for text in earlier if (match := _LATER_WARNING.match(text)) and match[1] not in new
    ]
    later += [f"Version {version}: {text}" for text in new if text not in first]
    return first + later[-MAX_LATER_WARNINGS:]


def _summed(left_out: Sequence[RowsLeftOut]) -> list[RowsLeftOut]:
    by_reason: dict[str, RowsLeftOut] = {}
    for each in left_out:
        if first := by_reason.get(each.reason):
            each = first.model_copy(update={"rows": first.rows + each.rows})
        by_reason[each.reason] = each
    return list(by_reason.values())
