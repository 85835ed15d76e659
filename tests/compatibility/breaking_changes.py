"""What in a later OpenAPI document would break a program written against an earlier one."""

import json
import math
import re

# For each limit, the sign that makes a larger number a tighter one.
LIMITS = {
    **dict.fromkeys(["minimum", "minLength", "minItems", "minProperties"], 1),
    **dict.fromkeys(["maximum", "maxLength", "maxItems", "maxProperties"], -1),
}
# Whether a change to one of these lets more through cannot be told, so any new value counts.
RULES = ["pattern", "multipleOf", "uniqueItems", "propertyNames"]


def breaking_changes(old, new):
    """One sentence for each."""
    found = []
    for path, operations in old["paths"].items():
        for method, operation in operations.items():
            where = f"{method.upper()} {path}"
            if later := new["paths"].get(path, {}).get(method):
                found += _operation_changes(operation, later, where)
            else:
                found.append(f"{where} is gone")
    in_requests = _schemas_in_requests(old)
    for name, schema in old["components"]["schemas"].items():
        if later := new["components"]["schemas"].get(name):
            found += _schema_changes(schema, later, name, is_sent=name in in_requests)
        else:
            found.append(f"{name} is gone")
    return found


def _schemas_in_requests(document):
    pending = [
        [operation.get("parameters"), operation.get("requestBody")]
        for operations in document["paths"].values()
        for operation in operations.values()
    ]
    reached = set()
    while pending:
        names = set(re.findall(r'"#/components/schemas/(\w+)"', json.dumps(pending))) - reached
        reached |= names
        pending = [document["components"]["schemas"][name] for name in names]
    return reached


def _operation_changes(old, new, where):
    for key in ("operationId", "tags"):  # SDKs name their functions and modules after these
        if old.get(key) != new.get(key):
            yield f"{where} has another {key}"
    old_inputs, new_inputs = _inputs(old), _inputs(new)
    for name, details in new_inputs.items():
        if details.get("required") and not old_inputs.get(name, {}).get("required"):
            yield f"{where} {name} is now required"
    yield from _part_changes(old_inputs, new_inputs, where, is_sent=True)
    yield from _part_changes(old["responses"], new["responses"], where, is_sent=False)


def _inputs(operation):
    body = {"body": operation["requestBody"]} if "requestBody" in operation else {}
    return body | {f"{p['in']} {p['name']}": p for p in operation.get("parameters", [])}


def _part_changes(old, new, where, is_sent):
    """Of parameters, bodies, responses, or the media types of one of those."""
    for name, part in old.items():
        here = f"{where} {name}"
        if name not in new:
            yield f"{here} is gone"
        elif "schema" in part:
            yield from _schema_changes(part["schema"], new[name].get("schema", {}), here, is_sent)
        else:
            contents = part.get("content", {}), new[name].get("content", {})
            yield from _part_changes(*contents, here, is_sent)


def _schema_changes(old, new, where, is_sent):
    """A union may gain members. A plain type may become a union only where the caller picks."""
    old_members, new_members = _members(old), _members(new)
    if len(old_members) == 1 < len(new_members) and not is_sent:
        yield f"{where} is now a union"
    for member in old_members:
        changes_to_each = [
            list(_member_changes(member, later, where, is_sent))
            for later in new_members
            if _type_of(later) == _type_of(member)
        ]
        yield from min(
            changes_to_each, key=len, default=[f"{where} is no longer {_type_of(member)}"]
        )


def _members(schema):
    union = schema.get("anyOf") or schema.get("oneOf")
    if not union:
        return [schema]
    shared = {key: value for key, value in schema.items() if key not in ("anyOf", "oneOf")}
    return [shared | member for branch in union for member in _members(branch)]


def _type_of(schema):
    words = [schema[key] for key in ("$ref", "type", "format", "contentMediaType") if key in schema]
    return " ".join(words).removeprefix("#/components/schemas/") or "anything"


def _member_changes(old, new, where, is_sent):
    if _values(new):
        for value in _values(old):
            if value not in _values(new):
                yield f"{where} lost the value {value}"
    if is_sent:
        yield from _tightenings(old, new, where)
    later_parts = _inner_schemas(new)
    for name, part in _inner_schemas(old).items():
        if name in later_parts:
            yield from _schema_changes(part, later_parts[name], f"{where}.{name}", is_sent)
        else:
            yield f"{where}.{name} is gone"


def _values(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum", [])


def _inner_schemas(schema):
    others = {key: schema.get(key) for key in ("items", "additionalProperties")}
    return (
        schema.get("properties", {})
        | schema.get("patternProperties", {})
        | {f"<{key}>": inner for key, inner in others.items() if isinstance(inner, dict)}
    )


def _tightenings(old, new, where):
    for name in new.get("required", []):
        if name not in old.get("required", []):
            yield f"{where}.{name} is now required"
    for limit in LIMITS:
        if _tightness(new, limit) > _tightness(old, limit):
            yield f"{where} has a tighter {limit}"
    for rule in RULES:
        if new.get(rule) and new[rule] != old.get(rule):
            yield f"{where} has a new {rule}"
    if _values(new) and not _values(old):
        yield f"{where} now takes only listed values"
    if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
        yield f"{where} now refuses other fields"


def _tightness(schema, limit):
    """Larger is tighter. Of two bounds at one number, the exclusive one is."""
    keys = {limit: False, f"exclusive{limit.capitalize()}": True}
    bounds = [
        (LIMITS[limit] * schema[key], is_open) for key, is_open in keys.items() if key in schema
    ]
    return max(bounds, default=(-math.inf, False))
