import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from tests.builders import component, example, exponential, turbine, weibull, work
from uptower.core.analyses.warranty.analysis import WARRANTY
from uptower.core.analyses.warranty.pricing import price
from uptower.core.analyses.warranty.setup import contract_of
from uptower.core.contract.context import Context

QUICK = {
    "genetic_algorithm": {"generations": 5},
    "strength_factors": [],
    "age_reductions": [],
}


def dong(**changes):
    return {**example("warranty.dong"), **QUICK, **changes}


def influence(source, target, strength=0.5):
    return {"source": source, "target": target, "strength": strength}


def plan(end_days, interval_days):
    return {"end_days": end_days, "interval_days": interval_days}


@pytest.fixture(scope="module")
def study():
    return WARRANTY.answer(example("warranty.dong"))


def plain_price(request, end, interval):
    """Dong's equations as printed, integrated numerically. Sources are listed before targets."""
    base, service = request["base_warranty_days"], request["service"]
    cycle = interval + service["hours"] / 24
    services = int((end - base) // cycle)
    shifts = [service["age_reduction"] * (base + k * interval) for k in range(services + 1)]
    parts = {part["name"]: part for part in request["turbine"]["components"]}
    counts = {name: [] for name in parts}

    def own(name, age):
        shape, scale = parts[name]["life"]["shape"], parts[name]["life"]["scale_days"]
        return shape / scale * (age / scale) ** (shape - 1)

    def hazard(t, name, k):
        used = shifts if k else [0]
        rate = own(name, t - used[k])
        for link in request["influences"]:
            if link["target"] == name:
                source = link["source"]
                terms = [counts[source][i] * own(source, t - used[i]) for i in range(k + 1)]
                rate += link["strength"] * (sum(terms) - terms[k] / 2)
        return rate

    cost, down = services * service["cost"], services * service["hours"] / 24
    for name, part in parts.items():
        for k in range(services + 1):
            start = base + k * cycle
            counts[name].append(
                quad(hazard, start, min(start + interval, end) if k < services else end, (name, k))[
                    0
                ]
            )
        cost += sum(counts[name]) * part["corrective"]["cost"]
        down += sum(counts[name]) * part["corrective"]["hours"] / 24
    availability = 1 - down / (end - base)
    return services, cost, availability, cost / (end - base) / availability


def test_prices_match_plain_integration_in_any_order_of_components():
    request = {**example("warranty"), **QUICK}
    request["influences"].append(influence("main bearing", "generator", 0.3))
    request["plans"] = [plan(3650, 365), plan(2000, 900), plan(5000, 100), plan(1825 + 733, 365)]
    expected = [plain_price(request, *asked.values()) for asked in request["plans"]]
    request["turbine"]["components"].reverse()
    for found, wanted in zip(WARRANTY.answer(request).plans, expected, strict=True):
        figures = found.services, found.cost, found.availability, found.cost_effectiveness
        assert figures == pytest.approx(wanted, rel=1e-8)


def test_a_non_critical_failure_costs_money_but_no_time():
    lamp = component("lamp", exponential(3.65), corrective=work(10, 500), critical=False)
    request = dong(turbine=turbine(lamp), influences=[], plans=[plan(1720, 2000)])
    (found,) = WARRANTY.answer(request).plans
    assert (found.failures, found.cost, found.availability) == pytest.approx((10, 100, 1))


def finely_searched(request, points=150):
    resolved = WARRANTY.request_type.model_validate(request)
    ends = np.linspace(resolved.end_days.min, resolved.end_days.max, points)
    intervals = np.linspace(resolved.interval_days.min, resolved.interval_days.max, points)
    fine = price(contract_of(resolved, None, Context()), ends[:, np.newaxis], intervals, Context())
    return fine.cost[fine.feasible], fine.unavailability[fine.feasible], fine.cost_effectiveness


@settings(max_examples=15)
@given(
    shape=st.floats(0.5, 5),
    scale=st.floats(500, 5000),
    service_cost=st.floats(0, 3000),
    service_hours=st.floats(0, 200),
    reduction=st.floats(0, 1),
    first_end=st.floats(730, 3000),
)
def test_no_plan_of_a_fine_grid_beats_an_optimum(
    shape, scale, service_cost, service_hours, reduction, first_end
):
    request = dong(
        service={"cost": service_cost, "hours": service_hours, "age_reduction": reduction},
        end_days={"min": first_end, "max": 3600},
        interval_days={"min": 90, "max": 1080},
    )
    request["turbine"]["components"][0]["life"] = weibull(shape, scale)
    best = {optimum.objective: optimum for optimum in WARRANTY.answer(request).optima}
    costs, unavailabilities, ratios = finely_searched(request)
    if costs.size:
        assert best["cost"].cost <= costs.min() * (1 + 1e-6)
        assert 1 - best["availability"].availability <= unavailabilities.min() * (1 + 1e-6)
        assert best["cost_effectiveness"].cost_effectiveness <= ratios.min() * (1 + 1e-6)


def test_dongs_optimum_lies_beside_a_jump(study):
    optimum = study.optimum
    assert optimum.services == 2
    assert (optimum.end_days - 720) / (optimum.interval_days + 3) == pytest.approx(3)
    (warning,) = study.warnings
    assert "one more service" in warning


def test_an_optimum_at_the_edge_of_a_range_gets_a_warning():
    result = WARRANTY.answer(dong(objective="cost"))
    assert result.optimum.end_days == 1080
    assert "lower edge of `end_days`" in result.warnings[0]
    assert result.optimum.at_range_edge


def test_convergence_never_worsens_and_the_polish_improves_on_it(study):
    for optimum in study.optima:
        sign = -1 if optimum.objective == "availability" else 1
        course = sign * np.array(
            [*(step.best for step in optimum.convergence), getattr(optimum, optimum.objective)]
        )
        assert course.size == 201
        assert (np.diff(course) <= 0).all()


def test_best_intervals_and_their_fits_follow_from_the_grid(study):
    ratios = np.array(study.grid.cost_effectiveness, dtype=float)
    assert ratios.shape == (71, 30)
    best = study.best_intervals
    assert [row.cost_effectiveness for row in best] == np.nanmin(ratios, axis=1).tolist()
    for fit, field in ((study.cost_fit, "cost"), (study.availability_fit, "availability")):
        values = [getattr(row, field) for row in best]
        expected = np.polyfit(study.grid.end_days, values, 2)
        assert [fit.quadratic, fit.linear, fit.constant] == pytest.approx(expected, rel=1e-6)
        fitted = np.polyval(expected, study.grid.end_days)
        assert fit.r_squared == pytest.approx(np.corrcoef(fitted, values)[0, 1] ** 2)


def test_the_comparisons_equal_studies_of_their_own(study):
    end = study.optimum.end_days
    alone = WARRANTY.answer(dong(influences=[], end_days={"min": end, "max": end})).optimum
    assert study.without_dependence.cost == pytest.approx(alone.cost)
    (unserviced,) = WARRANTY.answer(dong(plans=[plan(end, 9000)])).plans
    assert study.without_services.cost == unserviced.cost > study.optimum.cost


def test_equal_plans_have_the_ratio(study):
    ratio = study.equal_cost_effectiveness
    assert ratio == 1.25 * study.optimum.cost_effectiveness
    assert len(study.equal_plans) > 5
    repriced = WARRANTY.answer(
        dong(plans=[plan(one.end_days, one.interval_days) for one in study.equal_plans])
    ).plans
    assert [one.cost_effectiveness for one in repriced] == pytest.approx([ratio] * len(repriced))


def test_sensitivities_equal_studies_of_their_own(study):
    weaker = WARRANTY.answer(dong(influences=[influence("main shaft", "gearbox", 0.25)]))
    poorer = WARRANTY.answer(dong(service={"cost": 600, "hours": 72, "age_reduction": 0.4}))
    variants = study.strength_sensitivity[1], study.age_reduction_sensitivity[2]
    for variant, own in zip(variants, (weaker, poorer), strict=True):
        assert variant.best_plan.cost == pytest.approx(own.optimum.cost)
    end = study.optimum.end_days
    row = WARRANTY.answer(dong(influences=[], end_days={"min": end, "max": end})).grid
    assert study.strength_sensitivity[0].cost_effectiveness_by_interval == row.cost_effectiveness[0]
    assert (np.diff([one.same_plan.cost for one in study.strength_sensitivity]) > 0).all()
    assert (np.diff([one.same_plan.cost for one in study.age_reduction_sensitivity]) < 0).all()


@pytest.mark.parametrize("life", [exponential(1000), weibull(100, 1e-3)])
def test_with_no_feasible_plan_there_is_no_optimum(life):
    request = dong()
    request["turbine"]["components"][0]["life"] = life
    result = WARRANTY.answer(request)
    assert (result.optimum, result.optima, result.best_intervals) == (None, [], [])
    assert not any(asked.feasible or asked.availability for asked in result.plans)
    assert "No feasible plan" in result.warnings[0]


def test_a_feasible_plan_between_grid_points_is_found():
    request = dong(
        end_days={"min": 3600, "max": 3600}, interval_days={"min": 15, "max": 2000, "step": 1985}
    )
    # Short intervals keep the gearbox in its infancy, and long ones wear out the shaft.
    request["service"] = {"cost": 600, "hours": 0, "age_reduction": 1}
    request["turbine"]["components"][1]["life"] = weibull(0.2, 0.01)
    result = WARRANTY.answer(request)
    assert result.best_intervals == []
    assert len(result.optima) == 3


def test_useless_services_are_called_out():
    result = WARRANTY.answer(
        dong(
            service={"cost": 600, "hours": 1, "age_reduction": 0},
            interval_days={"min": 36, "max": 100},
        )
    )
    assert any("`without_services`" in warning for warning in result.warnings)


def test_only_a_large_study_runs_long():
    large = dong(interval_days={"min": 3, "max": 30})
    assert not WARRANTY.request_type.model_validate(example("warranty.dong")).runs_long()
    assert WARRANTY.request_type.model_validate(large).runs_long()


def test_threads_change_nothing_and_progress_only_rises():
    request, shares = dong(interval_days={"min": 10, "max": 100}), []
    assert WARRANTY.answer(request, Context(shares.append, threads=3)) == WARRANTY.answer(request)
    assert np.diff([0, *shares, 1]).min() > -1e-12


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {
                "influences": [
                    influence("main shaft", "gearbox"),
                    influence("gearbox", "main shaft"),
                ]
            },
            "cycle: 'main shaft' -> 'gearbox' -> 'main shaft'",
        ),
        ({"influences": [influence("shaft", "gearbox")]}, "no component 'shaft'"),
        ({"end_days": {"min": 700, "max": 900}}, "after base_warranty_days"),
        ({"plans": [plan(720, 30)]}, "after base_warranty_days"),
        ({"end_days": {"min": 2000, "max": 900}}, "below min"),
        ({"end_days": {"min": 1000, "max": 5000, "step": 1e-4}}, "grid has 1,200,000,030 plans"),
        ({"plans": [plan(1e6, 1)]}, "services by day"),
        ({"genetic_algorithm": {"population": 5, "elites": 5}}, "fewer than the population"),
        (
            {
                "service": {"cost": 1, "hours": 0, "age_reduction": 1},
                "genetic_algorithm": {},
                "interval_days": {"min": 1.5, "max": 2},
            },
            "study is too large",
        ),
    ],
)
def test_bad_input_is_refused_by_its_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        WARRANTY.answer(dong(**changes))
