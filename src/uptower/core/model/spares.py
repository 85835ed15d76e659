"""Parts that work may have to wait for."""

from typing import Annotated

from pydantic import Field

from uptower.core.contract.schema import WHOLE, Input, Money, Name

MAX_SPARES = 200
MAX_STOCK = 1_000

Stock = Annotated[int, Field(ge=0, le=MAX_STOCK), WHOLE]


class Spare(Input):
    """A part that is reordered one for one: whenever work needs one, in stock or not."""

    name: Name
    """A name that no other spare has. Work refers to it, and its price is in that work's `cost`."""
    stock: Stock
    """How many are on the shelf when none is on order, as at the start."""
    lead_days: float = Field(ge=0, le=36_500)
    """Days from an order until the part is at hand."""
    holding_cost_per_year: Money = 0.0
    """What one costs for a year on the shelf: storage, and interest on its price."""
