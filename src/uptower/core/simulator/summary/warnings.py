"""The warnings of a farm analysis: what its inputs leave unused, and what a run leaves undone."""

from collections.abc import Iterator
from typing import Any

from uptower.core.model.farm import Farm
from uptower.core.model.recorded_weather import RecordedYears
from uptower.core.simulator.setup.scenario import Scenario

_FEW_WEATHER_YEARS = 5
# Less than this many pieces of work a replication is bad luck, not a fault of the policy.
_NOTABLE_COUNT = 0.1
_NOTABLE_SHARE = 0.01


def farm_warnings(farm: Farm, recorded: RecordedYears | None) -> Iterator[str]:
    if any(kind.downtime_cost_per_day for kind in farm.turbine_types):
        yield (
            "This analysis does not take `downtime_cost_per_day` into account: lost production "
            "is priced at `price_per_mwh`."
        )
    has_temperature = recorded is not None and recorded.temperature_c is not None
    if not has_temperature and any(kind.has_temperature_range for kind in farm.turbine_types):
        yield "The weather has no temperatures, so the turbines' temperature range has no effect."
    if recorded is None:
        return
    if recorded.gap_share > 0:
        yield (
            f"{100 * recorded.gap_share:.2g} % of the weather's hours are blank. No vehicle works "
            "in an hour that lacks what it has a limit on, and blank wind gives the mean output."
        )
    if recorded.years_left_out:
        yield f"Years of the weather left out for being mostly blank: {recorded.years_left_out}."
    if len(recorded.wind_ms) < _FEW_WEATHER_YEARS:
        yield (
            f"Whole years in the weather: only {len(recorded.wind_ms)}. The results do not allow "
            "for years unlike these."
        )


def policy_warnings(scenario: Scenario, mean_tally: Any) -> Iterator[str]:
    policy, totals = scenario.policy, mean_tally["totals"]
    components = [component for _, component in scenario.equipment.components]
    under = f"Under '{policy.name}',"
    for vehicle, tally in zip(scenario.vehicles, mean_tally["by_vehicle"], strict=True):
        if tally["trips"] == 0 and tally["open_tasks"] > 0:
            yield (
                f"{under} '{vehicle.name}' never sets out, so the work that needs it is never "
                "done. Check its count, weather limits, shift and charter."
            )
        elif tally["overdue_tasks"] >= _NOTABLE_COUNT:
            yield (
                f"{under} work for '{vehicle.name}' is not getting done: on average "
                f"{tally['overdue_tasks']:.3g} pieces of it have been open for over "
                f"{'a year' if scenario.years > 1 else 'half a year'} when the run ends."
            )
    if totals["missed_services"] > _NOTABLE_SHARE * totals["services"]:
        yield (
            f"{under} {totals['missed_services'] / scenario.years:.3g} services a year are missed "
            "because the last one is still not done. What skipping them harms is not in the costs."
        )
    if totals["declined_works"] >= _NOTABLE_COUNT:
        yield (
            f"{under} {totals['declined_works'] / scenario.years:.3g} preventive works a year are "
            "left out because their cost curve is above its `max_multiple`."
        )
    if policy.thresholds is not None and policy.thresholds.join_below > 0:
        may_join = [
            each for each in components if policy.thresholds.joining == "all" or not each.critical
        ]
        if not any(component.preventive for component in may_join):
            yield f"{under} `join_below` has no effect: nothing that may join has `preventive`."
    for service in policy.services:
        if service.work.age_reduction_days and not any(
            service.maintains(component) and not component.preventive for component in components
        ):
            yield (
                f"{under} the `age_reduction_days` of '{service.name}' has no effect: it acts only "
                "on `components` that it names and that have no `preventive`."
            )
