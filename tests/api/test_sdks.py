"""The generated clients, against a running service."""

import importlib
import io
import shutil
import subprocess

import pytest

from sdk.generate import HERE, generate_python, generate_typescript
from tests.builders import quick_example
from uptower.core.analyses.registry import ANALYSES


@pytest.fixture(scope="module")
def sdk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python-sdk")
    assert "warning" not in generate_python(folder).lower()
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield lambda module="": importlib.import_module(f"uptower_client{module}")


@pytest.fixture
def caller(sdk, deployed):
    key = deployed.client_of_new_workspace().key
    options = {"raise_on_unexpected_status": True, "httpx_args": {"trust_env": False}}
    with sdk().AuthenticatedClient(deployed.url, token=key, timeout=90, **options) as client:
        yield client


def typed_result(sdk, caller, kind, document):
    name, models = kind.replace("-", "_"), sdk(".models")
    request = getattr(models, ANALYSES[kind].request_type.__name__).from_dict(document)
    job = sdk(f".api.analyses.submit_{name}").sync(client=caller, body=request)
    job = sdk(f".api.analyses.get_{name}").sync(job.id, client=caller, wait=60)
    assert isinstance(job.result, getattr(models, ANALYSES[kind].result_type.__name__)), job.error
    assert isinstance(job.request, type(request))
    return job.result


@pytest.mark.parametrize("kind", ANALYSES)
def test_python_gets_a_typed_result_equal_to_the_cores(sdk, caller, kind):
    result = typed_result(sdk, caller, kind, quick_example(kind))
    expected = ANALYSES[kind].answer(quick_example(kind))
    assert type(expected).model_validate(result.to_dict()) == expected


def test_python_uploads_a_file_fits_it_and_reads_a_problem(sdk, caller):
    models = sdk(".models")
    file = sdk(".types").File(io.BytesIO(b"age_days,failed\n100,yes\n265,no\n"), "lives.csv")
    upload = models.DatasetUpload(kind="lives", file=file)
    dataset = sdk(".api.datasets.upload_dataset").sync(client=caller, body=upload)
    assert dataset.summary.failures == 1
    result = typed_result(sdk, caller, "life-fit", {"lives_dataset_id": dataset.id})
    assert result.groups[0].exponential.rate_per_year.value == pytest.approx(1)
    problem = sdk(".api.jobs.get_job").sync("unknown", client=caller)
    assert (type(problem), problem.status) == (models.Problem, 404)


def test_python_labels_a_log_and_appends_to_it(sdk, caller):
    models, header = sdk(".models"), b"turbine,start,hours\n"

    def file(row):
        return sdk(".types").File(io.BytesIO(header + row), "log.csv")

    labels = models.DatasetUploadLabelsType0.from_dict({"site": "north"})
    upload = models.DatasetUpload(kind="events", file=file(b"A,2024-01-01,2\n"), labels=labels)
    dataset = sdk(".api.datasets.upload_dataset").sync(client=caller, body=upload)
    night = models.AppendedFile(file=file(b"A,2024-01-02,3\n"))
    grown = sdk(".api.datasets.append_dataset_file").sync(dataset.id, client=caller, body=night)
    assert (grown.labels["site"], grown.last_append.rows_added) == ("north", 1)
    request = {"events": {"dataset_ids": [dataset.id]}}
    assert typed_result(sdk, caller, "availability", request).down_hours == 5


def test_the_typescript_example_compiles_and_runs(tmp_path, embedded, embedded_client):
    project = tmp_path / "typescript"
    generated = shutil.ignore_patterns("node_modules", "client", "dist")
    shutil.copytree(HERE / "typescript", project, ignore=generated)
    said = generate_typescript(project).lower().splitlines()
    assert [line for line in said if "warn" in line and not line.startswith("npm ")] == []
    command = ["node", "dist/example.js", embedded.url, embedded_client.key]
    decision, period_days, _ = subprocess.check_output(command, cwd=project, text=True).split()
    (job,) = embedded_client.get("/v1/jobs").json()["items"]
    optimum = embedded_client.job(job)["result"]["optimum"]
    assert (decision, period_days) == ("periodic", f"{optimum['period_days']:.0f}")
