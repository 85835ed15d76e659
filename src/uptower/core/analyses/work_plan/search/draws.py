"""The random choices that moves are made of."""

from uptower.core.analyses.work_plan.search.tables import Planning
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.randomness import uniform
from uptower.core.numerics.records import NONE


@step
def draw(plan: Planning) -> float:
    plan.search[0].draws += 1
    return uniform(plan.key, plan.search[0].draws)


@inline_step
def draw_between(plan: Planning, first: int, end: int) -> int:
    return first + int(draw(plan) * (end - first))


@step
def draw_stint(plan: Planning, task: int) -> int:
    """One of a task's stints; `NONE` if it has none."""
    slots = plan.tasks[task].slots
    first = draw_between(plan, 0, slots) if slots > 1 else 0
    for slot in range(first, first + slots):
        row = task + (slot if slot < slots else slot - slots) * len(plan.tasks)
        if plan.stints[row].trip != NONE:
            return row
    return NONE


@step
def draw_rival(plan: Planning, task: int, near: float, tries: int) -> int:
    """A stint of another task with the same vehicle: of so many tries, the nearest to a time."""
    best = NONE
    for _ in range(tries):
        other = draw_between(plan, 0, len(plan.tasks))
        if other == task or plan.tasks[other].first_unit != plan.tasks[task].first_unit:
            continue
        row = draw_stint(plan, other)
        if row != NONE and (
            best == NONE or abs(plan.stints[row].start - near) < abs(plan.stints[best].start - near)
        ):
            best = row
    return best
