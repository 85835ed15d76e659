"""From the engine's tallies to figures with intervals."""
