"""Circular, doubly linked lists. A link in no chain points at itself, like an empty head."""

from uptower.core.simulator.engine.records import Table, inline_step
from uptower.core.simulator.engine.tables import Link


@inline_step
def unlink(links: Table[Link], index: int) -> None:
    link = links[index]
    links[link.previous].next = link.next
    links[link.next].previous = link.previous
    link.previous = link.next = index


@inline_step
def link_after(links: Table[Link], before: int, index: int) -> None:
    """Put a link that is in no chain after `before`, which may be a head."""
    after = links[before].next
    links[index].previous = before
    links[index].next = after
    links[before].next = links[after].previous = index
