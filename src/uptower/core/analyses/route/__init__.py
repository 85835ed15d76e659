"""The order in which crews visit stopped turbines."""
