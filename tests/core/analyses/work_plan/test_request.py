import numpy as np
import pytest
from pydantic import ValidationError

from tests.core.analyses.work_plan.requests import at, boat, farm, forecast, request, task
from uptower.core.analyses.work_plan.analysis import WORK_PLAN
from uptower.core.analyses.work_plan.request import WorkPlanRequest
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.field_errors import field_error_at, field_errors_of
from uptower.core.contract.library import Library
from uptower.core.datasets.weather import Weather
from uptower.core.model.farm import Farm

DAY = forecast([13.0] * 24)
WINDS, PRICES = 8 + np.sin(np.arange(400)), 50 + np.arange(400.0)
FIRST_HOUR = np.datetime64("2027-03-01T00", "h")
LIBRARY = Library(
    {
        "long": Weather(FIRST_HOUR, WINDS, np.ones(400), price_per_mwh=PRICES),
        "holed": Weather(FIRST_HOUR, np.array([5, np.nan, 5])),
        "farm": Farm.model_validate(farm()),
    }
)
SERVICE = task(0, 2)


def resolved(document):
    return WorkPlanRequest.model_validate(document).resolved(LIBRARY)


def test_a_stored_farm_and_a_dataset_give_the_plan_of_their_copies():
    stored = {"dataset_id": "long", "start": at(4.5), "hours": 40}
    kept = resolved(request(SERVICE, farm=None, farm_id="farm", forecast=stored)).as_stored()
    inline = forecast(WINDS[5:45], prices=PRICES[5:45], first_hour=5)
    result = WORK_PLAN.run(WorkPlanRequest.model_validate_json(kept), Context())
    assert result == WORK_PLAN.answer(request(SERVICE, forecast=inline))


@pytest.mark.parametrize(
    ("fields", "refusal"),
    [
        (
            {"forecast": DAY[:5] + DAY[7:]},
            "/forecast/5/time: The forecast has a gap: 2027-03-01 07",
        ),
        ({"forecast": DAY[:2] + DAY}, "/forecast/2/time: The forecast must go forward"),
        ({"forecast": forecast([5.0] * 337)}, "/forecast: List should have at most 336"),
        ({"forecast": [{"time": at(0)}]}, "/forecast/0/wind_ms: The field 'wind_ms' is required"),
        ({"forecast": {"dataset_id": "holed"}}, "gap: there is no wind for 2027-03-01 01:00"),
        ({"forecast": {"dataset_id": "long"}}, "over 14 days"),
        ({"forecast": {"dataset_id": "long", "start": at(400)}}, "the start is outside"),
        (
            {"forecast": [{"time": at(0), "wind_ms": 5}], "farm": farm(boat(max_wave_m=2))},
            "/forecast/0/wave_m: The forecast has a gap: there are no waves",
        ),
        ({"tasks": [task(9, 2)]}, "/tasks/0/turbine: There is no turbine 'T9'"),
        ({"tasks": [SERVICE, SERVICE]}, "/tasks/1/id: The id 'work on T0' is used twice"),
        ({"tasks": [task(0, 2, after="x")]}, "/tasks/0/after: There is no task 'x'"),
        (
            {"tasks": [task(0, 2, id="a", after="b"), task(0, 2, id="b", after="a")]},
            "/tasks/0/after: The tasks make a cycle: 'a' after 'b' after 'a'",
        ),
        ({"tasks": [task(0, 2, vehicle="van")]}, "/tasks/0/vehicle: There is no vehicle 'van'"),
        ({"farm": farm(boat(seats=1))}, "'work on T0' needs 2 technicians, but 'boat' has only 1"),
        ({"tasks": [task(0, 2, technicians=3)]}, "needs 3 technicians, but there are only 2"),
        ({"tasks": [task(0, 2, fixed_start=at(-1))]}, "/tasks/0/fixed_start: 'work on T0' is to"),
        ({"tasks": [task(0, 2, late_cost_per_day=1)]}, "/tasks/0/due: A late_cost_per_day needs"),
        ({"tasks": [task(0, 2, id=str(n)) for n in range(501)]}, "at most 500"),
        ({"charters": [{"vehicle": "boat", "start": at(0), "days": 1}]}, "is always there"),
        ({"farm": None}, "Give one of farm or farm_id"),
    ],
)
def test_bad_input_is_refused_by_name(fields, refusal):
    document = request(SERVICE) | fields
    with pytest.raises((ValidationError, InputError)) as raised:
        resolved(document)
    if isinstance(error := raised.value, InputError):
        faults = [field_error_at(error.location, error.detail)]
    else:
        faults = field_errors_of(error, document, WorkPlanRequest)
    (fault,) = faults
    assert refusal in str(fault)
