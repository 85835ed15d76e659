"""A failed job's error document is a stored format: these are as the first release wrote them."""

import pytest

from uptower.api.problems import Problem
from uptower.core.contract.errors import InputError
from uptower.workers import failures


def test_invalid_input_points_at_its_field():
    assert failures.invalid_input(InputError("Too few lives", "groups", 0)) == {
        "type": "urn:uptower:problem:invalid-input",
        "title": "Invalid input",
        "status": 422,
        "detail": "/groups/0: Too few lives",
        "errors": [{"pointer": "/groups/0", "detail": "Too few lives"}],
    }


@pytest.mark.parametrize(
    ("document", "name", "status"),
    [
        (failures.out_of_time(60), "time-limit-reached", 422),
        (failures.out_of_memory(), "internal-error", 500),
        (failures.crashed(), "internal-error", 500),
        (failures.worker_lost(3), "worker-lost", 500),
    ],
)
def test_each_failure_is_served_as_the_problem_that_it_was(document, name, status):
    problem = Problem.model_validate(document)
    assert (problem.type, problem.status) == (f"urn:uptower:problem:{name}", status)
    assert problem.model_dump(mode="json") == document
