"""A plan's tables as trips, teams and a work list."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import count, pairwise

import numpy as np

from uptower.core.analyses.work_plan.problem import PlanProblem
from uptower.core.analyses.work_plan.result import PlannedTrip, PlannedWork, TeamDay, TripStop
from uptower.core.analyses.work_plan.search.editing import collects_at, stint_at, work_left
from uptower.core.analyses.work_plan.search.journal import stint_rows
from uptower.core.analyses.work_plan.search.passages import last_departure, travel_hours
from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning, StintRow
from uptower.core.model.logistics import Vehicle
from uptower.core.numerics.records import NONE


def readable(plan: Planning) -> Planning:
    """With tables whose fields are attributes, so that Python can call the search's steps."""
    return Planning._make(
        part.view(np.recarray) if isinstance(part, np.ndarray) and part.dtype.names else part
        for part in plan
    )


@dataclass
class _Team:
    number: int
    size: int
    trip: int = NONE
    """The last that it was on, as a position in the result."""
    is_out: bool = False
    """Whether it is on a turbine."""
    home_at: float = 0.0
    work: list[PlannedWork] = field(default_factory=list)


class Itinerary:
    def __init__(self, problem: PlanProblem, plan: Planning) -> None:
        self._problem, self._plan = problem, readable(plan)
        self._time_at = problem.forecast.time_at
        self._teams: dict[date, list[_Team]] = defaultdict(list)
        self.trips: list[PlannedTrip] = []
        self.work: list[PlannedWork] = []
        used = np.flatnonzero(np.asarray(plan.trips)["turns"]).tolist()
        timetables = {index: self._timetable(index) for index in used}
        trips = self._plan.trips
        for index in sorted(used, key=lambda n: (timetables[n][0], trips[n].unit)):
            vehicle = problem.units[trips[index].unit].vehicle
            if vehicle is None:
                stops = self._stops(index)
                self.work += [self._work(stint, None) for stint, collects in stops if collects]
            else:
                self._add_trip(index, vehicle, *timetables[index])
        self.work.sort(key=lambda work: (work.starts_at, work.team or 0))

    @property
    def teams(self) -> list[TeamDay]:
        return [
            TeamDay(day=day, team=team.number, technicians=team.size, work=team.work)
            for day, teams in self._teams.items()
            for team in teams
        ]

    def _stops(self, index: int) -> list[tuple[StintRow, bool]]:
        plan, turns = self._plan, range(self._plan.trips[index].turns)
        return [(stint_at(plan, index, turn), collects_at(plan, index, turn)) for turn in turns]

    def _timetable(self, index: int) -> tuple[float, dict[int, float]]:
        """When the trip leaves, and by turn when each transfer ends.

        The search drops each team as soon as it can. Here none goes out sooner than it must.
        """
        plan, trip = self._plan, self._plan.trips[index]
        unit, there, time, ends = plan.units[trip.unit], NONE, trip.returns_at, dict[int, float]()
        for turn, (stint, collects) in reversed(list(enumerate(self._stops(index)))):
            if stint.hands_over if collects else stint.takes_over:
                continue
            place = plan.tasks[stint.task].place
            ends[turn] = stint.collected_at
            if not collects:
                latest = last_departure(plan, unit, time, travel_hours(plan, unit, place, there))
                ends[turn] = max(min(stint.start, latest), stint.dropped_at)
            there, time = place, ends[turn] - unit.transfer_hours
        leaves_at = last_departure(plan, unit, time, travel_hours(plan, unit, unit.station, there))
        return max(leaves_at, trip.leaves_at), ends

    def _add_trip(
        self, index: int, vehicle: Vehicle, leaves_at: float, ends: dict[int, float]
    ) -> None:
        plan, trip, day = self._plan, self._plan.trips[index], self._time_at(leaves_at).date()
        station = plan.units[trip.unit].station
        stops, places, at_work = [], [station], dict[int, _Team]()
        for turn, (stint, collects) in enumerate(self._stops(index)):
            row, place = plan.stops[index, turn] >> 1, plan.tasks[stint.task].place
            if collects:
                team = at_work.pop(row)
                team.is_out = stint.hands_over
            else:
                if not stint.takes_over:
                    team = self._free_team(self._teams[day], stint.team, leaves_at)
                team.trip, team.is_out, team.home_at = len(self.trips), True, trip.returns_at
                at_work[row] = team
                team.work.append(self._work(stint, team))
                self.work.append(team.work[-1])
            if turn in ends:
                places.append(place)
                stops.append(
                    TripStop(
                        action="collect" if collects else "drop",
                        turbine=self._problem.tasks[stint.task].turbine,
                        team=team.number,
                        technicians=team.size,
                        starts_at=self._time_at(ends[turn] - vehicle.transfer_hours),
                        ends_at=self._time_at(ends[turn]),
                    )
                )
        self.trips.append(
            PlannedTrip(
                day=day,
                vehicle=vehicle.name,
                unit=self._unit_number(vehicle, trip.unit, self._time_at(leaves_at)),
                technicians=trip.crew,
                leaves_at=self._time_at(leaves_at),
                returns_at=self._time_at(trip.returns_at),
                distance_m=sum(plan.metres[leg] for leg in pairwise([*places, station])),
                stops=stops,
            )
        )

    def _unit_number(self, vehicle: Vehicle, unit: int, leaves_at: datetime) -> int:
        """Vehicles that are always there are alike, so the first that is at home goes."""
        if vehicle.charter is not None or vehicle.campaigns:
            return self._problem.units[unit].number + 1
        alike = (trip for trip in self.trips if trip.vehicle == vehicle.name)
        away = {trip.unit for trip in alike if trip.returns_at > leaves_at}
        return next(number for number in count(1) if number not in away)

    def _free_team(self, teams: list[_Team], size: int, leaves_at: float) -> _Team:
        """One of the day's that is aboard, or else was home when this trip left; or a new one."""
        alike = [team for team in teams if team.size == size and not team.is_out]
        aboard = [team for team in alike if team.trip == len(self.trips)]
        if free := aboard or [team for team in alike if team.home_at <= leaves_at + INSTANT]:
            return free[0]
        teams.append(_Team(len(teams) + 1, size))
        return teams[-1]

    def _work(self, stint: StintRow, team: _Team | None) -> PlannedWork:
        plan, task = self._plan, self._problem.tasks[stint.task]
        others = (plan.stints[row] for row in stint_rows(plan, stint.task))
        later = sum(each.hours for each in others if each.trip != NONE and each.start > stint.start)
        return PlannedWork(
            task=task.id,
            turbine=task.turbine,
            trip=None if team is None else team.trip,
            team=None if team is None else team.number,
            technicians=task.technicians,
            starts_at=self._time_at(stint.start),
            ends_at=self._time_at(stint.start + stint.hours),
            hours=stint.hours,
            hours_left=later + work_left(plan, stint.task, NONE)[0],
        )
