"""The use cases, the settings and the wiring, which HTTP and the command line share."""
