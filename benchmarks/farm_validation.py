"""Our figures for the two published farms: `python -m benchmarks.farm_validation`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from uptower.core.analyses.farm_simulation.analysis import FARM_SIMULATION
from uptower.core.contract.context import Context
from uptower.core.simulator.summary.result import FarmPolicyFigures

Document = dict[str, Any]

EXAMPLES = Path(__file__).parent.parent / "examples"
MODELS = ("Strathclyde", "NOWIcob", "UiS", "ECUME")
# Dinwoodie et al. 2015, as given in WOMBAT's code comparison; all but the base are from a chart.
PUBLISHED_AVAILABILITY = {
    "base": (83.70, 83.74, 84.40, 80.82),
    "no weather limits": (95.9, 95.1, 95.3, 95.3),
    "5 transfer vessels": (89.6, 89.4, 87.5, 85.5),
    "1 transfer vessel": (58.2, 75.8, 77.6, 67.8),
    "30 technicians": (88.3, 88.6, 84.1, 84.4),
    "10 technicians": (34.8, 67.0, 79.2, 59.8),
    "failure rates halved": (94.2, 93.8, 92.2, 87.8),
    "failure rates doubled": (37.0, 54.8, 62.4, 69.6),
}
PUBLISHED_MILLIONS_A_YEAR = (22.44, 25.17, 17.93, 14.48)
ROUGHER_WAVE_M = 1.8


def example(name: str) -> Document:
    return dict(json.loads((EXAMPLES / f"{name}.json").read_text()))


def _lift_limits(farm: Document) -> None:
    for vehicle in farm["vehicles"]:
        vehicle.update(max_wave_m=None, max_wind_ms=None)


def _scale_rates(farm: Document, factor: float) -> None:
    for component in farm["turbine_types"][0]["components"]:
        component["life"]["rate_per_year"] *= factor


def _plan_each_morning(farm: Document) -> None:
    for vehicle in farm["vehicles"]:
        if "shift" in vehicle:
            vehicle["shift"]["same_day_response"] = False


def _roughen(farm: Document) -> None:
    _plan_each_morning(farm)
    farm["weather"]["synthetic"]["mean_wave_m"] = ROUGHER_WAVE_M


Change = Callable[[Document], object]
VARIANTS: dict[str, Change] = {
    "base": lambda farm: None,
    "no weather limits": _lift_limits,
    "5 transfer vessels": lambda farm: farm["vehicles"][0].update(count=5),
    "1 transfer vessel": lambda farm: farm["vehicles"][0].update(count=1),
    "30 technicians": lambda farm: farm["technicians"].update(count=30),
    "10 technicians": lambda farm: farm["technicians"].update(count=10),
    "failure rates halved": lambda farm: _scale_rates(farm, 0.5),
    "failure rates doubled": lambda farm: _scale_rates(farm, 2),
}
SETTINGS: dict[str, Change] = {
    "ours": lambda farm: None,
    "planned each morning": _plan_each_morning,
    f"and {ROUGHER_WAVE_M} m waves": _roughen,
}


def _reference_case(*changes: Change) -> FarmPolicyFigures:
    request = example("farm-simulation")
    farm = request["farm"]
    for change in changes:
        change(farm)
    request.update(policies=request["policies"][:1], logged_events=0)
    return FARM_SIMULATION.answer(request, Context(threads=2)).policies[0]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def dinwoodie() -> None:
    row("time availability, %", *MODELS, *SETTINGS)
    row(*["---"] * (1 + len(MODELS) + len(SETTINGS)))
    for name, variant in VARIANTS.items():
        runs = [_reference_case(variant, setting) for setting in SETTINGS.values()]
        shares = [run.time_availability for run in runs]
        ours = [f"{100 * each.mean:.1f} ± {100 * (each.high - each.mean):.1f}" for each in shares]
        row(name, *PUBLISHED_AVAILABILITY[name], *ours)
    costs = [_reference_case(setting).direct_cost_per_year for setting in SETTINGS.values()]
    ours = [f"{each.mean / 1e6:.1f} ± {(each.high - each.mean) / 1e6:.1f}" for each in costs]
    row("base, direct cost (£ million a year)", *PUBLISHED_MILLIONS_A_YEAR, *ours)


def dui() -> None:
    policies = FARM_SIMULATION.answer(example("farm-simulation.dui"), Context(threads=2)).policies
    rows: dict[str, Callable[[FarmPolicyFigures], str]] = {
        "total cost, k€ a year": lambda each: (
            f"{each.total_cost_per_year.mean / 1e3:,.0f} ± "
            f"{(each.total_cost_per_year.high - each.total_cost_per_year.mean) / 1e3:,.0f}"
        ),
        "time availability, %": lambda each: f"{100 * each.time_availability.mean:.1f}",
        "corrective / preventive / replacement, % of cost": lambda each: " / ".join(
            f"{100 * share.mean:.0f}" for _, share in each.cost_shares
        ),
        "failures a year": lambda each: (
            f"{sum(part.failures_per_year.mean for part in each.components):.0f}"
        ),
        "calls a year": lambda each: (
            f"{sum(part.calls_per_year.mean for part in each.components):.0f}"
        ),
        "visits a year in modes 1 / 2 / 3 / 4": lambda each: " / ".join(
            f"{mode.visits_per_year.mean:.1f}" for mode in each.visits
        ),
    }
    row("", *(policy.name for policy in policies))
    row(*["---"] * (1 + len(policies)))
    for name, cell in rows.items():
        row(name, *map(cell, policies))


if __name__ == "__main__":
    dinwoodie()
    print()
    dui()
