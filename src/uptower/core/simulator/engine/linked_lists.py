"""Circular, doubly linked lists. A link in no list points at itself, like an empty head."""

from uptower.core.numerics.kernel import inline_step
from uptower.core.numerics.records import Rows
from uptower.core.simulator.engine.logistics_rows import LinkRow
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def unlink(links: Rows[LinkRow], index: int) -> None:
    link = links[index]
    links[link.previous].next = link.next
    links[link.next].previous = link.previous
    link.previous = link.next = index


@inline_step
def link_after(links: Rows[LinkRow], before: int, index: int) -> None:
    """Put a link that is in no list after `before`, which may be a head."""
    after = links[before].next
    links[index].previous = before
    links[index].next = after
    links[before].next = links[after].previous = index


@inline_step
def file_unit(sim: Simulation, index: int, head: int, at_front: bool) -> None:
    """Move a unit to a list. Those most likely to be of use go to the front."""
    unlink(sim.unit_links, index)
    link_after(sim.unit_links, head if at_front else sim.unit_links[head].previous, index)
