"""How often to service a turbine, if at all (Wang 2025, sections 3 and 4)."""
