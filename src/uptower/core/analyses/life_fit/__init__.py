"""Component lives, fitted to observed ages or to a log of events."""
