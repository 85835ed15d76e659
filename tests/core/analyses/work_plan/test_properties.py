import pytest

from tests.core.analyses.work_plan.checker import check
from tests.core.analyses.work_plan.requests import random_request
from uptower.core.analyses.work_plan import analysis
from uptower.core.analyses.work_plan.analysis import WORK_PLAN
from uptower.core.analyses.work_plan.solving import first_come_first_served
from uptower.core.contract.context import Context


@pytest.mark.parametrize("seed", range(60))
def test_every_plan_keeps_the_rules(seed):
    request = random_request(seed)
    result = WORK_PLAN.answer(request)
    check(request, result)
    saving = result.first_come_first_served.total_cost - result.total_cost
    assert result.saving == pytest.approx(saving, abs=0.01)


@pytest.mark.parametrize("seed", range(100, 120))
def test_first_come_first_served_keeps_the_rules_and_is_no_better(seed, monkeypatch):
    request = random_request(seed)
    searched = WORK_PLAN.answer(request)
    monkeypatch.setattr(
        analysis, "best_plan", lambda problem, _, context: first_come_first_served(problem, context)
    )
    result = WORK_PLAN.answer(request)
    check(request, result)
    assert result.total_cost == searched.first_come_first_served.total_cost
    if [each.id for each in result.unplanned] == [each.id for each in searched.unplanned]:
        assert searched.total_cost <= result.total_cost + 0.01


def test_the_seed_alone_decides_the_plan():
    request = random_request(3)
    assert WORK_PLAN.answer(request) == WORK_PLAN.answer(request, Context(threads=3))


def test_progress_is_reported_and_a_search_can_be_cancelled():
    def progress(done):
        if done > 1e-4:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        WORK_PLAN.answer(random_request(3) | {"moves": 200_000_000}, Context(progress))
