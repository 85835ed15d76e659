"""One module of endpoints for each resource."""
