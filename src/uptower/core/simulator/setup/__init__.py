"""From a farm and a policy to the tables that the engine plays."""
