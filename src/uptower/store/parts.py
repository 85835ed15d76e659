"""Which versions' rows each stored part holds. This is a stored format.

Every version has one part, and most hold that upload's rows alone. That of every 32nd append holds
the last 32 appends joined, and that of every 1,024th the last 1,024. So any version opens from a
few dozen parts, no row is stored more than three times, and no append writes the whole log.
"""

_RUN_LENGTHS = (1024, 32, 1)


def parts_of(version: int) -> list[int]:
    """The versions whose parts, in this order, make up the dataset at `version`."""
    versions = [1]
    for length in _RUN_LENGTHS:
        versions += range(versions[-1] + length, version + 1, length)
    return versions


def parts_taken_in(version: int) -> int:
    """How many of the last parts of the version before are joined into the part of this one."""
    return len(parts_of(version - 1)) + 1 - len(parts_of(version))
