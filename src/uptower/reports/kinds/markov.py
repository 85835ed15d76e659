"""The report of `markov`."""

from collections.abc import Iterator

from uptower.core.analyses.markov.request import MarkovRequest
from uptower.core.analyses.markov.result import MarkovResult, MarkovStateProbability
from uptower.reports.charts import (
    GREEN,
    GREY,
    MAX_SERIES,
    RED,
    Axis,
    Line,
    Plot,
    Rule,
    colour_of,
)
from uptower.reports.doubt import EXPECTED_OVER_LIVES, band, curve_cells, figures, stated
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, days, percent, quoted

_TIME = Axis("Time from the start (days)", low=0)


def report(request: MarkovRequest, result: MarkovResult) -> Report:
    up = [state for state in result.states if state.up]
    down = [state for state in result.states if not state.up]
    by_state = [_states_chart("Probability of each failed state", result, down)] if down else []
    if len(up) > 1:  # the probability of a single one is the availability
        by_state.insert(0, _states_chart("Probability of each working state", result, up))
    return Report(
        answer=_answer(result),
        details=[
            f"The chain has {counted(len(result.states), 'state')}, {len(up):,} of them working.",
            *_basis(result),
        ],
        charts=[*by_state, _availability_chart(result), _reliability_chart(result)],
        table=_table(result),
        more_tables=[_long_run_table(result)],
    )


def _basis(result: MarkovResult) -> Iterator[str]:
    if result.availability_interval is None:
        yield "The figures are exact for the rates given; those of the long run use the last rates."
        return
    yield EXPECTED_OVER_LIVES
    if result.most_uncertain_component is not None:
        name = quoted(result.most_uncertain_component)
        yield f"Knowing more about {name} would narrow the availability's interval most."


def _answer(result: MarkovResult) -> str:
    if result.mttf_days is None:
        first_failure = "its first failure may never come"
    elif result.mttf_days == 0:
        first_failure = "it starts in a failed state"
    else:
        mttf = stated(result.mttf_days, result.mttf_days_interval, days)
        first_failure = f"its first failure comes after {mttf} on average"
    if result.steady_state_availability == 0:
        return f"The system ends up failed for good, and {first_failure}."
    availability = stated(
        result.steady_state_availability, result.steady_state_availability_interval, percent
    )
    return (
        f"In the long run the system works {availability} of the time, with "
        f"{counted(result.steady_state_failures_per_year, 'failure')} a year, and "
        f"{first_failure}."
    )


def _states_chart(title: str, result: MarkovResult, states: list[MarkovStateProbability]) -> Plot:
    ranked = sorted(states, key=lambda state: -max(state.probability))
    shown, others = ranked[:MAX_SERIES], ranked[MAX_SERIES:]
    marks = [
        Line(state.name, result.times_days, state.probability, colour_of(index))
        for index, state in enumerate(shown)
    ]
    if others:
        together = [sum(at) for at in zip(*(state.probability for state in others), strict=True)]
        label = counted(len(others), "other state")
        marks.append(Line(label, result.times_days, together, GREY, "dashed"))
    caption = part_shown(len(shown), len(ranked), "states, the likeliest; the others are summed")
    return Plot(title, _TIME, Axis("Probability (%)", style="percent"), marks, caption)


def _availability_chart(result: MarkovResult) -> Plot:
    return Plot(
        "Availability",
        _TIME,
        Axis("Availability (%)", style="percent"),
        [
            *band(result.times_days, result.availability_interval),
            Line("At that time", result.times_days, result.availability),
            Line("Mean since the start", result.times_days, result.mean_availability, GREEN),
            Rule("Long run", "y", result.steady_state_availability),
        ],
    )


def _reliability_chart(result: MarkovResult) -> Plot:
    share = Axis("Probability of no failure yet (%)", style="percent", low=0)
    line = Line(None, result.times_days, result.reliability, RED)
    return Plot(
        "Reliability",
        _TIME,
        share,
        [*band(result.times_days, result.reliability_interval, RED), line],
    )


def _table(result: MarkovResult) -> Table:
    columns = [
        Column("time_days", result.times_days),
        Column(
            "availability", curve_cells(result.availability, result.availability_interval), percent
        ),
        Column(
            "mean_availability",
            curve_cells(result.mean_availability, result.mean_availability_interval),
            percent,
        ),
        Column(
            "reliability", curve_cells(result.reliability, result.reliability_interval), percent
        ),
        Column(
            "failures_per_year",
            curve_cells(result.failures_per_year, result.failures_per_year_interval),
        ),
    ]
    return Table("The system over time", columns, rows_on_page=21, is_curve=True)


def _long_run_table(result: MarkovResult) -> Table:
    states = sorted(result.states, key=lambda state: -state.steady_state_probability)
    columns = [
        Column("state", [state.name for state in states]),
        Column("working", [state.up for state in states]),
        Column("probability", figures(states, "steady_state_probability"), percent),
    ]
    return Table("The states in the long run", columns)
