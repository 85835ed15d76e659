"""How long a turbine and each of its components last, and where the first failure comes from."""
