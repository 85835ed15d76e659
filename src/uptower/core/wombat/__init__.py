"""Reading a project of NREL's WOMBAT as a farm simulation. Start at `project`."""
