"""The best subset of the overhauls, against trying them all."""

from itertools import combinations

import pytest

from tests.builders import component, exponential, turbine, uncertain, weibull, work
from uptower.core.analyses.maintenance_period import methods
from uptower.core.analyses.maintenance_period.analysis import MAINTENANCE_PERIOD

PARTS = [
    component("seal", weibull(3.5, 700), corrective=work(8000, 30), preventive=work(1200, 3)),
    component("pump", weibull(2.8, 900), corrective=work(12_000, 20), preventive=work(2000, 4)),
    component("mast", weibull(2, 6000), corrective=work(9000, 900), preventive=work(4000, 1)),
    component("drive", exponential(0.1), corrective=work(90_000, 99), preventive=work(15_000, 60)),
]


def answer(parts, **fields):
    model = turbine(*parts, downtime_cost_per_day=100)
    return MAINTENANCE_PERIOD.answer({"turbine": model, "seed": 1, **fields})


def only(names):
    return [each | ({} if each["name"] in names else {"preventive": None}) for each in PARTS]


@pytest.mark.parametrize("floor", [None, 0.997])
def test_it_is_the_best_of_all_subsets(floor):
    result = answer(PARTS, min_availability=floor)
    names = [each["name"] for each in PARTS]
    optima = {
        subset: answer(only(subset), min_availability=floor).optimum
        for size in range(1, 4)
        for subset in combinations(names, size)
    }
    best = min(
        (each for each in optima if optima[each]), key=lambda each: optima[each].cost_per_year.mean
    )
    found = result.best_subset
    assert found.components == list(best) == ["seal", "pump", "mast"][: 3 if floor else 2]
    assert found.optimum.cost_per_year.mean == pytest.approx(optima[best].cost_per_year.mean, 1e-3)
    detail = result.warning_details[-1]
    assert (detail.code, detail.severity) == ("overhaul_does_not_pay", "high")
    assert "'drive'" in detail.message


def test_it_is_found_under_restart(monkeypatch):
    monkeypatch.setattr(methods, "_SIMULATED_POINTS", 7)
    result = answer(PARTS, schedule="restart", periods_days=[300, 400], max_events=10**6)
    assert result.best_subset.left_out == ["mast", "drive"]
    assert result.best_subset.extra_saving_per_year.low > 0


def test_with_uncertain_lives_it_says_how_sure_it_is():
    parts = [PARTS[0] | {"life": uncertain(weibull(3.5, 700), shape=(2.8, 4.2))}, PARTS[3]]
    confidence = answer(parts).best_subset.confidence
    assert (confidence.verdict, confidence.alternative) == ("clear", "running to failure")


def test_there_is_none_when_every_overhaul_pays():
    assert answer(PARTS[:2]).best_subset is None
