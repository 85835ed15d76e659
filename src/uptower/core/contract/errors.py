"""Refusals that say where in a request the cause lies."""

import difflib
from collections.abc import Callable, Collection, Iterable

Step = str | int


class InputError(ValueError):
    """The input cannot be used. `location` is the path to the field at fault.

    Raised in a validator, the path starts at the model being validated; raised anywhere else,
    at the request.
    """

    def __init__(self, detail: str, *location: Step) -> None:
        super().__init__(detail)
        self.detail = detail
        self.location = location


def pointer_to(location: Iterable[Step]) -> str:
    """A JSON pointer (RFC 6901)."""
    return "".join(f"/{str(step).replace('~', '~0').replace('/', '~1')}" for step in location)


def require_unique(
    names: Iterable[str], list_field: str, name_field: str = "name", key: Callable[[str], str] = str
) -> None:
    """Refuse a list in which two items have one name, or names with one `key`."""
    seen: set[str] = set()
    for index, name in enumerate(names):
        if key(name) in seen:
            raise InputError(
                f"The {name_field} '{name}' is used twice in {list_field}",
                list_field,
                index,
                name_field,
            )
        seen.add(key(name))


def require_known(name: str, known: Collection[str], noun: str, *location: Step) -> None:
    """Refuse a reference to a `noun` that is not among the `known` ones."""
    if name not in known:
        raise InputError(f"There is no {noun} '{name}'{suggestion(name, known)}", *location)


def require_one_of(**alternatives: object) -> None:
    """Refuse unless exactly one of the named fields is given."""
    given = [name for name, value in alternatives.items() if value is not None]
    if not given:
        raise InputError(f"Give one of {' or '.join(alternatives)}", next(iter(alternatives)))
    if len(given) > 1:
        raise InputError(f"Give only one of {' and '.join(given)}", given[-1])


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a sentence that offers the nearest known name, if one is near."""
    nearest = difflib.get_close_matches(name, known, n=1)
    return f"; did you mean '{nearest[0]}'?" if nearest else ""
