import json
import re
import typing

import pytest

from tests.builders import (
    ROOT,
    component,
    example,
    exponential,
    quick_example,
    turbine,
    weibull,
    work,
)
from tests.core.simulator.farms import farm
from tests.reports.pages import reported
from uptower.core.analyses.registry import ANALYSES
from uptower.reports.kinds import REPORTS

WEARING = component("wearing", weibull(3, 1000), preventive=work(100, 2))
STEADY = component("steady", exponential(1), preventive=work(100, 2))
FREE = component("free", weibull(3, 1000), corrective=work(0, 0), preventive=work(0, 0))

# For each kind: words of its first example's answer, and of the charts that its field expects.
EXPECTED = {
    "forecast": ["expect 232 failures", "P10 to P90", "Year from today"],
    "availability": ["by time", "Down time (turbine-hours)"],
    "reliability": ["203 days", "With correlation", "Without correlation"],
    "maintenance-period": ["every 1,355 operating days", "Best: 1,355 days"],
    "replacement-age": ["“gearbox” at 1,283 days", "Run to failure"],
    "markov": ["97.76 %", "healthy", "breakdown"],
    "warranty": ["4 services 217.6 days apart", "Best plan", "200 %", "Generation (count)"],
    "life-fit": ["2 clearly wear out", "Share failed (%)"],
    "degradation-fit": ["rises by 0.193 % a day", "Fitted median"],
    "remaining-life": ["about 349 days", "8 chances in 10"],
    "condition-maintenance": ["95 % interval", "By condition"],
    "importance": ["Preventive work on “pitch”", "Criticality"],
    "work-plan": ["of 12 tasks", "Waves (m)", "boat 1", "Towards the base"],
    "route": ["3 crews and 24 stops", "North (km)", "Base"],
    "farm-simulation": ["95 % interval", "Year of the run", "Lost revenue", "No vehicle"],
    "farm-optimization": ["policy", "Front", "Winner"],
}
RELEASED_CSV_HEADERS = json.loads((ROOT / "tests/compatibility/csv.66a12fd.json").read_text())
CUTS = {
    "route": {"moves": 100_000},
    "farm-optimization": {"years": 1, "replications": 10, "max_evaluations": 200},
}


def test_every_analysis_has_a_report_of_its_own_types():
    assert list(REPORTS) == list(ANALYSES)
    for kind, analysis in ANALYSES.items():
        types = typing.get_type_hints(REPORTS[kind])
        assert (types["request"], types["result"]) == (analysis.request_type, analysis.result_type)


@pytest.mark.parametrize("kind", ANALYSES)
def test_an_example_has_its_answer_charts_and_table(kind):
    page, rows = reported(kind, quick_example(kind) | CUTS.get(kind, {}))
    answer, *in_charts = EXPECTED[kind]
    assert answer in page.answer
    assert set(in_charts) <= set(page.texts("text"))
    assert "Uptower 9.9" in page.texts("dd")
    released = RELEASED_CSV_HEADERS.get(kind, [])
    assert list(rows[0])[: len(released)] == released


def chain(up, *transitions):
    states = [{"name": f"s{index}", "up": each} for index, each in enumerate(up)]
    moves = [{"source": f"s{a}", "target": f"s{b}", "rate_per_year": 2} for a, b in transitions]
    return {"chain": {"states": states, "transitions": moves}}


def level(drift, volatility, limit=2):
    process = {"drift_per_day": drift, "volatility_per_sqrt_day": volatility}
    return process | {"current_level": 1, "failure_level": limit}


def lives(*ages, failed=True, **fields):
    return {"observations": [{"age_days": age, "failed": failed} for age in ages], **fields}


def warranty(**fields):
    small = {"genetic_algorithm": {"generations": 3}, "strength_factors": [], "age_reductions": [1]}
    return example("warranty") | small | {"plans": []} | fields


def small_farm(**fields):
    return {"farm": farm(people=2), "years": 1, "replications": 10, "seed": 1, **fields}


def search(**fields):
    return small_farm(ranges={"technicians": {"min": 2, "max": 3}}, max_evaluations=200, **fields)


def period(*components, **fields):
    return {"turbine": turbine(*components), **fields}


