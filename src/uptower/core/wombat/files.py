"""A project's files as validated models. Refusals name the file, and point at `file`."""

import csv
import io
import posixpath
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import listed, printable, quoted
from uptower.core.datasets.limits import MAX_YAML_BYTES, MIB, require_bytes
from uptower.core.wombat.notes import ImportNotes
from uptower.core.wombat.schema import Definition, WombatRow

MAX_CSV_BYTES = 8 * MIB
MAX_YAML_VALUES = 200_000
YAML_SUFFIXES = (".yaml", ".yml")

ReadFile = Callable[[str], bytes | None]
"""The bytes at a path that stays within the project; None if there is no such file."""

ModelT = TypeVar("ModelT", bound=BaseModel)
RowT = TypeVar("RowT", bound=WombatRow)


class ProjectFiles:
    def __init__(self, read: ReadFile, notes: ImportNotes) -> None:
        self._read, self._notes = read, notes

    def read(self, folder: str, name: str, *other_suffixes: str) -> tuple[str, bytes]:
        """With its path. If it is missing, a file with one of `other_suffixes` stands in."""
        wanted = posixpath.normpath(posixpath.join(folder, name.replace("\\", "/")))
        if wanted.startswith(("/", "../")) or ":" in wanted or "\0" in wanted:
            raise InputError(f"{quoted(name)} lies outside the project", "file")
        stem = posixpath.splitext(wanted)[0]
        for path in (wanted, *(stem + suffix for suffix in other_suffixes)):
            if (data := self._read(path)) is not None:
                if path != wanted:
                    message = f"There is no {printable(wanted)}, so {printable(path)} was read."
                    self._notes.add("other_file", message)
                return printable(path), data
        raise InputError(f"The project has no file {printable(wanted)}", "file")

    def model(
        self,
        kind: type[ModelT],
        folder: str,
        definition: Definition,
        defined: Mapping[str, Any] | None = None,
    ) -> ModelT:
        """`defined` holds the configuration's own definitions of this kind."""
        if not isinstance(definition, str):
            place, document = f"The configuration's entry for {folder}", definition
        elif definition in (defined or {}):
            place, document = (
                f"The configuration's {quoted(definition)}",
                (defined or {})[definition],
            )
        else:
            place, data = self.read(folder, definition, *YAML_SUFFIXES)
            document = parse_yaml(place, data)
        model = _validated(kind, document, place)
        if unused := list(dict.fromkeys(_unused_keys(model))):
            message = f"{place} has keys that are left out: {listed(unused)}."
            self._notes.add("unused_keys", message)
        return model

    def rows(self, kind: type[RowT], folder: str, name: str) -> list[RowT]:
        path, data = self.read(folder, name, ".csv")
        require_bytes(len(data), MAX_CSV_BYTES, path)
        reader = csv.DictReader(io.StringIO(_text(data), newline=""), restkey="", restval="")
        try:
            filled = [(reader.line_num, _filled_cells(row)) for row in reader]
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}", "file") from None
        return [_validated(kind, row, f"{path}, line {line}") for line, row in filled if row]


def parse_yaml(path: str, data: bytes) -> Any:
    require_bytes(len(data), MAX_YAML_BYTES, path)
    try:
        # Not the C loader, which overflows the stack on deep nesting.
        loader = yaml.SafeLoader(_text(data))
        root = loader.get_single_node()
        if root is None:
            return {}
        if _size(root, {}) > MAX_YAML_VALUES:
            raise InputError(f"{path} holds more than {MAX_YAML_VALUES:,} values", "file")
        return loader.construct_document(root)
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"{path} is nested too deeply", "file") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InputError(f"{path} is not valid YAML: {printable(str(error))}", "file") from None


def _size(node: yaml.Node, known: dict[int, int]) -> int:
    """With every alias written out, which can be vastly more than the file."""
    if isinstance(node, yaml.ScalarNode):
        return 1
    if id(node) not in known:
        is_mapping = isinstance(node, yaml.MappingNode)
        children = [value for _, value in node.value] if is_mapping else node.value
        known[id(node)] = 1 + sum(_size(child, known) for child in children)
    return known[id(node)]


def _text(data: bytes) -> str:
    return data.decode("utf-8-sig", errors="replace")


def _filled_cells(row: Mapping[str, Any]) -> dict[str, str]:
    return {key.strip().lower(): cell.strip() for key, cell in row.items() if key and cell.strip()}


def _validated(kind: type[ModelT], document: object, place: str) -> ModelT:
    try:
        return kind.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        steps = [str(step) for step in first["loc"] if step != "subassemblies"]
        field = f", at {printable('/'.join(steps))}" if steps else ""
        cause = first["msg"].removeprefix("Value error, ")
        if first["type"] == "model_type":
            cause = "It should hold keys and their values"
        raise InputError(f"{place}{field}: {cause}", "file") from None


def _unused_keys(value: object) -> Iterator[str]:
    if isinstance(value, BaseModel):
        yield from (key for key, each in (value.model_extra or {}).items() if each is not None)
        value = [getattr(value, name) for name in type(value).model_fields]
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            if isinstance(each, BaseModel | list) or _holds_models(each):
                yield from _unused_keys(each)


def _holds_models(value: object) -> bool:
    return isinstance(value, dict) and any(isinstance(each, BaseModel) for each in value.values())
