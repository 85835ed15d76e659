"""The further tables of the report of `farm-simulation`."""

from collections.abc import Iterator

from uptower.core.analyses.farm_simulation.result import FarmAddition
from uptower.core.simulator.summary.result import FarmPolicyFigures
from uptower.reports.report import Column, Table
from uptower.reports.wording import percent, quoted


def additions_table(additions: list[FarmAddition]) -> Table:
    gains = [each.time_availability for each in additions]
    columns = [
        Column("addition", [each.description for each in additions]),
        Column("saving_per_year", [each.saving_per_year for each in additions]),
        Column("is_priced", [each.is_priced for each in additions], heading="After its price"),
        Column("time_availability", gains, percent, heading="Availability gained"),
    ]
    return Table("Additions", columns, "Each alone, against the first policy.")


def detail_tables(policy: FarmPolicyFigures) -> Iterator[Table]:
    if policy.components:
        yield _components_table(policy)
    yield _vehicles_table(policy)
    if policy.assets:
        yield _assets_table(policy)
    if policy.spares:
        yield _spares_table(policy)


def _components_table(policy: FarmPolicyFigures) -> Table:
    rows = sorted(policy.components, key=lambda each: -each.parts_cost_per_year.mean)
    columns = [
        Column("component", [row.name for row in rows]),
        Column("turbine_type", [row.type for row in rows]),
        Column("failures_per_year", [row.failures_per_year for row in rows]),
        Column("stopped_hours_per_year", [row.stopped_hours_per_year for row in rows]),
        Column("parts_cost_per_year", [row.parts_cost_per_year for row in rows]),
    ]
    return Table(f"Components under {quoted(policy.name)}", columns, "Summed over the farm.")


def _vehicles_table(policy: FarmPolicyFigures) -> Table:
    rows = policy.vehicles
    columns = [
        Column("vehicle", [row.name for row in rows]),
        Column("cost_per_year", [row.cost_per_year for row in rows]),
        Column("trips_per_year", [row.trips_per_year for row in rows]),
        Column("hired_days_per_year", [row.hired_days_per_year for row in rows]),
        Column("utilisation", [row.utilisation for row in rows], percent),
    ]
    if any(row.aborts_per_year.mean for row in rows):
        columns.append(Column("aborts_per_year", [row.aborts_per_year for row in rows]))
    return Table(f"Vehicles under {quoted(policy.name)}", columns)


def _assets_table(policy: FarmPolicyFigures) -> Table:
    rows = sorted(policy.assets, key=lambda each: each.turbines * (each.time_availability.mean - 1))
    columns = [
        Column("asset", [row.id for row in rows]),
        Column("turbines", [row.turbines for row in rows]),
        Column("time_availability", [row.time_availability for row in rows], percent),
        Column("failures_per_year", [row.failures_per_year for row in rows]),
        Column("parts_cost_per_year", [row.parts_cost_per_year for row in rows]),
    ]
    note = "An asset is also unavailable while one that it feeds through stands."
    return Table(f"Assets under {quoted(policy.name)}", columns, note)


def _spares_table(policy: FarmPolicyFigures) -> Table:
    rows = policy.spares
    columns = [
        Column("spare", [row.name for row in rows]),
        Column("orders_per_year", [row.orders_per_year for row in rows]),
        Column("shortages_per_year", [row.shortages_per_year for row in rows]),
        Column("waiting_days_per_year", [row.waiting_days_per_year for row in rows]),
        Column("holding_cost_per_year", [row.holding_cost_per_year for row in rows]),
    ]
    return Table(f"Spares under {quoted(policy.name)}", columns)