ODD_RESULTS = [
    ("reliability", period(FREE, times_days=[0]), "“free” is the likeliest cause, at 100 %"),
    ("maintenance-period", period(STEADY), "Run to failure"),
    ("maintenance-period", period(FREE), "Run to failure, at 0 a year"),
    ("maintenance-period", period(WEARING, periods_days=[50, 200]), "no proven optimum"),
    ("maintenance-period", period(WEARING, min_availability=1), "No period"),
    ("maintenance-period", period(WEARING, schedule="restart", seed=1), "95 % interval"),
    (
        "maintenance-period",
        period(WEARING | {"preventive": work(2000, 1)}, min_availability=0.9995),
        "which is more than",
    ),
    ("replacement-age", period(FREE, STEADY), "Run every component to failure"),
    ("markov", chain([True, True], (0, 1)), "may never come"),
    ("markov", chain([True, False], (0, 1)), "failed for good"),
    ("markov", chain([False, True], (0, 1)), "starts in a failed state"),
    ("warranty", warranty(end_days={"min": 3000, "max": 3000}), "3,000 days, with"),
    (
        "warranty",
        warranty(turbine=turbine(component("weak", exponential(1e4))), influences=[]),
        "No plan",
    ),
    ("life-fit", lives(100, 200, failed=False), "Nothing failed"),
    ("life-fit", lives(100), "a constant rate of 3.65 failures a year"),
    ("life-fit", lives(100, 300, fixed_shape=2), "shape of 2 (as given)"),
    ("degradation-fit", {"series": [{"times_days": [0, 1, 2], "values": [1, 2, 1]}]}, "no clear"),
    (
        "degradation-fit",
        {"series": [{"times_days": [0, 500, 1000], "values": [1e-100, 1, 1e100]}]},
        "rises",
    ),
    ("remaining-life", level(-0.01, 0), "never reaches"),
    ("remaining-life", level(-0.01, 0.1), "may never reach"),
    ("remaining-life", level(0.01, 0), "in 69.3 days."),
    ("remaining-life", level(0.01, 0.1, limit=1), "already"),
    ("remaining-life", level(1000, 100, limit=1e100), "limit of 1e+100"),
    ("importance", period(FREE, times_days=[0]), "cost of 0"),
    ("route", {"stops": [{"id": "a", "x_m": 0, "y_m": 0}]}, "travels 0 m, the same as"),
    ("route", {"stops": [{"id": "a"}, {"id": "b"}], "distances_m": [[0, 3], [4, 0]]}, "7 m"),
    ("farm-simulation", small_farm(), "the turbines are available"),
    ("farm-simulation", small_farm(policies=[{"name": "a"}, {"name": "b"}]), "cannot be told"),
    ("farm-optimization", search(), "Keep today's policy"),
    ("farm-optimization", search(min_availability=1), "No policy"),
]


@pytest.mark.parametrize(
    ("kind", "request_", "words"), ODD_RESULTS, ids=[f"{k}: {w}" for k, _, w in ODD_RESULTS]
)
def test_an_odd_result_gets_an_honest_answer(kind, request_, words):
    assert words in reported(kind, request_)[0].answer


def test_the_warranty_plan_as_worded_has_the_services_that_it_says():
    answer = reported("warranty", warranty(seed=1))[0].answer.replace(",", "")
    end, services, apart = re.search(r"of ([\d.]+) .* (\d+) services ([\d.]+)", answer).groups()
    plan = {"end_days": float(end), "interval_days": float(apart)}
    assert ANALYSES["warranty"].answer(warranty(plans=[plan])).plans[0].services == int(services)


def test_a_large_request_is_thinned_on_the_page_and_whole_in_the_csv():
    parts = [component(f"part {index}", weibull(2, 1000 + index)) for index in range(500)]
    page, rows = reported("reliability", period(*parts))
    assert len(rows) == 501
    assert page.tags.count("tr") < 60
    assert "Shown: 6 of 500 components" in page.html
    assert "The first 10 of 500." in page.html


def test_the_states_that_a_chart_leaves_out_are_summed():
    ring = chain([True] * 99 + [False], *((index, (index + 1) % 100) for index in range(100)))
    assert "93 other states" in reported("markov", ring)[0].texts("text")
