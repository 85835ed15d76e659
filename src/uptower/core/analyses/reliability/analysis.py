"""How long a turbine and each of its components last, and where the first failure comes from."""

from uptower.core.analyses.reliability.known_lives import exact_result
from uptower.core.analyses.reliability.request import ReliabilityRequest
from uptower.core.analyses.reliability.result import ReliabilityResult
from uptower.core.analyses.reliability.uncertain_lives import expected_result
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning_fields
from uptower.core.model.turbine import FARM_ONLY


def run(request: ReliabilityRequest, context: Context) -> ReliabilityResult:
    turbine = request.resolved_turbine
    result = (expected_result if turbine.is_uncertain else exact_result)(request, context)
    warnings = turbine.input_warnings(("derate", *FARM_ONLY), "turbine")
    if result.confidence is not None:
        warnings += result.confidence.warnings("turbine", "components")
    return result.model_copy(update=warning_fields(warnings))


RELIABILITY = Analysis(
    kind="reliability",
    question="How long do a turbine and its components last?",
    request_type=ReliabilityRequest,
    result_type=ReliabilityResult,
    run=run,
)
