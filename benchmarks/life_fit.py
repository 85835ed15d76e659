"""Whole fits with their posteriors, and a censored Weibull fit with Wald's bounds beside surpyval,
lifelines and reliability.

Install those three to compare with them. Each of their fits starts from the same two arrays.
"""

import importlib
import importlib.util
import json
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.calibration import FLEETS
from benchmarks.measuring import Figure, best_seconds, median_gain, report
from uptower.core import ANALYSES
from uptower.core.analyses.life_fit.analysis import LIFE_FIT
from uptower.core.analyses.life_fit.likelihood import WeibullLikelihood
from uptower.core.analyses.life_fit.models import weibull_fit
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.events import Events
from uptower.core.datasets.lives import Lives
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_file
from uptower.core.numerics.arrays import Flags, Floats

WALKTHROUGH = Path(__file__).parent.parent / "examples" / "walkthrough"
SIZES = (100, 1_000, 1_000_000, 10_000_000)
LOG_SIZES = (100_000, 1_000_000)
# From this size on, a peer takes so long that it is timed once, and only the fastest goes on.
SLOW_SIZE = 1_000_000

Fit = Callable[[Floats, Flags], float]


def fit_uptower(ages: Floats, failed: Flags) -> float:
    sample = LifeSample.of(ages, failed, np.ones(ages.size, dtype=np.int64), np.zeros(ages.size))
    return weibull_fit(WeibullLikelihood(sample).maximum(), sample.units).shape.value


def fit_surpyval(ages: Floats, failed: Flags) -> float:
    model = importlib.import_module("surpyval").Weibull.fit(ages, c=(~failed).astype(int))
    for parameter in ("alpha", "beta"):
        model.param_cb(parameter)
    return float(model.params[1])


def fit_lifelines(ages: Floats, failed: Flags) -> float:
    # One point, or it would also work out its curves and their bounds at every age.
    fitter = importlib.import_module("lifelines").WeibullFitter()
    return float(fitter.fit(ages, failed, timeline=[1.0]).summary.loc["rho_", "coef"])


def fit_reliability(ages: Floats, failed: Flags) -> float:
    fit = importlib.import_module("reliability.Fitters").Fit_Weibull_2P(
        ages[failed], ages[~failed], show_probability_plot=False, print_results=False
    )
    return float(fit.beta)


PEERS: dict[str, Fit] = {
    "surpyval": fit_surpyval,
    "lifelines": fit_lifelines,
    "reliability": fit_reliability,
}


def measure() -> Iterator[Figure]:
    seconds = best_seconds(fit_and_decide, 3)
    yield Figure("The walk-through's fit and decision, with uncertainty", seconds, "s", at_most=2)
    for name in ("wear-out", "10 years unlogged"):
        run = FLEETS[name].live(np.random.default_rng(0))
        seconds = best_seconds(partial(LIFE_FIT.answer, run.request(), run.context()))
        yield Figure(f"Three components, {run.part.size} failures: {name}", seconds * 1e3, "ms")
    peers = [name for name in PEERS if importlib.util.find_spec(name)]
    for size in SIZES:
        ages, failed = censored_ages(size)
        ours = best_seconds(partial(fit_uptower, ages, failed), 3 if size >= SLOW_SIZE else 50)
        yield Figure(f"Weibull fit with bounds, {size:,} observations", ours * 1e3, "ms")
        one, two = (_whole_analysis(ages, failed, threads) for threads in (1, 2))
        yield Figure(
            "  the whole analysis, with its posterior and curves", best_seconds(one, 3) * 1e3, "ms"
        )
        yield Figure("    two threads against one", median_gain(one, two, 5), "x")
        theirs = {name: _peer_seconds(PEERS[name], ages, failed) for name in peers}
        for name, seconds in theirs.items():
            yield Figure(f"  {name}", seconds * 1e3, "ms")
        if theirs:
            fastest = min(theirs, key=theirs.__getitem__)
            yield Figure(f"  our fit against {fastest}", theirs[fastest] / ours, "x", at_least=20)
            peers = [fastest] if size >= SLOW_SIZE else peers
    for size in LOG_SIZES:
        context = Context(library=Library({"log": event_log(size)}))
        fit = partial(LIFE_FIT.answer, {"events": {"dataset_ids": ["log"]}}, context)
        yield Figure(
            f"Lives of 20 components from a log of {size:,} rows", best_seconds(fit, 2), "s"
        )


def fit_and_decide() -> object:
    """From the file. The costs are those of the walk-through's turbine."""
    log, options = WALKTHROUGH / "failure-log.csv", DatasetOptions(kind="events", time_zone="UTC")
    library = Library({log.name: read_file(log.read_bytes(), log.name, options).content})
    request, turbine = (
        json.loads((WALKTHROUGH / name).read_text()) for name in ("fit.json", "turbine.json")
    )
    fit = LIFE_FIT.answer(request, Context(library=library))
    for component, group in zip(turbine["components"], fit.groups, strict=True):
        component["life"] = group.life.model_dump(mode="json")
    return ANALYSES["maintenance-period"].answer({"turbine": turbine})


def censored_ages(size: int) -> tuple[Floats, Flags]:
    """About four in ten are survivors, and no two ages are alike."""
    random = np.random.default_rng(size)
    lives, ends = 1_000 * random.weibull(1.8, size), random.uniform(200, 2_000, size)
    return np.minimum(lives, ends), lives <= ends


def event_log(size: int) -> Events:
    """Twenty years of short stops, a thousand on each turbine."""
    random = np.random.default_rng(size)
    turbines, blank = size // 1_000, np.full(size, -1)
    start = np.datetime64("2005-01-01T00:00:00") + random.integers(0, 20 * 365 * 86_400, size)
    return Events(
        turbines=[f"T{number}" for number in range(turbines)],
        turbine_index=random.integers(0, turbines, size),
        start=start,
        end=start + random.integers(600, 36_000, size),
        components=[f"component {number}" for number in range(20)],
        component_index=random.integers(0, 20, size),
        categories=[],
        category_index=blank,
        remarks=[],
        remark_index=blank,
        codes=[],
        code_index=blank,
        duplicate=np.zeros(size, dtype=bool),
    )


def _whole_analysis(ages: Floats, failed: Flags, threads: int) -> Callable[[], object]:
    size = ages.size
    zeros = np.zeros(size, dtype=np.int64)
    lives = Lives(ages, failed, zeros + 1, np.zeros(size), np.full(size, np.nan), ["all"], zeros)
    context = Context(threads=threads, library=Library({"lives": lives}))
    return partial(LIFE_FIT.answer, {"lives_dataset_id": "lives"}, context)


def _peer_seconds(fit: Fit, ages: Floats, failed: Flags) -> float:
    start = time.perf_counter()
    shape = fit(ages, failed)
    once = time.perf_counter() - start
    np.testing.assert_allclose(shape, fit_uptower(ages, failed), rtol=1e-3)
    return once if ages.size >= SLOW_SIZE else best_seconds(partial(fit, ages, failed))


if __name__ == "__main__":
    report(measure())
