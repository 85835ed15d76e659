"""A system's failures as components, and its maintenance as services."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.contract.wording import quoted
from uptower.core.wombat.documents import Document, unique_name, without_nulls
from uptower.core.wombat.logistics import ProjectLogistics
from uptower.core.wombat.notes import ImportNotes
from uptower.core.wombat.schema import (
    WombatFailure,
    WombatMaintenance,
    WombatRequest,
    WombatSubassembly,
)

_DAYS_IN = {"days": 1.0, "months": DAYS_PER_YEAR / 12, "years": DAYS_PER_YEAR}


@dataclass(frozen=True)
class ProjectUpkeep:
    logistics: ProjectLogistics
    first_day: date
    maintenance_start: date | None
    notes: ImportNotes

    def of(
        self, subassemblies: Mapping[str, WombatSubassembly], capital_cost: float, is_turbine: bool
    ) -> Document:
        """The `components` and `services` of a turbine type or an asset."""
        components: dict[str, Document] = {}
        services: dict[str, Document] = {}
        for key, subassembly in subassemblies.items():
            # Scale and shape both 0 mean never, and a frequency of 0 is a placeholder.
            failures: dict[str, WombatFailure] = {}
            for failure in (each for each in subassembly.failures if each.scale or each.shape):
                wanted = _name(subassembly.name or key, failure.description)
                failures[unique_name(wanted, [*components, *failures])] = failure
            for name, failure in failures.items():
                work = self._work(failure, capital_cost, is_turbine)
                if failure.replacement and len(failures) > 1:
                    work["also_renews"] = [other for other in failures if other != name]
                components[name] = _component(name, failure, work)
            for maintenance in (each for each in subassembly.maintenance if each.frequency):
                name = unique_name(
                    _name(subassembly.name or key, maintenance.description), services
                )
                work = self._work(maintenance, capital_cost, is_turbine)
                services[name] = self._service(name, maintenance, work)
        return {"components": list(components.values()), "services": list(services.values())}

    def _work(self, request: WombatRequest, capital_cost: float, is_turbine: bool) -> Document:
        is_share = request.materials <= 1
        materials = request.materials * capital_cost if is_share else request.materials
        return self.logistics.work(request.time, materials, request.service_equipment, is_turbine)

    def _service(self, name: str, maintenance: WombatMaintenance, work: Document) -> Document:
        if maintenance.operation_reduction:
            message = f"{quoted(name)} costs no output here while it waits to be done."
            self.notes.add("service_reduction", message)
        every_days = maintenance.frequency * _DAYS_IN[maintenance.frequency_basis.split("-")[-1]]
        start = maintenance.start_date or self.maintenance_start or self.first_day
        first_after_days = float((start - self.first_day).days)
        if first_after_days <= 0:
            is_dated = maintenance.frequency_basis.startswith("date")
            first_after_days = (first_after_days % every_days if is_dated else 0.0) or every_days
        return {
            "name": name,
            "every_days": every_days,
            "first_after_days": first_after_days,
            "work": work,
            "components": [],  # WOMBAT's maintenance makes no failure less likely
        }


def _name(subassembly: str, description: str) -> str:
    is_clear = subassembly.casefold().replace("_", " ") in description.casefold()
    return description if is_clear else f"{subassembly}: {description}"


def _component(name: str, failure: WombatFailure, work: Document) -> Document:
    life = {
        "distribution": "weibull",
        "shape": failure.shape,
        "scale_days": failure.scale * DAYS_PER_YEAR,
    }
    critical = failure.operation_reduction == 1
    derate = None if critical else failure.operation_reduction or None
    return without_nulls(
        {"name": name, "life": life, "corrective": work, "critical": critical, "derate": derate}
    )
