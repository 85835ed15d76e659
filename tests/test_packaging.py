import json
import subprocess
import sys
import zipfile

import yaml
from hatchling.builders.wheel import WheelBuilder

from tests.builders import ROOT, example
from tests.deployment import environment
from uptower.core.analyses.reliability.analysis import RELIABILITY


def test_the_wheel_migrates_documents_and_runs_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    installed = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(installed)
    script = """
import uptower, uptower.cli as cli
print(uptower.__file__)
for command in ("migrate", "openapi", "run reliability site/uptower/examples/reliability.json"):
    print("--")
    cli.main(command.split(), standalone_mode=False)
"""
    output = subprocess.check_output(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment(data_dir=tmp_path, cache_dir=tmp_path) | {"PYTHONPATH": str(installed)},
        text=True,
    )
    source, migrated, openapi, result = output.split("\n--\n")
    assert source.startswith(str(installed))
    assert "up to date" in migrated
    assert "/v1/analyses/reliability" in json.loads(openapi)["paths"]
    assert json.loads(result) == RELIABILITY.answer(example("reliability")).model_dump()


def test_the_compose_file_is_valid_has_no_password_and_publishes_only_the_api():
    path = ROOT / "docker-compose.yml"
    checker = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*checker, path], check=True)
    services = yaml.safe_load(path.read_text())["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert [name for name, service in services.items() if "healthcheck" not in service] == [
        "migrate"
    ]
    assert all(set(service.get("depends_on", [])) <= set(services) for service in services.values())
    assert services["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith(
        "${POSTGRES_PASSWORD:?"
    )
