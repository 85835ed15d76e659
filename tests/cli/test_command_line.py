import json
from functools import partial

import pytest

from tests.builders import example
from tests.deployment import run_command
from uptower.core.analyses.reliability.analysis import RELIABILITY


@pytest.fixture
def uptower(tmp_path, cache_dir, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return partial(run_command, data_dir=tmp_path, cache_dir=cache_dir)


def test_run_prints_the_result_and_reads_a_turbine_from_a_file(uptower, tmp_path):
    request = example("reliability")
    expected = RELIABILITY.answer(request).model_dump()
    assert json.loads(uptower("run reliability -", json.dumps(request)).stdout) == expected
    (tmp_path / "geared.json").write_text(json.dumps(request.pop("turbine")), encoding="utf-8-sig")
    by_file = uptower("run reliability -", json.dumps(request | {"turbine_id": "geared.json"}))
    assert json.loads(by_file.stdout) == expected


def test_run_says_which_seed_it_drew(uptower):
    request = example("maintenance-period") | {"seed": None}
    assert "seed" in uptower("run maintenance-period -", json.dumps(request)).stderr


def test_an_ambiguous_file_names_the_option_that_settles_it(uptower, tmp_path):
    (tmp_path / "log.csv").write_text("turbine,start\nT1,01/02/2020\nT1,03/04/2020\n")
    assert "--read date_order=" in uptower("inspect events log.csv").stderr
    summary = json.loads(uptower("inspect events log.csv --read date_order=day_first").stdout)[
        "summary"
    ]
    assert summary["first_start"].startswith("2020-02-01")


@pytest.mark.parametrize(
    ("command", "stdin", "settings", "words"),
    [
        ("run reliability -", "{", {}, "line 1, column 2"),
        ("run reliability -", '{"turbin": 1}', {}, "did you mean 'turbine'"),
        ("run reliability -", '{"turbine_id": "gone.json"}', {}, "no file gone.json"),
        ("run horoscope -", "{}", {}, "'maintenance-period'"),
        ("worker", None, {}, "UPTOWER_BROKER_URL"),
        ("migrate", None, {"threads": "0"}, "UPTOWER_THREADS"),
        ("migrate", None, {"data_dir": "/dev/null/data"}, "UPTOWER_DATA_DIR"),
        ("migrate", None, {"database_url": "mysql://x"}, "postgresql://"),
        ("keys revoke 1", None, {}, "no key"),
    ],
)
def test_a_mistake_ends_in_a_sentence(uptower, command, stdin, settings, words):
    done = uptower(command, stdin, **settings)
    assert (done.exit_code > 0, done.stdout) == (True, "")
    assert words in done.stderr


def test_the_health_check_finds_a_worker(deployed):
    assert deployed.command("worker", "--check").exit_code == 0
