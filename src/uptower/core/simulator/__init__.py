"""The farm simulator: `setup` builds tables, `engine` plays them, `summary` sums the tallies."""
