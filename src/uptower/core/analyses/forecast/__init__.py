"""How many parts of a fleet will fail, year by year, and what that will cost."""
