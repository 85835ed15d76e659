"""Liquidated damages for a missed guarantee."""

from uptower.core.analyses.availability.request import AvailabilityGuarantee
from uptower.core.analyses.availability.result import GuaranteeCheck
from uptower.core.analyses.availability.tally import FigureFields


def check_guarantee(
    guarantee: AvailabilityGuarantee, figures: FigureFields, price_per_mwh: float | None
) -> GuaranteeCheck:
    by_time = guarantee.energy_availability is None
    guaranteed = guarantee.time_availability or guarantee.energy_availability or 0.0
    measured = figures["time_availability"] if by_time else figures["energy_availability"]
    shortfall_mwh = (
        None
        if measured is None
        else _shortfall_mwh(guaranteed, measured, guarantee.produced_mwh, figures)
    )
    damages = shortfall_mwh
    if shortfall_mwh:
        damages = None if price_per_mwh is None else shortfall_mwh * price_per_mwh
    return GuaranteeCheck(
        measure="time_availability" if by_time else "energy_availability",
        guaranteed=guaranteed,
        measured=measured,
        is_met=None if measured is None else measured >= guaranteed,
        shortfall_mwh=shortfall_mwh,
        damages=damages,
    )


def _shortfall_mwh(
    guaranteed: float, measured: float, metered_mwh: float | None, figures: FigureFields
) -> float | None:
    if measured >= guaranteed:
        return 0.0
    if measured == 0:  # the formula's limit, in which produced / measured is the potential
        potential_mwh = figures["potential_mwh"]
        return None if potential_mwh is None else guaranteed * potential_mwh
    produced_mwh = figures["produced_mwh"] if metered_mwh is None else metered_mwh
    return None if produced_mwh is None else (guaranteed / measured - 1) * produced_mwh
