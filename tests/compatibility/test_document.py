"""Today's OpenAPI document keeps all that the released one promised."""

import pytest

from tests.compatibility.breaking_changes import breaking_changes
from tests.compatibility.released import released_document

RELEASED = released_document()
GONE = object()
NUMBER_OR_NULL = {"anyOf": [{"type": "number"}, {"type": "null"}]}
JOB = "paths|/v1/jobs/{job_id}|get"
COMPONENT = "components|schemas|Component"
DERATE = f"{COMPONENT}|properties|derate"
SUMMARY = "components|schemas|JobSummary|properties"


def test_nothing_released_is_removed_retyped_or_tightened(embedded):
    served = embedded.client().get("/openapi.json").raise_for_status().json()
    assert breaking_changes(RELEASED, served) == []


def changes_after(path, value):
    """The breaking changes if the released document had this value at this path."""
    document = parent = released_document()
    *steps, last = (int(step) if len(step) == 1 else step for step in path.split("|"))
    for step in steps:
        parent = parent[step]
    if value is GONE:
        del parent[last]
    else:
        parent[last] = value
    return breaking_changes(RELEASED, document)


@pytest.mark.parametrize(
    ("path", "value", "sentence"),
    [
        (JOB, GONE, "GET /v1/jobs/{job_id} is gone"),
        (f"{JOB}|operationId", "read_job", "has another operationId"),
        (f"{JOB}|parameters|1", GONE, "query wait is gone"),
        (f"{JOB}|parameters|1|required", True, "query wait is now required"),
        (f"{JOB}|parameters|1|schema|maximum", 30, "query wait has a tighter maximum"),
        (f"{JOB}|responses|404", GONE, "404 is gone"),
        (f"{JOB}|responses|200|content|application/json|schema", {}, "is no longer Job"),
        ("components|schemas|Fault", GONE, "Fault is gone"),
        (DERATE, GONE, "Component.derate is gone"),
        (f"{DERATE}|type", "integer", "Component.derate is no longer number"),
        (f"{DERATE}|minimum", 0.1, "Component.derate has a tighter minimum"),
        (f"{DERATE}|exclusiveMaximum", 1, "Component.derate has a tighter maximum"),
        (f"{COMPONENT}|required", ["name", "derate"], "Component.derate is now required"),
        (f"{COMPONENT}|properties|name|pattern", "^a", "Component.name has a new pattern"),
        (f"{COMPONENT}|properties|name|enum", ["a"], "name now takes only listed values"),
        (f"{COMPONENT}|properties|life|oneOf|1", GONE, "life is no longer ExponentialLife"),
        (f"{COMPONENT}|properties|coupling|anyOf|0|maximum", 0.5, "has a tighter maximum"),
        (f"{SUMMARY}|status|enum|0", GONE, "JobSummary.status lost the value queued"),
        (f"{SUMMARY}|progress", NUMBER_OR_NULL, "JobSummary.progress is now a union"),
        (f"{SUMMARY}|labels|additionalProperties|type", "number", "is no longer string"),
    ],
)
def test_the_comparison_finds_a_break(path, value, sentence):
    (found,) = changes_after(path, value)
    assert found.endswith(sentence)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (f"{COMPONENT}|properties|colour", {"type": "string"}),
        (f"{COMPONENT}|required", ["name"]),
        (f"{DERATE}|maximum", 2),
        (DERATE, NUMBER_OR_NULL),
        (f"{COMPONENT}|properties|coupling|anyOf", [*NUMBER_OR_NULL["anyOf"], {"type": "string"}]),
        ("components|schemas|JobSummary|required", ["id", "new_figure"]),
    ],
)
def test_the_comparison_allows_growth(path, value):
    assert changes_after(path, value) == []
