"""For `uptower run`: where a request names a stored input by id, the id is a file's path."""

import json
from collections.abc import Mapping
from pathlib import Path

from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library, Storable
from uptower.core.datasets.content import CONTENT_TYPES
from uptower.core.datasets.options import DatasetKind, DatasetOptions
from uptower.core.datasets.reading import ParsedDataset, read_file
from uptower.core.model.farm import Farm
from uptower.core.model.turbine import Turbine
from uptower.service.dataset_archives import is_archive, read_archive
from uptower.service.documents import validated
from uptower.service.errors import InvalidInputError


class LocalFiles(Library):
    def __init__(
        self, folder: Path, reading_options: Mapping[str, str], versions: Mapping[str, int]
    ) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self._folder = folder
        self._reading_options = reading_options
        self._versions = versions

    def find(self, kind: type[Storable], item_id: str) -> Storable | None:
        path = self._folder / item_id
        if not path.is_file():
            raise FileNotFoundError(f"There is no file {path} to read the {kind.noun} from")
        if issubclass(kind, Turbine | Farm):
            return validated(kind, path.read_bytes())
        if item_id not in self._items:
            dataset_kind = next(name for name, holder in CONTENT_TYPES.items() if holder is kind)
            version = self._versions.get(item_id)
            dataset = read_dataset(path, dataset_kind, self._reading_options, version)
            self._items[item_id] = dataset.content
            self.warnings += [f"{path.name}: {text}" for text in dataset.description.warnings]
        return self._items[item_id]


def read_dataset(
    path: Path, kind: DatasetKind, reading_options: Mapping[str, str], version: int | None = None
) -> ParsedDataset:
    data = path.read_bytes()
    if is_archive(data):
        return read_archive(data, path.name, kind, version)
    if version and version > 1:
        raise InputError(
            f"{path.name} is one upload, so it has no version {version}; use the dataset's archive",
            "dataset_versions",
        )
    options = validated(DatasetOptions, json.dumps({**reading_options, "kind": kind}).encode())
    try:
        return read_file(data, path.name, options)
    except InputError as error:
        field = error.location[0] if error.location else "file"
        hint = "" if field == "file" else f" (give it as --read {field}=VALUE)"
        raise InvalidInputError.of(InputError(f"{path.name}: {error.detail}{hint}")) from None
