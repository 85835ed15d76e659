"""The span over which a part is priced when its repairs do not renew it.

Such a part has no long-run failure rate, since it goes on ageing.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.life_draws import LifeDraws

DEFAULT_TURBINE_LIFE_DAYS = 20 * DAYS_PER_YEAR

TurbineLifeDays = Annotated[float, Field(ge=1, le=100 * DAYS_PER_YEAR)]

# A draw runs away if it fails this many times as often as the 97.5 % point of all the draws.
_RUNAWAY_MULTIPLE = 10.0


def without_runaways(life: LifeDraws, days: float) -> LifeDraws:
    """These draws, with each that runs away within `days` replaced by the worst of the rest.

    Where age is kept, failures grow as a power of time, and the power is uncertain. Their expected
    number can then be all but infinite, and one draw in a thousand would decide the advice.
    """
    kept = life.age_kept
    if kept.size == 1 or not kept.any():
        return life
    ageing = life.family.cumulative(kept[:, np.newaxis] * days)[:, 0] / np.maximum(kept, 1e-9)
    failures = days / life.mean_days + ageing  # roughly
    runs_away = (failures > _RUNAWAY_MULTIPLE * np.quantile(failures, 0.975)) & (kept > 0)
    rows = np.where(runs_away, np.where(runs_away, 0.0, failures).argmax(), np.arange(kept.size))
    return LifeDraws(life.kind, life.shapes[rows], life.scales_days[rows], kept[rows])
