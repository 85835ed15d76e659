"""What to know before acting on a degradation fit."""

from collections.abc import Iterator

from uptower.core.analyses.degradation_fit.comparison import Comparison
from uptower.core.analyses.degradation_fit.misfit import zigzags
from uptower.core.analyses.degradation_fit.readings import describe, locate
from uptower.core.analyses.degradation_fit.request import DegradationFitRequest
from uptower.core.analyses.degradation_fit.result import DegradationFitResult
from uptower.core.analyses.degradation_fit.runs import Runs
from uptower.core.contract.warnings import Severity, WarningDetail, warning
from uptower.core.contract.wording import counted
from uptower.core.model.confidence import CLEAR_CHANCE

_FEW_STEPS = 10


def advise(
    request: DegradationFitRequest, runs: Runs, comparison: Comparison, result: DegradationFitResult
) -> Iterator[WarningDetail]:
    field, posterior = runs.field, comparison.chosen.posterior
    yield from _collapses(runs)
    if result.steps < _FEW_STEPS:
        message = f"The fit rests on only {result.steps} steps; mind the width of its intervals."
        yield warning("few_steps", message, field)
    has_trend = not result.trend_bounds_per_day.low <= 0 <= result.trend_bounds_per_day.high
    if not has_trend:
        message = (
            "The interval for the trend includes zero: these readings do not show degradation."
        )
        yield warning("no_trend", message, field)
    if request.failures is not None:
        yield warning(
            "level_from_failures",
            "The level here is the share of units still working, not a unit's condition. The "
            "estimates change with `step_days` and `horizon_days`, and their intervals are only "
            "a guide. To describe the lives themselves, use `life-fit`.",
            field,
        )
        return
    yield from _models(comparison, result, field, has_trend)
    if posterior.units_clearly_differ and posterior.unit_spread > 0.05 * abs(posterior.trend):
        yield warning(
            "units_differ",
            "The units degrade at clearly different rates, which the bounds of the common drift "
            "leave out. To forecast one of them, pass on its own `draft_process`, under `units`.",
            field,
        )
    if zigzags(posterior):
        yield warning(
            "measurement_noise",
            "Steps tend to undo the step before, as they do when readings carry measurement "
            "noise. The model counts that as real change, so the volatility and the drift are "
            "probably too high. Averaging the readings over longer periods helps.",
            field,
        )


def _collapses(runs: Runs) -> Iterator[WarningDetail]:
    def found(code: str, reading: int, finding: str, severity: Severity) -> WarningDetail:
        return warning(
            code,
            f"{describe(runs.condition, reading)} drops suddenly to "
            f"{runs.condition.values[reading]:g}, {finding}. If that is real wear, set "
            "`leave_out_collapses` to false.",
            *locate(runs.condition, reading, runs.field, "values"),
            severity=severity,
        )

    if runs.stopped.size:
        readings = counted(runs.stopped.size, "such reading")
        finding = f"as if the machine had stopped. The fit leaves out {readings}"
        yield found("readings_collapse", int(runs.stopped[0]), finding, "high")
    if runs.resets.size:
        falls = counted(runs.resets.size, "such fall")
        finding = f"as after a repair. The fit starts afresh at {falls}"
        yield found("level_reset", int(runs.resets[0]), finding, "medium")


def _models(
    comparison: Comparison, result: DegradationFitResult, field: str, has_trend: bool
) -> Iterator[WarningDetail]:
    best = comparison.candidates[0]
    if best.misfit is not None:
        yield warning(
            "no_model_fits",
            f"Neither linear nor exponential wear fits these readings: under the {best.model} "
            f"model, {best.misfit}. A forecast from them may be far out. If the wear has entered "
            "a new phase, fit only the readings since then.",
            field,
            severity="high",
        )
    if best.model != result.model and best.probability >= CLEAR_CHANCE:
        remedy = "Leave `model` out" if comparison.asked else "Pass on `draft_process` instead"
        yield warning(
            "other_model_fits_better",
            f"The {best.model} model fits these readings better than the {result.model} one that "
            "`drift_per_day` and `volatility_per_sqrt_day` belong to, so a forecast from those "
            f"two may be far out. {remedy}.",
            "model",
            severity="high",
        )
    elif has_trend and best.probability < CLEAR_CHANCE:
        carried = "" if comparison.asked else " `draft_process` carries both."
        yield warning(
            "model_uncertain",
            "The readings cannot tell linear wear from exponential, and the two part ways beyond "
            f"the levels seen so far.{carried}",
            field,
        )
