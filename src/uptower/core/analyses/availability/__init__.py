"""What the availability was, and where it was lost, from a log of events."""
