"""Short ways to ask for a search."""

from tests.core.simulator.farms import record
from uptower.core.analyses.farm_optimization.analysis import FARM_OPTIMIZATION
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library

# A record is tabled once, which makes long runs quick.
CALM = record()


def span(least, most, **fields):
    return {"min": least, "max": most, **fields}


def optimize(site, ranges, context=None, weather=None, **fields):
    if weather is not None:
        site = {**site, "weather": {"dataset_id": "site"}}
        context = Context(library=Library({"site": weather}))
    request = {"farm": site, "ranges": ranges, "years": 2, "seed": 1, "max_evaluations": 200}
    return FARM_OPTIMIZATION.answer({**request, "replications": 30, **fields}, context)


def settings_of(candidate):
    return tuple(round(setting.value, 6) for setting in candidate.settings)


def codes_of(result):
    """Each warning's code, with its pointer."""
    return {each.code: each.pointer for each in result.warning_details}
