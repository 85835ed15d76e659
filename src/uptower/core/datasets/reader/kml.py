"""The placemarks of KML.

A document type is refused, so no entity is expanded and nothing outside the file is read.
"""

import re
from xml.parsers import expat

from uptower.core.contract.errors import InputError
from uptower.core.datasets.limits import MAX_KML_BYTES, MIB, require_bytes
from uptower.core.datasets.reader.encoding import to_utf8
from uptower.core.datasets.reader.grid import Grid
from uptower.core.datasets.reader.places import Place, grid_of_places

_DEEPEST = 200
_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_OWN_TEXTS = ("name", "description")


class _Placemarks:
    """Collects them from the parser's events."""

    def __init__(self) -> None:
        self.places: list[Place] = []
        self._path: list[str] = []
        self._folders: list[str] = []
        self._text: list[str] = []
        self._field = ""
        self._properties: dict[str, str] = {}
        self._points: list[list[str]] = []
        self._location: dict[str, str] = {}

    def open(self, tag: str, attributes: dict[str, str]) -> None:
        self._path.append(tag := tag.rpartition(":")[2])
        if len(self._path) > _DEEPEST:
            raise InputError("The KML file is nested too deeply", "file")
        self._text.clear()
        if tag == "Placemark":
            self._properties, self._points, self._location = {}, [], {}
        elif tag == "Folder":
            self._folders.append("")
        elif tag in ("Data", "SimpleData"):
            self._field = attributes.get("name", "")

    def add_text(self, text: str) -> None:
        self._text.append(text)

    def close(self, _: str) -> None:
        text = "".join(self._text).strip()
        self._text.clear()
        match self._path[-2:]:
            case ["Placemark", tag] if tag in _OWN_TEXTS:
                self._properties[tag] = text
            case ["Data", "value"] | [_, "SimpleData"] if self._field.lower() not in _OWN_TEXTS:
                self._properties[self._field] = text
            case ["Data", "value"] | [_, "SimpleData"]:
                self._properties.setdefault(self._field.lower(), text)
            case ["Point", "coordinates"]:
                self._points.append([*re.split(r"\s*,\s*", text, maxsplit=2), ""][:2])
            case ["Location", tag]:  # of a three-dimensional model
                self._location[tag] = text
            case ["Folder", "name"]:
                self._folders[-1] = text
            case [*_, "Folder"]:
                self._folders.pop()
            case [*_, "Placemark"]:
                self._add_placemark()
        self._path.pop()

    def _add_placemark(self) -> None:
        folder = {"folder": self._folders[-1]} if self._folders else {}
        if self._location and not self._points:
            self._points = [[self._location.get(axis, "") for axis in ("longitude", "latitude")]]
        # One name cannot serve several turbines.
        properties = folder | (self._properties if len(self._points) < 2 else {})
        self.places += [Place(properties, p) for p in self._points] or [Place(properties, None)]
        self._properties, self._points, self._location = {}, [], {}


def grid_of_kml(data: bytes) -> Grid:
    require_bytes(len(data), MAX_KML_BYTES, "The KML file")
    data = _in_utf8(data)
    placemarks, parser = _Placemarks(), expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_document_type
    parser.StartElementHandler = placemarks.open
    parser.CharacterDataHandler = placemarks.add_text
    parser.EndElementHandler = placemarks.close
    try:
        for first in range(0, len(data), MIB):
            parser.Parse(data[first : first + MIB], first + MIB >= len(data))
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        raise InputError(
            f"The file is not valid KML at line {error.lineno}: {problem}", "file"
        ) from None
    return grid_of_places(placemarks.places, None)


def _in_utf8(data: bytes) -> bytes:
    """The parser knows few encodings itself."""
    declared = _ENCODING.match(data[:200])
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    is_true = declared and not declared[1].lower().startswith(b"utf")
    return to_utf8(data, declared[1].decode() if declared and is_true else None)[0].lstrip()


def _refuse_document_type(*_: object) -> None:
    raise InputError("The KML file declares a document type. Remove its <!DOCTYPE>", "file")
