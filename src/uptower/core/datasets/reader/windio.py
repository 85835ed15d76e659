"""Layouts in windIO's YAML.

The document is only composed into nodes, never constructed. So no tag runs, no `!include` is
followed, and an alias is a reference to a node, not a copy of it.
"""

import yaml

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import listed, printable, quoted
from uptower.core.datasets.limits import MAX_YAML_BYTES, require_bytes
from uptower.core.datasets.reader.grid import Grid, frame_of
from uptower.core.datasets.reader.workbook import pick_sheet

_LONGEST_VALUE = 300


def grid_of_windio(text: bytes, wanted: str | None) -> Grid:
    require_bytes(len(text), MAX_YAML_BYTES, "The YAML file")
    root = _compose(text)
    layout = _choose_layout(_child(root, "wind_farm") or root, wanted)
    coordinates = _child(layout, "coordinates")
    crs = _child(coordinates, "crs")
    in_degrees = isinstance(crs, yaml.ScalarNode) and any(
        word in crs.value for word in ("longlat", "latlong", "4326")
    )
    x_name, y_name = ("longitude", "latitude") if in_degrees else ("x (m)", "y (m)")
    columns = {
        x_name: _values(coordinates, "x"),
        y_name: _values(coordinates, "y"),
        "turbine": _values(layout, "turbine_identifiers"),
        "model": _values(layout, "turbine_types"),
    }
    if not columns[x_name] or not columns[y_name]:
        raise InputError("The layout has no lists 'x' and 'y' under 'coordinates'", "file")
    columns = {name: values for name, values in columns.items() if values}
    if len({len(values) for values in columns.values()}) > 1:
        lengths = ", ".join(f"{len(values)} for {name}" for name, values in columns.items())
        raise InputError(f"The layout's lists differ in length: {lengths}", "file")
    return Grid(list(columns), frame_of(zip(*columns.values(), strict=True), len(columns)))


def _compose(text: bytes) -> yaml.Node | None:
    try:
        # Not the C loader, which overflows the stack on deep nesting.
        root: yaml.Node | None = yaml.compose(text.decode(), Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = f" at line {error.problem_mark.line + 1}" if error.problem_mark else ""
        problem = printable(error.problem or "")
        raise InputError(f"The file is not valid YAML{line}: {problem}", "file") from None
    except (yaml.YAMLError, ValueError, OverflowError):
        raise InputError("The file holds a character that YAML does not allow", "file") from None
    except RecursionError:
        raise InputError("The YAML file is nested too deeply", "file") from None
    return root


def _choose_layout(farm: yaml.Node | None, wanted: str | None) -> yaml.Node | None:
    node = _child(farm, "layouts")
    if isinstance(node, yaml.SequenceNode):
        layouts = {str(number): layout for number, layout in enumerate(node.value, 1)}
    elif isinstance(node, yaml.MappingNode) and not _child(node, "coordinates"):
        layouts = {key.value: item for key, item in node.value if isinstance(key, yaml.ScalarNode)}
    else:
        layouts = {"1": node} if node else {}
    names = list(layouts)
    if not names:
        raise InputError("The YAML file has no 'layouts', as a windIO wind farm has", "file")
    if len(names) > 1 and not wanted:
        raise InputError(f"The file has the layouts {listed(names)}. Set sheet to one", "sheet")
    return _present(layouts[names[pick_sheet(names, wanted, "layout") if wanted else 0]])


def _child(node: yaml.Node | None, name: str) -> yaml.Node | None:
    pairs = node.value if isinstance(node, yaml.MappingNode) else ()
    children = [
        value
        for key, value in pairs
        if isinstance(key, yaml.ScalarNode) and key.value.casefold() == name
    ]
    if len(children) > 1:
        raise InputError(f"Line {children[1].start_mark.line + 1} repeats '{name}'", "file")
    return _present(children[0]) if children else None


def _present(node: yaml.Node) -> yaml.Node:
    if node.tag == "!include" and isinstance(node, yaml.ScalarNode):
        raise InputError(
            f"Line {node.start_mark.line + 1} includes {quoted(node.value)}, and includes are "
            "not followed. Upload the file that holds the coordinates",
            "file",
        )
    return node


def _values(parent: yaml.Node | None, name: str) -> list[str]:
    node = _child(parent, name)
    items = node.value if isinstance(node, yaml.SequenceNode) else []
    if not all(isinstance(item, yaml.ScalarNode) for item in items):
        raise InputError(f"'{name}' must be a list of plain values", "file")
    return [printable(item.value, _LONGEST_VALUE) for item in items]
