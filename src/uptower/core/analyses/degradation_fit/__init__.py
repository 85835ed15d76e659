"""The drift and volatility that readings of a condition level show."""
