"""The base models and bounded field types that all requests and results are made of."""

import unicodedata
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

MAX_DAYS = 1e9
MAX_HOURS = 1e6
MAX_MONEY = 1e15
MAX_NAME_LENGTH = 200
MAX_SEED = 2**31 - 1  # the largest whole number that every SDK language holds exactly
MAX_TIMES = 2_000


class Input(BaseModel):
    """Something that a user sends: frozen, finite, with no unknown field and no coercion."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    def as_stored(self) -> str:
        """JSON with the defaults written out, so that it means the same to every later release."""
        return self.model_dump_json(exclude_none=True)


class Output(BaseModel):
    """Something that we answer. A NaN is a bug, and fails here rather than reach a user."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, use_attribute_docstrings=True)


def _as_whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _printable(text: str) -> str:
    if text.isprintable():  # nearly all text, and far quicker to tell
        return text
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise ValueError("Text cannot hold control characters")
    return text


# JSON has one number type, so 3.0 is a whole number. List it after the bounds.
WHOLE = BeforeValidator(_as_whole)

Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH), AfterValidator(_printable)]
Days = Annotated[float, Field(ge=0, le=MAX_DAYS)]
PositiveDays = Annotated[float, Field(ge=1e-6, le=MAX_DAYS)]
Hours = Annotated[float, Field(ge=0, le=MAX_HOURS)]
Money = Annotated[float, Field(ge=0, le=MAX_MONEY)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Seed = Annotated[int, Field(ge=0, le=MAX_SEED), WHOLE]
Times = Annotated[list[Days], Field(min_length=1, max_length=MAX_TIMES)]
