"""WOMBAT's vessels and port as vehicles, a base and a port.

A piece of work names one kind of vehicle here, and a list of capabilities there. So vessels with
the same capabilities become one kind, and work goes to the first kind that can do it.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from uptower.core.contract.errors import InputError
from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.contract.wording import listed, quoted
from uptower.core.wombat.documents import Document, season_of, unique_name, without_nulls
from uptower.core.wombat.files import ProjectFiles
from uptower.core.wombat.notes import ImportNotes
from uptower.core.wombat.schema import (
    Vessels,
    WombatCalendar,
    WombatConfig,
    WombatPort,
    WombatVessel,
)
from uptower.core.wombat.weather import ProjectWeather

CREW_SIZE = 2  # WOMBAT has no team sizes: each vessel carries one crew, whatever the work
_REMOTE, _TOW = "RMT", "TOW"
_NO_LIMIT = 99.0  # what WOMBAT's projects write for a limit that never binds
_LEAST_STINT_HOURS = 1.0
# The fields in which vessels of one kind may differ with no loss.
_OWN_FIELDS = {"name", "equipment_rate", "mobilization_days", "mobilization_cost"} | {
    f"{end}_{unit}" for end in ("start", "end") for unit in ("year", "month", "day")
}


class ProjectLogistics:
    def __init__(
        self, files: ProjectFiles, config: WombatConfig, weather: ProjectWeather, notes: ImportNotes
    ) -> None:
        self._config, self._weather, self._notes = config, weather, notes
        self.port = files.model(WombatPort, "project/port", config.port) if config.port else None
        vessels = self._read(files, config.service_equipment)
        self._tugs = self._read(files, self.port.tugboats) if self.port else []
        self._is_remote = any(map(self._is_dummy, vessels))
        kinds: dict[frozenset[str], list[WombatVessel]] = {}
        for vessel in sorted(vessels, key=self._readiness) + self._tugs:
            if not self._is_dummy(vessel):
                kinds.setdefault(frozenset(vessel.capability), []).append(vessel)
        if self._is_remote:
            message = "Remote resets begin at once here. In WOMBAT they take turns, and keep hours."
            notes.add("remote_resets", message, severity="low")
        distances = [self._distance_km(each) for kind in kinds.values() for each in kind[:1]]
        self.base_km = next(filter(None, distances), 0.0)
        self.vehicles: list[Document] = []
        self._leaders: list[WombatVessel] = []
        for kind in kinds.values():
            self._add_vehicle(kind)

    @property
    def technicians(self) -> int:
        return CREW_SIZE * max(sum(vehicle["count"] for vehicle in self.vehicles), 1)

    @property
    def port_fees_per_year(self) -> float:
        return self.port.annual_fee + 12 * self.port.monthly_fee if self.port else 0.0

    def work(self, hours: float, materials: float, needs: Sequence[str], may_tow: bool) -> Document:
        """A piece of work, with the vehicle that does it and its crew's hourly wages."""
        work: Document = {"cost": materials, "hours": hours}
        if _REMOTE in needs and self._is_remote:
            return work | {"technicians": 0}
        if _TOW in needs and may_tow and self.port and self._tug_index is not None:
            crew = self.port.crew
            wages = hours * (crew.cost_per_hour + crew.cost_per_day / HOURS_PER_DAY)
            return work | {"cost": materials + wages, "tow_to_port": True}
        able = [n for n, each in enumerate(self._leaders) if set(needs) & set(each.capability)]
        index = able[0] if able else self._add_missing(needs)
        name = self.vehicles[index]["name"]
        if len(able) > 1:
            self._notes.add(
                "one_vehicle_for_work",
                f"Several kinds of vessel can do work for {listed(needs)}. Here {quoted(name)} "
                "does all of it.",
                *("farm", "vehicles", index),
            )
        wages = hours * self._leaders[index].crew.cost_per_hour
        work |= {"cost": materials + wages, "technicians": CREW_SIZE, "vehicle": name}
        return work | {"stops_until_done": True}

    def port_document(self, centre_m: tuple[float, float]) -> Document | None:
        if self.port is None or (index := self._tug_index) is None:
            return None
        tug, place = self._leaders[index], ("farm", "port")
        if self.port.n_crews > 1:
            message = "In port, WOMBAT's crews share a turbine's repairs. Here one crew does them."
            self._notes.add("port_crews", message, *place)
        if self.port.non_operational_start:
            message = "The port's closed season holds for its tugs, but not for its crews."
            self._notes.add("port_season", message, *place)
        distance_km = self._distance_km(tug)
        return without_nulls(
            {
                "tug": self.vehicles[index]["name"],
                "tow_speed_kmh": tug.tow_speed,
                "x_m": centre_m[0] - 1000 * distance_km,
                "y_m": centre_m[1],
                "berths": self.port.max_operations,
                "disconnect_hours": tug.unmoor_hours,
                "reconnect_hours": tug.reconnection_hours,
                "shift": _shift(self.port, self._config),
                "cost_per_day": self.port.daily_use_fee,
            }
        )

    def _read(self, files: ProjectFiles, entries: Vessels) -> list[WombatVessel]:
        return [
            vessel
            for definition, count in entries
            for vessel in count
            * [files.model(WombatVessel, "vessels", definition, self._config.vessels)]
        ]

    @property
    def _tug_index(self) -> int | None:
        tugs = (n for n, each in enumerate(self._leaders) if self._is_tug(each))
        return next(tugs, None)

    def _is_tug(self, vessel: WombatVessel) -> bool:
        return _TOW in vessel.capability and any(vessel is tug for tug in self._tugs)

    def _is_dummy(self, vessel: WombatVessel) -> bool:
        """WOMBAT does remote resets with a vessel that is always there and costs nothing."""
        is_free = not (vessel.equipment_rate or vessel.crew.cost_per_day)
        return vessel.capability == [_REMOTE] and is_free and self._readiness(vessel) == 0

    def _readiness(self, vessel: WombatVessel) -> int:
        """0 if it is always there, 1 if it comes when called, and 2 if it comes by the calendar."""
        if vessel.strategy != "scheduled":
            return 1
        return 0 if vessel.onsite or _season(vessel)["days"] == 365 else 2

    def _distance_km(self, vessel: WombatVessel) -> float:
        from_port = self.port.site_distance if self.port and self._is_tug(vessel) else 0.0
        return vessel.port_distance or from_port or self._config.port_distance or 0.0

    def _add_vehicle(self, vessels: Sequence[WombatVessel]) -> None:
        first, place = vessels[0], ("farm", "vehicles", len(self.vehicles))
        alike = [each for each in vessels if self._readiness(each) == self._readiness(first)]
        self._note_differences(first, alike, vessels, *place)
        distance_km, is_tug = self._distance_km(first), self._is_tug(first)
        if distance_km not in (0, self.base_km) and not is_tug:
            self._notes.add(
                "one_base",
                f"{quoted(first.name)} starts {distance_km:g} km from the site in WOMBAT. Here all "
                f"vehicles share one base, {self.base_km:g} km away.",
                *place,
            )
        working = self._limits(first.max_windspeed_repair, first.max_waveheight_repair)
        transit = self._limits(first.max_windspeed_transport, first.max_waveheight_transport)
        calendars = [first, *([self.port] if self.port and is_tug else []), self._config]
        vehicle = {
            "name": unique_name(first.name, [each["name"] for each in self.vehicles]),
            "count": len(alike),
            "speed_kmh": first.speed,
            "seats": CREW_SIZE,
            "transfer_hours": first.crew_transfer_time,
            "day_rate": fmean(each.equipment_rate + each.crew.cost_per_day for each in alike),
            "shift": None if is_tug else _shift(first, self._config),
            **working,
            "transit_limits": None if transit == working else transit,
            "closed_seasons": _closed_seasons(calendars),
            "min_work_hours": _LEAST_STINT_HOURS,
            "stays_on_site": distance_km == 0,
        }
        self.vehicles.append(without_nulls(vehicle | self._hire(alike, *place)))
        self._leaders.append(first)

    def _add_missing(self, needs: Sequence[str]) -> int:
        name = unique_name(" or ".join(needs), [each["name"] for each in self.vehicles])
        self._notes.add(
            "no_vessel",
            f"No vessel of the project can do work for {listed(needs)}, so that work is never "
            "done, as in WOMBAT.",
            *("farm", "vehicles", len(self.vehicles)),
            severity="high",
        )
        self.vehicles.append({"name": name, "count": 0, "speed_kmh": 10})
        self._leaders.append(WombatVessel(name=name, capability=needs, equipment_rate=0, speed=10))
        return len(self.vehicles) - 1

    def _note_differences(
        self,
        first: WombatVessel,
        alike: Sequence[WombatVessel],
        vessels: Sequence[WombatVessel],
        *place: str | int,
    ) -> None:
        name, terms = quoted(first.name), first.model_dump(exclude=_OWN_FIELDS)
        if others := [each.name for each in alike if each.model_dump(exclude=_OWN_FIELDS) != terms]:
            message = f"The speed, hours and limits of {name} are used for {listed(others)} too."
            self._notes.add("vessels_merged", message, *place)
        if others := [each.name for each in vessels if all(each is not kept for kept in alike)]:
            message = f"Left out, as they do the work of {name} on other terms: {listed(others)}."
            self._notes.add("vessels_left_out", message, *place, severity="high")
        years = self._weather.years
        for each in alike:
            first_year, last_year = each.start_year or years[0], each.end_year or years[-1]
            if each.strategy == "scheduled" and (first_year > years[0] or last_year < years[-1]):
                self._notes.add(
                    "hired_every_year",
                    f"WOMBAT has {quoted(each.name)} only from {first_year} to {last_year}. Here "
                    f"it is there in every year from {years[0]} to {years[-1]}.",
                    *place,
                    severity="high",
                )

    def _limits(self, wind_ms: float, wave_m: float) -> Document:
        has_waves = self._weather.record.wave_m is not None
        if wave_m < _NO_LIMIT and not has_waves:
            message = "The weather has no waves, so limits on waves are left out."
            self._notes.add("no_waves", message, "farm", "weather", severity="high")
        return without_nulls(
            {
                "max_wind_ms": wind_ms if wind_ms < _NO_LIMIT else None,
                "max_wave_m": wave_m if wave_m < _NO_LIMIT and has_waves else None,
            }
        )

    def _hire(self, vessels: Sequence[WombatVessel], *place: str | int) -> Document:
        first = vessels[0]
        if self._readiness(first) == 0:
            if any(each.mobilization_cost and not each.onsite for each in vessels):
                message = f"{quoted(first.name)} is always there, so it has no mobilisation cost."
                self._notes.add("no_mobilisation", message, *place)
            return {}
        if self._readiness(first) == 2:
            return self._campaigns(vessels, *place)
        charter = {
            "lead_days": first.mobilization_days,
            "days": max(first.charter_days, 1.0),
            "mobilisation_cost": first.mobilization_cost,
        }
        if first.strategy == "downtime":
            charter["lost_output"] = round(1 - first.strategy_threshold, 9)
        elif not self._is_tug(first):
            charter["requests"] = max(math.ceil(first.strategy_threshold), 1)
        return {"charter": charter}

    def _campaigns(self, vessels: Sequence[WombatVessel], *place: str | int) -> Document:
        """Each campaign hires the same number, so unequal ones are evened out."""
        counts = Counter(tuple(_season(each).values()) for each in vessels)
        periods = sorted(counts)
        next_year = periods[0][0] + 365, 0
        if any(sum(one) > after[0] for one, after in pairwise([*periods, next_year])):
            names = listed(list(dict.fromkeys(each.name for each in vessels)))
            detail = (
                f"{names} do the same work in periods that partly overlap, which Uptower cannot"
            )
            raise InputError(f"{detail} hold. Give them the same dates, or dates apart", "file")
        count = round(fmean(counts.values()))
        if len(set(counts.values())) > 1:
            message = f"Each campaign of {quoted(vessels[0].name)} has {count} vessels here."
            self._notes.add("campaigns_evened", message, *place, "count")
        costs = {tuple(_season(each).values()): each.mobilization_cost for each in vessels}
        campaigns = [
            {"start_day": start, "days": days, "mobilisation_cost": costs[start, days]}
            for start, days in periods
        ]
        return {"count": count, "campaigns": campaigns}


def _season(vessel: WombatVessel) -> Document:
    return season_of((vessel.start_month, vessel.start_day), (vessel.end_month, vessel.end_day))


def _shift(own: WombatCalendar, project: WombatCalendar) -> Document | None:
    start = own.workday_start if own.workday_start >= 0 else max(project.workday_start, 0)
    end = own.workday_end if own.workday_end >= 0 else project.workday_end
    hours = (end - start) % 24 if end >= 0 else 0
    return {"start_hour": start % 24, "hours": hours} if hours else None


def _closed_seasons(calendars: Sequence[WombatCalendar]) -> list[Document] | None:
    spans = [(each.non_operational_start, each.non_operational_end) for each in calendars]
    return [
        season_of((first.month, first.day), (last.month, last.day))
        for first, last in dict.fromkeys(spans)
        if first and last
    ] or None
