"""The span over which a part is priced when its repairs do not renew it.

Such a part has no long-run failure rate, since it goes on ageing.
"""

from typing import Annotated

from pydantic import Field

from uptower.core.contract.units import DAYS_PER_YEAR

DEFAULT_TURBINE_LIFE_DAYS = 20 * DAYS_PER_YEAR

TurbineLifeDays = Annotated[float, Field(ge=1, le=100 * DAYS_PER_YEAR)]
