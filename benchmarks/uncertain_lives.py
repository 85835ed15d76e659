"""The time of each analysis of one turbine when its lives are uncertain, up to its size limit."""

import json
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import Figure, report
from uptower.core import ANALYSES

_WARRANTY = json.loads((Path(__file__).parent.parent / "examples/warranty.json").read_text())
_OTHER_FIELDS: dict[str, dict[str, Any]] = {
    "reliability": {},
    "markov": {},
    "importance": {},
    "replacement-age": {},
    "warranty": _WARRANTY | {"influences": []},
}


def _turbine(count: int, coupling: float = 0.0) -> dict[str, Any]:
    """Lives as a short log leaves them: wide ranges, and doubt whether repairs renew."""
    uncertainty = {
        "shape": {"low": 0.8, "high": 3.3},
        "rate_per_year": {"low": 0.05, "high": 0.4},
        "alternatives": [{"probability": 0.3, "age_kept": 0.6}],
    }
    components = [
        {
            "name": str(index),
            "life": {
                "distribution": "exponential",
                "rate_per_year": 0.15,
                "uncertainty": uncertainty,
            },
            "corrective": {"cost": 20_000 + 100 * index, "hours": 4},
            "preventive": {"cost": 4_000, "hours": 2},
            "coupling": coupling,
        }
        for index in range(count)
    ]
    return {"components": components}


def _timed(name: str, kind: str, request: dict[str, Any]) -> Figure:
    start = time.process_time()
    ANALYSES[kind].answer(request)
    return Figure(name, time.process_time() - start, "s of CPU")


def measure() -> Iterator[Figure]:
    for kind, rest in _OTHER_FIELDS.items():
        ANALYSES[kind].answer(rest | {"turbine": _turbine(1)})
        for count in (5, 500):
            request = rest | {"turbine": _turbine(count)}
            yield _timed(f"{kind}, {count} uncertain components", kind, request)
    for kind in ("reliability", "markov"):
        request = {"turbine": _turbine(100, coupling=0.01)}
        yield _timed(f"{kind}, 100 uncertain and correlated components", kind, request)


if __name__ == "__main__":
    report(measure())
